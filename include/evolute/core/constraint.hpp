#pragma once

#include <evolute/core/error.hpp>
#include <evolute/core/score.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <tuple>
#include <utility>
#include <vector>

namespace evolute {

/// One number that a problem holds within limits, at one solution.
struct constraint_value {
  double value = 0;
  double lower = -infinity;
  double upper = infinity;

  /// Returns the distance of the value from the limits, or NaN for NaN.
  [[nodiscard]] double excess() const {
    if (detail::is_nan(value)) return value;
    if (value < lower) return lower - value;
    return value <= upper ? 0 : value - upper;
  }
};

/// States that `lower <= function(x) <= upper`. The function returns a number, or a range of
/// numbers (a std::array, an Eigen vector) that are each held to the limits.
template <class Function>
struct constraint {
  Function function;
  double lower = -infinity;
  double upper = infinity;

  /// Returns the summed distance of a function's value from the limits, or NaN for NaN. Each number
  /// is also appended to `values`, if that is given.
  template <class Value>
  [[nodiscard]] double excess(const Value& value,
                              std::vector<constraint_value>* values = nullptr) const {
    double sum = 0;
    if constexpr (requires { value.eval().data(); }) {
      const auto& numbers = value.eval();  // An Eigen expression is computed once.
      for (decltype(numbers.size()) i = 0; i < numbers.size(); ++i) {
        sum += excess(numbers.data()[i], values);
      }
    } else if constexpr (requires { value.begin(); }) {
      for (const auto& item : value) sum += excess(item, values);
    } else {
      const constraint_value one{static_cast<double>(value), lower, upper};
      if (values != nullptr) values->push_back(one);
      sum = one.excess();
    }
    return sum;
  }

  auto fields() { return std::tie(lower, upper); }
};

/// Returns the constraint `function(x) <= limit`.
template <class Function>
constraint<Function> at_most(Function function, double limit) {
  require(!detail::is_nan(limit), "a constraint's limit", "be a number", limit);
  return {std::move(function), -infinity, limit};
}

/// Returns the constraint `function(x) >= limit`.
template <class Function>
constraint<Function> at_least(Function function, double limit) {
  require(!detail::is_nan(limit), "a constraint's limit", "be a number", limit);
  return {std::move(function), limit, infinity};
}

/// Returns the constraint that `function(x)` lies within `tolerance` of `value`.
template <class Function>
constraint<Function> equal_to(Function function, double value, double tolerance = 1e-6) {
  require(detail::is_finite(value), "a constraint's value", "be finite", value);
  detail::require_non_negative("tolerance", tolerance);
  return {std::move(function), value - tolerance, value + tolerance};
}

}  // namespace evolute
