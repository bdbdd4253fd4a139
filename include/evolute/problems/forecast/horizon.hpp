#pragma once

#include <evolute/problems/forecast/detail/outlook_training.hpp>
#include <evolute/problems/forecast/model.hpp>
#include <evolute/problems/forecast/series.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <utility>
#include <vector>

namespace evolute::forecast {

/// What `for_horizon` trains a model for.
struct horizon_settings {
  /// The model will forecast this number of steps ahead.
  std::size_t steps = 1;
  /// The model learns from the first `train` values, and by default from all.
  std::optional<std::size_t> train{};
  /// If this is set, an automatic model gets a regression for each horizon. Otherwise, and for any
  /// other kind of model, forecasts stay recursive and only the intervals are learned.
  bool direct = true;
};

/// Returns the model trained for a horizon, with its errors at each step measured for intervals.
/// The one-step forecasts do not change. Steps beyond a third of the training values cannot be
/// tested, and their intervals are extrapolated.
///
/// For an automatic model:
///
/// 1. The values are placed on a regular grid of time slots, so a gap does not shift the seasons.
/// 2. The candidate seasons are the calendar's (the day, the day with the week, or the year) and
///    those that autocorrelation finds, each alone and with one seven times as long.
///    Cross-validation at the horizon chooses among them, the scale and the ridge penalty.
/// 3. The median of the same slot in the last seven seasons gives a naive forecast. A
///    least-absolute-deviations regression corrects it from the recent values, from those one and
///    two seasons before the target, and from the earlier days that most resemble the present.
///    Recent rows and rows from calm periods have more weight.
/// 4. The steps 1, 2, 3, 5, 8, 12, ... have a regression each, and those between are interpolated.
///    Each is blended with the recursive forecast, as far as that lowers the error.
inline model for_horizon(const model& fitted, const series& data,
                         const horizon_settings& settings) {
  require(settings.steps >= 1 && settings.steps <= 1'000'000, "steps", "lie in [1, 1000000]",
          settings.steps);
  detail::model_parts parts = detail::model_access::parts(fitted);
  parts.ahead = detail::outlook_trainer(fitted, data, settings.train.value_or(data.values.size()),
                                        settings.steps)
                    .train(settings.direct && fitted.kind() == model_kind::automatic);
  return detail::model_access::make(std::move(parts));
}

/// A prediction holds forecasts, each with the interval that should hold the actual value.
struct prediction {
  std::vector<double> values{};
  std::vector<double> lower{};
  std::vector<double> upper{};
};

namespace detail {

/// Forecasts from any origin of one series.
class forecaster {
 public:
  forecaster(const model& fitted, const series& data, std::size_t count, double coverage)
      : line(data, count),
        fitted_(fitted),
        ahead_(model_access::parts(fitted).ahead),
        values_(data.values),
        coverage_(coverage),
        view_(line.slots, ahead_.seasons, ahead_.scale) {
    require(coverage > 0 && coverage <= 0.999, "the interval", "lie in (0, 0.999]", coverage);
    require(!ahead_.anchors.empty(), "the model", "come from for_horizon to give intervals",
            "fitted one step ahead");
  }

  [[nodiscard]] prediction from(std::size_t origin, std::size_t steps) const {
    const auto known = values_.first(line.before[origin]);
    const bool floored = ahead_.keeps_sign && !has_negative(known);
    prediction result{.values = model_access::feed(fitted_, known, ahead_.recursive_steps(steps))};
    if (ahead_.is_direct())
      result.values = ahead_.forecast(view_, origin, result.values, steps, floored);
    for (std::size_t k = 0; k < steps; ++k) {
      const double value = result.values[k];
      const double lower = ahead_.bound(value, k + 1, (1 - coverage_) / 2, view_.unrest(origin));
      result.lower.push_back((std::min)(value, floored ? (std::max)(lower, 0.0) : lower));
      result.upper.push_back(
          (std::max)(value, ahead_.bound(value, k + 1, (1 + coverage_) / 2, view_.unrest(origin))));
    }
    return result;
  }

  timeline line;

 private:
  const model& fitted_;
  const outlook& ahead_;
  std::span<const double> values_;
  double coverage_;
  seasonal_view view_;
};

}  // namespace detail

/// Forecasts `steps` values past the end of a series with a model from for_horizon. A share
/// `coverage` of the actual values is expected within the intervals.
inline prediction look_ahead(const model& fitted, const series& data, std::size_t steps,
                             double coverage = 0.9) {
  require(steps <= 1'000'000, "steps", "be at most 1000000", steps);
  const detail::forecaster from_end(fitted, data, data.values.size(), coverage);
  return from_end.from(from_end.line.slots.size(), steps);
}

/// The mean absolute error of repeating the last season. A season of 1 is persistence.
struct naive_error {
  std::size_t season = 1;
  double mae = 0;
};

/// A rolling result says how forecasts over a horizon fared, pooled over all steps and origins.
struct rolling_result {
  std::size_t origins = 0;
  /// Each origin is forecast for the horizon, or for as many steps as the test values allow.
  std::size_t steps = 0;
  /// The number of forecasts that have an actual value.
  std::size_t points = 0;
  /// The mean absolute error.
  double mae = 0;
  /// The share of the actual values that lay within their intervals.
  double coverage = 0;
  /// There is one entry for each of the model's seasons, or for persistence if it has none.
  std::vector<naive_error> naive{};
};

/// Forecasts `steps` values, by default the model's horizon, from up to 100 origins spread over the
/// values from `first` to `end`, each time from the values before the origin alone. The model is
/// not fitted again.
inline rolling_result rolling_test(const model& fitted, const series& data, std::size_t first,
                                   std::size_t end, double coverage = 0.9,
                                   std::optional<std::size_t> steps = {}) {
  constexpr std::size_t most_origins = 100;
  constexpr std::size_t most_forecasts = 200'000;
  require(first >= 1 && first <= end, "first", "lie in [1, " + detail::to_text(end) + "]", first);
  const detail::forecaster rolling(fitted, data, end, coverage);
  const detail::timeline& line = rolling.line;
  const auto begin = (std::max<std::size_t>)(1, static_cast<std::size_t>(
                                                    std::ranges::lower_bound(line.before, first) -
                                                    line.before.begin()));
  rolling_result result{
      .steps = (std::min)(steps.value_or(fitted.horizon()), line.slots.size() - begin)};
  for (const std::size_t season : fitted.seasons()) result.naive.push_back({season});
  if (result.naive.empty()) result.naive.emplace_back();
  if (result.steps == 0) return result;
  const std::size_t room = line.slots.size() - result.steps - begin + 1;
  const std::size_t origins =
      (std::min)(room, std::clamp<std::size_t>(most_forecasts / result.steps, 1, most_origins));
  for (std::size_t k = 0; k < origins; ++k) {
    const std::size_t origin = begin + k * room / origins;
    if (!line.is_origin(origin)) continue;
    ++result.origins;
    const prediction made = rolling.from(origin, result.steps);
    for (std::size_t step = 0; step < result.steps; ++step) {
      const double actual = line.slots[origin + step];
      if (std::isnan(actual)) continue;
      ++result.points;
      result.mae += std::abs(actual - made.values[step]);
      result.coverage += actual >= made.lower[step] && actual <= made.upper[step] ? 1 : 0;
      for (naive_error& naive : result.naive) {
        std::size_t slot = origin + step;
        while (slot >= naive.season && (slot >= origin || std::isnan(line.slots[slot])))
          slot -= naive.season;
        naive.mae += std::abs(
            actual -
            line.slots[slot < origin && !std::isnan(line.slots[slot]) ? slot : origin - 1]);
      }
    }
  }
  const auto points = static_cast<double>((std::max<std::size_t>)(result.points, 1));
  result.mae /= points;
  result.coverage /= points;
  for (naive_error& naive : result.naive) naive.mae /= points;
  return result;
}

}  // namespace evolute::forecast
