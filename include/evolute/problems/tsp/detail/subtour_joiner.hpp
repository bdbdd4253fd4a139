#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include <evolute/problems/tsp/detail/patched_tour.hpp>

namespace evolute::tsp::detail {

/// Joins the subtours of a trial child into one tour, which is the last step of edge assembly
/// (Nagata and Kobayashi, doi:10.1287/ijoc.1120.0506). A subtour is a set of the parent's segments,
/// so the time depends on the size of the change and of the small subtours, not on that of the
/// tour. After changing the child, call `find_subtours` and then `join`.
class subtour_joiner {
 public:
  patched_tour child;

  /// The graph must outlive the joiner.
  explicit subtour_joiner(const node_graph& graph) : graph_(&graph) {}

  /// Finds the subtour of each segment, and returns the number of subtours.
  std::size_t find_subtours() {
    child.cut_segments();
    subtours_.assign(child.segment_count(), unlabelled);
    sizes_.clear();
    for (std::size_t first = 0; first < subtours_.size(); ++first) {
      if (subtours_[first] == unlabelled) sizes_.push_back(label_subtour(first, sizes_.size()));
    }
    largest_ = static_cast<std::size_t>(std::ranges::max_element(sizes_) - sizes_.begin());
    return sizes_.size();
  }

  /// Returns whether `find_subtours` has found the node outside the largest subtour.
  [[nodiscard]] bool is_cut_off(int node) const { return subtour_of(node) != largest_; }

  /// Joins the smallest subtour to another by the cheapest exchange of two edges, until one tour is
  /// left, and returns the length that this adds. Once that reaches `allowance` it gives up and
  /// returns infinity.
  double join(double allowance) {
    is_inside_.resize(at(graph_->size()));
    double added = 0;
    for (std::size_t count = sizes_.size(); count > 1; --count) {
      const auto smallest =
          static_cast<std::size_t>(std::ranges::min_element(sizes_) - sizes_.begin());
      const std::optional<bridge> best = cheapest_bridge(smallest, allowance - added);
      if (!best) return infinity;
      added += best->cost;
      build(*best);
      merge(smallest, subtour_of(best->outer));
    }
    return added;
  }

 private:
  static constexpr std::size_t unlabelled = (std::numeric_limits<std::size_t>::max)();
  /// A subtour that was merged into another has this size, so it is never the smallest again.
  static constexpr int merged_away = (std::numeric_limits<int>::max)();

  /// A bridge joins two subtours. The edges (inner, inner_link) of the one and (outer, outer_link)
  /// of the other leave, and (inner, outer) and (inner_link, outer_link) enter.
  struct bridge {
    double cost = infinity;
    int inner = 0;
    int inner_link = 0;
    int outer = 0;
    int outer_link = 0;
  };

  [[nodiscard]] std::size_t subtour_of(int node) const { return subtours_[child.segment_of(node)]; }

  /// Walks once around the subtour of a segment, labels its segments, and returns its node count.
  int label_subtour(std::size_t first, std::size_t label) {
    int size = 0;
    patched_tour::walk here{child.nodes_of(child.segment_at(first)).front()};
    for (std::size_t k = first; subtours_[k] == unlabelled; k = child.segment_of(here.node)) {
      subtours_[k] = label;
      size += child.segment_at(k).size();
      here = child.pass(child.segment_at(k), here);
    }
    return size;
  }

  void build(const bridge& chosen) {
    child.change({chosen.inner, chosen.inner_link, edge_change::leaves});
    child.change({chosen.outer, chosen.outer_link, edge_change::leaves});
    child.change({chosen.inner, chosen.outer, edge_change::enters});
    child.change({chosen.inner_link, chosen.outer_link, edge_change::enters});
  }

  /// A bridge may cut through a segment, but both parts end up in the host, so the segments need
  /// not be cut again.
  void merge(std::size_t subtour, std::size_t host) {
    for (std::size_t& label : subtours_) label = label == subtour ? host : label;
    sizes_[host] += std::exchange(sizes_[subtour], merged_away);
  }

  /// Returns the cheapest bridge out of a subtour, if one costs less than `allowance`. It tries the
  /// neighbour lists of the subtour's nodes, and looks further only if none of them leads out.
  std::optional<bridge> cheapest_bridge(std::size_t subtour, double allowance) {
    bridge best{.cost = allowance};
    bool leads_out = false;
    int last_node = 0;
    set_inside(subtour, 1);
    for (std::size_t k = 0; k < subtours_.size(); ++k) {
      if (subtours_[k] != subtour) continue;
      for (const int inner : child.nodes_of(child.segment_at(k))) {
        last_node = inner;
        for (const measured_neighbor& outer : graph_->neighbors(inner)) {
          if (is_inside(outer.node) || !(outer.length < infinity)) continue;
          leads_out = true;
          offer(inner, outer, best);
        }
      }
    }
    if (!leads_out) offer_removed_ends(last_node, best);
    set_inside(subtour, 0);
    return best.cost < allowance ? std::optional(best) : std::nullopt;
  }

  void set_inside(std::size_t subtour, char value) {
    for (std::size_t k = 0; k < subtours_.size(); ++k) {
      if (subtours_[k] != subtour) continue;
      const patched_tour::segment part = child.segment_at(k);
      std::fill(is_inside_.begin() + part.begin, is_inside_.begin() + part.end, value);
    }
  }

  [[nodiscard]] bool is_inside(int node) const {
    return is_inside_[at(child.parent().place(node))] != 0;
  }

  /// Tries the four bridges that have the edge from `inner` to `outer`, and keeps the cheapest.
  [[gnu::always_inline]] void offer(int inner, const measured_neighbor& outer, bridge& best) const {
    const link_pair inner_links = child.links(inner);
    const std::array<double, 2> opened{outer.length - graph_->length(inner, inner_links[0]),
                                       outer.length - graph_->length(inner, inner_links[1])};
    for (const int outer_link : child.links(outer.node)) {
      const double freed = graph_->length(outer.node, outer_link);
      for (std::size_t side = 0; side < 2; ++side) {
        const double cost = opened[side] - freed + graph_->length(inner_links[side], outer_link);
        if (cost < best.cost) best = {cost, inner, inner_links[side], outer.node, outer_link};
      }
    }
  }

  /// Serves a subtour that is a whole cluster of cities. Some of the removed edges led out of it,
  /// so their ends outside it are offered to their ends inside it, and to one more of its nodes.
  void offer_removed_ends(int any_inner, bridge& best) const {
    for_each_removed_end([&](int outer) {
      if (is_inside(outer)) return;
      offer(any_inner, {graph_->length(any_inner, outer), outer}, best);
      for_each_removed_end([&](int inner) {
        if (is_inside(inner)) offer(inner, {graph_->length(inner, outer), outer}, best);
      });
    });
  }

  template <class Visit>
  void for_each_removed_end(const Visit& visit) const {
    for (const edge_change& edge : child.changes()) {
      if (edge.sign != edge_change::leaves) continue;
      visit(edge.a);
      visit(edge.b);
    }
  }

  const node_graph* graph_;
  /// The subtour of each segment of the child.
  std::vector<std::size_t> subtours_;
  /// The number of nodes in each subtour.
  std::vector<int> sizes_;
  std::size_t largest_ = 0;
  /// 1 at the parent's places that belong to the subtour which is being joined, and else 0.
  std::vector<char> is_inside_;
};

}  // namespace evolute::tsp::detail
