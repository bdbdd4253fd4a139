#pragma once

#include <cstddef>
#include <utility>

#include <evolute/core/error.hpp>
#include <evolute/operators/policy.hpp>
#include <evolute/problems/tsp/detail/descent.hpp>

namespace evolute::tsp {

namespace detail {

/// Moves the segment of up to `longest` nodes that begins at a node to beside one of its
/// neighbours.
struct segment_move {
  std::size_t longest;

  template <bool Forward>
  bool improve(const node_graph& graph, working_tour& tour, int first) const {
    const int before = tour.after<!Forward>(first);
    int last = first;
    for (int count = 1; std::cmp_less_equal(count, longest) && count + 3 <= graph.size(); ++count) {
      const int behind = tour.after<Forward>(last);
      const double freed =
          graph.length(before, first) + graph.length(last, behind) - graph.length(before, behind);
      for (const auto [joined, target] : graph.neighbors(first)) {
        if (!(freed - joined > graph.tolerance())) break;
        if (tour.steps<Forward>(before, target) <= count) continue;
        const auto gains = [&, host = target, left = freed - joined](int other) {
          return left + graph.length(host, other) - graph.length(last, other) > graph.tolerance();
        };
        if (const int other = tour.after<Forward>(target); other != before && gains(other)) {
          tour.exchange_segments(before, first, last, behind, target, other);
          return true;
        }
        if (const int other = tour.after<!Forward>(target); target != behind && gains(other)) {
          tour.flip(before, first, other, target);
          tour.flip(before, other, behind, last);
          return true;
        }
      }
      last = behind;
    }
    return false;
  }
};

}  // namespace detail

/// The Or-opt local search moves segments of up to `longest` cities elsewhere, reversed or not,
/// while that shortens the tour. It keeps fixed edges.
struct or_opt {
  static constexpr policy_role role = policy_role::local_search;
  std::size_t longest = 3;

  [[nodiscard]] detail::descent<detail::segment_move> bind(const instance& cities,
                                                           const context& run) const {
    evolute::detail::require_at_least("or_opt.longest", longest, 1);
    return {detail::node_graph::of(cities, run), {longest * (cities.symmetric() ? 1 : 2)}};
  }
};

}  // namespace evolute::tsp
