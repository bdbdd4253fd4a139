#pragma once

#include <evolute/numerics/detail/dense.hpp>

#include <Eigen/Core>

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

namespace evolute::fitting::detail {

using namespace evolute::detail;

/// Computes the Gram matrix of the columns, over the rows from `begin` to `end`.
inline void multiply_columns(const Eigen::MatrixXd& design, Eigen::Index begin, Eigen::Index end,
                             Eigen::MatrixXd& products) {
  products.resize(design.cols(), design.cols());
  for (Eigen::Index j = 0; j < design.cols(); ++j) {
    for (Eigen::Index i = j; i < design.cols(); ++i) {
      products(i, j) = products(j, i) =
          design.col(i).segment(begin, end - begin).dot(design.col(j).segment(begin, end - begin));
    }
  }
}

/// Solves ridge regressions from a Gram matrix, and reuses its storage.
class ridge_solver {
 public:
  /// Returns the weights of the `chosen` columns that best give the last column. They are zeros if
  /// rounding has made the system singular.
  const std::vector<double>& solve(const Eigen::MatrixXd& products,
                                   std::span<const Eigen::Index> chosen, double ridge) {
    const std::size_t size = chosen.size();
    if (system_.rows() != size) system_ = small_matrix(size, size);
    weights_.assign(system_.stride(), 0);
    for (std::size_t j = 0; j < size; ++j) {
      std::fill_n(system_[j], system_.stride(), 0.0);
      for (std::size_t i = j; i < size; ++i) system_[j][i] = products(chosen[i], chosen[j]);
      system_[j][j] = system_[j][j] * (1 + 1e-12) + ridge;
    }
    if (system_.factor()) {
      for (std::size_t j = 0; j < size; ++j) weights_[j] = products(chosen[j], products.cols() - 1);
      system_.solve(weights_.data());
    }
    weights_.resize(size);
    return weights_;
  }

 private:
  small_matrix system_;
  std::vector<double> weights_;
};

}  // namespace evolute::fitting::detail
