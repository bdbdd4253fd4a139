#pragma once

#include <evolute/problems/fitting/regression.hpp>
#include <evolute/problems/fitting/separable_regression.hpp>
#include <evolute/problems/forecast/detail/automatic_training.hpp>
#include <evolute/problems/forecast/model.hpp>
#include <evolute/problems/forecast/series.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <tuple>
#include <utility>
#include <variant>
#include <vector>

namespace evolute::forecast {

namespace detail {

/// Trains a network on a plain window of the last values.
template <class Regression>
struct window_training : Regression {
  window view;

  template <class Network>
  window_training(const Network& layout, const history& past, const window& plain)
      : Regression(layout, {plain.rows(past.values, past.known_from(layout.inputs)),
                            plain.targets(past.values, past.known_from(layout.inputs))}),
        view(plain) {}

  [[nodiscard]] network_predictor predictor(const Eigen::VectorXd& x) const {
    return {.window = view, .network = this->shape(), .parameters = this->parameters(x)};
  }
};

using any_training =
    std::variant<arima_training, automatic_training,
                 window_training<fitting::regression<any_fuzzy_network>>,
                 window_training<fitting::regression<fitting::perceptron>>,
                 window_training<fitting::separable_regression<fitting::radial_network>>>;

}  // namespace detail

/// An instance makes the fitting of a model to a series a problem over a box. It sees the training
/// values only. The cost is the mean squared one-step error over their variance; `decode` gives the
/// model.
class instance {
 public:
  using solution_type = Eigen::VectorXd;

  /// NaN marks a missing value. Constant values give persistence, whatever the model. Throws
  /// setting_error if there are too few.
  explicit instance(std::span<const double> training, const instance_settings& settings = {})
      : values_(training.begin(), training.end()),
        settings_(settings),
        training_(make_training(training, settings_)) {}

  /// Trains on all the values of a series from `read` or `generate`.
  template <std::same_as<series> Series>
  explicit instance(const Series& training, const instance_settings& settings = {})
      : instance(std::span<const double>(training.values), settings) {}

  [[nodiscard]] const instance_settings& settings() const { return settings_; }

  [[nodiscard]] model decode(const solution_type& x) const {
    check(x);
    detail::model_parts parts{.kind = settings_.model, .point = x};
    std::visit([&](const auto& training) { parts.predictor = training.predictor(x); }, training_);
    return detail::model_access::make(std::move(parts));
  }

  /// Returns a warm start from a model of the same kind and size, perhaps fitted to other values.
  [[nodiscard]] solution_type encode(const model& fitted) const {
    require(fitted.kind() == settings_.model, "the model to start from",
            "be " + std::string(to_string(settings_.model)), to_string(fitted.kind()));
    solution_type x = detail::model_access::parts(fitted).point;
    require(x.size() == bounds().size(), "the number of parameters to start from",
            "be " + detail::to_text(bounds().size()), x.size());
    for (Eigen::Index k = 0; k < x.size(); ++k) x[k] = bounds().clamp(k, x[k]);
    return x;
  }

  [[nodiscard]] const box<>& bounds() const {
    return std::visit([](const auto& training) -> const box<>& { return training.bounds(); },
                      training_);
  }
  [[nodiscard]] double cost(const Eigen::Ref<const solution_type>& x) const {
    return std::visit([&](const auto& training) { return training.cost(x); }, training_);
  }

  /// The gradient is exact for fwnn, fnn and bp, and comes from central differences for the others.
  void gradient(const solution_type& x, solution_type& slopes) const {
    std::visit(
        [&](const auto& training) {
          if constexpr (requires { training.gradient(x, slopes); }) {
            training.gradient(x, slopes);
          } else {
            differentiate(x, slopes);
          }
        },
        training_);
  }

  /// Returns the budget that Zhang, Hu, Gan and Fang (2016) give QPSO, 50 generations of 120, or 1
  /// if there is nothing to fit.
  [[nodiscard]] std::uint64_t usual_evaluations() const { return bounds().width(0) > 0 ? 6000 : 1; }
  [[nodiscard]] solution_type random_solution(rng& random) const {
    return std::visit([&](const auto& training) { return training.random_solution(random); },
                      training_);
  }
  void check(const solution_type& x) const { bounds().check(x); }
  auto fields() { return std::tie(values_, settings_); }

 private:
  static void require_enough(const detail::history& past, const instance_settings& settings) {
    const auto [p, d, q] = settings.order;
    const bool is_arima = settings.model == model_kind::arima;
    const std::size_t unscored = settings.model == model_kind::automatic ? 1
                                 : is_arima                              ? p + d
                                                                         : settings.window;
    const std::size_t least =
        settings.model == model_kind::persistence ? 1 : unscored + 7 + (is_arima ? p + q : 0);
    require(past.known.size() >= least, "the number of training values",
            "be at least " + detail::to_text(least) + " for the model " +
                std::string(to_string(settings.model)),
            past.known.size());
  }

  static detail::any_training make_training(std::span<const double> values,
                                            instance_settings& settings) {
    using enum model_kind;
    settings.check();
    if (settings.model == automatic) {
      std::size_t first =
          values.size() - (std::min)(values.size(), detail::automatic_training::most_values);
      while (first > 0 && std::isnan(values[first])) --first;
      values = values.subspan(first);
    }
    const detail::history past(values);
    require_enough(past, settings);
    if (past.spread.deviation() == 0) settings.model = persistence;
    if (settings.model == persistence) return detail::arima_training(past, 0, 1, 0);
    if (settings.model == arima)
      return detail::arima_training(past, settings.order.p, settings.order.d, settings.order.q);
    if (settings.model == automatic) return detail::automatic_training(past, settings);

    const std::size_t inputs = settings.window;
    const detail::window plain = detail::plain_window(past, inputs);
    const auto units_or = [&](std::size_t usual) {
      return settings.units > 0 ? settings.units : usual;
    };
    if (settings.model == bp) {
      return detail::window_training<fitting::regression<fitting::perceptron>>(
          fitting::perceptron{inputs, units_or(fitting::perceptron{}.units)}, past, plain);
    }
    if (settings.model == rbf) {
      const fitting::radial_network shape{inputs, units_or(fitting::radial_network{}.units),
                                          settings.spread};
      return detail::window_training<fitting::separable_regression<fitting::radial_network>>(
          shape, past, plain);
    }
    const fuzzy_settings options =
        settings.model == fnn ? fuzzy_settings{true, true} : settings.fuzzy;
    return detail::window_training<fitting::regression<detail::any_fuzzy_network>>(
        detail::make_fuzzy_network(inputs, settings.rules, options), past, plain);
  }

  void differentiate(solution_type x, solution_type& slopes) const {
    slopes.setZero(x.size());
    for (Eigen::Index k = 0; k < x.size(); ++k) {
      const double step = 1e-6 * bounds().width(k);
      if (step == 0) continue;
      const double middle = std::exchange(x[k], x[k] + step);
      const double above = cost(x);
      x[k] = middle - step;
      slopes[k] = (above - cost(x)) / (2 * step);
      x[k] = middle;
    }
  }

  std::vector<double> values_;
  instance_settings settings_;
  detail::any_training training_;
};

}  // namespace evolute::forecast
