#pragma once

#include <evolute/operators/policy.hpp>

#include <Eigen/Core>

namespace evolute {

/// Measures the Euclidean distance of two real vectors, for a mating or a crowding replacement.
struct euclidean_distance {
  template <class Derived>
  double operator()(const Eigen::MatrixBase<Derived>& a,
                    const Eigen::MatrixBase<Derived>& b) const {
    detail::require_equal_lengths(a, b);
    return static_cast<double>((a - b).norm());
  }
};

}  // namespace evolute
