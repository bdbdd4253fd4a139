#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include <evolute/problems/tsp/detail/alternating_cycles.hpp>
#include <evolute/problems/tsp/detail/array_tour.hpp>

namespace evolute::tsp::detail {

struct edge_change {
  int a = 0;
  int b = 0;
  /// 1 if the edge enters the tour, -1 if it leaves.
  int sign = 0;
};

/// Applies alternating cycles to a parent, and joins the subtours that result into one tour. The
/// subtours are handled as stretches of the parent's array, so the time follows the size of the
/// change and of the small subtours, not that of the tour.
class subtour_joiner {
 public:
  void load(const node_graph& graph, const array_tour& parent, std::span<const link_pair> links) {
    graph_ = &graph;
    parent_ = &parent;
    links_.assign(links.begin(), links.end());
    inside_.resize(links.size());
    changes_.clear();
  }

  /// Back to the parent.
  void reset() {
    for (; !changes_.empty(); changes_.pop_back())
      link({changes_.back().a, changes_.back().b, -changes_.back().sign});
  }

  /// Each edge must leave before another takes its place.
  void change(const edge_change& edge) {
    link(edge);
    changes_.push_back(edge);
  }

  void apply(std::span<const int> cycle) {
    for (std::size_t k = 0; k < cycle.size(); k += 2) change({cycle[k], cycle[k + 1], -1});
    for (std::size_t k = 0; k < cycle.size(); k += 2)
      change({cycle[k], cycle[(k == 0 ? cycle.size() : k) - 1], 1});
  }

  /// Finds the subtours after `apply`, and returns their number.
  std::size_t trace() {
    cut_stretches();
    sizes_.clear();
    for (std::size_t first = 0; first < stretches_.size(); ++first) {
      if (stretches_[first].subtour >= 0) continue;
      sizes_.push_back(0);
      int from = -1;
      int node = parent_->order()[stretches_[first].begin];
      for (stretch* part = &stretches_[first]; part->subtour < 0; part = &stretch_of(node)) {
        part->subtour = static_cast<int>(sizes_.size()) - 1;
        sizes_.back() += part->end - part->begin;
        if (part->end - part->begin > 1) {
          const bool forward = parent_->place(node) == part->begin;
          node = parent_->order()[forward ? part->end - 1 : part->begin];
          from = parent_->order()[forward ? part->end - 2 : part->begin + 1];
        }
        from = std::exchange(node, links_[node][links_[node][0] == from ? 1 : 0]);
      }
    }
    return sizes_.size();
  }

  /// After `trace`: whether the node is outside the largest subtour.
  [[nodiscard]] bool cut_off(int node) {
    return stretch_of(node).subtour != std::ranges::max_element(sizes_) - sizes_.begin();
  }

  /// Joins the smallest subtour to another by the cheapest exchange of two edges, until one is
  /// left. Returns what that adds to the length, or infinity once that reaches `allowance`.
  double join(double allowance) {
    double added = 0;
    for (std::size_t count = sizes_.size(); count > 1; --count) {
      const auto smallest = static_cast<int>(std::ranges::min_element(sizes_) - sizes_.begin());
      const exchange best = cheapest_exchange(smallest, allowance - added);
      if (best.a < 0) return infinity;
      added += best.cost;
      change({best.a, best.b, -1});
      change({best.c, best.d, -1});
      change({best.a, best.c, 1});
      change({best.b, best.d, 1});
      const int host = stretch_of(best.c).subtour;
      for (stretch& part : stretches_)
        part.subtour = part.subtour == smallest ? host : part.subtour;
      sizes_[host] += std::exchange(sizes_[smallest], graph_->size() + 1);
    }
    return added;
  }

  [[nodiscard]] std::span<const edge_change> changes() const { return changes_; }

  /// The nodes in order. Between changed nodes it copies the parent's array.
  void write(std::vector<int>& nodes) {
    cut_stretches();
    nodes.clear();
    const std::span<const int> order = parent_->order();
    for (int from = -1, node = order[0]; nodes.size() < order.size();) {
      const stretch& part = stretch_of(node);
      const auto piece = order.subspan(part.begin, part.end - part.begin);
      if (piece.front() == node) {
        nodes.insert(nodes.end(), piece.begin(), piece.end());
      } else {
        nodes.insert(nodes.end(), piece.rbegin(), piece.rend());
      }
      from = nodes.size() > 1 ? nodes[nodes.size() - 2] : from;
      node = links_[nodes.back()][links_[nodes.back()][0] == from ? 1 : 0];
    }
  }

 private:
  /// The places [begin, end) of the parent.
  struct stretch {
    int begin = 0;
    int end = 0;
    int subtour = -1;
  };

  /// (a, b) and (c, d) make way for (a, c) and (b, d).
  struct exchange {
    double cost = infinity;
    int a = -1;
    int b = 0;
    int c = 0;
    int d = 0;
  };

  void link(const edge_change& edge) {
    for (const auto& [node, other] : {link_pair{edge.a, edge.b}, link_pair{edge.b, edge.a}}) {
      link_pair& links = links_[node];
      links[links[0] == (edge.sign < 0 ? other : -1) ? 0 : 1] = edge.sign < 0 ? -1 : other;
    }
  }

  void cut_stretches() {
    cuts_.assign(1, 0);
    for (const auto& [a, b, sign] : changes_) {
      const int first = parent_->place(a);
      const int second = parent_->place(b);
      if (sign < 0 && std::abs(first - second) == 1) cuts_.push_back((std::max)(first, second));
    }
    std::ranges::sort(cuts_);
    cuts_.erase(std::unique(cuts_.begin(), cuts_.end()), cuts_.end());
    stretches_.clear();
    for (std::size_t k = 0; k < cuts_.size(); ++k) {
      stretches_.push_back({cuts_[k], k + 1 < cuts_.size() ? cuts_[k + 1] : graph_->size()});
    }
  }

  stretch& stretch_of(int node) {
    const int place = parent_->place(node);
    std::size_t first = 0;
    for (std::size_t count = cuts_.size(); count > 1; count -= count / 2) {
      first += cuts_[first + count / 2] <= place ? count / 2 : 0;
    }
    return stretches_[first];
  }

  void mark(int subtour, char value) {
    for (const stretch& part : stretches_) {
      if (part.subtour == subtour)
        std::fill(inside_.begin() + part.begin, inside_.begin() + part.end, value);
    }
  }

  void offer(int a, const near_node& c, exchange& best) const {
    const auto [left, right] = links_[a];
    const std::array<double, 2> opened{c.length - graph_->length(a, left),
                                       c.length - graph_->length(a, right)};
    for (const int d : links_[c.node]) {
      const double freed = graph_->length(c.node, d);
      for (std::size_t side = 0; side < 2; ++side) {
        const double cost = opened[side] - freed + graph_->length(links_[a][side], d);
        if (cost < best.cost) best = {cost, a, links_[a][side], c.node, d};
      }
    }
  }

  exchange cheapest_exchange(int subtour, double allowance) {
    exchange best{.cost = allowance};
    bool touches = false;
    int sample = 0;
    mark(subtour, 1);
    for (const stretch& part : stretches_) {
      if (part.subtour != subtour) continue;
      for (const int a : parent_->order().subspan(part.begin, part.end - part.begin)) {
        sample = a;
        for (const near_node& c : graph_->neighbors(a)) {
          if (inside_[parent_->place(c.node)] == 0 && c.length < infinity) {
            touches = true;
            offer(a, c, best);
          }
        }
      }
    }
    if (!touches) reach_out(sample, best);
    mark(subtour, 0);
    return best;
  }

  /// For a subtour that is a whole cluster: offers the ends of the edges that the change removed,
  /// some of which led out of it.
  void reach_out(int sample, exchange& best) const {
    const auto is_inside = [&](int node) { return inside_[parent_->place(node)] != 0; };
    for (const edge_change& outer : changes_) {
      for (const int c : {outer.a, outer.b}) {
        if (outer.sign > 0 || is_inside(c)) continue;
        offer(sample, {graph_->length(sample, c), c}, best);
        for (const edge_change& inner : changes_) {
          for (const int a : {inner.a, inner.b}) {
            if (inner.sign < 0 && is_inside(a)) offer(a, {graph_->length(a, c), c}, best);
          }
        }
      }
    }
  }

  const node_graph* graph_ = nullptr;
  const array_tour* parent_ = nullptr;
  /// -1 while an edge has left and none has taken its place.
  std::vector<link_pair> links_;
  std::vector<edge_change> changes_;
  std::vector<int> cuts_;
  std::vector<stretch> stretches_;
  std::vector<int> sizes_;
  /// By place in the parent: 1 within the subtour that is being joined.
  std::vector<char> inside_;
};

}  // namespace evolute::tsp::detail
