#pragma once

#include <evolute/core/score.hpp>

#include <cstddef>
#include <vector>

namespace evolute::detail {

/// Holds a run's warm starts, as a batch. They are scored before anything else, so that even the
/// smallest budget keeps them, and the algorithm receives them at the end of the next generation.
template <class Solution>
struct warm_starts {
  std::vector<Solution> solutions{};
  /// These are the scores of the first `scores.size()` solutions.
  std::vector<score> scores{};
  /// Counts how many the algorithm has received.
  std::size_t received = 0;
  /// This is room for the scores of those that are being evaluated.
  std::vector<score> open{};
  /// Some have joined a resumed run, which scores them even if it has ended.
  bool owed = false;

  [[nodiscard]] std::size_t waiting() const { return solutions.size() - scores.size(); }
  [[nodiscard]] const Solution& candidate(std::size_t i) const { return solutions[i]; }
};

}  // namespace evolute::detail
