#pragma once

#include <evolute/core/random.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <tuple>

namespace evolute::detail {

/// A bandit over neighbourhoods. Each is drawn by the reward that its recent trials have earned.
template <std::size_t Arms>
class move_chooser {
 public:
  /// An arm of size 0 is never chosen.
  void restart(const std::array<double, Arms>& sizes) {
    const std::array<bool, Arms> before = open_;
    for (std::size_t k = 0; k < Arms; ++k) open_[k] = sizes[k] > 0;
    if (open_ == before) return;
    weigh(sizes);
    turn_ = 0;
  }

  /// Returns the arm to draw from now.
  std::size_t arm([[maybe_unused]] const std::array<double, Arms>& sizes,
                  [[maybe_unused]] rng& random) {
    if constexpr (Arms > 1) {
      if (turn_ <= 0) choose(sizes, random);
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
  /// The share of the record that each update keeps: longer memory is steadier but slower.
  static constexpr double memory = 0.97;
  /// In these first turns, turns and the time between updates are shorter by this factor, so that
  /// a small budget learns too.
  static constexpr std::uint32_t first_turns = 64;
  static constexpr int first_haste = 4;
  /// Each arm starts with this reward, earned at the rate of all.
  static constexpr double prior = 2;
  /// An arm's weight is its rate of reward and its size, to these powers.
  static constexpr double greed = 2.5;
  static constexpr double size_power = -0.125;
  /// Every arm is tried this often, relative to the best, in case it has become useful. The first
  /// is tried more often, since the others may go round in circles that only it can leave.
  static constexpr double least_weight = 0.02;
  static constexpr double least_first_weight = 0.1;

  void choose(const std::array<double, Arms>& sizes, rng& random) {
    const int haste = ++turns_ < first_turns ? first_haste : 1;
    turn_ = trials_in_a_turn * draws_in_a_trial / haste;
    if (turns_ * static_cast<std::uint32_t>(haste) % turns_between_updates == 0) weigh(sizes);
    double drawn = random.uniform();
    for (std::size_t k = 0; k < Arms && drawn >= 0; ++k) {
      if (shares_[k] > 0) arm_ = k;
      drawn -= shares_[k];
    }
  }

  void weigh(const std::array<double, Arms>& sizes) {
    const double rewards = std::accumulate(rewards_.begin(), rewards_.end(), 0.0);
    const double trials = std::accumulate(trials_.begin(), trials_.end(), 1.0);
    const double prior_trials = 1 + (rewards > 0 ? prior * trials / rewards : 0);
    double best = 0;
    for (std::size_t k = 0; k < Arms; ++k) {
      const double rate = (rewards_[k] + prior) / (trials_[k] + prior_trials);
      shares_[k] = open_[k] ? std::pow(rate, greed) * std::pow(sizes[k], size_power) : 0;
      best = (std::max)(best, shares_[k]);
      trials_[k] *= memory;
      rewards_[k] *= memory;
    }
    double total = 0;
    for (std::size_t k = 0; k < Arms; ++k) {
      const double least = k == 0 ? least_first_weight : least_weight;
      if (open_[k]) total += shares_[k] = best > 0 ? (std::max)(shares_[k] / best, least) : 1;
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
