#pragma once

#include <evolute/core/continuous_problem.hpp>

#include <span>

inline double bowl_cost(std::span<const double> x) {
  double sum = 0;
  for (const double value : x) sum += (value - 1.25) * (value - 1.25);
  return sum;
}

/// One problem type for most tests, which keeps their build short.
inline auto bowl(const evolute::box<>& bounds) {
  return evolute::continuous_problem(bounds, bowl_cost);
}
