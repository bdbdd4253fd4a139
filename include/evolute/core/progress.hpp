#pragma once

#include <evolute/core/score.hpp>

#include <cstddef>
#include <cstdint>
#include <iosfwd>
#include <string_view>

namespace evolute {

/// Says why a run has ended. Most values stand for the stop criterion that was met.
enum class stop_reason : std::uint8_t {
  none,         ///< still running
  generations,  ///< max_generations
  evaluations,  ///< max_evaluations
  time,         ///< time_limit
  target,       ///< target
  stall,        ///< stall
  request,      ///< stop_requested
  condition,    ///< stop_when
  optimal,      ///< the best cost met the algorithm's lower bound
  finished,     ///< the algorithm had nothing left to try
};

/// Returns the name of the enumerator, such as "evaluations".
constexpr std::string_view to_string(stop_reason reason) {
  switch (reason) {
    case stop_reason::generations:
      return "generations";
    case stop_reason::evaluations:
      return "evaluations";
    case stop_reason::time:
      return "time";
    case stop_reason::target:
      return "target";
    case stop_reason::stall:
      return "stall";
    case stop_reason::request:
      return "request";
    case stop_reason::condition:
      return "condition";
    case stop_reason::optimal:
      return "optimal";
    case stop_reason::finished:
      return "finished";
    case stop_reason::none:
      break;
  }
  return "none";
}

/// Writes the name that `to_string` gives.
template <class Traits>
std::basic_ostream<char, Traits>& operator<<(std::basic_ostream<char, Traits>& out,
                                             stop_reason reason) {
  return out << to_string(reason);
}

/// Says where a run stands. Stop criteria and observers read it, and a result extends it.
struct progress {
  /// Counts the completed ask/tell rounds, of which the first population is one.
  std::uint64_t generations = 0;
  std::uint64_t evaluations = 0;
  std::uint64_t nan_evaluations = 0;
  /// Generations since the best solution last improved.
  std::uint64_t stalled_generations = 0;
  /// The wall time, set-up included. A resumed run goes on counting.
  double seconds = 0;
  /// Says whether there is a best solution: false until an evaluation gives a number.
  bool found = false;
  bool feasible = false;
  double cost = infinity;
  double violation = infinity;
  bool maximizing = false;
  /// The best solution's value as the user states it: -cost when maximising, else the cost.
  double objective = infinity;
  /// A proved bound on the cost, from algorithms that have one. Infinity proves
  /// infeasibility.
  double lower_bound = -infinity;
  stop_reason stopped_by = stop_reason::none;
  /// If the cost is the mean of noisy evaluations, as under noise_tolerant, this is its standard
  /// error.
  double standard_error = 0;
  /// With several objectives, these give the number of points on the front, and how far the front
  /// has moved out in all, in shares of its extent. The best solution is then that of the first
  /// objective.
  std::size_t front_size = 0;
  double front_advance = 0;
};

}  // namespace evolute
