#pragma once

#include <evolute/core/constraint.hpp>
#include <evolute/core/score.hpp>
#include <evolute/numerics/detail/dense.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <vector>

namespace evolute::detail {

/// An axis is a variable that a local search moves. Steps are measured in `unit`s, usually its
/// whole range.
struct local_axis {
  std::size_t variable = 0;
  double lower = 0;
  double upper = 0;
  double unit = 1;
  bool whole = false;
  bool single_precision = false;

  [[nodiscard]] double epsilon() const {
    return single_precision ? std::numeric_limits<float>::epsilon()
                            : std::numeric_limits<double>::epsilon();
  }

  /// Returns the nearest value that the variable can take.
  [[nodiscard]] double snap(double value) const {
    value = is_nan(value) ? lower : std::clamp(value, lower, upper);
    return whole ? std::round(value) : single_precision ? static_cast<float>(value) : value;
  }
};

using local_box = std::vector<local_axis>;
/// Points to the constraints' values at each point of a batch, or is null if they are not seen.
using constraint_table = const std::vector<constraint_value>*;

/// Sets point = from + factor * step, where the step is measured in the axes' units.
inline void step_to(const local_box& axes, const double* from, double factor, const double* step,
                    double* point) {
  for (std::size_t k = 0; k < axes.size(); ++k) {
    point[k] = axes[k].snap(from[k] + factor * step[k] * axes[k].unit);
  }
}

/// Sets step = to - from, measured in the axes' units.
inline void step_between(const local_box& axes, const double* from, const double* to,
                         double* step) {
  for (std::size_t k = 0; k < axes.size(); ++k) step[k] = (to[k] - from[k]) / axes[k].unit;
}

/// Returns the one number that a model follows: the violation while `seeking` a feasible point, and
/// then the cost. It is infinite where that is undefined, or where the point is no longer feasible.
inline double modelled_value(const score& value, bool seeking) {
  const double number = seeking ? value.violation : value.feasible() ? value.cost : infinity;
  return is_finite(number) ? number : infinity;
}

}  // namespace evolute::detail
