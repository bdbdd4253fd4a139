#pragma once

#include <evolute/problems/forecast/detail/arima.hpp>
#include <evolute/problems/forecast/detail/network_predictor.hpp>
#include <evolute/problems/forecast/detail/outlook.hpp>
#include <evolute/problems/forecast/fitting_names.hpp>
#include <evolute/problems/forecast/settings.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <string>
#include <utility>
#include <variant>
#include <vector>

namespace evolute::forecast {

namespace detail {

struct model_parts {
  model_kind kind = model_kind::persistence;
  std::variant<arima_filter, network_predictor> predictor{};
  /// The model was decoded from this point of the search, which is kept for warm starts.
  Eigen::VectorXd point = Eigen::VectorXd::Zero(1);
  outlook ahead{};
};

inline std::string counted(std::size_t count, const std::string& noun) {
  return to_text(count) + " " + noun + (count == 1 ? "" : "s");
}

inline std::string describe(const arima_filter& filter) {
  if (filter.autoregression.empty() && filter.moving_average.empty() && filter.differences == 1)
    return "the last value";
  return "ARIMA(" + to_text(filter.autoregression.size()) + "," + to_text(filter.differences) +
         "," + to_text(filter.moving_average.size()) + ")";
}

inline std::string describe(const network_predictor& predictor) {
  std::size_t farthest = 0;
  for (const window_input& input : predictor.window.inputs) {
    farthest = (std::max)({farthest, input.of.plus.farthest, input.of.minus.farthest});
  }
  std::string text;
  const auto add = [&](const std::string& part) { text += (text.empty() ? "" : " + ") + part; };
  if (const std::size_t length = predictor.window.base.farthest; length > 0) {
    add(length == 1 ? "the last value" : "the mean of the last " + to_text(length));
  }
  if (!predictor.linear.empty()) add(counted(predictor.linear.size(), "linear term"));
  if (const auto* shape = std::get_if<any_fuzzy_network>(&predictor.network))
    add(counted(shape->rules, "fuzzy rule"));
  if (const auto* shape = std::get_if<fitting::perceptron>(&predictor.network))
    add(counted(shape->units, "tanh unit"));
  if (const auto* shape = std::get_if<fitting::radial_network>(&predictor.network))
    add(counted(shape->units, "radial unit"));
  return farthest == 0 ? text : text + ", over " + counted(farthest, "past value");
}

struct model_access;

}  // namespace detail

/// A model is a fitted forecaster, from instance::decode or a file. By default it is persistence.
/// In the values that it is given, NaN marks a missing one, which counts as the one before it.
class model {
 public:
  model() = default;

  [[nodiscard]] model_kind kind() const { return parts_.kind; }
  /// Returns a few words on what the model consists of.
  [[nodiscard]] std::string description() const {
    std::string text = std::visit([](const auto& predictor) { return detail::describe(predictor); },
                                  parts_.predictor);
    if (!parts_.ahead.is_direct()) return text;
    text += "; regressions for up to " + detail::counted(tested_horizon(), "step");
    for (const std::size_t season : seasons())
      text += (season == parts_.ahead.seasons.brief ? ", with seasons of " : " and ") +
              detail::to_text(season);
    return text;
  }

  /// Returns the horizon that for_horizon made it ready for, or 0.
  [[nodiscard]] std::size_t horizon() const { return parts_.ahead.horizon; }
  /// Returns the farthest step at which its errors were measured; later intervals are extrapolated.
  [[nodiscard]] std::size_t tested_horizon() const {
    return parts_.ahead.anchors.empty() ? 0 : parts_.ahead.anchors.back().ahead;
  }
  /// Returns the lengths in steps of the seasons that for_horizon found, shortest first.
  [[nodiscard]] std::vector<std::size_t> seasons() const {
    std::vector<std::size_t> lengths{parts_.ahead.seasons.brief, parts_.ahead.seasons.extended};
    std::erase(lengths, 0);
    return lengths;
  }

  /// Returns a forecast of each value from position `first` on, made from the values before it
  /// alone.
  [[nodiscard]] std::vector<double> one_step(std::span<const double> values,
                                             std::size_t first) const {
    require(first >= 1 && first <= values.size(), "first",
            "lie in [1, " + detail::to_text(values.size()) + "]", first);
    return run(values, first, 0);
  }

  /// Forecasts the `horizon` values after the last. Each forecast serves as a value for the next,
  /// unless for_horizon has given the model a regression for each horizon. look_ahead also heeds
  /// gaps in time, and gives intervals.
  [[nodiscard]] std::vector<double> extend(std::span<const double> values,
                                           std::size_t horizon) const {
    require(horizon <= 1'000'000, "horizon", "be at most 1000000", horizon);
    const detail::outlook& ahead = parts_.ahead;
    std::vector<double> fed = run(values, values.size(), ahead.recursive_steps(horizon));
    if (!ahead.is_direct()) return fed;
    return ahead.forecast(detail::seasonal_view(values, ahead.seasons, ahead.scale), values.size(),
                          fed, horizon, ahead.keeps_sign && !detail::has_negative(values));
  }

 private:
  friend detail::model_access;

  [[nodiscard]] std::vector<double> run(std::span<const double> values, std::size_t first,
                                        std::size_t horizon) const {
    std::vector<double> filled = detail::carried_forward(values);
    if (const auto* filter = std::get_if<detail::arima_filter>(&parts_.predictor)) {
      const std::vector<double> all = filter->run(filled, horizon);
      return {all.begin() + static_cast<std::ptrdiff_t>(first), all.end()};
    }
    return std::get<detail::network_predictor>(parts_.predictor)
        .run(std::move(filled), first, horizon);
  }

  detail::model_parts parts_;
};

struct detail::model_access {
  static const model_parts& parts(const model& fitted) { return fitted.parts_; }
  /// Forecasts past the end recursively: each forecast of the one-step model is an input of the
  /// next. Values that no window reaches are not looked at.
  static std::vector<double> feed(const model& fitted, std::span<const double> values,
                                  std::size_t steps) {
    constexpr std::size_t most_values = 40'000;
    std::size_t first = values.size() - (std::min)(values.size(), most_values);
    while (first > 0 && std::isnan(values[first])) --first;
    return fitted.run(values.subspan(first), values.size() - first, steps);
  }
  static model make(model_parts parts) {
    model fitted;
    fitted.parts_ = std::move(parts);
    return fitted;
  }
};

}  // namespace evolute::forecast
