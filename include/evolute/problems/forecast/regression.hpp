#pragma once

#include <evolute/problems/forecast/detail/least_squares.hpp>
#include <evolute/problems/forecast/samples.hpp>

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

// Training as a problem over a box, for any continuous algorithm.
namespace evolute::forecast {

/// A point is the network's parameters, and its cost the mean squared error on the samples.
template <network Network>
class regression {
 public:
  using solution_type = Eigen::VectorXd;

  regression(Network shape, samples data)
      : shape_(std::move(shape)), data_(std::move(data)), bounds_(1, 0, 0) {
    detail::require_inputs(shape_, data_);
    bounds_ = detail::box_of(shape_.ranges(data_));
  }

  [[nodiscard]] const Network& shape() const { return shape_; }
  [[nodiscard]] const box<>& bounds() const { return bounds_; }
  [[nodiscard]] solution_type parameters(const solution_type& x) const { return x; }

  [[nodiscard]] double cost(const Eigen::Ref<const solution_type>& x) const {
    block squares = block::Zero();
    for (std::size_t b = 0; b < data_.blocks(); ++b)
      squares += data_.weights(b) * errors(x, b).square();
    return squares.sum() / static_cast<double>(data_.size());
  }

  void gradient(const solution_type& x, solution_type& slopes) const
    requires differentiable_network<Network>
  {
    slopes.setZero(x.size());
    for (std::size_t b = 0; b < data_.blocks(); ++b) {
      const block factors = 2 / static_cast<double>(data_.size()) * data_.weights(b) * errors(x, b);
      shape_.add_gradient(detail::span_of(x), data_.inputs(b), factors,
                          {slopes.data(), shape_.parameter_count()});
    }
  }

  [[nodiscard]] solution_type random_solution(rng& random) const {
    if constexpr (requires { shape_.random_parameters(random); }) {
      return shape_.random_parameters(random);
    } else {
      return bounds_.sample(random);
    }
  }
  void check(const solution_type& x) const { bounds_.check(x); }
  auto fields() { return std::tie(shape_, data_); }

 private:
  [[nodiscard]] block errors(const Eigen::Ref<const solution_type>& x, std::size_t b) const {
    return shape_.output(detail::span_of(x), data_.inputs(b)) - data_.targets(b);
  }

  Network shape_;
  samples data_;
  box<> bounds_;
};

/// A point holds only the parameters that act nonlinearly; each evaluation solves for the weights
/// by ridge regression. The cost is (squared errors + ridge * squared weights) / samples.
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

  /// All the network's parameters: `x`, and the weights for it.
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

  /// In stretches of rows that fit the cache.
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

}  // namespace evolute::forecast
