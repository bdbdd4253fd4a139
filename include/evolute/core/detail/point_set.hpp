#pragma once

#include <evolute/core/score.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

namespace evolute::detail {

/// Holds points in objective space, one after another. Every objective is to be minimised.
struct point_set {
  std::span<const double> values;
  std::size_t dimensions;

  [[nodiscard]] std::size_t size() const { return values.size() / dimensions; }
  const double* operator[](std::size_t i) const { return values.data() + (i * dimensions); }
};

/// Returns whether `a` is no worse than `b` in any objective.
inline bool covers(const double* a, const double* b, std::size_t dimensions) {
  for (std::size_t k = 0; k < dimensions; ++k) {
    if (a[k] > b[k]) return false;
  }
  return true;
}

/// Returns the square of the distance by which `a` lags behind `b`, over the objectives in which it
/// is worse.
inline double squared_lag(const double* a, const double* b, std::size_t dimensions) {
  double sum = 0;
  for (std::size_t k = 0; k < dimensions; ++k) {
    const double lag = a[k] - b[k];
    sum += lag * (lag + std::abs(lag));  // Twice the square, or 0, without a branch.
  }
  return sum / 2;
}

inline double squared_distance_between(const double* a, const double* b, std::size_t dimensions) {
  double sum = 0;
  for (std::size_t k = 0; k < dimensions; ++k) sum += (a[k] - b[k]) * (a[k] - b[k]);
  return sum;
}

/// Returns whether a score belongs to a point that can be on a front.
inline bool is_usable(const score& value) { return value.feasible() && is_finite(value.cost); }

/// Returns a score without its violation, if that is within the tolerance.
inline score forgiven(const score& value, double tolerance) {
  return {value.cost,
          !is_nan(value.violation) && value.violation <= tolerance ? 0 : value.violation};
}

/// Fills `scaled` with the chosen points, each objective mapped from its range among them to [0,
/// 1]. Whatever works on the result is indifferent to the objectives' units.
inline void normalize(const point_set& points, std::span<const std::size_t> chosen,
                      std::vector<double>& scaled) {
  const std::size_t dimensions = points.dimensions;
  scaled.resize(chosen.size() * dimensions);
  for (std::size_t k = 0; k < dimensions; ++k) {
    double low = infinity;
    double high = -infinity;
    for (const std::size_t i : chosen) {
      low = (std::min)(low, points[i][k]);
      high = (std::max)(high, points[i][k]);
    }
    for (std::size_t j = 0; j < chosen.size(); ++j) {
      scaled[(j * dimensions) + k] = high > low ? (points[chosen[j]][k] - low) / (high - low) : 0;
    }
  }
}

}  // namespace evolute::detail
