#pragma once

#include <algorithm>
#include <cmath>
#include <tuple>

namespace evolute::detail {

/// Maps the whole real line smoothly onto [lower, upper]: unchanged in the middle, a parabola near
/// each bound, mirrored beyond. An unbounded search can then reach an optimum on a bound exactly.
struct folded_axis {
  double lower = 0;
  double upper = 0;
  /// Half the length of each parabola. It follows from the problem, and is not saved.
  double edge = 0;

  [[nodiscard]] double width() const { return upper - lower; }
  [[nodiscard]] bool keeps(double position) const {
    return position >= lower + edge && position <= upper - edge;
  }

  /// Each side is computed from its own bound, so that a distant other one costs no precision.
  [[nodiscard]] double fold(double position) const {
    if (keeps(position)) return position;
    const bool low = position < lower + edge;
    const double span = width() + 2 * edge;
    double inside = std::abs(position - (low ? lower - edge : upper + edge));
    if (inside > span) inside = std::abs(std::remainder(inside, 2 * span));
    const bool across = 2 * inside > span;
    if (across) inside = span - inside;
    const double depth = inside < 2 * edge ? inside * (inside / (4 * edge)) : inside - edge;
    return low != across ? lower + depth : upper - depth;
  }

  /// Returns how far `position` lies in the mirrored part, as a share of the width.
  [[nodiscard]] double excess(double position) const {
    return (std::max)(0.0, (std::max)(lower - position, position - upper) - edge) / width();
  }

  /// Returns a position that folds to `value`.
  [[nodiscard]] double unfold(double value) const {
    if (value < lower + edge) return lower + edge * (2 * std::sqrt((value - lower) / edge) - 1);
    if (value > upper - edge) return upper - edge * (2 * std::sqrt((upper - value) / edge) - 1);
    return value;
  }

  auto fields(auto&... none) { return std::tie(lower, upper, none...); }
};

}  // namespace evolute::detail
