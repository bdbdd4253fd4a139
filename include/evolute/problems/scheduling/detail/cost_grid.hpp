#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <span>
#include <utility>

#include <evolute/problems/scheduling/detail/decimal.hpp>

namespace evolute::scheduling::detail {

/// Counts costs in whole units of a power of ten, if one writes them all. Sums of such counts are
/// exact up to 2^53. Costs that fit no grid, such as 1/7, are their own units.
class cost_grid {
 public:
  /// Whole numbers up to this are exact in a double.
  static constexpr double most_exact = 0x1p53;

  cost_grid() = default;

  explicit cost_grid(std::span<const double> costs) {
    int exponent = 0;
    for (const double cost : costs) {
      const decimal number = written(cost);
      if (number.computed() || number.exponent < finest_exponent) return;
      exponent = (std::min)(exponent, number.exponent);
    }
    exponent_ = exponent;
    for (const double cost : costs) {
      for (double rest = std::abs(units_on_grid(cost)); rest > 0;) {
        step_ = std::exchange(rest, std::fmod(step_, rest));
      }
    }
    step_ = (std::max)(step_, 1.0);
  }

  /// Returns the greatest common divisor of the costs in units, or 0 if they fit no grid.
  [[nodiscard]] double step() const { return step_; }
  [[nodiscard]] double units(double cost) const { return step_ > 0 ? units_on_grid(cost) : cost; }
  [[nodiscard]] double cost(double units) const { return times_power_of_ten(units, exponent_); }

  /// Returns the least multiple of the step that is at least `units`.
  [[nodiscard]] double round_up(double units) const {
    return step_ > 0 && std::abs(units) < most_exact ? std::ceil(units / step_) * step_ + 0.0
                                                     : units;
  }

  /// Does the same for a bound from a solver, less a margin that is far above its errors.
  [[nodiscard]] double round_up_doubtful(double units) const {
    if (step_ == 0 || !(std::abs(units) < most_exact)) return units;
    return round_up(units - 1e-4 * step_ - 1e-10 * std::abs(units));
  }

 private:
  static constexpr int finest_exponent = -22;

  /// A product such as 83 * 1e-9 stands for the short decimal that lies one rounding away.
  static decimal written(double cost) {
    const decimal exact = decimal::of(cost);
    constexpr std::int64_t noise = 100'000;
    const decimal shorter{(exact.digits + (cost < 0 ? -noise : noise) / 2) / noise * noise,
                          exact.exponent};
    const double error = std::abs(static_cast<double>(shorter.digits - exact.digits));
    if (!exact.computed() || error > 2 * std::numeric_limits<double>::epsilon() *
                                         std::abs(static_cast<double>(exact.digits))) {
      return exact;
    }
    decimal trimmed = shorter;
    for (; trimmed.digits % 10 == 0; ++trimmed.exponent) trimmed.digits /= 10;
    return trimmed;
  }

  [[nodiscard]] double units_on_grid(double cost) const {
    const decimal number = written(cost);
    return times_power_of_ten(static_cast<double>(number.digits), number.exponent - exponent_);
  }

  int exponent_ = 0;
  double step_ = 0;
};

}  // namespace evolute::scheduling::detail
