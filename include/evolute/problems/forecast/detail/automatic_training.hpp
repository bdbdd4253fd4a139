#pragma once

#include <evolute/problems/fitting/separable_regression.hpp>
#include <evolute/problems/forecast/detail/linear_ensemble.hpp>
#include <evolute/problems/forecast/detail/network_predictor.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <vector>

namespace evolute::forecast::detail {

/// Trains the automatic model, which has three parts: a naive forecast (the base), linear terms
/// that correct the base, and fuzzy wavelet rules that correct the linear terms. The constructor
/// fits the first two. The search then places the rules on the earlier rows (the head), and
/// `predictor` lets the later rows (the tail) decide how far the rules are trusted.
///
/// The base is the mean of the last 1, 2, 4, ... or 128 values. The linear terms average ridge
/// regressions on many windows (lags, means over doubling spans and the lags of a season, each
/// plain and compressed by asinh), weighted by how well each forecasts the later half of the
/// values. The tail may also let the rules replace the linear terms. They are then fitted to all
/// rows.
class automatic_training {
 public:
  /// Only the last `most_values` training values are used. More would steady the linear terms and
  /// reveal longer seasons, but the search for a season takes quadratic time.
  static constexpr std::size_t most_values = 20'000;

  automatic_training(const history& past, const instance_settings& settings) {
    linear_.window = {
        .centre = past.spread.mean(), .unit = past.spread.deviation(), .base = choose_base(past)};
    linear_.keeps_sign = (std::ranges::min)(past.values) >= 0;
    const std::span<const std::size_t> rows = choose_rows(past);
    scale_to_base_error(past, rows);
    add_rule_inputs(past, settings.window);
    shape_ = make_fuzzy_network(linear_.window.inputs.size(), settings.rules,
                                {.linear_consequent = true});
    fit_linear(past, rows);
    const Eigen::Index kept = (std::min)(residuals_.size(), most_rule_rows);
    if (kept >= least_rows_per_weight * static_cast<Eigen::Index>(shape_.weight_count())) {
      tail_ = kept * tail_percent / 100;
      head_ = kept - tail_;
      rules_.emplace(shape_, part(residuals_, head_), search_ridge);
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

  /// Returns the whole model for the rules that `x` places. They are left out unless they lower the
  /// error on the tail, and else their weights are fitted again, to the head and the tail together.
  [[nodiscard]] network_predictor predictor(const Eigen::VectorXd& x) const {
    network_predictor result = linear_;
    if (!rules_) return result;
    const double linear_error = tail_error(residuals_.tail(tail_));
    const verdict best = best_verdict(x, linear_error);
    if (best.trust == 0) return result;
    const bool replaces = best.role == rule_role::replace_linear_terms;
    if (replaces) {
      result.linear.clear();
      result.window.inputs.resize(shape_.inputs);
    }
    result.network = shape_;
    result.parameters = fit_rules(x, best.role, head_ + tail_, best.ridge);
    const double unexplained = replaces ? 0 : best.error / linear_error;
    result.parameters.tail(static_cast<Eigen::Index>(shape_.weight_count())) *=
        best.trust * (1 - unexplained * unexplained * most_shrinkage);
    return result;
  }

 private:
  /// The first values have little past to be forecast from, and are no targets. Skipping more of
  /// them gives the long windows whole rows, and leaves a short series fewer rows to fit. So at
  /// most `most_skipped` are skipped, at most one in `values_per_skipped`, and only the first if
  /// fewer than `least_rows` would be left.
  static constexpr std::size_t most_skipped = 24;
  static constexpr std::size_t values_per_skipped = 10;
  static constexpr std::size_t least_rows = 4;
  /// The rules see differences from the base if it averages at most this number of values, and else
  /// the values themselves. A short base follows the level closely, which makes the differences
  /// stationary; a long one is nearly constant, and subtracting it would only add its noise.
  static constexpr std::size_t longest_subtracted_base = 16;
  /// An input may exceed its training range by this share before it is clamped. A wider margin
  /// follows a growing series further, and lets an outlier move the forecast more.
  static constexpr double input_margin = 0.1;
  /// The rules are fitted to the last `most_rule_rows` rows. More rows steady them, and the time of
  /// each evaluation grows in proportion.
  static constexpr Eigen::Index most_rule_rows = 6000;
  /// With fewer rows for each weight the model has no rules. A lower limit gives rules to shorter
  /// series, where they are more likely to fit noise.
  static constexpr Eigen::Index least_rows_per_weight = 4;
  /// A longer tail judges the rules more reliably, and leaves fewer rows to place them on.
  static constexpr Eigen::Index tail_percent = 30;
  /// The search solves for the weights with this ridge penalty. A stronger one keeps the rules from
  /// chasing single rows, and hides a sharp pattern from the search.
  static constexpr double search_ridge = 0.3;
  /// Validation tries these penalties, the safest first. The strong ones suit a faint pattern in
  /// noise, and the last a deterministic series. Each costs two fits.
  static constexpr std::array<double, 4> validated_ridges{100, 10, search_ridge, 1e-5};
  /// A weaker ridge, or doing without the linear terms, must lower the tail's error to this share.
  /// A share nearer to 1 takes smaller gains, and more often takes luck for one.
  static constexpr double clear_gain = 0.9;
  /// A pattern that explains little may not last, so its rules are scaled down by up to this share.
  /// Shrinking more loses less when the pattern ends, and gains less while it holds.
  static constexpr double most_shrinkage = 0.6;
  /// Untuned floors that only keep a divisor from 0: the error of a base that is exact, and the
  /// squared output of rules that are silent.
  static constexpr double least_base_error = 1e-9;
  static constexpr double least_squared_output = 1e-12;

  enum class rule_role : std::uint8_t { correct_linear_terms, replace_linear_terms };

  /// A verdict holds the error on the tail of rules that are fitted in this role with this ridge,
  /// and are multiplied by `trust`. A trust of 0 rejects them.
  struct verdict {
    double error = infinity;
    double trust = 0;
    rule_role role = rule_role::correct_linear_terms;
    double ridge = 0;
  };

  /// Returns the positions whose values are the targets.
  static std::span<const std::size_t> choose_rows(const history& past) {
    const auto rows = past.known_from(
        std::clamp<std::size_t>(past.values.size() / values_per_skipped, 1, most_skipped));
    return rows.size() < least_rows ? past.known_from(1) : rows;
  }

  /// Makes the root mean square error of the base the unit of the targets, so that a ridge penalty
  /// means the same on any series.
  void scale_to_base_error(const history& past, std::span<const std::size_t> rows) {
    const double error = linear_.window.targets(past.values, rows).norm() /
                         std::sqrt(static_cast<double>(rows.size()));
    linear_.window.unit *= (std::max)(error, least_base_error);
    error_share_ = error * error;
  }

  /// Adds the window's first inputs, which the rules see: the base and the last `lags` values.
  void add_rule_inputs(const history& past, std::size_t lags) {
    const lag_range base = linear_.window.base;
    column_of({.plus = base}, past);
    for (std::size_t lag = 1; lag <= (std::min)(lags, past.values.size() / 2); ++lag) {
      column_of(base.farthest > longest_subtracted_base ? contrast{.plus = {lag, lag}}
                                                        : beyond(base, lag, lag),
                past);
    }
  }

  /// Returns the place of an input in the window, and appends the input if it is new.
  Eigen::Index column_of(const contrast& input, const history& past) {
    const std::vector<window_input>& inputs = linear_.window.inputs;
    const Eigen::Index column =
        std::ranges::find(inputs, input, &window_input::of) - inputs.begin();
    if (column == std::ssize(inputs)) linear_.window.add(input, past, input_margin);
    return column;
  }

  /// Averages ridge regressions over the candidate windows, and drops the inputs that neither they
  /// nor the rules use.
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

  /// Returns the first `count` of the rows that the rules see.
  [[nodiscard]] fitting::samples part(const Eigen::VectorXd& wanted, Eigen::Index count) const {
    const Eigen::Index first = wanted.size() - head_ - tail_;
    return {inputs_.middleRows(first, count), wanted.segment(first, count),
            weights_.segment(first, count)};
  }

  [[nodiscard]] double tail_error(const Eigen::VectorXd& errors) const {
    return errors.cwiseAbs2().dot(weights_.tail(tail_));
  }

  [[nodiscard]] const Eigen::VectorXd& targets_for(rule_role role) const {
    return role == rule_role::correct_linear_terms ? residuals_ : targets_;
  }

  /// Returns all parameters of the rules that `x` places, with weights from the first `count` rows.
  [[nodiscard]] Eigen::VectorXd fit_rules(const Eigen::VectorXd& x, rule_role role,
                                          Eigen::Index count, double ridge) const {
    return fitting::separable_regression(shape_, part(targets_for(role), count), ridge)
        .parameters(x);
  }

  /// Tries each role with each ridge, the safest first. The first correction of the linear terms
  /// only has to beat them, and all else has to be a clear gain.
  [[nodiscard]] verdict best_verdict(const Eigen::VectorXd& x, double linear_error) const {
    verdict best{.error = linear_error};
    for (const rule_role role :
         {rule_role::correct_linear_terms, rule_role::replace_linear_terms}) {
      for (const double ridge : validated_ridges) {
        const verdict trial = validate(x, role, ridge);
        const bool is_first = best.trust == 0 && role == rule_role::correct_linear_terms;
        if (trial.error < (is_first ? 1 : clear_gain) * best.error) best = trial;
      }
    }
    return best;
  }

  /// Fits the rules to the head and tests them on the tail. The trust is the least-squares factor
  /// on their output less its standard error, clamped to [0, 1].
  [[nodiscard]] verdict validate(const Eigen::VectorXd& x, rule_role role, double ridge) const {
    const Eigen::VectorXd& wanted = targets_for(role);
    const Eigen::VectorXd output =
        fitting::predict(shape_, fit_rules(x, role, head_, ridge), inputs_.bottomRows(tail_));
    const Eigen::VectorXd weighted = output.cwiseProduct(weights_.tail(tail_));
    const double size = weighted.dot(output);
    if (!(size > least_squared_output)) return {};
    const double factor = weighted.dot(wanted.tail(tail_)) / size;
    const Eigen::VectorXd errors = wanted.tail(tail_) - factor * output;
    const double trust = (std::min)(factor - weighted.cwiseProduct(errors).norm() / size, 1.0);
    if (trust <= 0) return {};
    return {tail_error(errors + (factor - trust) * output), trust, role, ridge};
  }

  network_predictor linear_;
  /// The base's squared error over the variance of the values.
  double error_share_ = 1;
  any_fuzzy_network shape_;
  Eigen::MatrixXd inputs_;
  Eigen::VectorXd targets_;
  /// The residuals are what the linear terms leave of the targets.
  Eigen::VectorXd residuals_;
  Eigen::VectorXd weights_;
  /// The rules see the last head + tail rows.
  Eigen::Index head_ = 0;
  Eigen::Index tail_ = 0;
  std::optional<fitting::separable_regression<any_fuzzy_network>> rules_;
  box<> no_choice_{1, 0, 0};
};

}  // namespace evolute::forecast::detail
