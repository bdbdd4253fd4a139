#pragma once

#include <evolute/problems/fitting/samples.hpp>

#include <concepts>
#include <cstddef>
#include <span>

namespace evolute::fitting {

/// A rule concludes the sum of weight k times `term(k, x)`, for k below `count(inputs)`.
template <class Policy>
concept consequent_policy =
    requires(const Policy& consequent, std::size_t k, std::span<const block> x) {
      { consequent.count(k) } -> std::convertible_to<std::size_t>;
      { consequent.term(k, x) } -> std::convertible_to<block>;
    };

/// The consequent of Zhang, Hu, Gan and Fang (2016) has one weight for each input, and concludes
/// the mean of the weights.
struct constant_consequent {
  static std::size_t count(std::size_t inputs) { return inputs; }
  static block term(std::size_t /*k*/, std::span<const block> x) {
    return block::Constant(1 / static_cast<double>(x.size()));
  }
};

/// A Takagi-Sugeno consequent is a linear function: a constant, and a factor on each input.
struct linear_consequent {
  static std::size_t count(std::size_t inputs) { return inputs + 1; }
  static block term(std::size_t k, std::span<const block> x) {
    return k == 0 ? block(block::Ones()) : x[k - 1];
  }
};

}  // namespace evolute::fitting
