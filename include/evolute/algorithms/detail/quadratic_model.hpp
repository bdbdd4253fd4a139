#pragma once

#include <evolute/algorithms/detail/local_box.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <tuple>
#include <vector>

namespace evolute::detail {

/// A quadratic c + g's + s'Hs / 2 in the step s from a centre, fitted to the points seen so far.
/// Steps are measured in a metric M = L L' that follows H, so that a narrow valley comes to look
/// round.
///
/// Members that take time in the cube of the variables give up when halted. They then leave a valid
/// model, but no useful answer.
class quadratic_model {
 public:
  quadratic_model() = default;
  [[gnu::cold]] explicit quadratic_model(const local_box& axes)
      : axes_(axes),
        points_(axes.size(), 0),
        vectors_(axes.size(), rows),
        hessian_(axes.size(), axes.size()),
        metric_(hessian_) {
    metric_.set_diagonal(1);
    root_ = metric_;
  }

  [[nodiscard]] const local_box& axes() const { return axes_; }
  [[nodiscard]] std::size_t size() const { return values_.size(); }
  [[nodiscard]] const double* centre() const { return vectors_[centre_row]; }
  /// A fit takes time in the cube of its points, and about half a millisecond with this number of
  /// them.
  static constexpr std::size_t most_points = 200;

  /// Returns the number of coefficients of a full quadratic.
  [[nodiscard]] std::size_t coefficients() const {
    return (axes_.size() + 1) * (axes_.size() + 2) / 2;
  }
  /// Returns L. A step s has the length |L's|.
  [[nodiscard]] const small_matrix& root() const { return root_; }
  [[nodiscard]] double length(const double* step) const {
    return std::sqrt(std::abs(metric_.form(step)));
  }

  /// Drops the points and the Hessian.
  void forget() {
    values_.clear();
    hessian_.blend(0, 0, metric_);
  }

  /// Keeps a point with a finite value. Beyond `room` points it replaces the one at `spare`.
  void add(const double* point, double value, std::size_t room, std::size_t spare) {
    if (size() < room) {
      spare = size();
      values_.resize(spare + 1);
      points_.set_columns(size());
    }
    points_.copy(points_[spare], point);
    values_[spare] = value;
  }

  /// Returns L's / radius for the step s from `from` to each point.
  [[nodiscard, gnu::cold]] small_matrix offsets(const double* from, double radius,
                                                const halt& halted) const {
    small_matrix all(axes_.size(), size() + 1);
    double* step = all[size()];
    for (std::size_t i = 0; i < size() && !halted(); ++i) {
      step_between(axes_, from, points_[i], step);
      all.set(step, 1 / radius, step);
      root_.project(step, all[i]);
    }
    all.set_columns(size());
    return all;
  }

  /// Fits the model around `from`, where the value is about `level`. Points at a distance of
  /// `radius` count as close. `noise` is the share of their variation that is not taken for
  /// quadratic; with 0 the model passes through the centre.
  ///
  /// With fewer points than coefficients the fit is the least change of the last Hessian, as in
  /// Powell's NEWUOA (2006). It is computed as a kernel regression (Rasmussen and Williams, 2006,
  /// section 2.2), which takes any number of points and can trust distant ones less: the weights
  /// of the points solve K w = f - level - kept * q, where q is what the last Hessian predicts.
  [[gnu::cold]] bool fit(const double* from, double level, double radius, double noise,
                         const halt& halted) {
    vectors_.copy(vectors_[centre_row], from);
    small_matrix steps(axes_.size(), size());
    small_matrix sides(size(), 2);
    double* weights = sides[0];
    double* predicted = sides[1];
    for (std::size_t i = 0; i < size() && !halted(); ++i) {
      step_between(axes_, from, points_[i], steps[i]);
      weights[i] = values_[i] - level;
      predicted[i] = hessian_.form(steps[i]) / 2;
      steps.set(steps[i], 1 / radius, steps[i]);
    }
    small_matrix kernel = kernel_of(offsets(from, radius, halted), noise, halted);
    if (halted() || !kernel.factor(halted)) return false;

    // Halfway through the solution, `kept` is a plain least-squares fit of q to f - level.
    kernel.solve_lower(weights);
    kernel.solve_lower(predicted);
    const double squares = kernel.dot(predicted, predicted);
    const double kept =
        squares > 0 ? std::clamp(kernel.dot(weights, predicted) / squares, 0.0, 1.0) : 0;
    kernel.add(weights, -kept, predicted);
    kernel.solve_upper(weights);

    constant_ = level;
    std::fill_n(gradient(), axes_.size(), 0.0);
    hessian_.blend(kept, 0, metric_);
    for (std::size_t i = 0; i < size(); ++i) {
      if (halted()) return false;
      add_kernel_term(steps[i], weights[i], radius);
      if (noise > 0) constant_ += constant_weight * weights[i];
    }
    if (is_finite(change(steps[0]))) return true;
    hessian_ = small_matrix(axes_.size(), axes_.size());
    std::fill_n(gradient(), axes_.size(), 0.0);
    return false;
  }

  /// Returns the model's value at a point.
  [[nodiscard]] double at(const double* point) {
    step_between(axes_, centre(), point, vectors_[spare_row]);
    return constant_ + change(vectors_[spare_row]);
  }

  /// Returns the model's change over a step from the centre.
  [[nodiscard]] double change(const double* step) const {
    return hessian_.dot(gradient(), step) + hessian_.form(step) / 2;
  }

  /// Finds the step within the bounds and within `radius` that lowers the model most. A variable
  /// that would pass a bound is held on it, and the others are solved for again.
  [[gnu::cold]] void minimize(double radius, double* step, const halt& halted) const {
    holding held{std::vector<double>(axes_.size()), small_matrix(axes_.size())};
    for (bool again = true; again;) {
      minimize_free(radius, held, step, halted);
      again = false;
      for (std::size_t k = 0; k < axes_.size(); ++k) {
        const local_axis& axis = axes_[k];
        const double inside = std::clamp(step[k], (axis.lower - centre()[k]) / axis.unit,
                                         (axis.upper - centre()[k]) / axis.unit);
        if (held.flags[k] != 0 || inside == step[k] || is_nan(inside)) continue;
        held.flags[k] = 1;
        held.step[0][k] = inside;
        again = true;
      }
    }
  }

  /// Replaces M by M + rate H / |H|, which is positive definite for a rate below 1, and scales it
  /// to a determinant of 1.
  [[gnu::cold]] void adapt_metric(double rate, const halt& halted) {
    const std::size_t n = axes_.size();
    const double norm = hessian_norm(halted);
    if (!(norm > 0) || !is_finite(norm)) return;
    small_matrix metric = metric_;
    metric.blend(1, rate / norm, hessian_);
    for (std::size_t k = 0; k < n; ++k) metric[k][k] *= 1 + 1e-8;
    small_matrix root = metric;
    if (!root.factor(halted)) return;
    double log_determinant = 0;
    for (std::size_t k = 0; k < n; ++k) log_determinant += std::log(root[k][k]);
    const double shrink = std::exp(-log_determinant / static_cast<double>(n));
    metric_.blend(0, shrink * shrink, metric);
    root_.blend(0, shrink, root);
  }

  auto fields(auto&... none) {
    return std::tie(axes_, points_, values_, vectors_, hessian_, metric_, root_, constant_,
                    none...);
  }

 private:
  /// The prior variances of the constant and the slope, and of what a quadratic leaves
  /// out at one radius, beside 1 for the change of the Hessian. The last makes distant points count
  /// less.
  static constexpr double constant_weight = 100;
  static constexpr double slope_weight = 1000;
  static constexpr double cubic_weight = 1e-4;

  enum row : std::size_t { centre_row, gradient_row, spare_row, rows };

  /// The variables that are held on a bound, and a step that is 0 in the others.
  struct holding {
    std::vector<double> flags;
    small_matrix step;
  };

  double* gradient() { return vectors_[gradient_row]; }
  [[nodiscard]] const double* gradient() const { return vectors_[gradient_row]; }

  /// Returns the lower triangle of K for these offsets: K(u, v) = constant_weight + slope_weight
  /// u'v + (u'v)^2, with the variance of each value's error added to the diagonal.
  [[gnu::cold]] static small_matrix kernel_of(const small_matrix& offsets, double noise,
                                              const halt& halted) {
    small_matrix kernel(offsets.columns(), offsets.columns());
    for (std::size_t i = 0; i < kernel.columns() && !halted(); ++i) {
      for (std::size_t j = i; j < kernel.columns(); ++j) {
        const double product = offsets.dot(offsets[i], offsets[j]);
        kernel[i][j] = product * (slope_weight + product) + (noise > 0 ? constant_weight : 0);
      }
      const double span = offsets.dot(offsets[i], offsets[i]);
      kernel[i][i] += 1e-13 * kernel[i][i] + cubic_weight * span * span * span + noise + 1e-30;
    }
    return kernel;
  }

  /// Adds `weight` times the kernel of one point to g and H. The point's step t is in radii, so
  /// that u'v = (Mt)'s / radius.
  [[gnu::cold]] void add_kernel_term(const double* step, double weight, double radius) {
    double* pulled = vectors_[spare_row];
    metric_.project(step, pulled);
    hessian_.add(gradient(), slope_weight * weight / radius, pulled);
    hessian_.add_outer(2 / (radius * radius) * weight, pulled);
  }

  /// Returns the Frobenius norm of H in the metric, which is that of L^-1 H L'^-1, or 0 if halted.
  [[gnu::cold]] double hessian_norm(const halt& halted) {
    small_matrix half = hessian_;
    for (std::size_t k = 0; k < axes_.size() && !halted(); ++k) root_.solve_lower(half[k]);
    double* line = vectors_[spare_row];
    double squares = 0;
    for (std::size_t j = 0; j < axes_.size(); ++j) {
      if (halted()) return 0;
      for (std::size_t k = 0; k < axes_.size(); ++k) line[k] = half[k][j];
      root_.solve_lower(line);
      squares += root_.dot(line, line);
    }
    return std::sqrt(squares);
  }

  /// Solves (H + damping M) s = -g for the variables that are not held, and returns the length of
  /// s. That is infinite if the matrix is not positive definite.
  [[gnu::cold]] double damped_step(double damping, const holding& held, double* step,
                                   const halt& halted) const {
    small_matrix system = hessian_;
    system.blend(1, damping, metric_);
    system.project(held.step[0], step);
    for (std::size_t k = 0; k < axes_.size(); ++k) {
      step[k] = held.flags[k] != 0 ? held.step[0][k] : -gradient()[k] - step[k];
      for (std::size_t j = 0; j < axes_.size() && held.flags[k] != 0; ++j)
        system[k][j] = system[j][k] = j == k ? 1 : 0;
    }
    if (!system.factor(halted)) return infinity;
    system.solve(step);
    return length(step);
  }

  /// Finds the damped step that is undamped or nearly as long as the radius (Nocedal and Wright,
  /// 2006, theorem 4.1), by bisection on the logarithm of the damping.
  [[gnu::cold]] void minimize_free(double radius, const holding& held, double* step,
                                   const halt& halted) const {
    small_matrix trial(axes_.size());
    trial.copy(trial[0], gradient());
    root_.solve_lower(trial[0]);
    const double enough_if_convex = trial.norm(trial[0]) / radius;
    trial.copy(step, held.step[0]);
    double too_weak = 0;
    double enough = infinity;
    double damping = 0;
    for (int round = 0; round < 30 && enough_if_convex > 0 && !halted(); ++round) {
      const double reached = damped_step(damping, held, trial[0], halted);
      if (reached <= radius) {
        trial.copy(step, trial[0]);
        if (damping == 0 || reached > 0.9 * radius) return;
      }
      (reached <= radius ? enough : too_weak) = damping;
      damping = damping == 0         ? enough_if_convex
                : enough == infinity ? 8 * too_weak
                : too_weak == 0      ? enough / 8
                                     : std::sqrt(too_weak) * std::sqrt(enough);
    }
  }

  local_box axes_;
  small_matrix points_;
  std::vector<double> values_;
  small_matrix vectors_;
  small_matrix hessian_;
  small_matrix metric_;
  small_matrix root_;
  double constant_ = 0;
};

}  // namespace evolute::detail
