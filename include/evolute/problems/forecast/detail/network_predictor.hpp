#pragma once

#include <evolute/problems/fitting/fuzzy_network.hpp>
#include <evolute/problems/fitting/perceptron.hpp>
#include <evolute/problems/fitting/radial_network.hpp>
#include <evolute/problems/forecast/detail/window.hpp>
#include <evolute/problems/forecast/settings.hpp>

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <span>
#include <variant>
#include <vector>

namespace evolute::forecast::detail {

/// Acts as one of two policies, chosen at run time, so that one network type serves all that a file
/// can name.
template <class First, class Second>
struct either {
  bool second = false;

  fitting::block operator()(const auto&... values) const {
    return second ? Second{}(values...) : First{}(values...);
  }
  [[nodiscard]] fitting::block slope(const auto&... values) const {
    return second ? Second::slope(values...) : First::slope(values...);
  }
  [[nodiscard]] std::size_t count(std::size_t inputs) const {
    return second ? Second::count(inputs) : First::count(inputs);
  }
  [[nodiscard]] fitting::block term(std::size_t k, std::span<const fitting::block> x) const {
    return second ? Second::term(k, x) : First::term(k, x);
  }
};

using any_fuzzy_network =
    fitting::fuzzy_network<either<fitting::wavelet_membership, fitting::gaussian_membership>,
                           either<fitting::min_firing, fitting::product_firing>,
                           either<fitting::constant_consequent, fitting::linear_consequent>>;

inline any_fuzzy_network make_fuzzy_network(std::size_t inputs, std::size_t rules,
                                            fuzzy_settings options) {
  return {inputs,
          rules,
          {options.gaussian_membership},
          {options.product_firing},
          {options.linear_consequent}};
}

using any_network =
    std::variant<std::monostate, any_fuzzy_network, fitting::perceptron, fitting::radial_network>;

/// Forecasts by a window, a linear function of its inputs, and a network on the first of them.
struct network_predictor {
  detail::window window{};
  /// The linear terms are a constant and a factor on each input. There may be none.
  std::vector<double> linear{};
  any_network network{};
  Eigen::VectorXd parameters{};
  /// No forecast is negative until a value has been.
  bool keeps_sign = false;

  [[nodiscard]] Eigen::VectorXd outputs(const Eigen::MatrixXd& rows) const {
    Eigen::VectorXd result = std::visit(
        [&]<class Network>(const Network& shape) -> Eigen::VectorXd {
          if constexpr (fitting::neural_network<Network>) {
            return fitting::predict(shape, parameters, rows);
          } else {
            return Eigen::VectorXd::Zero(rows.rows());
          }
        },
        network);
    for (Eigen::Index row = 0; row < rows.rows() && !linear.empty(); ++row) {
      double sum = linear[0];
      for (Eigen::Index k = 0; k < rows.cols(); ++k)
        sum += linear[static_cast<std::size_t>(k) + 1] * rows(row, k);
      result[row] += sum;
    }
    return result;
  }

  /// Returns forecasts of the values from `first` on, each from those before it, and of `horizon`
  /// more.
  [[nodiscard]] std::vector<double> run(std::vector<double> values, std::size_t first,
                                        std::size_t horizon) const {
    const std::size_t given = values.size();
    const auto unsigned_values = static_cast<std::size_t>(
        std::ranges::find_if(values, [](double value) { return value < 0; }) - values.begin());
    std::vector<double> forecasts;
    std::vector<std::size_t> positions;
    for (std::size_t next = first; next < given + horizon; next += positions.size()) {
      positions.resize(next < given ? (std::min<std::size_t>)(given - next, 4096) : 1);
      std::iota(positions.begin(), positions.end(), next);
      const Eigen::VectorXd output = outputs(window.rows(values, positions));
      for (const std::size_t t : positions) {
        const double value = window.mean(window.base, values, t) +
                             window.unit * output[static_cast<Eigen::Index>(t - next)];
        forecasts.push_back(
            keeps_sign && (std::min)(t, given) <= unsigned_values ? (std::max)(value, 0.0) : value);
      }
      if (next >= given) values.push_back(forecasts.back());
    }
    return forecasts;
  }
};

}  // namespace evolute::forecast::detail
