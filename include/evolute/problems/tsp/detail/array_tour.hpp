#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include <evolute/problems/tsp/detail/node_graph.hpp>

namespace evolute::tsp::detail {

/// Holds a tour of nodes in an array, with the place of each.
class array_tour {
 public:
  void load(const node_graph& graph, std::span<const int> tour) {
    graph.to_nodes(tour, order_);
    size_ = graph.size();
    place_.resize(order_.size());
    for (int k = 0; k < size_; ++k) place_[at(order_[at(k)])] = k;
  }

  [[nodiscard]] std::span<const int> order() const { return order_; }
  [[nodiscard]] int place(int node) const { return place_[at(node)]; }
  [[nodiscard]] int next(int node) const {
    return order_[at(place_[at(node)] + 1 == size_ ? 0 : place_[at(node)] + 1)];
  }
  [[nodiscard]] int previous(int node) const {
    return order_[at((place_[at(node)] == 0 ? size_ : place_[at(node)]) - 1)];
  }
  template <bool Forward>
  [[nodiscard]] int after(int node) const {
    return Forward ? next(node) : previous(node);
  }

  /// Returns how many steps lead from one node to another in that direction.
  template <bool Forward>
  [[nodiscard]] int steps(int from, int to) const {
    const int apart =
        Forward ? place_[at(to)] - place_[at(from)] : place_[at(from)] - place_[at(to)];
    return apart < 0 ? apart + size_ : apart;
  }

  /// Turns the path a b ... c d, in either direction, into a c ... b d. It reverses the shorter
  /// side, so the direction of the whole may change. `flip(a, c, b, d)` undoes it.
  void flip(int a, int b, int c, int d) {
    if (b == c || a == d) return;
    if (next(a) != b) {
      std::swap(a, d);
      std::swap(b, c);
    }
    const int inside = steps<true>(b, c) + 1;
    if (2 * inside <= size_) {
      reverse(place_[at(b)], place_[at(c)], inside / 2);
    } else {
      reverse(place_[at(d)], place_[at(a)], (size_ - inside) / 2);
    }
  }

 private:
  void reverse(int low, int high, int swaps) {
    int* const order = order_.data();
    int* const place = place_.data();
    while (swaps > 0) {
      const int straight = (std::min)({swaps, size_ - low, high + 1});
      swaps -= straight;
      for (const int end = low + straight; low < end; ++low, --high) {
        const int first = order[low];
        const int second = order[high];
        order[low] = second;
        order[high] = first;
        place[second] = low;
        place[first] = high;
      }
      low = low == size_ ? 0 : low;
      high = high < 0 ? size_ - 1 : high;
    }
  }

  int size_ = 0;
  std::vector<int> order_;
  std::vector<int> place_;
};

}  // namespace evolute::tsp::detail
