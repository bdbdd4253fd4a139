#pragma once

#include <algorithm>
#include <chrono>
#include <utility>
#include <vector>

#include <evolute/algorithms/ip_seeded.hpp>
#include <evolute/core/solve.hpp>
#include <evolute/problems/scheduling/cuts.hpp>
#include <evolute/problems/scheduling/path_relaxation.hpp>

namespace evolute::scheduling {

/// Jobs that no schedule can hold together, whatever becomes of the others.
struct conflict {
  std::vector<int> jobs;       ///< in order of release; empty if none was found
  bool needs_spacing = false;  ///< else the windows alone are to blame
};

/// Looks for a small conflict in an infeasible instance. Whatever it returns is proved; it is as
/// small as dropping jobs could make it within `effort`.
inline conflict find_conflict(const instance& data,
                              std::chrono::duration<double> effort = std::chrono::seconds(5)) {
  for (const int index : data.by_release()) {
    bool fits = false;
    for (int line = 0; line < data.lines(); ++line) fits = fits || data.allowed(index, line);
    if (!fits) return {{index}};
  }
  const auto deadline = std::chrono::steady_clock::now() + effort;
  const auto infeasible = [&](const std::vector<int>& part, bool with_spacing) {
    const std::chrono::duration<double> left = deadline - std::chrono::steady_clock::now();
    // Dropping a type A job may be what breaks the spacing, unless it could separate nothing.
    for (int line = 0; line < data.lines() && with_spacing; ++line) {
      if (!detail::possible_spacers(data, line, part).empty()) return false;
    }
    if (left.count() <= 0) return false;
    std::vector<job> jobs;
    for (const int index : part) jobs.push_back(data.job_at(index));
    const instance smaller(std::move(jobs), with_spacing ? data.spacing() : 0);
    return solve(smaller, relaxation_search(path_relaxation{.with_costs = false}),
                 max_generations(3) || time_limit(left))
               .lower_bound == infinity;
  };
  for (const bool with_spacing : {false, true}) {
    std::vector<int> jobs(data.by_release().begin(), data.by_release().end());
    if (infeasible(jobs, with_spacing)) {
      detail::shrink(jobs,
                     [&](const std::vector<int>& rest) { return infeasible(rest, with_spacing); });
      return {std::move(jobs), with_spacing};
    }
  }
  return {};
}

}  // namespace evolute::scheduling
