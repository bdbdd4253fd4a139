#pragma once

#include <evolute/core/box.hpp>
#include <evolute/problems/fitting/samples.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <span>
#include <vector>

namespace evolute::fitting {

/// A network is the shape of a function of `inputs` numbers and `parameter_count()` parameters.
/// `output(parameters, x)` evaluates it, and `ranges(data)` gives the interval in which each
/// parameter is searched.
template <class Network>
concept neural_network = requires(const Network& shape, const samples& data,
                                  std::span<const double> parameters, std::span<const block> x) {
  { shape.inputs } -> std::convertible_to<std::size_t>;
  { shape.parameter_count() } -> std::convertible_to<std::size_t>;
  { shape.ranges(data) } -> std::same_as<std::vector<interval>>;
  { shape.output(parameters, x) } -> std::same_as<block>;
};

/// A differentiable network can be trained by gradient descent. `add_gradient(parameters, x,
/// factors, gradient)` adds the derivatives of sum(factors * output) with respect to the
/// parameters.
template <class Network>
concept differentiable_network =
    neural_network<Network> &&
    requires(const Network& shape, std::span<double> values, std::span<const block> x) {
      shape.add_gradient(values, x, x[0], values);
    };

/// A separable network is linear in its last `weight_count()` parameters. They multiply terms that
/// depend only on the other parameters, and `terms(parameters, x, into)` computes those terms.
template <class Network>
concept separable_network =
    neural_network<Network> &&
    requires(const Network& shape, std::span<const double> parameters, std::span<block> x) {
      { shape.weight_count() } -> std::convertible_to<std::size_t>;
      shape.terms(parameters, x, x);
    };

namespace detail {

using namespace evolute::detail;

inline std::span<const double> span_of(const Eigen::Ref<const Eigen::VectorXd>& x) {
  return {x.data(), static_cast<std::size_t>(x.size())};
}

inline box<> box_of(std::span<const interval> ranges) {
  std::vector<double> lower;
  std::vector<double> upper;
  for (const interval& range : ranges) {
    lower.push_back(range.low);
    upper.push_back(range.high);
  }
  return {lower, upper};
}

template <neural_network Network>
void require_inputs(const Network& shape, const samples& data) {
  require(shape.inputs >= 1 && shape.inputs <= data.input_count(), "inputs",
          "lie in [1, " + to_text(data.input_count()) + "]", shape.inputs);
}

}  // namespace detail

/// Returns the network's output for each row of `inputs`, of which it reads the first columns.
template <neural_network Network>
Eigen::VectorXd predict(const Network& shape, const Eigen::VectorXd& parameters,
                        const Eigen::MatrixXd& inputs) {
  require(static_cast<std::size_t>(parameters.size()) == shape.parameter_count(),
          "the number of parameters", "be " + detail::to_text(shape.parameter_count()),
          parameters.size());
  Eigen::VectorXd outputs = Eigen::VectorXd::Zero(inputs.rows());
  if (inputs.rows() == 0) return outputs;
  const samples data(inputs, outputs);
  detail::require_inputs(shape, data);
  for (Eigen::Index first = 0; first < outputs.size(); first += block_size) {
    const block part = shape.output(detail::span_of(parameters),
                                    data.inputs(static_cast<std::size_t>(first / block_size)));
    std::copy_n(part.data(), (std::min)(block_size, outputs.size() - first),
                outputs.data() + first);
  }
  return outputs;
}

}  // namespace evolute::fitting
