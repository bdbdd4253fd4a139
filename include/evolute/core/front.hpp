#pragma once

#include <vector>

namespace evolute {

/// Holds a solution and its objectives, as the user states them.
template <class Solution>
struct front_point {
  Solution solution{};
  std::vector<double> objectives{};
  friend bool operator==(const front_point&, const front_point&) = default;
};

/// A front holds feasible solutions of which none dominates another, from the best first objective
/// to the worst.
template <class Solution>
struct pareto_front : std::vector<front_point<Solution>> {
  /// Says for each objective whether it is maximised.
  std::vector<bool> maximized{};
};

}  // namespace evolute
