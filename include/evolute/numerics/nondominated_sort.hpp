#pragma once

#include <evolute/core/detail/point_set.hpp>
#include <evolute/core/error.hpp>
#include <evolute/numerics/detail/small_sort.hpp>

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace evolute {

namespace detail {

/// The efficient non-dominated sort with binary search (Zhang, Tian, Cheng and Jin, 2015). In
/// lexicographic order a point can be dominated only by earlier ones, and if a front dominates it,
/// so do all before that. Two objectives take O(n log n), since a front's last point then decides.
class front_sorter {
 public:
  /// Returns the chosen points by front, each front in lexicographic order. With `spreads_copies`,
  /// a copy of a point counts as dominated by it.
  std::span<std::vector<std::size_t>> operator()(const point_set& points,
                                                 std::span<const std::size_t> chosen,
                                                 bool spreads_copies) {
    const std::size_t dimensions = points.dimensions;
    sort(points, chosen);
    std::size_t used = 0;
    std::size_t rank = 0;
    for (std::size_t j = 0; j < order_.size(); ++j) {
      const double* const point = points[order_[j].second];
      const auto dominates = [&](const std::vector<std::size_t>& front) {
        if (dimensions == 2) return points[front.back()][1] <= point[1];
        return std::any_of(front.rbegin(), front.rend(),
                           [&](std::size_t i) { return covers(points[i], point, dimensions); });
      };
      if (spreads_copies || j == 0 ||
          !std::equal(point, point + dimensions, points[order_[j - 1].second])) {
        const auto open = std::span(fronts_).first(used);
        rank =
            static_cast<std::size_t>(std::ranges::partition_point(open, dominates) - open.begin());
      }
      if (rank == used) {
        if (++used > fronts_.size()) fronts_.emplace_back();
        fronts_[rank].clear();
      }
      fronts_[rank].push_back(order_[j].second);
    }
    return std::span(fronts_).first(used);
  }

 private:
  using entry = std::pair<double, std::size_t>;

  void sort(const point_set& points, std::span<const std::size_t> chosen) {
    const auto precedes = [&](const entry& a, const entry& b) {
      if (a.first != b.first) return a.first < b.first;
      const auto [mine, other] =
          std::mismatch(points[a.second], points[a.second + 1], points[b.second]);
      return mine != points[a.second + 1] ? *mine < *other : a.second < b.second;
    };
    const auto key = [&](std::size_t j) { return points[chosen[j]][0]; };
    order_.resize(chosen.size());
    if (chosen.size() > most_counted_keys) {
      for (std::size_t j = 0; j < chosen.size(); ++j) order_[j] = {key(j), chosen[j]};
      std::sort(order_.begin(), order_.end(), precedes);
      return;
    }
    rank_by_counting(chosen.size(), key,
                     [&](std::size_t rank, std::size_t j) { order_[rank] = {key(j), chosen[j]}; });
    // Only the points that tie in the first objective are still out of order.
    for (std::size_t j = 1; j < order_.size(); ++j) {
      for (std::size_t k = j; k > 0 && precedes(order_[k], order_[k - 1]); --k)
        std::swap(order_[k], order_[k - 1]);
    }
  }

  std::vector<entry> order_;
  std::vector<std::vector<std::size_t>> fronts_;
};

/// Returns the points one after another in one array. Throws setting_error unless all are finite
/// and of this size.
inline std::vector<double> flattened(std::span<const std::vector<double>> points,
                                     std::size_t dimensions) {
  require_at_least("the number of objectives", dimensions, 1);
  std::vector<double> values;
  for (const std::vector<double>& point : points) {
    if (point.size() != dimensions)
      throw setting_error("the size of a point", "be " + to_text(dimensions), point.size());
    for (const double value : point) {
      require(is_finite(value), "an objective", "be finite", value);
      values.push_back(value);
    }
  }
  return values;
}

}  // namespace detail

/// Returns the indices of the points by front. Nothing dominates the first front, only the first
/// dominates the second, and so on. Every objective is minimised.
inline std::vector<std::vector<std::size_t>> nondominated_sort(
    std::span<const std::vector<double>> points) {
  if (points.empty()) return {};
  const std::vector<double> values = detail::flattened(points, points.front().size());
  std::vector<std::size_t> all(points.size());
  std::iota(all.begin(), all.end(), std::size_t{0});
  detail::front_sorter sorter;
  const auto fronts = sorter({values, points.front().size()}, all, false);
  return {fronts.begin(), fronts.end()};
}

}  // namespace evolute
