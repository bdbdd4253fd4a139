#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

#include <evolute/core/random.hpp>

namespace evolute {

namespace detail {

using layout_columns = std::vector<std::vector<double>>;

inline double layout_dot(std::span<const double> a, std::span<const double> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// Finds the leading principal component by power iteration, and returns it scaled by the root of
/// its weight. It is then removed from `data`.
inline std::vector<double> take_principal_axis(layout_columns& data, rng& random) {
  constexpr int rounds = 30;
  std::vector<double> axis(data.front().size());
  for (double& value : axis) value = random.normal();
  double length = 0;
  for (int round = 0; round < rounds; ++round) {
    std::vector<double> next(axis.size());
    for (const auto& column : data) {
      const double weight = layout_dot(column, axis);
      for (std::size_t k = 0; k < next.size(); ++k) next[k] += weight * column[k];
    }
    length = std::sqrt(layout_dot(next, next)) + 1e-100;
    for (std::size_t k = 0; k < next.size(); ++k) axis[k] = next[k] / length;
  }
  for (auto& column : data) {
    const double weight = layout_dot(column, axis);
    for (std::size_t k = 0; k < axis.size(); ++k) column[k] -= weight * axis[k];
  }
  for (double& value : axis) value *= std::pow(length, 0.25);
  return axis;
}

}  // namespace detail

/// Places items in the plane so that close ones lie together, for a picture of data without
/// coordinates. `distances_from(item)` returns the distance of every item from that one. The method
/// is multidimensional scaling on a few pivots, each as far as possible from those before it; the
/// result has no particular scale.
template <std::invocable<std::size_t> DistancesFrom>
std::vector<std::array<double, 2>> distance_layout(std::size_t size, DistancesFrom distances_from) {
  constexpr std::size_t most_pivots = 24;
  if (size == 0) return {};
  detail::layout_columns squares;
  std::vector<double> nearest(size, HUGE_VAL);
  std::vector<double> item_means(size);
  const std::size_t pivots = (std::min)(most_pivots, size);
  while (squares.size() < pivots) {
    const auto pivot =
        static_cast<std::size_t>(std::ranges::max_element(nearest) - nearest.begin());
    std::vector<double>& column = squares.emplace_back(distances_from(pivot));
    for (std::size_t k = 0; k < size; ++k) nearest[k] = (std::min)(nearest[k], column[k]);
    for (double& value : column) value *= value;
    const double mean =
        std::accumulate(column.begin(), column.end(), 0.0) / static_cast<double>(size);
    for (std::size_t k = 0; k < size; ++k)
      item_means[k] += (column[k] -= mean) / static_cast<double>(pivots);
  }
  for (auto& column : squares) {
    for (std::size_t k = 0; k < size; ++k) column[k] -= item_means[k];
  }
  rng random;
  const std::vector<double> xs = detail::take_principal_axis(squares, random);
  const std::vector<double> ys = detail::take_principal_axis(squares, random);
  std::vector<std::array<double, 2>> points;
  for (std::size_t k = 0; k < size; ++k) points.push_back({xs[k], ys[k]});
  return points;
}

/// Works as distance_layout does, from `distance(from, to)` between items. The shorter direction
/// counts, so a closed road does not distort the picture.
template <std::invocable<int, int> Distance>
std::vector<std::array<double, 2>> matrix_layout(int size, Distance distance) {
  return distance_layout(static_cast<std::size_t>(size), [&](std::size_t pivot) {
    std::vector<double> column;
    for (int other = 0; other < size; ++other) {
      column.push_back((std::min)(distance(static_cast<int>(pivot), other),
                                  distance(other, static_cast<int>(pivot))));
    }
    return column;
  });
}

}  // namespace evolute
