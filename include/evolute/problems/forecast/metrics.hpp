#pragma once

#include <evolute/core/error.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>

namespace evolute::forecast {

/// The metrics say how well forecasts match the actual values. A measure that is undefined is
/// empty.
struct metrics {
  /// The numbers of points that have an actual value, and those whose value is 0.
  std::size_t points = 0;
  std::size_t zeros = 0;
  /// The mean squared error.
  std::optional<double> mse{};
  /// The normalised error is `mse` divided by the variance of the actual values. It is undefined if
  /// they are constant.
  std::optional<double> nmse{};
  /// The mean absolute percentage error is undefined if an actual value is 0.
  std::optional<double> mape{};
  /// Pearson's correlation is undefined if either side is constant.
  std::optional<double> r{};
  /// The coefficient of efficiency is 1 - `nmse`.
  std::optional<double> ce{};
};

/// Compares forecasts with the actual values. Points whose actual value is NaN are left out.
inline metrics measure(std::span<const double> actual, std::span<const double> predicted) {
  require(predicted.size() == actual.size(), "the number of forecasts", "equal that of the values",
          predicted.size());
  const auto each = [&](auto visit) {
    for (std::size_t t = 0; t < actual.size(); ++t) {
      if (!std::isnan(actual[t])) visit(actual[t], predicted[t]);
    }
  };
  metrics result;
  double actual_mean = 0;
  double predicted_mean = 0;
  each([&](double value, double guess) {  // A running mean of equal values is exact.
    const auto count = static_cast<double>(++result.points);
    actual_mean += (value - actual_mean) / count;
    predicted_mean += (guess - predicted_mean) / count;
    result.zeros += value == 0 ? 1 : 0;
  });
  if (result.points == 0) return result;
  struct {
    double errors = 0, shares = 0, actual = 0, predicted = 0, products = 0;
  } sum;
  each([&](double value, double guess) {
    sum.errors += (value - guess) * (value - guess);
    sum.shares += value == 0 ? 0 : std::abs((value - guess) / value);
    sum.actual += (value - actual_mean) * (value - actual_mean);
    sum.predicted += (guess - predicted_mean) * (guess - predicted_mean);
    sum.products += (value - actual_mean) * (guess - predicted_mean);
  });
  result.mse = sum.errors / static_cast<double>(result.points);
  if (result.zeros == 0) result.mape = 100 * sum.shares / static_cast<double>(result.points);
  if (sum.actual > 0) {
    result.nmse = sum.errors / sum.actual;
    result.ce = 1 - sum.errors / sum.actual;
  }
  if (sum.actual > 0 && sum.predicted > 0) {
    result.r =
        std::clamp(sum.products / std::sqrt(sum.actual) / std::sqrt(sum.predicted), -1.0, 1.0);
  }
  return result;
}

}  // namespace evolute::forecast
