#pragma once

#include <evolute/operators/policy.hpp>
#include <evolute/problems/tsp/detail/descent.hpp>

namespace evolute::tsp {

namespace detail {

/// Replaces the edges (t1, t2) and (t4, t3) with (t2, t3) and (t1, t4), where t2 follows t1 and t3
/// is a neighbour that is nearer to t2 than t1 is.
struct reversal_move {
  template <bool Forward>
  static bool improve(const node_graph& graph, working_tour& tour, int t1) {
    const int t2 = tour.after<Forward>(t1);
    const double removed = graph.length(t1, t2);
    for (const auto [joined, t3] : graph.neighbors(t2)) {
      if (!(removed - joined > graph.tolerance())) break;
      const int t4 = tour.after<!Forward>(t3);
      if (t3 == t1 || t4 == t2) continue;  // The tour has the edge (t2, t3) already.
      if (removed - joined + graph.length(t3, t4) - graph.length(t4, t1) > graph.tolerance()) {
        tour.flip(t1, t2, t4, t3);
        return true;
      }
    }
    return false;
  }
};

}  // namespace detail

/// The 2-opt local search reverses segments of the tour while that shortens it. It keeps fixed
/// edges, and can change nothing in an asymmetric instance.
struct two_opt {
  static constexpr policy_role role = policy_role::local_search;

  static detail::descent<detail::reversal_move> bind(const instance& cities, const context& run) {
    return {detail::node_graph::of(cities, run), {}};
  }
};

}  // namespace evolute::tsp
