#pragma once

#include <evolute/core/error.hpp>
#include <evolute/core/score.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <tuple>
#include <utility>

namespace evolute {

/// `lower <= function(x) <= upper`. The function returns a number, or a range of numbers (a
/// std::array, an Eigen vector) that are each held to the limits.
template <class Function>
struct constraint {
  Function function;
  double lower = -infinity;
  double upper = infinity;

  /// The summed distance of a function's value from the limits; NaN for NaN.
  template <class Value>
  [[nodiscard]] double excess(const Value& value) const {
    if constexpr (requires { value.begin(); }) {
      double sum = 0;
      for (const auto item : value) sum += excess(item);
      return sum;
    } else {
      const auto number = static_cast<double>(value);
      if (number < lower) return lower - number;
      return number <= upper ? 0 : number - upper;
    }
  }

  auto fields() { return std::tie(lower, upper); }
};

template <class Function>
constraint<Function> at_most(Function function, double limit) {
  require(!std::isnan(limit), "a constraint's limit", "be a number", limit);
  return {std::move(function), -infinity, limit};
}

template <class Function>
constraint<Function> at_least(Function function, double limit) {
  require(!std::isnan(limit), "a constraint's limit", "be a number", limit);
  return {std::move(function), limit, infinity};
}

template <class Function>
constraint<Function> equal_to(Function function, double value, double tolerance = 1e-6) {
  require(std::isfinite(value), "a constraint's value", "be finite", value);
  detail::require_non_negative("tolerance", tolerance);
  return {std::move(function), value - tolerance, value + tolerance};
}

}  // namespace evolute
