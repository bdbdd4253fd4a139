#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

#include <evolute/core/error.hpp>

namespace evolute {

/// Indexes a fixed set of points, for nearest-neighbour and radius queries in Euclidean distance.
/// Building takes O(n log n). Queries may run on several threads, and their answers are the same on
/// every platform.
template <std::size_t Dimensions>
class kd_tree {
 public:
  using point = std::array<double, Dimensions>;

  struct neighbor {
    double squared_distance = 0;
    int index = 0;  ///< in the points given to the constructor

    friend bool operator<(const neighbor& a, const neighbor& b) {
      return a.squared_distance < b.squared_distance ||
             (a.squared_distance == b.squared_distance && a.index < b.index);
    }
  };

  kd_tree() = default;

  explicit kd_tree(std::span<const point> points) : axes_(points.size()) {
    entries_.reserve(points.size());
    for (const point& where : points) {
      for (const double coordinate : where) {
        require(std::isfinite(coordinate), "a coordinate", "be finite", coordinate);
      }
      entries_.push_back({where, static_cast<int>(entries_.size())});
    }
    build(0, entries_.size());
  }

  [[nodiscard]] std::size_t size() const { return entries_.size(); }

  /// Replaces `found` with the `count` nearest points (all, if there are fewer) whose index
  /// `accept` takes, nearest first.
  template <class Accept>
  void nearest(const point& query, std::size_t count, std::vector<neighbor>& found,
               Accept accept) const {
    found.clear();
    if (count == 0) return;
    double reach = std::numeric_limits<double>::infinity();
    search(0, size(), query, reach, [&](int index, double squared) {
      if (!accept(index)) return;
      if (found.size() == count) found.pop_back();
      const neighbor next{squared, index};
      found.insert(std::upper_bound(found.begin(), found.end(), next), next);
      if (found.size() == count) reach = found.back().squared_distance;
    });
  }

  void nearest(const point& query, std::size_t count, std::vector<neighbor>& found) const {
    nearest(query, count, found, [](int) { return true; });
  }

  /// Returns the index of the nearest point, or -1 if there is none.
  [[nodiscard]] int nearest(const point& query) const {
    int best = -1;
    double reach = std::numeric_limits<double>::infinity();
    search(0, size(), query, reach, [&](int index, double squared) {
      best = index;
      reach = squared;
    });
    return best;
  }

  /// Calls `visit(index, squared_distance)` for every point at most `radius` away.
  template <class Visit>
  void for_each_within(const point& query, double radius, Visit visit) const {
    if (!(radius >= 0)) return;
    const double reach = std::nextafter(radius * radius, std::numeric_limits<double>::infinity());
    search(0, size(), query, reach, visit);
  }

 private:
  struct entry {
    point where;
    int index;
  };

  static constexpr std::size_t leaf_size = 8;

  /// The middle entry of a range splits it along the axis of its widest spread.
  void build(std::size_t first, std::size_t last) {
    const auto range = std::span(entries_).subspan(first, last - first);
    if (range.size() <= leaf_size) {
      std::sort(range.begin(), range.end(),
                [](const entry& a, const entry& b) { return a.index < b.index; });
      return;
    }
    std::size_t axis = 0;
    double widest = -1;
    for (std::size_t d = 0; d < Dimensions; ++d) {
      const auto [low, high] = std::minmax_element(
          range.begin(), range.end(),
          [d](const entry& a, const entry& b) { return a.where[d] < b.where[d]; });
      if (high->where[d] - low->where[d] > widest) {
        widest = high->where[d] - low->where[d];
        axis = d;
      }
    }
    std::nth_element(range.begin(), range.begin() + std::ssize(range) / 2, range.end(),
                     [axis](const entry& a, const entry& b) {
                       return neighbor{a.where[axis], a.index} < neighbor{b.where[axis], b.index};
                     });
    const std::size_t middle = first + range.size() / 2;
    axes_[middle] = static_cast<std::uint8_t>(axis);
    build(first, middle);
    build(middle + 1, last);
  }

  /// Visits the entries whose squared distance is below `reach`, which `visit` may lower.
  template <class Visit>
  void search(std::size_t first, std::size_t last, const point& query, const double& reach,
              Visit&& visit) const {
    const auto offer = [&](const entry& candidate) {
      double squared = 0;
      for (std::size_t d = 0; d < Dimensions; ++d) {
        squared += (candidate.where[d] - query[d]) * (candidate.where[d] - query[d]);
      }
      if (squared < reach) visit(candidate.index, squared);
    };
    if (last - first <= leaf_size) {
      for (std::size_t k = first; k < last; ++k) offer(entries_[k]);
      return;
    }
    const std::size_t middle = first + (last - first) / 2;
    const double beyond = query[axes_[middle]] - entries_[middle].where[axes_[middle]];
    const bool low = beyond < 0;
    search(low ? first : middle + 1, low ? middle : last, query, reach, visit);
    if (beyond * beyond < reach) {
      offer(entries_[middle]);
      search(low ? middle + 1 : first, low ? last : middle, query, reach, visit);
    }
  }

  std::vector<entry> entries_;
  std::vector<std::uint8_t> axes_;
};

}  // namespace evolute
