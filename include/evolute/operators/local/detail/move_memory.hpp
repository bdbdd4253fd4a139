#pragma once

#include <evolute/core/random.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <tuple>
#include <vector>

namespace evolute::detail {

/// Spares evaluations in a cold annealing, where nearly every move is rejected again and again.
///
/// Before a move is evaluated, its threshold of acceptance is drawn and the move is put in a class
/// by two signs: how far its last loss lay above that threshold, and how near the recent moves of
/// its items came to being accepted. Each class is tried more or less often by how often its moves
/// have been accepted. Where the past says nothing of the present, all classes have the same rate
/// and nothing is skipped. Losses and temperatures must be in a unit near 1.
template <std::size_t Arms>
class move_memory {
 public:
  void resize(double moves, double items) {
    grow(entries_, 4 * moves);
    grow(items_, items);
  }
  [[nodiscard]] bool empty() const { return entries_.empty(); }

  void set_temperature(double temperature) { coldness_ = 1 / temperature; }

  bool worth_trying(std::size_t arm, std::uint64_t key, std::array<std::size_t, 2> touched,
                    rng& random) {
    touched_ = {touched[0] & (items_.size() - 1), touched[1] & (items_.size() - 1)};
    const item_record& first = items_[touched_[0]];
    const item_record& second = items_[touched_[1]];
    // A move is a new one once either of its items has moved.
    key_ = key + (golden_gamma * (arm + (Arms * (std::uint64_t{first.moves} + second.moves))));
    const std::uint64_t entry = entries_[key_ & (entries_.size() - 1)];
    const std::uint64_t bits = random();
    threshold_ = rough_exponential(static_cast<std::uint32_t>(bits));

    const double excess =
        (std::bit_cast<float>(static_cast<std::uint32_t>(entry)) * coldness_) - threshold_;
    const auto doubled = static_cast<unsigned>(std::clamp(excess + 1, 0.0, widest_excess));
    const std::size_t band = (entry ^ key_) >> 32U == 0
                                 ? static_cast<std::size_t>(std::bit_width(doubled))
                                 : unknown_band;
    const double activity = first.activity * second.activity;
    std::size_t level = 0;
    for (const double step : activity_steps)
      level += activity > step * usual_activity_ * usual_activity_ ? 1 : 0;
    class_ = (((arm * bands) + band) * levels) + level;
    return bits >> 32U >= classes_[class_].skipped;
  }

  /// Returns whether the move that was last found worth trying has a loss within its threshold.
  [[nodiscard]] bool accepts(double loss) const { return loss * coldness_ <= threshold_; }

  /// Records the outcome of that move.
  void record(double loss, bool accepted) {
    loss = loss < largest_loss ? (std::max)(loss, -largest_loss) : largest_loss;
    entries_[key_ & (entries_.size() - 1)] =
        (key_ >> 32U << 32U) | std::bit_cast<std::uint32_t>(static_cast<float>(loss));
    const double miss = (std::max)(loss, 0.0) * coldness_ / near_miss;
    const double nearness = 1 / (1 + (miss * miss * miss));
    for (const std::size_t item : touched_) {
      items_[item].activity += static_cast<float>(item_rate * (nearness - items_[item].activity));
      items_[item].moves += accepted ? 1 : 0;
    }
    usual_activity_ += usual_rate * (nearness - usual_activity_);
    classes_[class_].trials += 1;
    classes_[class_].accepted += accepted && loss != 0 ? 1 : 0;
    if (++records_ % records_between_updates == 0) update();
  }

  auto fields() {
    return std::tie(entries_, items_, classes_, usual_activity_, coldness_, key_, touched_, class_,
                    threshold_, records_);
  }

 private:
  /// A larger table forgets less, but leaves the processor's cache and slows a checkpoint.
  static constexpr double most_entries = 1 << 17;
  static constexpr double largest_loss = 1e30;
  /// These are the bands of the last loss: within the threshold, then up to 1, 3, 7, ...
  /// temperatures above.
  static constexpr double widest_excess = 64;
  static constexpr std::size_t unknown_band = 8;
  static constexpr std::size_t bands = 9;
  /// These are the levels of the product of two items' activities, relative to that of usual items.
  static constexpr std::array activity_steps{0.04, 0.25, 1.0};
  static constexpr std::size_t levels = activity_steps.size() + 1;
  /// A loss of this number of temperatures counts as half a success in an item's activity.
  static constexpr double near_miss = 4;
  /// This is the weight of the latest move in an item's activity, and in that of all items.
  static constexpr double item_rate = 0.08;
  static constexpr double usual_rate = 0.002;
  static constexpr std::uint32_t records_between_updates = 512;
  /// The share of each class's counts that an update keeps.
  static constexpr double memory = 0.93;
  /// A class is always tried if it is accepted this often in absolute terms, or this often relative
  /// to all trials. Skipping such moves would disturb the annealing more than it spares.
  static constexpr double worthwhile = 0.03;
  static constexpr double full_rate = 2;
  /// Every move is tried at least this often, so that a stale loss is corrected.
  static constexpr double least_share = 0.012;
  /// Below that, it is tried by this power of its rate. A power of 1 gives the most accepted moves
  /// for each evaluation, and a lower one finds sooner those that have become good.
  static constexpr double greed = 0.75;
  /// A class starts with this number of accepted moves, at the usual rate.
  static constexpr double prior = 0.3;

  struct item_record {
    float activity = 0.1F;
    std::uint32_t moves = 0;
  };
  struct move_class {
    double trials = 0;
    double accepted = 0;
    /// This is the share of moves that is skipped, times 2^32.
    std::uint64_t skipped = 0;
  };

  template <class Entry>
  static void grow(std::vector<Entry>& table, double wanted) {
    const auto size = static_cast<std::size_t>(std::clamp(wanted, 1.0, most_entries));
    if (table.size() < size) table.assign(std::bit_ceil(size), {});
  }

  /// Returns -log(u) to within 0.006, from the bits of u as a float.
  static double rough_exponential(std::uint32_t bits) {
    const double stairs =
        (std::bit_cast<std::uint32_t>(static_cast<float>(bits | 1U)) * 0x1p-23) - 127;
    const double fraction = stairs - static_cast<int>(stairs);
    constexpr double bulge = 0.3466;
    return std::numbers::ln2 * (32 - stairs - (bulge * fraction * (1 - fraction)));
  }

  void update() {
    double trials = 1;
    double accepted = 1;
    for (const move_class& each : classes_) {
      trials += each.trials;
      accepted += each.accepted;
    }
    const double usual = accepted / trials;
    for (move_class& each : classes_) {
      const double rate = (each.accepted + prior) / ((each.trials * usual) + prior);
      const double share = std::clamp(
          std::pow(rate / (std::min)(full_rate, worthwhile / usual), greed), least_share, 1.0);
      each.skipped = static_cast<std::uint64_t>((1 - share) * 0x1p32);
      each.trials *= memory;
      each.accepted *= memory;
    }
  }

  /// An entry holds the high half of a key, and a loss as a float.
  std::vector<std::uint64_t> entries_;
  std::vector<item_record> items_;
  std::array<move_class, Arms * bands * levels> classes_{};
  double usual_activity_ = item_record{}.activity;
  double coldness_ = 1;
  // The move on trial. Its threshold is in temperatures.
  std::uint64_t key_ = 0;
  std::array<std::size_t, 2> touched_{};
  std::size_t class_ = 0;
  double threshold_ = 0;
  std::uint32_t records_ = 0;
};

}  // namespace evolute::detail
