#pragma once

#include <Eigen/Core>

#include <algorithm>
#include <cmath>

/// The mean squared error of the article's network, by its formulas, one sample at a time. The
/// reference for the tests, and the baseline of the benchmark.
inline double plain_fuzzy_error(const Eigen::VectorXd& parameters, const Eigen::MatrixXd& inputs,
                                const Eigen::VectorXd& targets) {
  const Eigen::Index width = inputs.cols();
  const Eigen::Index group = parameters.size() / 3;
  double squares = 0;
  for (Eigen::Index row = 0; row < inputs.rows(); ++row) {
    double total = 0;
    double weighted = 0;
    double weights = 0;
    for (Eigen::Index first = 0; first < group; first += width) {
      double strength = 1;
      double weight = 0;
      for (Eigen::Index k = first; k < first + width; ++k) {
        const double z = (inputs(row, k - first) - parameters[group + k]) / parameters[k];
        strength = std::min(strength, std::cos(z / 2) * std::exp(-z * z / 2));
        weight += parameters[2 * group + k];
      }
      total += strength;
      weighted += strength * weight / static_cast<double>(width);
      weights += weight;
    }
    const double lift = std::max(0.0, 1e-3 - total);
    const double error =
        (weighted + lift * weights / static_cast<double>(group)) / (total + lift) - targets[row];
    squares += error * error;
  }
  return squares / static_cast<double>(inputs.rows());
}
