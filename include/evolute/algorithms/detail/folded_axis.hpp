#pragma once

#include <algorithm>
#include <cmath>

namespace evolute::detail {

/// Maps the whole real line smoothly onto [lower, upper]: unchanged in the middle, a parabola near
/// each bound, mirrored beyond. An unbounded search can then reach an optimum on a bound exactly.
struct folded_axis {
  double lower = 0;
  double upper = 0;

  [[nodiscard]] double width() const { return upper - lower; }
  [[nodiscard]] double margin() const { return width() / 20; }

  [[nodiscard]] double fold(double position) const {
    const double edge = margin();
    if (position >= lower + edge && position <= upper - edge) return position;
    const double span = width() + 2 * edge;
    double above = std::abs(position - (lower - edge));
    if (above > span) above = std::abs(std::remainder(above, 2 * span));
    if (above < 2 * edge) return lower + above * (above / (4 * edge));
    const double below = span - above;
    return below < 2 * edge ? upper - below * (below / (4 * edge)) : lower - edge + above;
  }

  /// How far `position` lies in the mirrored part, as a share of the width.
  [[nodiscard]] double excess(double position) const {
    return (std::max)(0.0, (std::max)(lower - position, position - upper) - margin()) / width();
  }

  /// A position that folds to `value`.
  [[nodiscard]] double unfold(double value) const {
    const double edge = margin();
    if (value < lower + edge) return lower + edge * (2 * std::sqrt((value - lower) / edge) - 1);
    if (value > upper - edge) return upper - edge * (2 * std::sqrt((upper - value) / edge) - 1);
    return value;
  }
};

}  // namespace evolute::detail
