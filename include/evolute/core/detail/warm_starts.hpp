#pragma once

#include <evolute/core/detail/problem_members.hpp>
#include <evolute/core/score.hpp>

#include <cstddef>
#include <vector>

namespace evolute::detail {

/// Throws unless a warm start passes the problem's own check, or lacking one that of its box or
/// space. A search for a front takes a start as it is, so there it must pass both.
template <class Problem>
void check_start([[maybe_unused]] const Problem& instance,
                 [[maybe_unused]] const solution_t<Problem>& x) {
  if constexpr (!has_check<Problem> || multi_objective_problem<Problem>) {
    if constexpr (requires { instance.bounds().check(x); }) instance.bounds().check(x);
    if constexpr (requires { instance.space().check(x); }) instance.space().check(x);
  }
  if constexpr (has_check<Problem>) instance.check(x);
}

/// Holds a run's warm starts, as a batch. They are scored before anything else, so that even the
/// smallest budget keeps them, and the algorithm receives them at the end of the next generation.
template <class Solution>
struct warm_starts {
  std::vector<Solution> solutions{};
  /// The scores of the first `scores.size()` solutions.
  std::vector<score> scores{};
  /// Counts how many the algorithm has received.
  std::size_t received = 0;
  /// Room for the scores of those that are being evaluated.
  std::vector<score> open{};
  /// Some have joined a resumed run, which scores them even if it has ended.
  bool owed = false;

  [[nodiscard]] std::size_t waiting() const { return solutions.size() - scores.size(); }
  [[nodiscard]] const Solution& candidate(std::size_t i) const { return solutions[i]; }
};

}  // namespace evolute::detail
