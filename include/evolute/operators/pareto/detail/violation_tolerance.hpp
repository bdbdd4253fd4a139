#pragma once

#include <evolute/core/score.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <tuple>
#include <vector>

namespace evolute::detail {

/// Where children are hardly ever feasible, the first feasible members would stay for good. This
/// sets the violation up to which a solution then competes by its objectives. It follows a quantile
/// of the children's violations, and fades to 0 as the budget is spent. It is 0 until something
/// feasible is known, so that it never delays that.
class violation_tolerance {
 public:
  [[nodiscard]] double value() const { return value_; }

  /// Takes a scored generation, and the share of the budget that is spent.
  void review(std::span<const score> children, double used) {
    const auto count = static_cast<double>(children.size());
    const auto feasible = static_cast<double>(std::ranges::count_if(children, &score::feasible));
    found_ = found_ || feasible > 0;
    if (!found_ || children.empty()) return;
    feasible_rate_ = std::lerp(feasible_rate_, feasible / count, rate_gain);
    if (feasible_rate_ >= rare_rate || used >= faded_at) {
      value_ = 0;
      return;
    }
    violations_.clear();
    for (const score& child : children)
      violations_.push_back(child.is_nan() ? infinity : child.violation);
    const auto usual = violations_.begin() + static_cast<std::ptrdiff_t>(quantile * count);
    std::ranges::nth_element(violations_, usual);
    const double fade = 1 - std::pow(used / faded_at, 2);
    value_ = is_finite(*usual) ? std::lerp(value_, fade * *usual, value_gain) : 0;
  }

  auto fields() { return std::tie(value_, feasible_rate_, found_); }

 private:
  /// There is a tolerance while less than this share of recent children is feasible.
  static constexpr double rare_rate = 0.15;
  static constexpr double quantile = 0.45;
  static constexpr double faded_at = 0.8;
  /// The weights of the latest generation.
  static constexpr double rate_gain = 0.1;
  static constexpr double value_gain = 0.3;

  double value_ = 0;
  double feasible_rate_ = 0.5;
  bool found_ = false;
  std::vector<double> violations_;
};

}  // namespace evolute::detail
