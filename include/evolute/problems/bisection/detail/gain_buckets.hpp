#pragma once

#include <evolute/core/detail/index.hpp>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <vector>

namespace evolute::bisection::detail {

using evolute::detail::at;

/// Keeps the movable vertices of both sides by gain, with constant-time changes (Fiduccia and
/// Mattheyses). The last to enter a bucket is the first to leave it. Where gains range too widely
/// for a bucket each, neighbouring values share one.
class gain_buckets {
 public:
  static constexpr int none = -1;

  /// Empties it, for gains in [-range, range].
  void reset(int vertices, int range) {
    shift_ = static_cast<unsigned>(std::bit_width(static_cast<unsigned>(range) >> 11U));
    range_ = range;
    const int buckets = ((2 * range) >> shift_) + 1;
    // The lists are rings through heads, which follow the vertices: no change needs a branch.
    lowest_ = top_ = {vertices, vertices + buckets};
    const int nodes = vertices + 2 * buckets;
    links_.resize(static_cast<std::size_t>(nodes));
    for (int node = 0; node < nodes; ++node) links_[at(node)] = {node, node};
  }

  void insert(int v, std::size_t side, int gain) {
    const int head = lowest_[side] + ((gain + range_) >> shift_);
    links_[at(v)] = {head, links_[at(head)].next};
    links_[at(links_[at(head)].next)].previous = v;
    links_[at(head)].next = v;
    top_[side] = (std::max)(top_[side], head);
  }

  /// Harmless if `v` is not in.
  void remove(int v) {
    const auto [previous, next] = links_[at(v)];
    links_[at(previous)].next = next;
    links_[at(next)].previous = previous;
    links_[at(v)] = {v, v};
  }

  /// Returns a vertex of the highest gain on that side, or `none`.
  int best(std::size_t side) {
    int& head = top_[side];
    while (links_[at(head)].next == head) {
      if (head == lowest_[side]) return none;
      --head;
    }
    return links_[at(head)].next;
  }

 private:
  struct link {
    int previous = 0;
    int next = 0;
  };

  std::vector<link> links_;
  std::array<int, 2> lowest_{};
  std::array<int, 2> top_{};
  unsigned shift_ = 0;
  int range_ = 0;
};

}  // namespace evolute::bisection::detail
