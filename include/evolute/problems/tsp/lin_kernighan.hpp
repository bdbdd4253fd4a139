#pragma once

#include <cstddef>

#include <evolute/core/error.hpp>
#include <evolute/operators/policy.hpp>
#include <evolute/problems/tsp/detail/exchange_chain.hpp>

namespace evolute::tsp {

/// A local search that makes chains of up to `depth` 3-opt moves, in the manner of Lin and
/// Kernighan (doi:10.1287/opre.21.2.498). Depth 1 is 3-opt, which includes 2-opt and Or-opt. It
/// keeps fixed edges.
struct lin_kernighan {
  static constexpr policy_role role = policy_role::local_search;
  std::size_t depth = 5;
  /// The number of neighbours, at most 10, that are tried for a move's second new edge.
  std::size_t breadth = 5;

  [[nodiscard]] detail::descent<detail::exchange_chain> bind(const instance& cities,
                                                             const context& run) const {
    evolute::detail::require_at_least("lin_kernighan.depth", depth, 1);
    require(breadth >= 1 && breadth <= detail::node_graph::list_length, "lin_kernighan.breadth",
            "lie in [1, 10]", breadth);
    return {detail::node_graph::of(cities, run), {depth, breadth}};
  }
};

}  // namespace evolute::tsp
