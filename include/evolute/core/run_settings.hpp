#pragma once

#include <evolute/core/executor.hpp>
#include <evolute/core/front.hpp>
#include <evolute/core/progress.hpp>

#include <cstddef>
#include <cstdint>
#include <vector>

namespace evolute {

/// Holds what a run needs beside its problem, algorithm and stop criterion.
template <class Solution>
struct run_settings {
  std::uint64_t seed = 1;
  /// With more than one, or `all_cores`, the problem's members are called concurrently.
  std::size_t threads = 1;
  /// Solutions to start from. The result is never worse than the best of them.
  std::vector<Solution> warm_starts{};
  /// Replaces `threads`. It must outlive the run.
  executor_ref executor{};
  /// With several objectives, the front has at most this number of points. 0 chooses 100 for two
  /// objectives and 120 for more.
  std::size_t front_size = 0;
};

/// Holds the progress at the end of a run, and the best solution, which is meaningful if `found`.
template <class Solution>
struct result : progress {
  Solution best{};
  /// The front is empty for one objective, and if nothing feasible was found.
  pareto_front<Solution> front{};
};

}  // namespace evolute
