#pragma once

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <limits>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include <evolute/core/detail/index.hpp>
#include <evolute/numerics/kd_tree.hpp>

namespace evolute {

/// Holds a neighbour and the length of the edge to it. Shorter edges order first, and equal ones by
/// their node, so a sorted list is the same on every platform.
struct measured_neighbor {
  double length = std::numeric_limits<double>::infinity();
  int node = 0;

  friend bool operator<(const measured_neighbor& a, const measured_neighbor& b) {
    return a.length < b.length || (a.length == b.length && a.node < b.node);
  }
};

namespace detail {

/// Reduces `found` to its `count` nearest, nearest first.
inline void keep_nearest(std::vector<measured_neighbor>& found, std::size_t count) {
  if (found.size() <= count) {
    std::sort(found.begin(), found.end());
    return;
  }
  std::partial_sort(found.begin(), found.begin() + static_cast<std::ptrdiff_t>(count), found.end());
  found.resize(count);
}

/// Fills `found` with the `count` nearest others of one of `size` nodes, by measuring them all.
template <class Distance>
void scan_nearest(int size, int node, std::size_t count, const Distance& distance,
                  std::vector<measured_neighbor>& found) {
  found.clear();
  for (int other = 0; other < size; ++other) {
    if (other != node) found.push_back({static_cast<double>(distance(node, other)), other});
  }
  keep_nearest(found, count);
}

/// Finds the nearest others of one point at a time, with a k-d tree. Copies share the points and
/// the tree, and each thread needs a copy of its own.
template <std::size_t Dimensions>
class neighbor_finder {
 public:
  using point = std::array<double, Dimensions>;

  /// Borrows the points, which must outlive the finder.
  explicit neighbor_finder(std::span<const point> points)
      : index_(std::make_shared<const index>(points)) {}
  /// Takes over the points.
  explicit neighbor_finder(std::vector<point>&& points)
      : index_(std::make_shared<const index>(std::move(points))) {}

  /// Appends the `count` nearest others of a node to `list`, nearest first. It appends nothing if
  /// there are no points.
  void append_nearest(int node, std::size_t count, std::vector<int>& list) {
    if (index_->points.empty()) return;
    index_->tree.nearest(index_->points[at(node)], count, found_,
                         [node](int other) { return other != node; });
    for (const auto& other : found_) list.push_back(other.index);
  }

 private:
  struct index {
    explicit index(std::span<const point> given) : points(given), tree(points) {}
    explicit index(std::vector<point>&& given)
        : owned(std::move(given)), points(owned), tree(points) {}

    std::vector<point> owned;
    std::span<const point> points;
    kd_tree<Dimensions> tree;
  };

  std::shared_ptr<const index> index_;
  std::vector<typename kd_tree<Dimensions>::neighbor> found_;
};

}  // namespace detail

/// Holds a list of neighbours for each node, nearest first, in one array. An entry is a node's
/// number or a measured_neighbor. All lists have one length, which `Width` can fix at compile time.
/// Copies share the lists.
template <class Entry, std::size_t Width = std::dynamic_extent>
class basic_neighbor_lists {
 public:
  basic_neighbor_lists() = default;

  /// Takes lists that the caller has chosen, which stand one after another in `entries`.
  basic_neighbor_lists(std::vector<Entry> entries, std::size_t width) : width_(width) {
    require(Width == std::dynamic_extent || width == Width, "the length of a neighbour list",
            "be that of the type", width);
    adopt(std::move(entries));
  }

  /// Lists the `count` nearest of each point, or all others if there are fewer, with a k-d tree.
  template <std::size_t Dimensions>
    requires std::same_as<Entry, int> && (Width == std::dynamic_extent)
  basic_neighbor_lists(std::span<const std::array<double, Dimensions>> points, std::size_t count)
      : width_(possible_width(points.size(), count)) {
    detail::neighbor_finder<Dimensions> finder(points);
    std::vector<int> entries;
    entries.reserve(width_ * points.size());
    for (int node = 0; node < std::ssize(points); ++node)
      finder.append_nearest(node, width_, entries);
    adopt(std::move(entries));
  }

  /// Does the same for `size` nodes that have only a `distance(from, to)`, in quadratic time.
  template <std::invocable<int, int> Distance>
    requires std::same_as<Entry, int> && (Width == std::dynamic_extent)
  basic_neighbor_lists(int size, std::size_t count, const Distance& distance)
      : width_(possible_width(detail::at(size), count)) {
    std::vector<measured_neighbor> found;
    std::vector<int> entries;
    for (int node = 0; node < size; ++node) {
      detail::scan_nearest(size, node, width_, distance, found);
      for (const measured_neighbor& other : found) entries.push_back(other.node);
    }
    adopt(std::move(entries));
  }

  [[nodiscard]] std::span<const Entry, Width> of(int node) const {
    const std::size_t width = Width == std::dynamic_extent ? width_ : Width;
    return std::span<const Entry, Width>(entries_.get() + detail::at(node) * width, width);
  }

 private:
  static std::size_t possible_width(std::size_t size, std::size_t count) {
    return size == 0 ? 0 : (std::min)(count, size - 1);
  }

  /// The pointer owns the vector but points at its elements, which saves `of` an indirection.
  void adopt(std::vector<Entry> entries) {
    const auto owner = std::make_shared<const std::vector<Entry>>(std::move(entries));
    entries_ = {owner, owner->data()};
  }

  std::size_t width_ = 0;
  std::shared_ptr<const Entry> entries_;
};

/// Lists the numbers of the nearest other nodes of each node.
using neighbor_lists = basic_neighbor_lists<int>;

}  // namespace evolute
