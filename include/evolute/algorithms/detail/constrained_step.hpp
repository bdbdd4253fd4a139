#pragma once

#include <evolute/algorithms/detail/local_box.hpp>
#include <evolute/core/constraint.hpp>
#include <evolute/numerics/detail/least_distance.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

namespace evolute::detail {

/// The step rule of line_descent for a problem with constraints: sequential quadratic
/// programming with Powell's (1978) damped BFGS update and L1 merit function. Function 0 is the
/// cost, and the others are the constraints' values.
///
/// Where the cost is undefined, or the linearised constraints contradict each other, the step only
/// restores feasibility, and the merit is the distance from the constraints.
///
/// It is a template so that only a program with constraints compiles it.
template <class Program = least_distance<>>
class constrained_step {
 public:
  static constexpr bool sees_constraints = true;

  constrained_step() = default;
  constrained_step(std::size_t size, double radius) : hessian_(size, 0), radius_(radius) {}

  void set_limits(std::span<const constraint_value> values) {
    rows_.clear();
    for (const constraint_value& each : values) rows_.push_back({each.lower, each.upper});
  }

  /// Forgets the curvature. False if there was none to forget.
  bool reset() {
    hessian_.set_columns(0);
    return std::exchange(learnt_, false);
  }

  /// Learns the curvature of the Lagrangian from the step that led to these slopes.
  void learn(const double* step, const small_matrix& slopes) {
    if (restoring_ || hessian_.columns() == 0) return;
    small_matrix work(slopes.rows(), 2);
    double* change = work[0];
    double* pushed = work[1];
    for (std::size_t j = 0; j < slopes.columns(); ++j) {
      const double weight = j == 0 ? 1 : -rows_[j - 1].multiplier;
      work.add(change, weight, slopes[j]);
      work.add(change, -weight, slopes_[j]);
    }
    hessian_.project(step, pushed);
    const double expected = work.dot(step, pushed);
    const double found = work.dot(step, change);
    if (!(expected > 0) || !is_finite(found)) return;
    if (found < least_curvature * expected) {
      const double share = (1 - least_curvature) * expected / (expected - found);
      work.set(change, share, change);
      work.add(change, 1 - share, pushed);
    }
    hessian_.add_outer(1 / work.dot(step, change), change);
    hessian_.add_outer(-1 / expected, pushed);
    learnt_ = true;
  }

  /// Sets the step, and returns the slope of the merit along it, or 0 if there is none.
  double aim(const local_box& axes, const double* point, const double* values,
             const small_matrix& slopes, double* step, const halt& halted) {
    slopes_ = slopes;
    wary_ = wary_ || values[0] == infinity;
    set_margins(axes, point);
    const double steepness = slopes.norm(slopes[0]);
    root_ = hessian_;
    if (hessian_.columns() == 0 || !root_.factor(halted)) {
      if (halted()) return 0;
      hessian_ = small_matrix(axes.size(), axes.size());
      hessian_.set_diagonal(steepness > 0 ? steepness / radius_ : 1);
      root_ = hessian_;
      root_.factor(halted);
    }
    restoring_ = !is_finite(values[0]);
    elastic_ = false;
    if (!solve(axes, point, values + 1, step, true, halted)) {
      restoring_ = elastic_ = true;
      if (!solve(axes, point, values + 1, step, true, halted)) return 0;
    }
    if (restoring_) {
      std::vector<double> after(values, values + slopes.columns());
      for (std::size_t j = 1; j < after.size(); ++j) after[j] += slopes.dot(slopes[j], step);
      return merit(after.data()) - merit(values);
    }
    double slope = slopes.dot(slopes[0], step);
    for (std::size_t j = 0; j < rows_.size(); ++j) {
      row& one = rows_[j];
      const double needed = penalty_factor * std::abs(one.multiplier);
      one.penalty = (std::max)(needed, (one.penalty + needed) / 2);
      slope -= one.penalty * one.excess(values[j + 1]);
    }
    return slope;
  }

  /// Computes the second-order correction, a step that allows for the curvature that the
  /// constraints' `reached` values have shown after `step`. Returns false if they need no
  /// correction.
  bool correct(const local_box& axes, const double* point, const double* reached, double* step,
               const halt& halted) {
    if (reached[0] == infinity && !std::exchange(wary_, true)) set_margins(axes, point);
    std::vector<double> shifted(rows_.size());
    bool violated = false;
    for (std::size_t j = 0; j < rows_.size(); ++j) {
      if (!is_finite(reached[j + 1])) return false;
      const double excess = rows_[j].excess(reached[j + 1]);
      violated = violated || excess > rows_[j].margin;
      shifted[j] = reached[j + 1] - slopes_.dot(slopes_[j + 1], step);
    }
    return violated && solve(axes, point, shifted.data(), step, false, halted);
  }

  /// Makes the next step shorter, which a line search cannot do along a curved constraint outside
  /// of which the cost is infinite.
  bool stiffen() {
    hessian_.blend(4, 0, hessian_);
    return !restoring_;
  }

  [[nodiscard]] double merit(const double* values) const {
    double total = restoring_ ? 0 : values[0];
    for (std::size_t j = 0; j < rows_.size(); ++j) {
      const row& one = rows_[j];
      if (!is_finite(values[j + 1])) return infinity;
      const double excess = one.excess(values[j + 1]);
      if (!restoring_) total += one.penalty * excess;
      if (restoring_ && one.steepness > 0)
        total += (excess / one.steepness) * (excess / one.steepness);
    }
    return restoring_ ? std::sqrt(total) : total;
  }

  auto fields() {
    return std::tie(hessian_, root_, slopes_, rows_, radius_, restoring_, elastic_, learnt_, wary_);
  }

 private:
  /// A step's curvature counts as at least this share of what the Hessian expected.
  static constexpr double least_curvature = 0.2;
  /// How far a contradictory constraint gives way for each unit of step that this saves.
  static constexpr double elasticity = 0.03;

  /// A penalty above the multiplier makes the step lower the merit; a much larger one blocks steps
  /// along a curved constraint.
  static constexpr double penalty_factor = 1.5;

  struct row {
    double lower = 0;
    double upper = 0;
    /// Steps aim this far inside the limits, so that rounding leaves them feasible.
    double margin = 0;
    double steepness = 0;
    double multiplier = 0;
    double penalty = 0;

    [[nodiscard]] double excess(double value) const {
      return (std::max)({lower + margin - value, value - (upper - margin), 0.0});
    }
  };

  void set_margins(const local_box& axes, const double* point) {
    // The margin is some thousand rounding errors of a double, or a few dozen of a float. Once
    // `wary_` is set it also has room for a finite difference.
    const double epsilon = axes.front().epsilon();
    const double rounding = wary_ ? 2 * std::sqrt(epsilon) : std::pow(epsilon, 0.8);
    for (std::size_t j = 0; j < rows_.size(); ++j) {
      row& one = rows_[j];
      double size = (std::min)(std::abs(one.lower), std::abs(one.upper));
      for (std::size_t k = 0; k < axes.size(); ++k) {
        size += std::abs(slopes_[j + 1][k]) * (0.05 + std::abs(point[k]) / axes[k].unit);
      }
      one.margin = is_finite(size) ? (std::min)(rounding * size, (one.upper - one.lower) / 2) : 0;
      one.steepness = slopes_.norm(slopes_[j + 1]);
    }
  }

  /// Solves the quadratic program as a least-distance problem in the coordinates y = L's of the
  /// Hessian's factor. An elastic one has a further coordinate for each constraint, by which it may
  /// give way.
  bool solve(const local_box& axes, const double* point, const double* values, double* step,
             bool keeps_multipliers, const halt& halted) {
    if (halted()) return false;
    const std::size_t n = axes.size();
    const std::size_t m = rows_.size();
    small_matrix normals(elastic_ ? n + m : n, m + n);
    small_matrix limits(m + n, 4);
    small_matrix scratch(n);
    double* normal = scratch[0];
    for (std::size_t j = 0; j < m + n; ++j) {
      if (halted()) return false;
      if (j < m) {
        scratch.copy(normal, slopes_[j + 1]);
        limits[0][j] = rows_[j].lower + rows_[j].margin - values[j];
        limits[1][j] = rows_[j].upper - rows_[j].margin - values[j];
      } else {
        const local_axis& axis = axes[j - m];
        for (std::size_t k = 0; k < n; ++k) normal[k] = k == j - m ? 1 : 0;
        limits[0][j] = (axis.lower - point[j - m]) / axis.unit;
        limits[1][j] = (axis.upper - point[j - m]) / axis.unit;
      }
      if (!restoring_) root_.solve_lower(normal);
      std::copy_n(normal, n, normals[j]);
      if (elastic_ && j < m) normals[j][n + j] = elasticity * rows_[j].steepness;
      const double length = normals.norm(normals[j]);
      const double inverse = limits[2][j] = length > 0 ? 1 / length : 1;
      normals.set(normals[j], inverse, normals[j]);
      limits[0][j] *= inverse;
      limits[1][j] *= inverse;
    }
    small_matrix target(normals.rows());
    if (!restoring_) {
      target.set(target[0], -1, slopes_[0]);
      root_.solve_lower(target[0]);
    }
    if (!Program(normals, limits[0], limits[1]).solve(target[0], limits[3], halted)) return false;
    std::copy_n(target[0], n, step);
    if (!restoring_) root_.solve_upper(step);
    for (std::size_t j = 0; j < m && keeps_multipliers; ++j)
      rows_[j].multiplier = limits[3][j] * limits[2][j];
    return true;
  }

  small_matrix hessian_;  ///< without columns until the first step
  small_matrix root_;
  small_matrix slopes_;
  std::vector<row> rows_;
  double radius_ = 0;
  bool restoring_ = false;
  bool elastic_ = false;
  bool learnt_ = false;
  /// Set once the cost has been infinite, as it is in a problem that checks its constraints
  /// first.
  bool wary_ = false;
};

}  // namespace evolute::detail
