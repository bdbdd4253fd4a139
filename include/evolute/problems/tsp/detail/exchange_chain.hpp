#pragma once

#include <cstddef>

#include <evolute/problems/tsp/detail/exchange_step.hpp>

namespace evolute::tsp::detail {

/// Chains edge exchanges as Lin and Kernighan (doi:10.1287/opre.21.2.498) do, with sequential 3-opt
/// moves as the steps. If no step shortens the tour, the most promising one is made all the same,
/// and the edge that closed it is the first to leave in the next step.
class exchange_chain {
 public:
  /// A chain has at most `depth` steps, and a step tries `breadth` neighbours for its second new
  /// edge.
  exchange_chain(std::size_t depth, std::size_t breadth) : depth_(depth), breadth_(breadth) {}

  /// Starts a chain at the edge after `t1`, and returns whether it has shortened the tour. If it
  /// has not, the caller must undo its flips.
  template <bool Forward>
  bool improve(const node_graph& graph, working_tour& tour, int t1) {
    int t2 = tour.after<Forward>(t1);
    double gain = graph.length(t1, t2);
    added_.clear();
    for (std::size_t level = 1;; ++level) {
      const step_start start{graph, tour, added_, breadth_, t1, t2, level < depth_};
      exchange_step step;
      // A flip may reverse the whole array, so each step looks up the direction again.
      const bool shortens = tour.next(t1) == t2 ? step_search<true>(start, step).find(gain)
                                                : step_search<false>(start, step).find(gain);
      if (step.shape == reconnection::none) return false;
      make(tour, t1, t2, step);
      if (shortens) return true;
      added_.insert(t2, step.t3);
      added_.insert(step.t4, step.t5);
      t2 = step.t6;
      gain = step.open_gain;
    }
  }

 private:
  static void make(working_tour& tour, int t1, int t2, const exchange_step& step) {
    const auto [shape, t3, t4, t5, t6, open_gain] = step;
    if (shape == reconnection::segments_swapped) {
      tour.exchange_segments(t1, t2, t5, t6, t3, t4);
    } else if (shape == reconnection::segments_reversed) {
      tour.flip(t1, t2, t6, t5);
      tour.flip(t2, t5, t3, t4);
    } else {
      tour.flip(t1, t2, t4, t3);
      if (shape == reconnection::two_flips) tour.flip(t1, t4, t6, t5);
    }
  }

  std::size_t depth_;
  std::size_t breadth_;
  /// The chain may not remove these edges again, so it cannot undo its own steps.
  edge_set added_;
};

}  // namespace evolute::tsp::detail
