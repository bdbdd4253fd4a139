#pragma once

#include <evolute/problems/fitting/detail/block_math.hpp>
#include <evolute/problems/fitting/neural_network.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

namespace evolute::fitting {

/// The back-propagation network has one hidden layer of tanh units and a linear output, for inputs
/// and targets of about unit size. The parameters are, for each unit, its bias, its input weights
/// and its output weight; then the output's bias.
struct perceptron {
  std::size_t inputs = 3;
  std::size_t units = 7;

  [[nodiscard]] std::size_t parameter_count() const { return units * (inputs + 2) + 1; }

  [[nodiscard]] std::vector<interval> ranges(const samples& /*data*/) const {
    detail::require_at_least("units", units, 1);
    return {parameter_count(), {-4, 4}};
  }

  /// Returns small weights, with which no unit begins saturated.
  [[nodiscard]] Eigen::VectorXd random_parameters(rng& random) const {
    Eigen::VectorXd parameters(static_cast<Eigen::Index>(parameter_count()));
    std::generate_n(parameters.data(), parameters.size(),
                    [&] { return random.uniform(-0.5, 0.5); });
    return parameters;
  }

  [[nodiscard]] block output(std::span<const double> parameters, std::span<const block> x) const {
    block value = block::Constant(parameters.back());
    for (std::size_t first = 0; first + 1 < parameters.size(); first += inputs + 2) {
      value += parameters[first + inputs + 1] * activation(parameters.subspan(first), x);
    }
    return value;
  }

  void add_gradient(std::span<const double> parameters, std::span<const block> x,
                    const block& factors, std::span<double> gradient) const {
    gradient.back() += factors.sum();
    for (std::size_t first = 0; first + 1 < parameters.size(); first += inputs + 2) {
      const block active = activation(parameters.subspan(first), x);
      const block by_sum = factors * parameters[first + inputs + 1] * (1 - active * active);
      gradient[first] += by_sum.sum();
      for (std::size_t i = 0; i < inputs; ++i) gradient[first + 1 + i] += (by_sum * x[i]).sum();
      gradient[first + inputs + 1] += (factors * active).sum();
    }
  }

 private:
  [[nodiscard]] block activation(std::span<const double> unit, std::span<const block> x) const {
    block sum = block::Constant(unit[0]);
    for (std::size_t i = 0; i < inputs; ++i) sum += unit[1 + i] * x[i];
    return detail::block_tanh(sum);
  }
};

}  // namespace evolute::fitting
