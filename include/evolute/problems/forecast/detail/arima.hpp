#pragma once

#include <evolute/problems/fitting/neural_network.hpp>
#include <evolute/problems/forecast/detail/history.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

namespace evolute::forecast::detail {

using fitting::detail::span_of;

/// An ARIMA model. Let w be the series less `centre` after `differences` differences, and e the
/// forecast errors. Then:
///
///     w[t] = sum of autoregression[i] w[t-1-i]  +  sum of moving_average[i] e[t-1-i]  +  e[t]
///
/// Both are 0 before the series begins. The defaults give persistence.
struct arima_filter {
  std::size_t differences = 1;
  double centre = 0;
  std::vector<double> autoregression{};
  std::vector<double> moving_average{};

  /// Returns a forecast of each value from those before it, and of `horizon` more.
  [[nodiscard]] std::vector<double> run(std::span<const double> values, std::size_t horizon) const {
    const std::size_t pad = (std::max)(autoregression.size(), moving_average.size());
    std::vector<double> forecasts(values.size() + horizon);
    std::vector<double> changes(pad + forecasts.size());
    std::vector<double> errors(changes.size());
    std::vector<double> latest(differences);  // the last value, its last difference, ...
    for (std::size_t t = 0; t < forecasts.size(); ++t) {
      double expected = 0;
      for (std::size_t i = autoregression.size(); i-- > 0;)
        expected += autoregression[i] * changes[pad + t - 1 - i];
      for (std::size_t i = moving_average.size(); i-- > 0;)
        expected += moving_average[i] * errors[pad + t - 1 - i];
      forecasts[t] = centre + expected;
      for (std::size_t k = 0; k < (std::min)(differences, t); ++k) forecasts[t] += latest[k];
      double change = (t < values.size() ? values[t] : forecasts[t]) - centre;
      for (double& earlier : latest) change -= std::exchange(earlier, change);
      if (t < differences) continue;
      changes[pad + t] = change;
      errors[pad + t] = change - expected;
    }
    return forecasts;
  }
};

/// Returns the coefficients that have these partial autocorrelations, by the Durbin-Levinson
/// recursion. Correlations within (-1, 1) give exactly the stable polynomials.
inline std::vector<double> stable_coefficients(std::span<const double> correlations) {
  std::vector<double> coefficients;
  for (const double correlation : correlations) {
    const std::vector<double> before = coefficients;
    for (std::size_t i = 0; i < before.size(); ++i)
      coefficients[i] -= correlation * before[before.size() - 1 - i];
    coefficients.push_back(correlation);
  }
  return coefficients;
}

/// Trains an ARIMA model by conditional least squares. A point holds the partial autocorrelations
/// of both polynomials, so every point of the box is stationary and invertible.
class arima_training {
 public:
  arima_training(history past, std::size_t lags, std::size_t differences, std::size_t errors)
      : past_(std::move(past)),
        lags_(lags),
        differences_(differences),
        errors_(errors),
        bounds_(lags + errors > 0 ? box<>(lags + errors, -0.99, 0.99) : box<>(1, 0, 0)) {}

  [[nodiscard]] const box<>& bounds() const { return bounds_; }
  [[nodiscard]] Eigen::VectorXd random_solution(rng& random) const {
    return bounds_.sample(random) / 10;
  }

  [[nodiscard]] arima_filter predictor(const Eigen::Ref<const Eigen::VectorXd>& x) const {
    arima_filter filter{differences_, differences_ == 0 ? past_.spread.mean() : 0,
                        stable_coefficients(span_of(x).first(lags_)),
                        stable_coefficients(span_of(x).subspan(lags_, errors_))};
    for (double& coefficient : filter.moving_average) coefficient = -coefficient;
    return filter;
  }

  [[nodiscard]] double cost(const Eigen::Ref<const Eigen::VectorXd>& x) const {
    const auto scored = past_.known_from(lags_ + differences_);
    if (scored.empty() || past_.spread.deviation() == 0) return 0;
    const std::vector<double> forecasts = predictor(x).run(past_.values, 0);
    double squares = 0;
    for (const std::size_t t : scored)
      squares += (forecasts[t] - past_.values[t]) * (forecasts[t] - past_.values[t]);
    return squares / static_cast<double>(scored.size()) /
           (past_.spread.deviation() * past_.spread.deviation());
  }

 private:
  history past_;
  std::size_t lags_;
  std::size_t differences_;
  std::size_t errors_;
  box<> bounds_;
};

}  // namespace evolute::forecast::detail
