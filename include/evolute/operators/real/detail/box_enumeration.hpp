#pragma once

#include <evolute/core/box.hpp>

#include <cmath>

// Counting and listing the points of a box whose variables are integers, steps, categories or
// fixed. The values of such a variable are its *levels*, numbered from 0 whatever its scale.
namespace evolute::detail {

template <class Box>
double level_of(const Box& bounds, Eigen::Index k, double value) {
  const variable_style& own = bounds.style(k);
  if (own.step > 0) return std::round(own.steps_to(value));
  return own.categories.empty() ? value - bounds.lower()[k] : own.coordinate(value);
}

/// Returns 0 for a continuous variable.
template <class Box>
double level_count(const Box& bounds, Eigen::Index k) {
  const variable_style& own = bounds.style(k);
  if (!own.categories.empty()) return static_cast<double>(own.categories.size());
  const bool counted = own.step > 0 || bounds.is_integer(k) || bounds.width(k) == 0;
  return counted ? level_of(bounds, k, bounds.upper()[k]) + 1 : 0;
}

template <class Box>
typename Box::scalar_type value_of_level(const Box& bounds, Eigen::Index k, double level) {
  const variable_style& own = bounds.style(k);
  const double value = own.step > 0             ? own.after_steps(level)
                       : own.categories.empty() ? bounds.lower()[k] + level
                                                : own.value(level);
  return bounds.clamp(k, static_cast<typename Box::scalar_type>(value));
}

/// Returns 0 if a variable is continuous. The count may be infinite.
template <class Scalar, int Dimension>
double solution_count(const box<Scalar, Dimension>& bounds) {
  double count = 1;
  for (Eigen::Index k = 0; k < bounds.size(); ++k) {
    if (level_count(bounds, k) == 0) return 0;
    count *= level_count(bounds, k);
  }
  return count;
}

template <class Scalar, int Dimension>
auto first_solution(const box<Scalar, Dimension>& bounds) {
  typename box<Scalar, Dimension>::vector_type x = bounds.lower();
  for (Eigen::Index k = 0; k < x.size(); ++k) x[k] = value_of_level(bounds, k, 0);
  return x;
}

/// Returns false after the last point.
template <class Scalar, int Dimension>
bool next_solution(const box<Scalar, Dimension>& bounds,
                   typename box<Scalar, Dimension>::vector_type& x) {
  for (Eigen::Index k = 0; k < x.size(); ++k) {
    const double level = level_of(bounds, k, x[k]) + 1;
    const bool carries = level >= level_count(bounds, k);
    x[k] = value_of_level(bounds, k, carries ? 0 : level);
    if (!carries) return true;
  }
  return false;
}

}  // namespace evolute::detail
