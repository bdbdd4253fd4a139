#pragma once

#include <evolute/problems/forecast/detail/arima.hpp>
#include <evolute/problems/forecast/detail/network_predictor.hpp>
#include <evolute/problems/forecast/settings.hpp>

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
  /// The point of the search that it was decoded from, for warm starts.
  Eigen::VectorXd point = Eigen::VectorXd::Zero(1);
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
  if (const auto* shape = std::get_if<perceptron>(&predictor.network))
    add(counted(shape->units, "tanh unit"));
  if (const auto* shape = std::get_if<radial_network>(&predictor.network))
    add(counted(shape->units, "radial unit"));
  return farthest == 0 ? text : text + ", over " + counted(farthest, "past value");
}

struct model_access;

}  // namespace detail

/// A fitted forecaster, from instance::decode or a file. By default it is persistence. In the
/// values that it is given, NaN marks a missing one, which counts as the one before it.
class model {
 public:
  model() = default;

  [[nodiscard]] model_kind kind() const { return parts_.kind; }
  /// A few words on what it consists of.
  [[nodiscard]] std::string description() const {
    return std::visit([](const auto& predictor) { return detail::describe(predictor); },
                      parts_.predictor);
  }

  /// A forecast of each value from position `first` on, made from the values before it alone.
  [[nodiscard]] std::vector<double> one_step(std::span<const double> values,
                                             std::size_t first) const {
    require(first >= 1 && first <= values.size(), "first",
            "lie in [1, " + detail::to_text(values.size()) + "]", first);
    return run(values, first, 0);
  }

  /// The `horizon` values after the last. Each forecast serves as a value for the next.
  [[nodiscard]] std::vector<double> extend(std::span<const double> values,
                                           std::size_t horizon) const {
    require(horizon <= 1'000'000, "horizon", "be at most 1000000", horizon);
    return run(values, values.size(), horizon);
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
  static model make(model_parts parts) {
    model fitted;
    fitted.parts_ = std::move(parts);
    return fitted;
  }
};

}  // namespace evolute::forecast
