#pragma once

#include <evolute/core/error.hpp>
#include <evolute/core/random.hpp>
#include <evolute/operators/local/annealing_round.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <tuple>
#include <utility>
#include <vector>

namespace evolute {

/// What is known of a move before it is evaluated.
struct move_sketch {
  /// The number of its neighbourhood, and the `key` that this gives it.
  std::size_t neighborhood = 0;
  std::uint64_t key = 0;
  /// It will be accepted if its loss is at most this number of temperatures.
  double tolerance = 0;
};

/// A screening rule spares evaluations by skipping moves that are unlikely to be accepted. It may
/// have `check()`. Its `start(neighborhoods)` returns the state of one chain, which has `fields()`
/// for checkpoints, and these members:
///
///   prepare(round, temperature)    comes before each round whose temperature is above 0
///   bool admits(move, rng&)        whether to evaluate the move
///   record(loss, accepted)         takes the outcome of the move that was last admitted
template <class Screening>
concept screening_rule =
    std::copy_constructible<Screening> &&
    requires(decltype(std::declval<const Screening&>().start(std::size_t{1})) state,
             const annealing_round& round, const move_sketch& move, rng& random) {
      state.prepare(round, 1.0);
      { state.admits(move, random) } -> std::convertible_to<bool>;
      state.record(1.0, true);
    };

/// Evaluates every move.
struct no_screening {
  static no_screening start(std::size_t /*neighborhoods*/) { return {}; }
  static void prepare(const annealing_round& /*round*/, double /*temperature*/) {}
  static bool admits(const move_sketch& /*move*/, rng& /*random*/) { return true; }
  static void record(double /*loss*/, bool /*accepted*/) {}
};

namespace detail {
class move_memory;
}  // namespace detail

/// Spares evaluations in a cold annealing, where nearly every move is rejected again and again.
///
/// It remembers the mean recent loss of each move, and classes a move by how far that lies above
/// its tolerance. Each class is tried more or less often by how often its moves have been accepted.
/// Where the past says nothing of the present, all classes have one rate and nothing is skipped.
struct learned_screening {
  /// The most losses that a chain remembers, at 8 bytes each.
  std::size_t capacity = std::size_t{1} << 17U;
  /// The weight of the latest loss in a move's mean.
  double learning_rate = 0.4;
  /// A class is always tried if it is accepted this often, or twice as often as the usual move.
  double worthwhile = 0.03;
  /// Below that, it is tried by this power of its rate. A power of 1 gives the most accepted moves
  /// for each evaluation, and a lower one finds sooner those that have become good.
  double greed = 0.75;
  /// Every move is tried at least this often, so that a stale loss is corrected.
  double least_share = 0.012;

  void check() const {
    require(capacity >= 1 && capacity <= std::size_t{1} << 30U, "capacity", "lie in [1, 2^30]",
            capacity);
    require(learning_rate > 0 && learning_rate <= 1, "learning_rate", "lie in (0, 1]",
            learning_rate);
    detail::require_positive("worthwhile", worthwhile);
    detail::require_non_negative("greed", greed);
    require(least_share > 0 && least_share <= 1, "least_share", "lie in (0, 1]", least_share);
  }

  [[nodiscard]] detail::move_memory start(std::size_t neighborhoods) const;
};

namespace detail {

/// The state of learned_screening.
class move_memory {
 public:
  move_memory(const learned_screening& settings, std::size_t neighborhoods)
      : settings_(settings), classes_(neighborhoods * bands) {}

  void prepare(const annealing_round& round, double temperature) {
    const auto wanted = static_cast<std::size_t>(
        std::clamp(entries_for_a_move * round.moves, 1.0, static_cast<double>(settings_.capacity)));
    if (2 * entries_.size() <= wanted) entries_.assign(std::bit_floor(wanted), 0);
    if (unit_ == 0) unit_ = temperature;
    coldness_ = std::clamp(unit_ / temperature, 1 / widest_range, widest_range);
  }

  bool admits(const move_sketch& move, rng& random) {
    key_ = mix_bits(move.key + (golden_gamma * move.neighborhood));
    std::size_t band = unknown_band;
    if (is_known()) {
      const double excess = (remembered_loss() * coldness_) - move.tolerance;
      band = static_cast<std::size_t>(
          std::bit_width(static_cast<unsigned>(std::clamp(excess + 1, 0.0, widest_excess))));
    }
    class_ = (move.neighborhood * bands) + band;
    return random() >> 32U >= classes_[class_].skipped;
  }

  void record(double loss, bool accepted) {
    classes_[class_].trials += 1;
    classes_[class_].accepted += accepted && loss != 0 ? 1 : 0;
    // The limit keeps one huge loss from spoiling the mean, and takes in NaN.
    const double limit = widest_excess / coldness_;
    loss /= unit_;
    loss = loss < limit ? (std::max)(loss, -limit) : limit;
    if (is_known()) loss += (1 - settings_.learning_rate) * (remembered_loss() - loss);
    entry() = (key_ >> 32U << 32U) | std::bit_cast<std::uint32_t>(static_cast<float>(loss));
    if (++records_ % records_between_updates == 0) update();
  }

  auto fields() { return std::tie(entries_, classes_, unit_, coldness_, key_, class_, records_); }

 private:
  /// A move's key changes with the solution, so there are more keys than moves.
  static constexpr double entries_for_a_move = 24;
  /// The bands of a loss: within the tolerance, then up to 1, 3, 7, ... temperatures above.
  static constexpr double widest_excess = 64;
  static constexpr std::size_t unknown_band = 8;
  static constexpr std::size_t bands = 9;
  /// Losses are kept as floats, in units of the first temperature, over this range.
  static constexpr double widest_range = 1e30;

  static constexpr std::uint32_t records_between_updates = 512;
  /// The share of each class's counts that an update keeps.
  static constexpr double memory = 0.93;
  /// A class starts with this number of accepted moves, at the usual rate.
  static constexpr double prior = 0.3;

  struct move_class {
    double trials = 0;
    double accepted = 0;
    /// The share of moves that is skipped, times 2^32.
    std::uint64_t skipped = 0;
  };

  /// An entry holds the high half of a key, and a loss as a float.
  std::uint64_t& entry() { return entries_[key_ & (entries_.size() - 1)]; }
  bool is_known() { return (entry() ^ key_) >> 32U == 0; }
  double remembered_loss() { return std::bit_cast<float>(static_cast<std::uint32_t>(entry())); }

  void update() {
    double trials = 1;
    double accepted = 1;
    for (const move_class& each : classes_) {
      trials += each.trials;
      accepted += each.accepted;
    }
    const double usual = accepted / trials;
    const double full_rate = (std::min)(2 * usual, settings_.worthwhile);
    for (move_class& each : classes_) {
      const double rate = (each.accepted + prior) / (each.trials + (prior / usual));
      const double share =
          std::clamp(std::pow(rate / full_rate, settings_.greed), settings_.least_share, 1.0);
      each.skipped = static_cast<std::uint64_t>((1 - share) * 0x1p32);
      each.trials *= memory;
      each.accepted *= memory;
    }
  }

  learned_screening settings_;
  std::vector<std::uint64_t> entries_;
  std::vector<move_class> classes_;
  double unit_ = 0;
  double coldness_ = 1;
  // The move on trial.
  std::uint64_t key_ = 0;
  std::size_t class_ = 0;
  std::uint32_t records_ = 0;
};

}  // namespace detail

inline detail::move_memory learned_screening::start(std::size_t neighborhoods) const {
  return {*this, neighborhoods};
}

}  // namespace evolute
