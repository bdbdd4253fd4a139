#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include <evolute/problems/tsp/detail/descent.hpp>

// The search for one step of an exchange_chain. The nodes have the names that Lin and Kernighan
// (doi:10.1287/opre.21.2.498) gave them:
//
//     (t1, t2), (t3, t4) and (t5, t6) leave the tour;
//     (t2, t3), (t4, t5) and the closing edge (t6, t1) enter it.
//
// A 2-opt step has no t5 and t6, and closes with (t4, t1). The open gain is the length that a chain
// has removed less the length that it has added, without a closing edge.
namespace evolute::tsp::detail {

/// Says how a step reconnects the tour. The nodes are listed in their order before the step.
enum class reconnection : std::uint8_t {
  none,
  /// In t1 [t2 ... t4] t3, the segment is reversed. This is a 2-opt move.
  one_flip,
  /// That reversal is followed by a second one, from t4 to t6.
  two_flips,
  /// In t1 [t2 ... t5] [t6 ... t3] t4, the segments change places, and neither is reversed.
  segments_swapped,
  /// In t1 [t2 ... t6] [t5 ... t3] t4, each segment is reversed where it stands.
  segments_reversed,
};

struct exchange_step {
  reconnection shape = reconnection::none;
  int t3 = 0;
  int t4 = 0;
  int t5 = 0;
  int t6 = 0;
  double open_gain = 0;
};

/// Holds a few undirected edges, for which a linear search is the quickest.
class edge_set {
 public:
  void clear() { keys_.clear(); }
  void insert(int a, int b) { keys_.push_back(key(a, b)); }
  [[nodiscard]] bool contains(int a, int b) const {
    return std::ranges::find(keys_, key(a, b)) != keys_.end();
  }

 private:
  static std::uint64_t key(int a, int b) {
    return (static_cast<std::uint64_t>((std::min)(a, b)) << 32U) |
           static_cast<std::uint64_t>((std::max)(a, b));
  }

  std::vector<std::uint64_t> keys_;
};

/// Holds the state of a chain when it looks for a step that removes (t1, t2).
struct step_start {
  const node_graph& graph;
  const array_tour& tour;
  const edge_set& added;
  /// The nearest `breadth` neighbours of t4 are tried as t5.
  std::size_t breadth;
  int t1;
  int t2;
  /// False for a chain's last step, which is of no use unless it shortens the tour.
  bool may_continue;
};

/// Searches the steps in the direction in which t2 follows t1. The open gain must stay positive
/// after each new edge (the gain criterion). Neighbours come nearest first, so the first one that
/// fails the criterion ends its loop.
template <bool Forward>
class step_search : step_start {
 public:
  step_search(const step_start& start, exchange_step& chosen)
      : step_start(start), chosen_(chosen) {}

  /// Chooses the first step that shortens the tour, and returns true. If there is none, it chooses
  /// the step with the largest open gain from which the chain can go on, if any, and returns false.
  bool find(double gain) {
    const int after_t2 = successor(t2);
    for (const auto [joined, t3] : graph.neighbors(t2)) {
      const double left = gain - joined;
      if (!is_gain(left)) break;
      if (t3 == t1 || t3 == after_t2) continue;  // The tour has these edges already.
      const int before_t3 = predecessor(t3);
      const double opened = left + graph.length(t3, before_t3);
      if (closes_shorter(opened, before_t3)) {
        chosen_ = {.shape = reconnection::one_flip, .t3 = t3, .t4 = before_t3};
        return true;
      }
      if (extend_path(t3, before_t3, opened)) return true;
      const int after_t3 = successor(t3);
      if (after_t3 != t1 && open_cycle(t3, after_t3, left + graph.length(t3, after_t3)))
        return true;
    }
    return false;
  }

 private:
  /// A tentative step must have t3 and t5 within this number of places of t1. Flips take linear
  /// time and most tentative steps are undone, so a higher limit finds more chains at a higher
  /// cost.
  static constexpr int longest_tentative_flip = 500;

  [[nodiscard]] int successor(int node) const { return tour.after<Forward>(node); }
  [[nodiscard]] int predecessor(int node) const { return tour.after<!Forward>(node); }
  [[nodiscard]] int places_from_t2(int node) const { return tour.steps<Forward>(t2, node); }
  [[nodiscard]] bool is_gain(double gain) const { return gain > graph.tolerance(); }
  [[nodiscard, gnu::always_inline]] bool closes_shorter(double open_gain, int last) const {
    return is_gain(open_gain - graph.length(last, t1));
  }

  /// Tries the third exchanges where t4 precedes t3. The first two have left one path from t4 to
  /// t1, and it stays one path only if t6 is the neighbour of t5 on the side of t4. That is the
  /// successor within the reversed segment t2 ... t4, and the predecessor elsewhere.
  [[gnu::always_inline]] bool extend_path(int t3, int t4, double gain) {
    const int reversed_places = places_from_t2(t4);
    const int beside_t4 = predecessor(t4);
    for (const auto [joined, t5] : graph.neighbors(t4).first(breadth)) {
      if (!is_gain(gain - joined)) break;
      if (t5 == t3 || t5 == beside_t4 || t5 == t1) continue;
      const int t6 = places_from_t2(t5) <= reversed_places ? successor(t5) : predecessor(t5);
      if (offer({reconnection::two_flips, t3, t4, t5, t6, gain - joined + graph.length(t5, t6)}))
        return true;
    }
    return false;
  }

  /// Tries the third exchanges where t4 follows t3. The edge (t2, t3) has closed t2 ... t3 into a
  /// cycle, so t5 must lie on that cycle, and either of its two edges may open it.
  bool open_cycle(int t3, int t4, double gain) {
    const int cycle_places = places_from_t2(t3);
    for (const auto [joined, t5] : graph.neighbors(t4).first(breadth)) {
      if (!is_gain(gain - joined)) break;
      if (t5 == t3 || places_from_t2(t5) > cycle_places) continue;
      const int after_t5 = successor(t5);
      if (offer({reconnection::segments_swapped, t3, t4, t5, after_t5,
                 gain - joined + graph.length(t5, after_t5)}))
        return true;
      if (t5 == t2) continue;  // Its other edge on the cycle is the new one.
      const int before_t5 = predecessor(t5);
      if (offer({reconnection::segments_reversed, t3, t4, t5, before_t5,
                 gain - joined + graph.length(t5, before_t5)}))
        return true;
    }
    return false;
  }

  /// Chooses the step if it shortens the tour or is the most promising so far, and returns whether
  /// it shortens the tour.
  [[gnu::always_inline]] bool offer(const exchange_step& step) {
    if (closes_shorter(step.open_gain, step.t6)) {
      chosen_ = step;
      return true;
    }
    if (may_continue && step.open_gain > chosen_.open_gain && leads_on(step)) chosen_ = step;
    return false;
  }

  /// Returns whether a tentative step is worth making: some edge from t6 would meet the gain
  /// criterion, its flips are short, and it removes no edge that the chain has added.
  [[nodiscard]] bool leads_on(const exchange_step& step) const {
    return step.open_gain > graph.neighbors(step.t6)[0].length && is_close_to_t1(step.t3) &&
           is_close_to_t1(step.t5) && !added.contains(step.t3, step.t4) &&
           !added.contains(step.t5, step.t6);
  }

  [[nodiscard]] bool is_close_to_t1(int node) const {
    const int apart = tour.steps<true>(t1, node);
    return apart <= longest_tentative_flip || graph.size() - apart <= longest_tentative_flip;
  }

  exchange_step& chosen_;
};

}  // namespace evolute::tsp::detail
