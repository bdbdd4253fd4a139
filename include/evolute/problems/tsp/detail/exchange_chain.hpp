#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <evolute/problems/tsp/detail/descent.hpp>

namespace evolute::tsp::detail {

/// Lin and Kernighan's chain, with sequential 3-opt moves as its steps. The nodes have their names:
/// (t1, t2), (t3, t4) and (t5, t6) leave the tour, (t2, t3), (t4, t5) and (t6, t1) enter it. If no
/// step closes to a shorter tour, the most promising is made all the same, and its closing edge is
/// the next to leave. Every partial sum of gains must be positive.
class exchange_chain {
 public:
  exchange_chain(std::size_t depth, std::size_t breadth, bool three_edges)
      : depth_(depth), breadth_(breadth), three_edges_(three_edges) {}

  template <bool Forward>
  bool improve(const node_graph& graph, working_tour& tour, int t1) {
    int t2 = tour.after<Forward>(t1);
    double gain = graph.length(t1, t2);
    added_.clear();
    for (std::size_t level = 1;; ++level) {
      step best;
      const search here{graph, tour, t1, t2, level < depth_, best};
      const bool closes = tour.next(t1) == t2 ? find<true>(here, gain) : find<false>(here, gain);
      if (best.shape == none) return false;
      make(tour, t1, t2, best);
      if (closes) return true;
      added_.push_back(edge(t2, best.t3));
      added_.push_back(edge(best.t4, best.t5));
      t2 = best.t6;
      gain = best.gain;
    }
  }

 private:
  enum shape_type : std::uint8_t { none, one_flip, two_flips, exchanged, both_reversed };
  /// A step that is only a trial may move no more nodes than this, since flips take linear time.
  static constexpr int longest_trial = 500;

  struct step {
    shape_type shape = none;
    int t3 = 0;
    int t4 = 0;
    int t5 = 0;
    int t6 = 0;
    /// Without the closing edge.
    double gain = 0;
  };

  struct search {
    const node_graph& graph;
    const working_tour& tour;
    int t1;
    int t2;
    bool may_continue;
    step& best;
  };

  static std::uint64_t edge(int a, int b) {
    return (static_cast<std::uint64_t>((std::min)(a, b)) << 32U) |
           static_cast<std::uint64_t>((std::max)(a, b));
  }
  [[nodiscard]] bool was_added(int a, int b) const {
    return std::ranges::find(added_, edge(a, b)) != added_.end();
  }

  template <bool Forward>
  bool find(const search& here, double gain) const {
    const auto& [graph, tour, t1, t2, may_continue, best] = here;
    const int beyond = tour.after<Forward>(t2);
    for (const auto [joined, t3] : graph.neighbors(t2)) {
      if (!(gain - joined > graph.tolerance())) break;
      if (t3 == t1 || t3 == beyond) continue;
      const int before = tour.after<!Forward>(t3);
      const double opened = gain - joined + graph.length(t3, before);
      if (opened - graph.length(before, t1) > graph.tolerance()) {
        best = {.shape = one_flip, .t3 = t3, .t4 = before};
        return true;
      }
      if (!three_edges_) continue;
      if (extend<Forward, true>(here, t3, before, opened)) return true;
      const int behind = tour.after<Forward>(t3);
      if (behind != t1 &&
          extend<Forward, false>(here, t3, behind, gain - joined + graph.length(t3, behind))) {
        return true;
      }
    }
    return false;
  }

  /// With `Whole` the first two exchanges leave one path; without, they cut off the cycle t2 ...
  /// t3, which the third must open.
  template <bool Forward, bool Whole>
  bool extend(const search& here, int t3, int t4, double gain) const {
    const auto& [graph, tour, t1, t2, may_continue, best] = here;
    const int reach = tour.steps<Forward>(t2, Whole ? t4 : t3);
    const int beside = tour.after < Whole != Forward > (t4);
    for (const auto [joined, t5] : graph.neighbors(t4).first(breadth_)) {
      if (!(gain - joined > graph.tolerance())) break;
      if (t5 == t3 || t5 == beside || t5 == t1) continue;
      const bool inside = tour.steps<Forward>(t2, t5) <= reach;
      const auto closes = [&, from = t5, left = gain - joined](shape_type shape, int t6) {
        return offer(here, {shape, t3, t4, from, t6, left + here.graph.length(from, t6)});
      };
      if constexpr (Whole) {
        if (closes(two_flips, inside ? tour.after<Forward>(t5) : tour.after<!Forward>(t5)))
          return true;
      } else if (inside) {
        if (closes(exchanged, tour.after<Forward>(t5))) return true;
        if (t5 != t2 && closes(both_reversed, tour.after<!Forward>(t5))) return true;
      }
    }
    return false;
  }

  [[nodiscard]] bool offer(const search& here, const step& next) const {
    const auto& [graph, tour, t1, t2, may_continue, best] = here;
    if (next.gain - graph.length(next.t6, t1) > graph.tolerance()) {
      best = next;
      return true;
    }
    const auto close = [&](int node) {
      const int apart = here.tour.steps<true>(here.t1, node);
      return apart <= longest_trial || here.graph.size() - apart <= longest_trial;
    };
    if (may_continue && next.gain > best.gain && next.gain > graph.neighbors(next.t6)[0].length &&
        close(next.t3) && close(next.t5) && !was_added(next.t3, next.t4) &&
        !was_added(next.t5, next.t6)) {
      best = next;
    }
    return false;
  }

  static void make(working_tour& tour, int t1, int t2, const step& move) {
    const auto [shape, t3, t4, t5, t6, gain] = move;
    if (shape == exchanged) {
      tour.exchange_segments(t1, t2, t5, t6, t3, t4);
    } else if (shape == both_reversed) {
      tour.flip(t1, t2, t6, t5);
      tour.flip(t2, t5, t3, t4);
    } else {
      tour.flip(t1, t2, t4, t3);
      if (shape == two_flips) tour.flip(t1, t4, t6, t5);
    }
  }

  std::size_t depth_;
  std::size_t breadth_;
  bool three_edges_;
  std::vector<std::uint64_t> added_;
};

}  // namespace evolute::tsp::detail
