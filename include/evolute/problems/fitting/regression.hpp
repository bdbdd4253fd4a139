#pragma once

#include <evolute/problems/fitting/neural_network.hpp>

#include <cstddef>
#include <tuple>
#include <utility>

namespace evolute::fitting {

/// Makes the training of a network a problem over a box, which any continuous algorithm can solve.
/// A point holds the network's parameters, and its cost is the mean squared error on the samples.
template <neural_network Network>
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

}  // namespace evolute::fitting
