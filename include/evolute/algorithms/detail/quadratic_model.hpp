#pragma once

#include <evolute/algorithms/detail/local_box.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <tuple>
#include <vector>

namespace evolute::detail {

/// This is a quadratic g's + s'Hs / 2 in the step s from a centre, fitted to the points seen so
/// far.
///
/// With fewer points than coefficients the fit is the least change of the last Hessian, as in
/// Powell's NEWUOA. It is computed as a kernel regression, which takes any number of points and can
/// trust distant ones less. Lengths are measured in a metric that follows the Hessian, so that a
/// narrow valley comes to look round.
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
  /// Returns the Cholesky factor L of the metric: a step s has the length |L's|.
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
  [[gnu::cold]] void add(const double* point, double value, std::size_t room, std::size_t spare) {
    if (size() < room) {
      spare = size();
      values_.resize(spare + 1);
      points_.set_columns(size());
    }
    points_.set(points_[spare], 1, point);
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
  [[gnu::cold]] bool fit(const double* from, double level, double radius, double noise,
                         const halt& halted) {
    const std::size_t n = axes_.size();
    vectors_.set(vectors_[centre_row], 1, from);
    const small_matrix round = offsets(from, radius, halted);
    small_matrix steps(n, size());
    small_matrix sides(size(), 3);
    double* wanted = sides[0];
    double* former = sides[1];
    double* spans = sides[2];
    for (std::size_t i = 0; i < size(); ++i) {
      if (halted()) return false;
      step_between(axes_, from, points_[i], steps[i]);
      wanted[i] = values_[i] - level;
      former[i] = hessian_.form(steps[i]) / 2;
      spans[i] = round.dot(round[i], round[i]);
      steps.set(steps[i], 1 / radius, steps[i]);
    }
    small_matrix kernel(size(), size());
    for (std::size_t i = 0; i < size(); ++i) {
      if (halted()) return false;
      for (std::size_t j = i; j < size(); ++j) {
        const double product = round.dot(round[i], round[j]);
        kernel[i][j] = product * (slope_weight + product) + (noise > 0 ? constant_weight : 0);
      }
      kernel[i][i] +=
          1e-13 * kernel[i][i] + cubic_weight * spans[i] * spans[i] * spans[i] + noise + 1e-30;
    }
    if (!kernel.factor(halted)) return false;
    kernel.solve_lower(wanted);
    kernel.solve_lower(former);
    // The last Hessian is kept as far as it explains these points.
    const double explained = kernel.dot(former, former);
    const double kept =
        explained > 0 ? std::clamp(kernel.dot(wanted, former) / explained, 0.0, 1.0) : 0;
    kernel.add(wanted, -kept, former);
    kernel.solve_upper(wanted);

    const double curved = 2 / (radius * radius);
    hessian_.blend(kept, 0, metric_);
    double* gradient = vectors_[gradient_row];
    double* pulled = vectors_[spare_row];
    std::fill_n(gradient, n, 0.0);
    for (std::size_t i = 0; i < size(); ++i) {
      if (halted()) return false;
      metric_.project(steps[i], pulled);
      hessian_.add(gradient, slope_weight * wanted[i] / radius, pulled);
      hessian_.add_outer(curved * wanted[i], pulled);
    }
    constant_ = level;
    for (std::size_t i = 0; i < size() && noise > 0; ++i) constant_ += constant_weight * wanted[i];
    if (is_finite(change(steps[0]))) return true;
    hessian_ = small_matrix(n, n);
    std::fill_n(gradient, n, 0.0);
    return false;
  }

  /// Returns the model's value at a point.
  [[nodiscard]] double at(const double* point) {
    step_between(axes_, centre(), point, vectors_[spare_row]);
    return constant_ + change(vectors_[spare_row]);
  }

  /// Returns the model's change over a step from the centre.
  [[nodiscard]] double change(const double* step) const {
    return hessian_.dot(vectors_[gradient_row], step) + hessian_.form(step) / 2;
  }

  /// Finds the step within the bounds and within `radius` that lowers the model most. A variable
  /// that would pass a bound is put on it, and the others are solved for again.
  [[gnu::cold]] void minimize(double radius, double* step, const halt& halted) const {
    const std::size_t n = axes_.size();
    small_matrix held(n, 2);  // which variables are on a bound, and their steps
    for (bool again = true; again;) {
      minimize_free(radius, held, step, halted);
      again = false;
      for (std::size_t k = 0; k < n; ++k) {
        const local_axis& axis = axes_[k];
        const double inside = std::clamp(step[k], (axis.lower - centre()[k]) / axis.unit,
                                         (axis.upper - centre()[k]) / axis.unit);
        if (held[0][k] != 0 || inside == step[k] || is_nan(inside)) continue;
        held[0][k] = 1;
        held[1][k] = inside;
        again = true;
      }
    }
  }

  /// Moves the metric towards the Hessian by this share. Its determinant stays 1.
  [[gnu::cold]] void adapt_metric(double rate, const halt& halted) {
    const std::size_t n = axes_.size();
    // In the metric's own coordinates the Hessian is A. (I + rate A / |A|) stays positive definite.
    small_matrix relative = hessian_;
    for (std::size_t k = 0; k < n && !halted(); ++k) root_.solve_lower(relative[k]);
    double squares = 0;
    for (std::size_t j = 0; j < n; ++j) {
      if (halted()) return;
      double* line = vectors_[spare_row];
      for (std::size_t k = 0; k < n; ++k) line[k] = relative[k][j];
      root_.solve_lower(line);
      squares += root_.dot(line, line);
    }
    if (!(squares > 0) || !is_finite(squares)) return;
    small_matrix next = metric_;
    next.blend(1, rate / std::sqrt(squares), hessian_);
    for (std::size_t k = 0; k < n; ++k) next[k][k] *= 1 + 1e-8;
    relative = next;
    if (!relative.factor(halted)) return;
    double logarithm = 0;
    for (std::size_t k = 0; k < n; ++k) logarithm += std::log(relative[k][k]);
    const double shrink = std::exp(-logarithm / static_cast<double>(n));
    metric_.blend(0, shrink * shrink, next);
    root_.blend(0, shrink, relative);
  }

  auto fields(auto&... none) {
    return std::tie(axes_, points_, values_, vectors_, hessian_, metric_, root_, constant_,
                    none...);
  }

 private:
  /// These are the prior variances of the constant and the slope, and of what a quadratic leaves
  /// out at one radius, beside 1 for the change of the Hessian. The last makes distant points count
  /// less.
  static constexpr double constant_weight = 100;
  static constexpr double slope_weight = 1000;
  static constexpr double cubic_weight = 1e-4;

  enum row : std::size_t { centre_row, gradient_row, spare_row, rows };

  /// Solves (H + damping M) s = -g for the free variables, with the least damping that keeps s
  /// within the radius. That is found by bisection on its logarithm.
  [[gnu::cold]] void minimize_free(double radius, const small_matrix& held, double* step,
                                   const halt& halted) const {
    const std::size_t n = axes_.size();
    small_matrix work(n);
    double* trial = work[0];
    work.set(trial, 1, vectors_[gradient_row]);
    root_.solve_lower(trial);
    const double enough = std::sqrt(work.dot(trial, trial)) / radius;
    work.set(step, 1, held[1]);
    double low = 0;
    double high = infinity;
    double damping = 0;
    small_matrix system;
    for (int round = 0; round < 30 && enough > 0 && !halted(); ++round) {
      system = hessian_;
      system.blend(1, damping, metric_);
      system.project(held[1], trial);
      for (std::size_t k = 0; k < n; ++k) {
        trial[k] = held[0][k] != 0 ? held[1][k] : -vectors_[gradient_row][k] - trial[k];
        for (std::size_t j = 0; j < n && held[0][k] != 0; ++j)
          system[k][j] = system[j][k] = j == k ? 1 : 0;
      }
      double reached = infinity;
      if (system.factor(halted)) {
        system.solve_lower(trial);
        system.solve_upper(trial);
        reached = length(trial);
      }
      (reached <= radius ? high : low) = damping;
      if (reached <= radius) {
        work.set(step, 1, trial);
        if (damping == 0 || reached > 0.9 * radius) return;
      }
      damping = damping == 0       ? enough
                : high == infinity ? 8 * low
                : low == 0         ? high / 8
                                   : std::sqrt(low) * std::sqrt(high);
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
