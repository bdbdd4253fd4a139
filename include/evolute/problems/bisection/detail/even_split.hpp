#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <vector>

#include <evolute/numerics/detail/sort_by.hpp>
#include <evolute/operators/binary/bit_string.hpp>
#include <evolute/problems/bisection/graph.hpp>

namespace evolute::bisection::detail {

/// The most even division of the vertex weights that is known, whatever it cuts.
struct even_split {
  bit_string sides{};
  double total = 0;
  /// The weight that a side may have under exact balance.
  double limit = 0;
};

/// Returns the subset of whole weights nearest to `half` from below, by dynamic programming.
inline bit_string best_subset(const graph& given, std::size_t half) {
  constexpr int unreached = -1;
  std::vector<int> completed_by(half + 1, unreached);
  const auto weight = [&](int v) { return static_cast<std::size_t>(given.vertex_weight(v)); };
  completed_by[0] = given.size();
  for (int v = 0; v < given.size(); ++v) {
    for (std::size_t sum = half; sum >= weight(v) && sum > 0; --sum) {
      if (completed_by[sum] == unreached && completed_by[sum - weight(v)] != unreached) {
        completed_by[sum] = v;
      }
    }
  }
  bit_string sides(static_cast<std::size_t>(given.size()));
  while (completed_by[half] == unreached) --half;
  for (; half > 0; half -= weight(completed_by[half])) {
    sides.flip(static_cast<std::size_t>(completed_by[half]));
  }
  return sides;
}

/// Finds the most even split. Whole weights balance exactly if no side has more than half, rounded
/// up; others do if the sides differ by at most the lightest vertex. Where no such split is found,
/// the most even one counts.
inline even_split find_even_split(const graph& given) {
  std::vector<int> order(static_cast<std::size_t>(given.size()));
  std::iota(order.begin(), order.end(), 0);
  evolute::detail::sort_by(order, [&](int v) { return -given.vertex_weight(v); });
  even_split split{.sides = bit_string(order.size())};
  double ones = 0;
  double lightest = 0;
  bool whole = true;
  for (const int v : order) {
    const double weight = given.vertex_weight(v);
    if (2 * ones < split.total) {
      split.sides.flip(static_cast<std::size_t>(v));
      ones += weight;
    }
    split.total += weight;
    lightest = weight > 0 ? weight : lightest;
    whole = whole && weight == std::floor(weight);
  }
  const double ideal = whole ? std::ceil(split.total / 2) : (split.total + lightest) / 2;
  if (whole && (std::max)(ones, split.total - ones) > ideal && split.total * given.size() < 1e8) {
    split.sides = best_subset(given, static_cast<std::size_t>(split.total / 2));
    ones = 0;
    split.sides.for_each_one(
        [&](std::size_t v) { ones += given.vertex_weight(static_cast<int>(v)); });
  }
  split.limit = (std::max)({ideal, ones, split.total - ones});
  if (!whole) split.limit += 1e-12 * split.total;  // sums in another order round differently
  return split;
}

}  // namespace evolute::bisection::detail
