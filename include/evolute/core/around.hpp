#pragma once

#include <concepts>
#include <vector>

#include <evolute/core/box.hpp>

namespace evolute {

/// The bound that stands for none.
inline constexpr double unbounded = 1e100;

/// Returns a box without bounds. The search begins at `start`, and expects the optimum within about
/// a scale of it in each variable.
template <std::same_as<double> Scalar = double>
box<Scalar> around(const std::vector<double>& start, const std::vector<double>& scales) {
  for (const double scale : scales) detail::require_positive("a scale", scale);
  return box<Scalar>(start.size(), -unbounded, unbounded).with_start(start, scales);
}

/// Returns the same with one scale for all variables.
template <std::same_as<double> Scalar = double>
box<Scalar> around(const std::vector<double>& start, double scale) {
  return around<Scalar>(start, std::vector{scale});
}

/// Returns the same with the start as an Eigen vector.
template <class Derived>
box<> around(const Eigen::DenseBase<Derived>& start, double scale) {
  const auto& values = start.derived().eval();
  return around(std::vector<double>(values.data(), values.data() + values.size()), scale);
}

}  // namespace evolute
