#pragma once

#include <evolute/numerics/detail/dense.hpp>
#include <evolute/operators/real/columns.hpp>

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
    if (matrix_.size() != size)
      factor_ = matrix_ = columns<double>(static_cast<Eigen::Index>(size), size);
    for (std::size_t j = 0; j < size; ++j) {
      for (std::size_t i = j; i < size; ++i) matrix_.data(j)[i] = products(chosen[i], chosen[j]);
      matrix_.data(j)[j] = matrix_.data(j)[j] * (1 + 1e-12) + ridge;
    }
    weights_.assign(size, 0);
    if (!cholesky(matrix_.data(0), factor_.data(0), size, factor_.stride())) return weights_;
    for (std::size_t j = 0; j < size; ++j) {
      double rest = products(chosen[j], products.cols() - 1);
      for (std::size_t k = 0; k < j; ++k) rest -= factor_.data(k)[j] * weights_[k];
      weights_[j] = rest / factor_.data(j)[j];
    }
    for (std::size_t j = size; j-- > 0;) {
      for (std::size_t k = j + 1; k < size; ++k) weights_[j] -= factor_.data(j)[k] * weights_[k];
      weights_[j] /= factor_.data(j)[j];
    }
    return weights_;
  }

 private:
  columns<double> matrix_;
  columns<double> factor_;
  std::vector<double> weights_;
};

}  // namespace evolute::fitting::detail
