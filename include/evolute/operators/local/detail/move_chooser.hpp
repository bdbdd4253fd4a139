#pragma once

#include <evolute/core/random.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <tuple>

namespace evolute::detail {

/// This is a bandit over neighbourhoods. Each is drawn by the reward that its recent trials have
/// earned.
template <std::size_t Arms>
class move_chooser {
 public:
  /// An arm of size 0 is never chosen.
  void restart(const std::array<double, Arms>& sizes) {
    const std::array<bool, Arms> before = open_;
    for (std::size_t k = 0; k < Arms; ++k) open_[k] = sizes[k] > 0;
    if (open_ == before) return;
    weigh();
    turn_ = 0;
  }

  /// Returns the arm to draw from now.
  std::size_t arm(rng& random) {
    if constexpr (Arms > 1) {
      if (turn_ <= 0) choose(random);
      return arm_;
    } else {
      return 0;
    }
  }

  void note_trial(std::size_t arm) {
    if constexpr (Arms > 1) {
      trials_[arm] += 1;
      turn_ -= draws_in_a_trial;
    }
  }
  void note_empty_draw() { --turn_; }
  void note_reward(std::size_t arm, double reward) {
    if constexpr (Arms > 1) rewards_[arm] += reward;
  }

  /// Returns the probability of each arm.
  [[nodiscard]] const std::array<double, Arms>& shares() const { return shares_; }

  auto fields() { return std::tie(open_, trials_, rewards_, shares_, arm_, turn_, turns_); }

 private:
  /// An arm keeps its turn for this number of trials, so that choosing costs next to nothing.
  static constexpr int trials_in_a_turn = 16;
  /// This many draws without a move use up as much of a turn as one trial.
  static constexpr int draws_in_a_trial = 4;
  static constexpr std::uint32_t turns_between_updates = 16;
  /// This is the share of the record that each update keeps: longer memory is steadier but slower.
  static constexpr double memory = 0.97;
  /// Every arm is tried this often, relative to the best, in case it has become useful.
  static constexpr double least_weight = 0.02;

  void choose(rng& random) {
    turn_ = trials_in_a_turn * draws_in_a_trial;
    if (++turns_ % turns_between_updates == 0) weigh();
    double drawn = random.uniform();
    for (std::size_t k = 0; k < Arms && drawn >= 0; ++k) {
      if (shares_[k] > 0) arm_ = k;
      drawn -= shares_[k];
    }
  }

  void weigh() {
    double best = 0;
    for (std::size_t k = 0; k < Arms; ++k) {
      shares_[k] = open_[k] ? rewards_[k] / (trials_[k] + 1) : 0;
      best = (std::max)(best, shares_[k]);
    }
    double total = 0;
    for (std::size_t k = 0; k < Arms; ++k) {
      const double relative = best > 0 ? shares_[k] / best : 1;
      shares_[k] = open_[k] ? (std::max)(relative * relative, least_weight) : 0;
      total += shares_[k];
      // Without any reward the record stands, so that a frozen walk keeps to what has paid.
      if (best > 0) {
        trials_[k] *= memory;
        rewards_[k] *= memory;
      }
    }
    for (double& share : shares_) share = total > 0 ? share / total : 0;
  }

  std::array<bool, Arms> open_{};
  std::array<double, Arms> trials_{};
  std::array<double, Arms> rewards_{};
  std::array<double, Arms> shares_{};
  std::size_t arm_ = 0;
  int turn_ = 0;
  std::uint32_t turns_ = 0;
};

}  // namespace evolute::detail
