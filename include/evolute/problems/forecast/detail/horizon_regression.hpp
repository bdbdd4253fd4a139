#pragma once

#include <evolute/problems/fitting/detail/least_squares.hpp>
#include <evolute/problems/forecast/detail/outlook.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <numeric>
#include <span>
#include <vector>

namespace evolute::forecast::detail {

/// Returns the weight of one of `count` rows, the last being the newest. A steeper rise follows a
/// change sooner, and leaves fewer rows that matter.
inline double recency_weight(std::size_t row, std::size_t count) {
  constexpr double rise = 2.5;
  return std::exp(rise * static_cast<double>(row) / static_cast<double>(count));
}

/// Fits the least-absolute-deviations regression for one horizon, and cross-validates its
/// forecasts.
class horizon_regression {
 public:
  horizon_regression(const timeline& line, const seasonal_view& view, value_scale scale,
                     std::span<const std::size_t> origins, std::size_t ahead, std::size_t horizon)
      : scale_(scale), origin_count_(origins.size()) {
    for (std::size_t k = 0; k < origins.size(); ++k) {
      const std::size_t target = origins[k] + ahead - 1;
      if (origins[k] >= view.first_origin() && target < line.slots.size() &&
          !std::isnan(line.slots[target]))
        places_.push_back(k);
    }
    design_.resize(std::ssize(places_), inputs + 1);
    bases_.resize(design_.rows());
    importance_.resize(design_.rows());
    seasonal_view::inputs row;
    for (Eigen::Index r = 0; r < design_.rows(); ++r) {
      const std::size_t origin = origins[places_[static_cast<std::size_t>(r)]];
      bases_[r] = view.at(origin, ahead, row);
      for (Eigen::Index k = 0; k < inputs; ++k) design_(r, k) = row[static_cast<std::size_t>(k)];
      design_(r, inputs) = scale.to(line.slots[origin + ahead - 1]) - bases_[r];
      importance_[r] = view.unrest(origin);
    }
    if (places_.empty()) return;
    const std::size_t stretch = origins[places_.back()] - origins[places_.front()];
    blocks_ = std::clamp(static_cast<Eigen::Index>(stretch / horizon), folds, most_blocks);
    // A row counts less where the series was unsettled, so that bursts do not decide the fit.
    const double least_unrest = 0.1 * importance_.mean() + 1e-150;
    for (Eigen::Index r = 0; r < design_.rows(); ++r) {
      importance_[r] = recency_weight(static_cast<std::size_t>(r), places_.size()) /
                       (importance_[r] + least_unrest);
    }
    importance_ /= importance_.mean();
    unit_ = (std::max)(design_.col(inputs).cwiseAbs().mean(), 1e-150);
    design_.rightCols(inputs) /= unit_;
  }

  /// Returns whether there are enough rows to fit and to validate.
  [[nodiscard]] bool is_possible() const { return design_.rows() >= 2 * folds; }

  /// Returns the factors of the inputs, fitted to all rows.
  [[nodiscard]] std::vector<double> factors(double ridge) const {
    std::vector<double> found = fit(folds, ridge);
    found[0] *= unit_;
    return found;
  }

  /// Returns for each origin the forecast of a fit that saw neither it nor the origins around it,
  /// or NaN where there is no row.
  [[nodiscard]] std::vector<double> held_out(double ridge) const {
    std::vector<double> forecasts(origin_count_, std::numeric_limits<double>::quiet_NaN());
    for (Eigen::Index fold = 0; fold < folds; ++fold) {
      const Eigen::VectorXd output = outputs(fit(fold, ridge));
      for (Eigen::Index r = 0; r < design_.rows(); ++r) {
        if (fold_of(r) != fold) continue;
        forecasts[places_[static_cast<std::size_t>(r)]] =
            scale_.from(bases_[r] + unit_ * output[r]);
      }
    }
    return forecasts;
  }

 private:
  static constexpr auto inputs = static_cast<Eigen::Index>(seasonal_view::input_count);
  static constexpr Eigen::Index folds = 5;
  /// The rows are cut into blocks of a horizon or more, which are dealt to the folds in turn.
  static constexpr Eigen::Index most_blocks = 60;
  /// Reweighted least squares runs for this number of rounds; more change the errors by under a
  /// percent.
  static constexpr int rounds = 4;
  /// Errors below this share of the mean error count by their squares, which keeps the weights
  /// finite.
  static constexpr double least_error = 0.3;

  [[nodiscard]] Eigen::Index fold_of(Eigen::Index row) const {
    return row * blocks_ / design_.rows() % folds;
  }

  [[nodiscard]] Eigen::VectorXd outputs(const std::vector<double>& found) const {
    Eigen::VectorXd sum = Eigen::VectorXd::Zero(design_.rows());
    for (Eigen::Index k = 0; k < inputs; ++k)
      sum += found[static_cast<std::size_t>(k)] * design_.col(k);
    return sum;
  }

  /// Fits all rows but those of one fold. The ridge is relative to the number of rows.
  [[nodiscard]] std::vector<double> fit(Eigen::Index fold, double ridge) const {
    std::vector<Eigen::Index> all(seasonal_view::input_count);
    std::iota(all.begin(), all.end(), Eigen::Index{0});
    std::vector<double> found(all.size());
    Eigen::MatrixXd weighted = design_;
    Eigen::MatrixXd products;
    fitting::detail::ridge_solver solver;
    for (int round = 0; round < rounds; ++round) {
      Eigen::VectorXd roots = (design_.col(inputs) - outputs(found)).cwiseAbs();
      const double floor = least_error * roots.mean() + 1e-9;
      for (Eigen::Index r = 0; r < roots.size(); ++r) {
        roots[r] = fold_of(r) == fold ? 0 : std::sqrt(importance_[r] / (std::max)(roots[r], floor));
      }
      for (Eigen::Index k = 0; k <= inputs; ++k)
        weighted.col(k) = design_.col(k).cwiseProduct(roots);
      fitting::detail::multiply_columns(weighted, 0, weighted.rows(), products);
      found = solver.solve(products, all, ridge * static_cast<double>(design_.rows()));
    }
    return found;
  }

  value_scale scale_;
  std::size_t origin_count_;
  /// Each row's place among the origins.
  std::vector<std::size_t> places_;
  /// The columns are the inputs and the target. All but the constant are in units of the naive
  /// forecast's mean error.
  Eigen::MatrixXd design_;
  Eigen::VectorXd bases_;
  Eigen::VectorXd importance_;
  double unit_ = 1;
  Eigen::Index blocks_ = folds;
};

}  // namespace evolute::forecast::detail
