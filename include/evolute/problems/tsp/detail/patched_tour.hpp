#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <span>
#include <vector>

#include <evolute/problems/tsp/detail/alternating_cycles.hpp>
#include <evolute/problems/tsp/detail/array_tour.hpp>

namespace evolute::tsp::detail {

/// Records that the edge (a, b) enters or leaves a tour.
struct edge_change {
  static constexpr int enters = 1;
  static constexpr int leaves = -1;

  int a = 0;
  int b = 0;
  /// `enters` or `leaves`: what the change adds to the edge's count.
  int sign = 0;
};

/// Holds a trial child as its parent and a list of changed edges, so that making it and taking it
/// back cost time for the changes only. The edges may form several subtours.
class patched_tour {
 public:
  /// A segment is the places [begin, end) of the parent's array, between which no edge has changed.
  struct segment {
    int begin = 0;
    int end = 0;

    [[nodiscard]] int size() const { return end - begin; }
  };

  /// Starts from a parent, which must outlive the changes. `links` are its nodes' neighbours.
  void load(const array_tour& parent, std::span<const link_pair> links) {
    parent_ = &parent;
    links_.assign(links.begin(), links.end());
    changes_.clear();
  }

  /// Takes back all changes.
  void reset() {
    for (; !changes_.empty(); changes_.pop_back())
      relink({changes_.back().a, changes_.back().b, -changes_.back().sign});
  }

  /// Makes one change. A node has two links, so an edge must leave before another takes its place.
  void change(const edge_change& edge) {
    relink(edge);
    changes_.push_back(edge);
  }

  /// Replaces the parent's edges of an alternating cycle with its other edges.
  void apply(std::span<const int> cycle) {
    for (std::size_t k = 0; k < cycle.size(); k += 2)
      change({cycle[k], cycle[k + 1], edge_change::leaves});
    for (std::size_t k = 0; k < cycle.size(); k += 2)
      change({cycle[k], cycle[(k == 0 ? cycle.size() : k) - 1], edge_change::enters});
  }

  [[nodiscard]] const array_tour& parent() const { return *parent_; }
  [[nodiscard]] std::span<const edge_change> changes() const { return changes_; }
  [[nodiscard]] const link_pair& links(int node) const { return links_[at(node)]; }

  /// Cuts the parent's array wherever an edge has left. The segments stay as they are until the
  /// next call.
  void cut_segments() {
    begins_.assign(1, 0);
    for (const auto& [a, b, sign] : changes_) {
      const int first = parent_->place(a);
      const int second = parent_->place(b);
      if (sign == edge_change::leaves && std::abs(first - second) == 1)
        begins_.push_back((std::max)(first, second));
    }
    std::ranges::sort(begins_);
    begins_.erase(std::unique(begins_.begin(), begins_.end()), begins_.end());
    begins_.push_back(static_cast<int>(links_.size()));
  }

  [[nodiscard]] std::size_t segment_count() const { return begins_.size() - 1; }
  [[nodiscard]] segment segment_at(std::size_t index) const {
    return {begins_[index], begins_[index + 1]};
  }
  [[nodiscard]] std::span<const int> nodes_of(segment part) const {
    return parent_->order().subspan(at(part.begin), at(part.size()));
  }

  /// Returns the index of the segment that holds a node. This binary search has no branch to
  /// mispredict, unlike std::upper_bound.
  [[nodiscard]] std::size_t segment_of(int node) const {
    const int place = parent_->place(node);
    std::size_t first = 0;
    for (std::size_t count = segment_count(); count > 1; count -= count / 2)
      first += begins_[first + count / 2] <= place ? count / 2 : 0;
    return first;
  }

  /// A walk along a subtour has come to `node` from the node `from`, or has just begun there.
  struct walk {
    int node = 0;
    int from = no_node;
  };

  /// Continues a walk that stands at an end of the segment: through it, and into the next one.
  [[nodiscard]] walk pass(segment part, walk entry) const {
    if (part.size() > 1) {
      const std::span<const int> nodes = nodes_of(part);
      entry = nodes.front() == entry.node ? walk{nodes.back(), nodes[nodes.size() - 2]}
                                          : walk{nodes.front(), nodes[1]};
    }
    const link_pair& onward = links(entry.node);
    return {onward[onward[0] == entry.from ? 1 : 0], entry.node};
  }

  /// Lists the nodes in order, a segment at a time. The edges must form one tour.
  void write(std::vector<int>& nodes) {
    cut_segments();
    nodes.clear();
    for (walk here{parent_->order()[0]}; nodes.size() < links_.size();) {
      const segment part = segment_at(segment_of(here.node));
      const std::span<const int> piece = nodes_of(part);
      if (piece.front() == here.node) {
        nodes.insert(nodes.end(), piece.begin(), piece.end());
      } else {
        nodes.insert(nodes.end(), piece.rbegin(), piece.rend());
      }
      here = pass(part, here);
    }
  }

 private:
  /// A link has this value while its edge has left and none has taken its place.
  static constexpr int no_node = -1;

  void relink(const edge_change& edge) {
    if (edge.sign == edge_change::enters) {
      replace_link(edge.a, no_node, edge.b);
      replace_link(edge.b, no_node, edge.a);
    } else {
      replace_link(edge.a, edge.b, no_node);
      replace_link(edge.b, edge.a, no_node);
    }
  }

  void replace_link(int node, int old_link, int new_link) {
    link_pair& pair = links_[at(node)];
    pair[pair[0] == old_link ? 0 : 1] = new_link;
  }

  const array_tour* parent_ = nullptr;
  std::vector<link_pair> links_;
  std::vector<edge_change> changes_;
  /// The first places of the segments in rising order, and then the size of the tour.
  std::vector<int> begins_{0};
};

}  // namespace evolute::tsp::detail
