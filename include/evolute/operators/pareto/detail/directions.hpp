#pragma once

#include <evolute/core/detail/point_set.hpp>

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

namespace evolute::detail {

/// Returns all ways to share `parts` equal parts of 1 among the objectives (Das and Dennis, 1998).
inline std::vector<double> simplex_lattice(std::size_t dimensions, std::size_t parts) {
  std::vector<double> values;
  std::vector<std::size_t> shares(dimensions);
  for (shares.front() = parts;;) {
    for (const std::size_t share : shares)
      values.push_back(static_cast<double>(share) / static_cast<double>(parts));
    if (shares.back() == parts) return values;
    const auto first = std::ranges::find_if(shares, [](std::size_t share) { return share > 0; });
    ++first[1];
    const std::size_t rest = std::exchange(*first, 0) - 1;
    shares.front() = rest;
  }
}

/// Returns `count` evenly spread directions, each of weights that sum to 1. They are the smallest
/// lattice that has enough, from which the point farthest from those already taken is taken again
/// and again.
inline std::vector<double> spread_directions(std::size_t dimensions, std::size_t count) {
  std::size_t parts = 1;
  for (std::size_t size = dimensions; size < count; ++parts)
    size = size * (parts + dimensions) / (parts + 1);
  std::vector<double> lattice = simplex_lattice(dimensions, parts);
  const point_set all{lattice, dimensions};
  if (all.size() == count) return lattice;
  std::vector<double> taken;
  std::vector<double> gaps(all.size(), infinity);
  while (taken.size() < count * dimensions) {
    const double* const next =
        all[static_cast<std::size_t>(std::ranges::max_element(gaps) - gaps.begin())];
    taken.insert(taken.end(), next, next + dimensions);
    for (std::size_t i = 0; i < gaps.size(); ++i)
      gaps[i] = (std::min)(gaps[i], squared_distance_between(all[i], next, dimensions));
  }
  return taken;
}

/// Fills `nearest` with the `count` points that are nearest to point `i`, nearest first.
inline void nearest_points(const point_set& points, std::size_t i, std::size_t count,
                           std::vector<std::pair<double, std::size_t>>& nearest) {
  nearest.clear();
  for (std::size_t j = 0; j < points.size(); ++j) {
    nearest.emplace_back(squared_distance_between(points[i], points[j], points.dimensions), j);
  }
  count = (std::min)(count, nearest.size());
  std::partial_sort(nearest.begin(), nearest.begin() + static_cast<std::ptrdiff_t>(count),
                    nearest.end());
  nearest.resize(count);
}

}  // namespace evolute::detail
