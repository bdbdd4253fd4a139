#pragma once

#include <evolute/problems/fitting/detail/least_squares.hpp>
#include <evolute/problems/fitting/neural_network.hpp>

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

namespace evolute::fitting {

/// Trains a network by variable projection. A point holds only the parameters that act nonlinearly;
/// each evaluation solves for the weights by ridge regression. The cost is (squared errors + ridge
/// * squared weights) / samples.
template <separable_network Network>
class separable_regression {
 public:
  using solution_type = Eigen::VectorXd;

  separable_regression(Network shape, samples data, double ridge = 1e-3)
      : shape_(std::move(shape)), data_(std::move(data)), ridge_(ridge), bounds_(1, 0, 0) {
    detail::require_inputs(shape_, data_);
    detail::require_positive("ridge", ridge);
    const std::vector<interval> ranges = shape_.ranges(data_);
    bounds_ = detail::box_of(std::span(ranges).first(ranges.size() - shape_.weight_count()));
    columns_.resize(shape_.weight_count());
    std::iota(columns_.begin(), columns_.end(), Eigen::Index{0});
  }

  [[nodiscard]] const Network& shape() const { return shape_; }
  [[nodiscard]] const box<>& bounds() const { return bounds_; }

  /// Returns all the network's parameters: `x`, followed by the best weights for it.
  [[nodiscard]] solution_type parameters(const solution_type& x) const {
    workspace work;
    const std::vector<double>& weights = fit(x, work);
    solution_type all(static_cast<Eigen::Index>(shape_.parameter_count()));
    std::ranges::copy(weights, std::copy_n(x.data(), x.size(), all.data()));
    return all;
  }

  [[nodiscard]] double cost(const Eigen::Ref<const solution_type>& x) const {
    thread_local workspace work;
    const std::vector<double>& weights = fit(x, work);
    const double* const with_targets = work.products.col(std::ssize(weights)).data();
    const double explained = detail::dot(weights.data(), with_targets, weights.size());
    return (std::max)(0.0, with_targets[weights.size()] - explained) /
           static_cast<double>(data_.size());
  }

  [[nodiscard]] solution_type random_solution(rng& random) const { return bounds_.sample(random); }
  void check(const solution_type& x) const { bounds_.check(x); }
  auto fields() { return std::tie(shape_, data_, ridge_); }

 private:
  struct workspace {
    std::vector<block> terms;
    Eigen::MatrixXd design;
    Eigen::MatrixXd products;
    Eigen::MatrixXd part;
    detail::ridge_solver solver;
  };

  /// Solves for the weights. The normal equations are summed over stretches of rows that fit the
  /// cache.
  const std::vector<double>& fit(const Eigen::Ref<const solution_type>& x, workspace& work) const {
    constexpr Eigen::Index stretch = 16 * block_size;
    const auto width = std::ssize(columns_) + 1;
    work.terms.resize(columns_.size() + 1);
    work.design.resize(stretch, width);
    work.products.setZero(width, width);
    Eigen::Index rows = 0;
    for (std::size_t b = 0; b < data_.blocks(); ++b) {
      shape_.terms(detail::span_of(x), data_.inputs(b), work.terms);
      work.terms.back() = data_.targets(b);
      const block root = data_.weights(b).sqrt();
      for (Eigen::Index k = 0; k < width; ++k) {
        Eigen::Map<block>(&work.design(rows, k)) = root * work.terms[static_cast<std::size_t>(k)];
      }
      rows += block_size;
      if (rows == stretch || b + 1 == data_.blocks()) {
        detail::multiply_columns(work.design, 0, std::exchange(rows, 0), work.part);
        work.products += work.part;
      }
    }
    return work.solver.solve(work.products, columns_, ridge_);
  }

  Network shape_;
  samples data_;
  double ridge_;
  box<> bounds_;
  std::vector<Eigen::Index> columns_;
};

}  // namespace evolute::fitting
