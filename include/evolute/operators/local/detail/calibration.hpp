#pragma once

#include <evolute/core/score.hpp>

#include <algorithm>
#include <cmath>
#include <tuple>

namespace evolute::detail {

/// Finds a problem's scale from a descent. The gains of its late steps are about the size of the
/// barriers between local optima, and so of the temperatures at which annealing does its work.
class calibration {
 public:
  /// Takes the loss of each trial; a gain is a negative loss.
  void note_loss(double loss) {
    trials_ += 1;
    idle_ += 1;
    if (loss > 0) least_loss_ = (std::min)(least_loss_, loss);
    if (loss < 0) {
      idle_ = 0;
      gains_ += 1;
      mean_gain_ += weight(coarse_power) * (-loss - mean_gain_);
      // The geometric mean is kept by ratios, so that the unit of the cost has no effect.
      late_gain_ =
          gains_ == 1 ? -loss : late_gain_ * std::pow(-loss / late_gain_, weight(fine_power));
    }
    if (trials_ >= mark_growth * marked_trials_) {
      marked_trials_ = trials_;
      std::tie(earlier_gain_, marked_gain_) = std::tuple(marked_gain_, late_gain_);
    }
  }

  /// Takes the changes of each trial, for the price of a violation.
  void note_change(double cost, double violation) {
    if (violation == 0) return;
    cost_changes_ += std::abs(cost);
    violation_changes_ += std::abs(violation);
    least_violation_change_ = (std::min)(least_violation_change_, std::abs(violation));
  }

  [[nodiscard]] double trials() const { return trials_; }
  /// Returns the number of trials since the last gain.
  [[nodiscard]] double idle() const { return idle_; }
  [[nodiscard]] bool has_scale() const { return gains_ > 0 || is_finite(least_loss_); }
  /// Returns whether the gains have stopped shrinking quickly.
  [[nodiscard]] bool steady() const { return late_gain_ >= steady_share * earlier_gain_; }

  [[nodiscard]] double coarse() const { return gains_ >= few_gains ? mean_gain_ : fallback(); }
  [[nodiscard]] double fine() const { return gains_ >= few_gains ? late_gain_ : fallback(); }
  /// Returns the whole gain, had the early steps been no larger than the late ones.
  [[nodiscard]] double total_gain() const { return (std::max)(gains_, few_gains) * coarse(); }

  /// Returns the price at which cost and violation change alike; 0 if either has not changed.
  [[nodiscard]] double fair_price() const {
    return cost_changes_ > 0 ? cost_changes_ / violation_changes_ : 0;
  }
  [[nodiscard]] double violation_step() const {
    return violation_changes_ > 0 ? least_violation_change_ : 0;
  }

  auto fields() {
    return std::tie(trials_, idle_, gains_, mean_gain_, late_gain_, least_loss_, marked_trials_,
                    marked_gain_, earlier_gain_, cost_changes_, violation_changes_,
                    least_violation_change_);
  }

 private:
  /// The k-th gain has a weight of about k to this power, so a higher power looks at a later part
  /// of the descent. In a long descent only the last few dozen gains count.
  static constexpr double coarse_power = 3;
  static constexpr double fine_power = 6;
  static constexpr double most_gains = 120;
  static constexpr double few_gains = 3;
  /// Gains are steady if they are at least this share of what they were about half the trials ago.
  static constexpr double steady_share = 0.6;
  static constexpr double mark_growth = 1.6;

  [[nodiscard]] double weight(double power) const {
    return (power + 1) / ((std::min)(gains_, most_gains) + power);
  }
  /// Returns the scale for a descent that began at or near a local optimum.
  [[nodiscard]] double fallback() const {
    return is_finite(least_loss_) ? (std::max)(least_loss_, mean_gain_) : mean_gain_;
  }

  double trials_ = 0;
  double idle_ = 0;
  double gains_ = 0;
  double mean_gain_ = 0;
  double late_gain_ = 0;
  double least_loss_ = infinity;
  double marked_trials_ = 0;
  double marked_gain_ = 0;
  double earlier_gain_ = 0;
  double cost_changes_ = 0;
  double violation_changes_ = 0;
  double least_violation_change_ = infinity;
};

}  // namespace evolute::detail
