#pragma once

#include <cstddef>
#include <span>

#include <evolute/core/progress.hpp>
#include <evolute/core/score.hpp>

namespace evolute::detail {

/// Counts the NaNs among `scores`, and returns the index of the first best one if it beats the best
/// that `now` records. Otherwise it returns the size of `scores`.
template <cost_order Order>
std::size_t find_leader(std::span<const score> scores, progress& now, const Order& better) {
  score leader{.cost = now.cost, .violation = now.violation};
  std::size_t index = scores.size();
  for (std::size_t i = 0; i < scores.size(); ++i) {
    if (scores[i].is_nan()) {
      ++now.nan_evaluations;
    } else if (!now.found || better(scores[i], leader)) {
      now.found = true;
      leader = scores[i];
      index = i;
    }
  }
  return index;
}

/// Makes `leader` the best score that `now` records.
inline void record_leader(progress& now, const score& leader) {
  now.found = true;
  now.cost = leader.cost;
  now.violation = leader.violation;
  now.feasible = leader.feasible();
  now.objective = now.maximizing ? -leader.cost : leader.cost;
}

}  // namespace evolute::detail
