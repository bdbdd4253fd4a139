#pragma once

#include <cmath>
#include <cstdint>
#include <span>

#include <evolute/core/score.hpp>

namespace evolute::detail {

/// Holds what a population with restarts remembers: the best solution of earlier rounds, and the
/// progress of this round.
template <class Solution>
struct restart_record {
  Solution elite{};
  score elite_score{};
  bool elite_joined = false;
  score least_total{};
  std::uint64_t stagnant = 0;

  /// Takes a generation's scores, and returns for how many generations their total has not fallen.
  template <cost_order Order>
  std::uint64_t stagnation(std::span<const score> scores, const Order& better) {
    score total{.cost = 0, .violation = 0};
    for (const score& member : scores) {
      const bool finite = detail::is_finite(member.cost + member.violation);
      total.cost += finite ? member.cost : 0;
      total.violation += finite ? member.violation : 1e100;
    }
    // A sum in another order must not pass for progress.
    if (!better({total.cost + 1e-12 * std::abs(total.cost), total.violation}, least_total))
      return ++stagnant;
    least_total = total;
    return stagnant = 0;
  }

  void begin() {
    elite_joined = false;
    least_total = {};
    stagnant = 0;
  }
};

}  // namespace evolute::detail
