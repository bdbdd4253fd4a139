#pragma once

#include <evolute/algorithms/detail/quadratic_model.hpp>
#include <evolute/core/random.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <tuple>

namespace evolute::detail {

/// One run of a trust-region method. It steps to the minimum of a quadratic model within a
/// radius of the best point. After a poor step it samples a direction in which it has no close
/// point, and only when there is none does it look more closely, as in Powell's BOBYQA.
class trust_search {
 public:
  static constexpr bool sees_constraints = false;
  static constexpr bool moves_integers = true;

  trust_search() = default;
  /// `start` has a value for each axis. `known` is its score, or null.
  [[gnu::cold]] trust_search(const local_box& axes, const double* start, const score* known,
                             double radius)
      : model_(axes), best_(axes.size()), radius_(radius), resolution_(radius) {
    best_.copy(best_[0], start);
    if (known != nullptr) take(start, *known, {});
  }

  [[nodiscard]] const double* point(std::size_t i) const { return points_[i]; }
  [[nodiscard]] bool converged() const { return converged_; }

  /// Builds at least `least` points, and returns their number.
  [[gnu::cold]] std::size_t ask(rng& random, std::size_t least, const halt& halted) {
    const std::size_t n = model_.axes().size();
    points_ = small_matrix(n, 0);
    predicted_ = 0;
    if (!sampled_) {
      sample_axes();
    } else if (value_ < infinity) {
      propose(random, least, halted);
    }
    small_matrix step(n);
    while (points_.columns() < least) {
      for (std::size_t k = 0; k < n; ++k) step[0][k] = random.normal();
      offer_along(step[0]);
    }
    return points_.columns();
  }

  void tell(std::span<const score> scores, constraint_table /*values*/, const halt& halted) {
    const double before = value_;
    const bool was_seeking = seeking_;
    if (predicted_ > 0) resize((before - modelled_value(scores[0], seeking_)) / predicted_);
    sampled_ = true;
    for (std::size_t i = 0; i < scores.size(); ++i) take(points_[i], scores[i], halted);
    idle_ = was_seeking == seeking_ && !(value_ < before) ? idle_ + 1 : 0;
    converged_ = converged_ || value_ == infinity || idle_ > 5 * (model_.axes().size() + 4);
  }

  auto fields(auto&... none) {
    return std::tie(model_, best_, points_, value_, radius_, resolution_, predicted_, length_,
                    idle_, seeking_, sampled_, doubted_, exhausted_, converged_, none...);
  }

 private:
  /// A step is good if it gains more than `good_share` of what the model expected, and poor if it
  /// gains less than the second share.
  static constexpr double good_share = 0.7;
  static constexpr double poor_share = 0.1;
  /// Points count as close within `close_radii` radii, and cover a direction if the squares of
  /// their unit steps along it add up to `enough_cover`. More of either spends more points on the
  /// model.
  static constexpr double close_radii = 4;
  static constexpr double enough_cover = 0.3;
  /// The metric follows the Hessian at this rate. A higher rate suits quadratics only.
  static constexpr double metric_rate = 0.15;
  /// The search ends at this resolution, as a share of the ranges.
  static constexpr double finest_resolution = 1e-9;

  /// Fewer points than coefficients keep the model local; the last Hessian supplies the rest.
  [[nodiscard]] std::size_t room() const {
    return (std::max)((std::min)(model_.coefficients() * 7 / 10 + 2, quadratic_model::most_points),
                      2 * model_.axes().size() + 4);
  }

  /// Adapts the radius to the share of its expected gain that the last step has made.
  void resize(double share) {
    doubted_ = !(share > poor_share);
    exhausted_ = doubted_ && length_ <= 1.5 * resolution_;
    radius_ = doubted_ ? (std::min)(radius_ / 2, length_)
                       : (std::max)(radius_ / 2, share > good_share ? 2 * length_ : length_);
    radius_ = (std::max)(radius_, resolution_);
    resolution_ = (std::max)(resolution_, radius_ / 100);
  }

  [[gnu::cold]] void take(const double* point, const score& value, const halt& halted) {
    if (seeking_ && value.feasible()) {
      seeking_ = false;
      if (value_ < infinity) sampled_ = false;
      model_.forget();
      value_ = infinity;
    }
    const double number = modelled_value(value, seeking_);
    if (number == infinity) return;
    if (number < value_) {
      value_ = number;
      best_.copy(best_[0], point);
    }
    std::size_t farthest = 0;
    if (model_.size() >= room()) {
      if (halted()) return;
      const small_matrix round = model_.offsets(best_[0], radius_, halted);
      for (std::size_t i = 1; i < model_.size(); ++i) {
        if (round.dot(round[i], round[i]) > round.dot(round[farthest], round[farthest]))
          farthest = i;
      }
    }
    model_.add(point, number, room(), farthest);
  }

  double* offer() {
    points_.set_columns(points_.columns() + 1);
    double* point = points_[points_.columns() - 1];
    points_.copy(point, best_[0]);
    return point;
  }

  /// Samples the start if it has no value yet, and points on both sides of it along each axis.
  [[gnu::cold]] void sample_axes() {
    if (value_ == infinity) offer();
    for (std::size_t k = 0; k < model_.axes().size(); ++k) {
      const local_axis& axis = model_.axes()[k];
      const double here = best_[0][k];
      const double reach = (std::max)(radius_ * axis.unit, axis.whole ? 1.0 : 0.0);
      const double side = axis.upper - here >= here - axis.lower ? reach : -reach;
      const double first = offer()[k] = axis.snap(here + side);
      double second = axis.snap(here - side);
      if (std::abs(second - here) < reach / 2) second = axis.snap(here + 2 * side);
      if (second != first && second != here) offer()[k] = second;
    }
  }

  /// Offers a point in this direction of the metric's coordinates, on the side that the model and
  /// the bounds favour.
  [[gnu::cold]] void offer_along(double* direction) {
    const double reach = (std::max)(resolution_, radius_ / 2);
    points_.set(direction, reach / points_.norm(direction), direction);
    model_.root().solve_upper(direction);
    small_matrix work(points_.rows(), 2);
    double* point = offer();
    double least = infinity;
    for (const double side : {1.0, -1.0}) {
      step_to(model_.axes(), best_[0], side, direction, work[0]);
      step_between(model_.axes(), best_[0], work[0], work[1]);
      const double value = model_.length(work[1]) < reach / 2 ? infinity : model_.change(work[1]);
      if (side > 0 || value < least) points_.copy(point, work[0]);
      least = value;
    }
  }

  /// Finds the direction in which the close points spread least, by inverse iteration. Returns the
  /// mean square of their spread along it, in radii.
  [[gnu::cold]] double least_covered(rng& random, double* direction, const halt& halted) const {
    const std::size_t n = points_.rows();
    const small_matrix round = model_.offsets(best_[0], radius_, halted);
    small_matrix spread(n, n);
    spread.set_diagonal(1e-9);
    for (std::size_t i = 0; i < round.columns() && !halted(); ++i) {
      const double span = round.dot(round[i], round[i]);
      const double distant = span / (close_radii * close_radii);
      spread.add_outer(1 / ((std::max)(span, 0.1) * (1 + distant * distant)), round[i]);
    }
    for (std::size_t k = 0; k < n; ++k) direction[k] = random.normal();
    double growth = 0;
    if (!spread.factor(halted)) return 0;
    for (int turn = 0; turn < 4; ++turn) {
      spread.set(direction, 1 / spread.norm(direction), direction);
      spread.solve(direction);
      growth = spread.norm(direction);
    }
    return 1 / growth;
  }

  /// Offers the model's step, unless that is too short to be worth an evaluation.
  [[gnu::cold]] void offer_step(double* step, const halt& halted) {
    model_.minimize(radius_, step, halted);
    double* point = offer();
    step_to(model_.axes(), best_[0], 1, step, point);
    step_between(model_.axes(), best_[0], point, step);
    length_ = model_.length(step);
    predicted_ = -model_.change(step);
    if (predicted_ > 0 && length_ > resolution_ / 10) return;
    predicted_ = 0;
    points_.set_columns(0);
    radius_ = (std::max)(radius_ / 4, resolution_);
  }

  [[gnu::cold]] void propose(rng& random, std::size_t least, const halt& halted) {
    small_matrix work(points_.rows(), 2);
    double* step = work[0];
    double* gap = work[1];
    const bool fitted = model_.fit(best_[0], value_, radius_, 0, halted);
    if (fitted) model_.adapt_metric(metric_rate, halted);
    do {
      if (halted()) return;
      const bool has_gap = doubted_ && least_covered(random, gap, halted) < enough_cover;
      if (doubted_ && exhausted_ && !has_gap) {
        resolution_ /= 4;
        radius_ = (std::max)(radius_ / 2, resolution_);
        converged_ = resolution_ < finest_resolution;
      }
      if (fitted) offer_step(step, halted);
      if (has_gap) offer_along(gap);
      doubted_ = exhausted_ = true;  // until a step shows otherwise
    } while (fitted && points_.columns() == 0 && !converged_);
    // Spare workers try shorter steps, and longer ones if the radius has held this one back.
    for (int power = 1; predicted_ > 0 && 2 * points_.columns() < least && power < 5; ++power) {
      for (const double radius : {std::ldexp(length_, -power), std::ldexp(radius_, power)}) {
        if (radius > radius_ && length_ < 0.8 * radius_) continue;
        model_.minimize(radius, step, halted);
        step_to(model_.axes(), best_[0], 1, step, offer());
      }
    }
  }

  quadratic_model model_;
  small_matrix best_;
  small_matrix points_;
  double value_ = infinity;
  double radius_ = 0;
  /// The least radius, until the model has been checked at this scale.
  double resolution_ = 0;
  /// The gain that the model expects of the first point, and the length of that step.
  double predicted_ = 0;
  double length_ = 0;
  std::size_t idle_ = 0;
  bool seeking_ = true;
  bool sampled_ = false;
  /// Whether the last step was poor, and whether it was no longer than the resolution.
  bool doubted_ = false;
  bool exhausted_ = false;
  bool converged_ = false;
};

}  // namespace evolute::detail
