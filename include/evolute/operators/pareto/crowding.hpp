#pragma once

#include <evolute/operators/pareto/detail/front_survival.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

namespace evolute {

namespace detail {

class crowding_niching {
 public:
  void cut(const point_set& points, std::span<const std::size_t> /*kept*/,
           std::vector<std::size_t>& front, std::size_t size, rng& /*random*/) {
    distances_.resize(points.size());
    rate(points, front, distances_);
    order_.clear();
    for (const std::size_t i : front) order_.emplace_back(distances_[i], i);
    const auto first_out = order_.begin() + static_cast<std::ptrdiff_t>(size);
    std::nth_element(order_.begin(), first_out, order_.end());
    std::erase_if(front, [&](std::size_t i) { return std::pair(distances_[i], i) >= *first_out; });
  }

  /// The crowding distance is the summed gaps between a point's neighbours in each objective.
  void rate(const point_set& points, std::span<const std::size_t> front,
            std::span<double> crowding) {
    for (const std::size_t i : front) crowding[i] = 0;
    for (std::size_t k = 0; k < points.dimensions; ++k) {
      order_.clear();
      for (const std::size_t i : front) order_.emplace_back(points[i][k], i);
      // A front comes in the order of its first objective, which on a curve is that of the second.
      if (k > 0 && points.dimensions > 2) std::sort(order_.begin(), order_.end());
      const double extent = order_.back().first - order_.front().first;
      for (std::size_t j = 1; j + 1 < order_.size() && extent != 0; ++j) {
        crowding[order_[j].second] += (order_[j + 1].first - order_[j - 1].first) / extent;
      }
      crowding[order_.front().second] = crowding[order_.back().second] = infinity;
    }
    for (const std::size_t i : front) crowding[i] = 1 / (2 + crowding[i]);
  }

 private:
  std::vector<double> distances_;
  std::vector<std::pair<double, std::size_t>> order_;
};

}  // namespace detail

/// The replacement of NSGA-II (Deb, Pratap, Agarwal and Meyarivan, 2002), which ranks by front, and
/// within a front by crowding distance. Selection sees the same order.
struct nsga2_replacement {
  static constexpr policy_role role = policy_role::replacement;

  template <multi_objective_problem Problem>
  static auto bind(const Problem& instance) {
    return detail::front_survival(detail::objective_count_of(instance), detail::crowding_niching{});
  }
};

}  // namespace evolute
