#pragma once

#include <evolute/problems/fitting/neural_network.hpp>
#include <evolute/problems/forecast/detail/history.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

namespace evolute::forecast::detail {

using fitting::detail::span_of;

/// A lag range stands for the mean of the values from `nearest` to `farthest` steps back, as far as
/// the series goes. With `nearest` 0 it stands for the training mean.
struct lag_range {
  std::size_t nearest = 0;
  std::size_t farthest = 0;

  friend bool operator==(const lag_range&, const lag_range&) = default;
};

/// An input measures the difference of two means, `plus` less `minus`.
struct contrast {
  lag_range plus{};
  lag_range minus{};
  /// A compressed input goes through asinh, which makes bursts count less.
  bool compressed = false;

  /// Returns the first position at which it has a value.
  [[nodiscard]] std::size_t reach() const { return (std::max)(plus.nearest, minus.nearest); }
  friend bool operator==(const contrast&, const contrast&) = default;
};

struct window_input {
  contrast of{};
  /// The input is clamped to these limits, and then standardised.
  fitting::interval limits{};
  double centre = 0;
  double unit = 1;
};

/// Turns the past into a network's inputs. The forecast is the base plus `unit` times the output.
struct window {
  double centre = 0;
  double unit = 1;
  lag_range base{};
  std::vector<window_input> inputs{};

  [[nodiscard]] double mean(lag_range lags, std::span<const double> values, std::size_t t) const {
    if (lags.nearest == 0 || t < lags.nearest) return centre;
    const std::size_t farthest = (std::min)(lags.farthest, t);
    double sum = 0;
    for (std::size_t lag = lags.nearest; lag <= farthest; ++lag) sum += values[t - lag];
    return sum / static_cast<double>(farthest - lags.nearest + 1);
  }

  [[nodiscard]] double measure(const contrast& of, std::span<const double> values,
                               std::size_t t) const {
    return mean(of.plus, values, t) - mean(of.minus, values, t);
  }

  /// Appends an input, scaled on the training values. It may exceed their range by `margin` of it.
  void add(const contrast& of, const history& past, double margin) {
    moments spread;
    fitting::interval seen{infinity, -infinity};
    for (std::size_t t = of.reach(); t <= past.values.size(); ++t) {
      const double value = measure(of, past.values, t);
      spread.add(value);
      seen = {(std::min)(seen.low, value), (std::max)(seen.high, value)};
    }
    // What varies by rounding alone is held constant.
    const bool varies = spread.deviation() > 1e-9 * unit + 1e-14 * std::abs(centre);
    inputs.push_back(
        {of, varies ? seen.widened(margin) : fitting::interval{spread.mean(), spread.mean()},
         spread.mean(), varies ? spread.deviation() : 1});
  }

  /// Returns one row of inputs for each position, computed from the values before it.
  [[nodiscard]] Eigen::MatrixXd rows(std::span<const double> values,
                                     std::span<const std::size_t> positions) const {
    Eigen::MatrixXd matrix(std::ssize(positions), std::ssize(inputs));
    double* cell = matrix.data();
    for (const window_input& input : inputs) {
      for (const std::size_t t : positions) {
        const double value = t < input.of.reach() ? input.centre : measure(input.of, values, t);
        const double z =
            (std::clamp(value, input.limits.low, input.limits.high) - input.centre) / input.unit;
        *cell++ = input.of.compressed ? std::asinh(2 * z) / 1.5 : z;
      }
    }
    return matrix;
  }

  [[nodiscard]] Eigen::VectorXd targets(std::span<const double> values,
                                        std::span<const std::size_t> positions) const {
    Eigen::VectorXd result(std::ssize(positions));
    std::ranges::transform(positions, result.data(), [&](std::size_t t) {
      return (values[t] - mean(base, values, t)) / unit;
    });
    return result;
  }
};

/// Returns the window of Zhang, Hu, Gan and Fang (2016), which is the last `length` values.
inline window plain_window(const history& past, std::size_t length) {
  window result{.centre = past.spread.mean(), .unit = past.spread.deviation()};
  for (std::size_t lag = 1; lag <= length; ++lag) result.add({.plus = {lag, lag}}, past, 1e6);
  return result;
}

}  // namespace evolute::forecast::detail
