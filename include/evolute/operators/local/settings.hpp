#pragma once

#include <evolute/core/error.hpp>
#include <evolute/operators/local/schedules.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>

// The settings of the local searches. In each, `steps` is the number of moves that it tries on each
// solution as a policy, and its own budget as an algorithm. A 0 is chosen from the problem.
namespace evolute {

/// The settings of simulated_annealing and large_neighborhood_search.
struct annealing_settings {
  /// The temperature falls geometrically from the first to the last, in the unit of the cost.
  double first_temperature = 0;
  double last_temperature = 0;
  /// A fixed price for each unit of violation. With 0 the price adapts.
  double penalty = 0;
  std::uint64_t steps = 0;

  void check() const {
    geometric_schedule{first_temperature, last_temperature}.check();
    detail::require_non_negative("penalty", penalty);
  }
};

/// The settings of descent.
struct descent_settings {
  std::uint64_t steps = 0;
};

/// The settings of late_acceptance.
struct late_acceptance_settings {
  /// A move is compared with the score of `history` steps ago. A longer history converges later,
  /// and to better solutions.
  std::size_t history = 0;
  std::uint64_t steps = 0;

  void check() const {
    require(history <= 100'000'000, "history", "be at most 100000000", history);
  }
};

/// The settings of tabu_local_search.
struct tabu_settings {
  /// An item that has moved stays for between half and one and a half times `tenure` iterations.
  std::size_t tenure = 0;
  /// Says how many moves an iteration tries before it makes the best that is allowed.
  std::size_t candidates = 0;
  std::uint64_t steps = 0;

  void check() const { require(tenure <= 1'000'000, "tenure", "be at most 1000000", tenure); }
};

/// The settings of iterated_local_search.
struct iterated_search_settings {
  /// The number of random moves between one descent and the next.
  std::size_t kick = 3;
  std::uint64_t steps = 0;

  void check() const { detail::require_at_least("kick", kick, 1); }
};

namespace detail {

/// Describes the next `steps` steps of a search, and the part of its schedule, from 0 to 1, that
/// they cover.
struct stretch {
  double from = 0;
  double to = 1;
  double steps = 1;

  /// Returns the number of steps in the whole schedule, at this pace.
  [[nodiscard]] double whole_steps() const { return steps / (std::max)(to - from, 1e-12); }
};

}  // namespace detail

}  // namespace evolute
