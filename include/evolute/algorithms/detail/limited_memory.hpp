#pragma once

#include <evolute/algorithms/detail/local_box.hpp>
#include <evolute/core/constraint.hpp>

#include <algorithm>
#include <cstddef>
#include <tuple>

namespace evolute::detail {

/// The step rule of line_descent for a problem with bounds only: L-BFGS (Liu and Nocedal,
/// 1989) on the variables that no bound holds.
class limited_memory {
 public:
  static constexpr bool sees_constraints = false;

  limited_memory() = default;
  limited_memory(std::size_t size, double radius)
      : steps_(size, 0), changes_(steps_), gradient_(size), radius_(radius) {}

  /// Forgets the curvature. False if there was none to forget.
  bool reset() {
    const bool had = learnt_ > 0;
    learnt_ = 0;
    return had;
  }

  /// Learns from the step that led to these slopes.
  [[gnu::cold]] void learn(const double* step, const small_matrix& slopes) {
    const std::size_t room = is_large() ? 10 : 60;
    if (learnt_ < room) {
      steps_.set_columns(learnt_ + 1);
      changes_.set_columns(learnt_ + 1);
    }
    const std::size_t place = learnt_++ % room;
    steps_.copy(steps_[place], step);
    steps_.copy(changes_[place], slopes[0]);
    steps_.add(changes_[place], -1, gradient_[0]);
  }

  /// Sets the step, and returns the slope of the merit along it.
  [[gnu::cold]] double aim(const local_box& axes, const double* point, const double* /*values*/,
                           const small_matrix& slopes, double* step, const halt& /*halted*/) {
    const std::size_t n = axes.size();
    gradient_.copy(gradient_[0], slopes[0]);
    small_matrix free(n);
    for (std::size_t k = 0; k < n; ++k) {
      const double slope = slopes[0][k];
      free[0][k] = (slope > 0 ? point[k] <= axes[k].lower : point[k] >= axes[k].upper) ? 0 : 1;
      step[k] = -slope * free[0][k];
    }
    // The two-loop recursion, newest pair first, on the free variables alone.
    const std::size_t pairs = (std::min)(learnt_, steps_.columns());
    small_matrix moves(n, 2 * pairs);
    small_matrix weights(pairs, 2);
    double scale = 0;
    for (std::size_t age = 0; age < pairs; ++age) {
      const std::size_t place = (learnt_ - 1 - age) % pairs;
      double* s = moves[2 * age];
      double* y = moves[2 * age + 1];
      for (std::size_t k = 0; k < n; ++k) {
        s[k] = steps_[place][k] * free[0][k];
        y[k] = changes_[place][k] * free[0][k];
      }
      const double curvature = moves.dot(s, y);
      if (!(curvature > 1e-10 * moves.norm(s) * moves.norm(y))) continue;
      weights[0][age] = 1 / curvature;
      weights[1][age] = moves.dot(s, step) / curvature;
      moves.add(step, -weights[1][age], y);
      // A bold guess for the unexplored directions costs a short line search, and a timid one many
      // gradients. With many variables most directions stay unexplored, and timid is safer.
      if (!is_large()) scale = (std::max)(scale, moves.dot(s, s) / curvature);
      if (scale == 0) scale = curvature / moves.dot(y, y);
    }
    const double steepest = moves.norm(step);
    moves.set(step, scale > 0 ? scale : steepest > 0 ? radius_ / steepest : 0, step);
    for (std::size_t age = pairs; age-- > 0;) {
      const double back = weights[0][age] * moves.dot(moves[2 * age + 1], step);
      moves.add(step, weights[1][age] - back, moves[2 * age]);
    }
    for (std::size_t k = 0; k < n; ++k) {
      if (step[k] < 0 ? point[k] <= axes[k].lower : point[k] >= axes[k].upper) step[k] = 0;
    }
    return moves.dot(step, slopes[0]);
  }

  static double merit(const double* values) { return values[0]; }

  auto fields(auto&... none) {
    return std::tie(steps_, changes_, gradient_, learnt_, radius_, none...);
  }

 private:
  [[nodiscard]] bool is_large() const { return steps_.rows() > 200; }

  small_matrix steps_;
  small_matrix changes_;
  small_matrix gradient_;
  std::size_t learnt_ = 0;
  double radius_ = 0;
};

}  // namespace evolute::detail
