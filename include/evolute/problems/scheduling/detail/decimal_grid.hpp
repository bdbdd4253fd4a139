#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>
#include <span>

namespace evolute::scheduling::detail {

/// The fewest decimal places, nine at most, that write some numbers exactly.
class decimal_grid {
 public:
  decimal_grid() = default;

  explicit decimal_grid(std::span<const double> values) {
    double largest = 0;
    for (const double value : values) largest = (std::max)(largest, std::abs(value));
    const auto on_grid = [this](double value) {
      return std::round(value * scale_) / scale_ == value;
    };
    while (!std::ranges::all_of(values, on_grid)) {
      if (scale_ >= 1e9 || largest * scale_ > 1e14) return;
      scale_ *= 10;
    }
    std::int64_t divisor = 0;
    for (const double value : values) divisor = std::gcd(divisor, units(value));
    step_ = static_cast<double>((std::max)(divisor, std::int64_t{1}));
  }

  /// Numbers that fit no grid, such as 2/3, round in a given direction; the others are exact.
  [[nodiscard]] std::int64_t units_down(double value) const {
    return step_ > 0 ? units(value) : std::llround(std::floor(value * scale_));
  }
  [[nodiscard]] std::int64_t units_up(double value) const { return -units_down(-value); }

  /// A sum of the numbers, without its rounding error.
  [[nodiscard]] double snap(double sum) const {
    return step_ > 0 ? std::round(sum * scale_) / scale_ : sum;
  }

  /// Every sum is a multiple of the numbers' greatest common divisor, so a bound on it may rise to
  /// the next. The margin is far above the errors of the sums and solvers that give bounds.
  [[nodiscard]] double round_up(double bound) const {
    if (step_ == 0 || !std::isfinite(bound)) return bound;
    const double steps = bound * scale_ / step_;
    return std::ceil(steps - 1e-4 - 1e-10 * std::abs(steps)) * step_ / scale_ + 0.0;
  }

 private:
  [[nodiscard]] std::int64_t units(double value) const { return std::llround(value * scale_); }

  double scale_ = 1;
  double step_ = 0;  ///< in units; 0 if the numbers fit no grid
};

}  // namespace evolute::scheduling::detail
