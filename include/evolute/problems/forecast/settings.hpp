#pragma once

#include <evolute/core/error.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <string_view>

namespace evolute::forecast {

/// Chooses the kind of model that is fitted to a series.
enum class model_kind : std::uint8_t {
  automatic,    ///< linear terms and fuzzy rules, chosen by validation
  fwnn,         ///< the fuzzy wavelet network
  fnn,          ///< a fuzzy network with Gaussian memberships and product firing
  bp,           ///< a perceptron
  rbf,          ///< a radial basis network
  arima,        ///< by conditional least squares
  persistence,  ///< the next value is the last
};

/// The names of the models stand in the order of model_kind.
inline constexpr std::array<std::string_view, 7> model_names{"auto", "fwnn",  "fnn",        "bp",
                                                             "rbf",  "arima", "persistence"};

/// Returns the kind's entry in `model_names`, such as "auto" or "arima".
constexpr std::string_view to_string(model_kind kind) {
  return model_names[static_cast<std::size_t>(kind)];
}

/// Chooses the policies of a fuzzy network at run time. Each is that of Zhang, Hu, Gan and Fang
/// (2016) unless it is set.
struct fuzzy_settings {
  bool gaussian_membership = false;
  bool product_firing = false;
  bool linear_consequent = false;
};

/// An ARIMA model has `p` autoregressive terms and `q` moving-average terms, on a series that is
/// differenced `d` times.
struct arima_order {
  std::size_t p = 5;
  std::size_t d = 1;
  std::size_t q = 3;
};

/// The choice of a forecasting model and its size.
struct instance_settings {
  model_kind model = model_kind::automatic;
  /// A network sees the last `window` values. The automatic model chooses more by itself.
  std::size_t window = 3;
  /// The number of fuzzy rules in the models automatic, fwnn and fnn.
  std::size_t rules = 5;
  /// The policies of the model fwnn; other models have none.
  fuzzy_settings fuzzy{};
  /// The number of hidden units; 0 chooses 7 for bp and 15 for rbf.
  std::size_t units = 0;
  /// The width of the radial units of the model rbf, in standard deviations of the training values.
  double spread = 1.5;
  arima_order order{};

  void check() const {
    require(window >= 1 && window <= 1000, "window", "lie in [1, 1000]", window);
    require(rules >= 1 && rules <= 100, "rules", "lie in [1, 100]", rules);
    require(units <= 1000, "units", "be at most 1000", units);
    require(spread >= 1e-6 && spread <= 1e6, "spread", "lie in [1e-6, 1e6]", spread);
    require(order.p <= 100, "order.p", "be at most 100", order.p);
    require(order.d <= 3, "order.d", "be at most 3", order.d);
    require(order.q <= 100, "order.q", "be at most 100", order.q);
    require(model != model_kind::automatic || rules * (window + 2) <= 1000, "rules * (window + 2)",
            "be at most 1000 for the automatic model", rules * (window + 2));
  }
};

}  // namespace evolute::forecast
