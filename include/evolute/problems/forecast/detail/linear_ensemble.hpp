#pragma once

#include <evolute/problems/fitting/detail/least_squares.hpp>
#include <evolute/problems/forecast/detail/window_candidates.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <map>
#include <span>
#include <utility>
#include <vector>

namespace evolute::forecast::detail {

/// Weights each row by the inverse of the root mean square of the targets around it, so that a
/// burst does not decide the fit for the quiet times. The mean weight is 1.
inline Eigen::VectorXd calming_weights(const Eigen::VectorXd& targets) {
  Eigen::VectorXd weights(targets.size());
  for (Eigen::Index row = 0; row < targets.size(); ++row) {
    const Eigen::Index begin = (std::max<Eigen::Index>)(row - 50, 0);
    const Eigen::Index count = (std::min)(row + 51, targets.size()) - begin;
    weights[row] = targets.segment(begin, count).squaredNorm() / static_cast<double>(count);
  }
  const double floor = 0.1 * evolute::median(span_of(weights)) + 1e-4 * weights.mean() + 1e-30;
  for (double& weight : weights) weight = 1 / std::sqrt(weight + floor);
  return weights / weights.mean();
}

/// Averages ridge regressions on subsets of the columns, by how well each forecasts the later half
/// of the rows. That half has four parts, and each is forecast by a fit to the rows before it.
class linear_ensemble {
 public:
  linear_ensemble(const Eigen::MatrixXd& inputs, const Eigen::VectorXd& targets,
                  const Eigen::VectorXd& weights)
      : design_(inputs.rows(), inputs.cols() + 2) {
    design_.col(0).setOnes();
    design_.middleCols(1, inputs.cols()) = inputs;
    design_.col(inputs.cols() + 1) = targets;
    weighted_ = design_;
    for (Eigen::Index k = 0; k < design_.cols(); ++k)
      weighted_.col(k).array() *= weights.array().sqrt();
    for (std::size_t k = 0; k < cuts_.size(); ++k)
      cuts_[k] = inputs.rows() * static_cast<Eigen::Index>(4 + k) / 8;
    sums_[0].setZero(design_.cols(), design_.cols());
  }

  /// Tries these inputs, which have values from row `first` on, at several strengths of the ridge.
  void add(std::span<const Eigen::Index> inputs, Eigen::Index first) {
    std::vector<Eigen::Index> chosen{0};
    for (const Eigen::Index input : inputs) chosen.push_back(input + 1);
    if (first >= cuts_[0]) return;
    std::array<Eigen::MatrixXd, folds + 1> products;
    for (std::size_t k = 0; k <= folds; ++k) products[k] = sum_before(cuts_[k]) - sum_before(first);
    for (const double ridge : {1e-6, 1.0, 10.0, 100.0, 1000.0}) {
      Eigen::VectorXd errors = design_.col(design_.cols() - 1);
      for (std::size_t k = 0; k < folds; ++k) {
        const std::vector<double>& factors = solver_.solve(products[k], chosen, ridge);
        const Eigen::Index count = cuts_[k + 1] - cuts_[k];
        for (std::size_t j = 0; j < chosen.size(); ++j) {
          errors.segment(cuts_[k], count) -=
              factors[j] * design_.col(chosen[j]).segment(cuts_[k], count);
        }
      }
      members_.push_back({robust_loss(span_of(errors).subspan(static_cast<std::size_t>(cuts_[0]))),
                          chosen, solver_.solve(products[folds], chosen, ridge)});
    }
  }

  /// Returns the constant, and a factor for each input. A member counts with a power of its
  /// likelihood on the later half, and not at all under a hundredth of the best one's.
  [[nodiscard]] std::vector<double> average() const {
    const double least = (std::ranges::min)(members_, {}, &member::loss).loss;
    const double sharpness = (std::max)(8.0, static_cast<double>(cuts_[folds] - cuts_[0]) / 16);
    std::vector<double> factors(static_cast<std::size_t>(design_.cols() - 1));
    double total = 0;
    for (const member& one : members_) {
      const double share = std::exp(sharpness * (least - one.loss));
      if (share < 0.01) continue;
      total += share;
      for (std::size_t j = 0; j < one.chosen.size(); ++j)
        factors[static_cast<std::size_t>(one.chosen[j])] += share * one.factors[j];
    }
    for (double& factor : factors) factor /= total;
    return factors;
  }

 private:
  static constexpr std::size_t folds = 4;

  struct member {
    double loss;
    std::vector<Eigen::Index> chosen;
    std::vector<double> factors;
  };

  /// Returns the Gram matrix of the weighted columns over the rows before `end`.
  const Eigen::MatrixXd& sum_before(Eigen::Index end) {
    const auto& [begin, earlier] = *std::prev(sums_.upper_bound(end));
    if (begin == end) return earlier;
    Eigen::MatrixXd& sum = sums_[end];
    fitting::detail::multiply_columns(weighted_, begin, end, sum);
    return sum += earlier;
  }

  /// The columns are a column of ones, the inputs, and the targets.
  Eigen::MatrixXd design_;
  Eigen::MatrixXd weighted_;
  std::array<Eigen::Index, folds + 1> cuts_{};
  std::map<Eigen::Index, Eigen::MatrixXd> sums_;
  fitting::detail::ridge_solver solver_;
  std::vector<member> members_;
};

}  // namespace evolute::forecast::detail
