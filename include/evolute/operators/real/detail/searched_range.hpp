#pragma once

#include <evolute/core/box.hpp>

#include <algorithm>
#include <cmath>

namespace evolute::detail {

/// Bounds at least this far apart only stand for "none".
inline constexpr double vast_width = 1e15;

/// Returns the start of a variable, or else what is nearest to 0 in its range.
template <class Box>
double origin_of(const Box& bounds, Eigen::Index k) {
  return bounds.style(k).started ? bounds.style(k).start : bounds.clamp(k, 0);
}

/// Returns a variable's scale, or 0 if its whole range is searched. Without bounds and without a
/// scale, the size of its origin stands in.
template <class Box>
double scale_of(const Box& bounds, Eigen::Index k) {
  const variable_style& own = bounds.style(k);
  if (own.scale > 0 || own.logarithmic || !own.categories.empty()) return own.scale;
  if (bounds.width(k) < vast_width) return 0;
  return (std::max)(1.0, std::abs(origin_of(bounds, k)));
}

/// Returns the length over which a variable is searched once it is at `value`: its whole range, or
/// four times its scale and more as it moves away from its origin.
template <class Box>
double searched_range(const Box& bounds, Eigen::Index k, double value) {
  const double scale = scale_of(bounds, k);
  if (scale <= 0) return bounds.width(k);
  return (std::min<double>)(bounds.width(k),
                            (std::max)(4 * scale, 2 * std::abs(value - origin_of(bounds, k))));
}

}  // namespace evolute::detail
