#pragma once

#include <evolute/problems/fitting/detail/block_math.hpp>
#include <evolute/problems/fitting/neural_network.hpp>

#include <cstddef>
#include <numbers>
#include <span>
#include <vector>

namespace evolute::fitting {

/// A radial basis function network is a constant plus weighted Gaussians. The parameters are the
/// centres, one after another, then the constant, then the weights.
struct radial_network {
  std::size_t inputs = 3;
  std::size_t units = 15;
  /// A unit gives one half at this distance from its centre.
  double spread = 1.5;

  [[nodiscard]] std::size_t weight_count() const { return units + 1; }
  [[nodiscard]] std::size_t parameter_count() const { return units * inputs + weight_count(); }

  [[nodiscard]] std::vector<interval> ranges(const samples& data) const {
    detail::require_at_least("units", units, 1);
    detail::require_positive("spread", spread);
    std::vector<interval> all;
    for (std::size_t k = 0; k < units * inputs; ++k) all.push_back(data.input_range(k % inputs));
    all.push_back(data.target_range());
    all.insert(all.end(), units, {-data.target_range().width(), data.target_range().width()});
    return all;
  }

  [[nodiscard]] block output(std::span<const double> parameters, std::span<const block> x) const {
    block value = block::Constant(parameters[units * inputs]);
    for (std::size_t j = 0; j < units; ++j)
      value += parameters[units * inputs + 1 + j] * activation(parameters, j, x);
    return value;
  }

  void terms(std::span<const double> parameters, std::span<const block> x,
             std::span<block> into) const {
    into[0].setOnes();
    for (std::size_t j = 0; j < units; ++j) into[j + 1] = activation(parameters, j, x);
  }

 private:
  [[nodiscard]] block activation(std::span<const double> parameters, std::size_t unit,
                                 std::span<const block> x) const {
    block squares = block::Zero();
    for (std::size_t i = 0; i < inputs; ++i)
      squares += (x[i] - parameters[unit * inputs + i]).square();
    return detail::map_within(squares * (-std::numbers::ln2 / (spread * spread)), 100,
                              [](detail::real_pack power) { return detail::exp_reduced(power); });
  }
};

}  // namespace evolute::fitting
