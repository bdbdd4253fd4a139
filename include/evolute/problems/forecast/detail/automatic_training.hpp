#pragma once

#include <evolute/problems/forecast/detail/linear_ensemble.hpp>
#include <evolute/problems/forecast/detail/network_predictor.hpp>
#include <evolute/problems/forecast/regression.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <vector>

namespace evolute::forecast::detail {

/// The automatic model: a naive forecast, linear terms that correct it, and fuzzy wavelet rules
/// that correct those. The first two are fitted at once. The search places the rules on the head of
/// the rows, and the tail decides how far they are trusted.
class automatic_training {
 public:
  /// Earlier training values are not looked at.
  static constexpr std::size_t most_values = 20'000;

  automatic_training(const history& past, const instance_settings& settings) {
    linear_.window = {
        .centre = past.spread.mean(), .unit = past.spread.deviation(), .base = choose_base(past)};
    linear_.keeps_sign = (std::ranges::min)(past.values) >= 0;
    window& view = linear_.window;
    auto rows = past.known_from(std::clamp<std::size_t>(past.values.size() / 10, 1, 24));
    if (rows.size() < 4) rows = past.known_from(1);
    // The size of the base's errors is the unit, so that a ridge means the same on any series.
    const double error =
        view.targets(past.values, rows).norm() / std::sqrt(static_cast<double>(rows.size()));
    view.unit *= (std::max)(error, 1e-9);
    error_share_ = error * error;

    column_of({.plus = view.base}, past);
    for (std::size_t lag = 1; lag <= (std::min)(settings.window, past.values.size() / 2); ++lag) {
      column_of(
          view.base.farthest > 16 ? contrast{.plus = {lag, lag}} : beyond(view.base, lag, lag),
          past);
    }
    shape_ = make_fuzzy_network(view.inputs.size(), settings.rules, {.linear_consequent = true});
    fit_linear(past, rows);
    // The rules need several rows for each weight.
    const Eigen::Index kept = (std::min<Eigen::Index>)(residuals_.size(), 6000);
    if (kept >= 4 * static_cast<Eigen::Index>(shape_.weight_count())) {
      tail_ = kept * 3 / 10;
      head_ = kept - tail_;
      rules_.emplace(shape_, part(residuals_, head_), 0.3);
    }
  }

  [[nodiscard]] const box<>& bounds() const { return rules_ ? rules_->bounds() : no_choice_; }
  [[nodiscard]] Eigen::VectorXd random_solution(rng& random) const {
    return bounds().sample(random);
  }

  [[nodiscard]] double cost(const Eigen::Ref<const Eigen::VectorXd>& x) const {
    return error_share_ * (rules_
                               ? rules_->cost(x)
                               : residuals_.squaredNorm() / static_cast<double>(residuals_.size()));
  }

  [[nodiscard]] network_predictor predictor(const Eigen::VectorXd& x) const {
    network_predictor result = linear_;
    if (!rules_) return result;
    verdict best{.error = tail_error(residuals_.tail(tail_))};
    for (const Eigen::VectorXd* wanted : {&residuals_, &targets_}) {
      for (const double ridge : {100.0, 10.0, 0.3, 1e-5}) {
        const verdict trial = validate(x, *wanted, ridge);
        // A weaker ridge, or doing without the linear terms, is a risk that must pay clearly.
        if (trial.error < (best.trust == 0 && wanted == &residuals_ ? 1 : 0.9) * best.error)
          best = trial;
      }
    }
    if (best.trust == 0) return result;
    if (best.wanted == &targets_) {
      result.linear.clear();
      result.window.inputs.resize(shape_.inputs);
    }
    result.network = shape_;
    result.parameters =
        separable_regression(shape_, part(*best.wanted, head_ + tail_), best.ridge).parameters(x);
    // A pattern that explains little may not last. A part of it keeps most of the gain, at less
    // risk.
    const double unexplained =
        best.wanted == &targets_ ? 0 : best.error / tail_error(residuals_.tail(tail_));
    result.parameters.tail(static_cast<Eigen::Index>(shape_.weight_count())) *=
        best.trust * (1 - unexplained * unexplained * 0.6);
    return result;
  }

 private:
  /// How the rules fare on the tail, when fitted to `wanted` and multiplied by `trust`.
  struct verdict {
    double error = infinity;
    double trust = 0;
    const Eigen::VectorXd* wanted = nullptr;
    double ridge = 0;
  };

  Eigen::Index column_of(const contrast& input, const history& past) {
    const std::vector<window_input>& inputs = linear_.window.inputs;
    const Eigen::Index column =
        std::ranges::find(inputs, input, &window_input::of) - inputs.begin();
    if (column == std::ssize(inputs)) linear_.window.add(input, past, 0.1);
    return column;
  }

  void fit_linear(const history& past, std::span<const std::size_t> rows) {
    const std::vector<input_set> sets = candidate_windows(past, linear_.window.base);
    for (const input_set& set : sets) {
      for (const contrast& input : set) column_of(input, past);
    }
    const Eigen::MatrixXd inputs = linear_.window.rows(past.values, rows);
    targets_ = linear_.window.targets(past.values, rows);
    weights_ = calming_weights(targets_);
    linear_ensemble ensemble(inputs, targets_, weights_);
    for (const input_set& set : sets) {
      std::vector<Eigen::Index> columns;
      std::size_t reach = 0;
      for (const contrast& input : set) {
        columns.push_back(column_of(input, past));
        reach = (std::max)(reach, input.reach());
      }
      ensemble.add(columns, std::ranges::lower_bound(rows, reach) - rows.begin());
    }
    linear_.linear = ensemble.average();
    residuals_ = targets_ - linear_.outputs(inputs);
    inputs_ = inputs.leftCols(static_cast<Eigen::Index>(shape_.inputs));
    for (std::size_t k = linear_.window.inputs.size(); k-- > shape_.inputs;) {
      if (linear_.linear[k + 1] != 0) continue;
      linear_.linear.erase(linear_.linear.begin() + static_cast<std::ptrdiff_t>(k) + 1);
      linear_.window.inputs.erase(linear_.window.inputs.begin() + static_cast<std::ptrdiff_t>(k));
    }
  }

  /// The first `count` of the rows that the rules see.
  [[nodiscard]] samples part(const Eigen::VectorXd& wanted, Eigen::Index count) const {
    const Eigen::Index first = wanted.size() - head_ - tail_;
    return {inputs_.middleRows(first, count), wanted.segment(first, count),
            weights_.segment(first, count)};
  }

  [[nodiscard]] double tail_error(const Eigen::VectorXd& errors) const {
    return errors.cwiseAbs2().dot(weights_.tail(tail_));
  }

  /// The trust is the tail's least-squares factor less its standard error, within [0, 1].
  [[nodiscard]] verdict validate(const Eigen::VectorXd& x, const Eigen::VectorXd& wanted,
                                 double ridge) const {
    const Eigen::VectorXd parameters =
        separable_regression(shape_, part(wanted, head_), ridge).parameters(x);
    const Eigen::VectorXd output = predict(shape_, parameters, inputs_.bottomRows(tail_));
    const Eigen::VectorXd weighted = output.cwiseProduct(weights_.tail(tail_));
    const double size = weighted.dot(output);
    if (!(size > 1e-12)) return {};
    const double factor = weighted.dot(wanted.tail(tail_)) / size;
    const Eigen::VectorXd errors = wanted.tail(tail_) - factor * output;
    const double trust = (std::min)(factor - weighted.cwiseProduct(errors).norm() / size, 1.0);
    if (trust <= 0) return {};
    return {tail_error(errors + (factor - trust) * output), trust, &wanted, ridge};
  }

  network_predictor linear_;
  /// The base's squared error over the variance of the values.
  double error_share_ = 1;
  any_fuzzy_network shape_;
  Eigen::MatrixXd inputs_;
  Eigen::VectorXd targets_;
  /// What the linear terms leave of the targets.
  Eigen::VectorXd residuals_;
  Eigen::VectorXd weights_;
  /// The rules see the last head + tail rows.
  Eigen::Index head_ = 0;
  Eigen::Index tail_ = 0;
  std::optional<separable_regression<any_fuzzy_network>> rules_;
  box<> no_choice_{1, 0, 0};
};

}  // namespace evolute::forecast::detail
