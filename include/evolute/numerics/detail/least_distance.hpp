#pragma once

#include <evolute/core/score.hpp>
#include <evolute/numerics/detail/dense.hpp>

#include <algorithm>
#include <cstddef>
#include <vector>

namespace evolute::detail {

/// Finds the point nearest to a given one with `lower[j] <= normals[j] . y <= upper[j]`, by the
/// dual active-set method of Goldfarb and Idnani (1983). Each normal has length 1, or is 0 and
/// ignored.
template <class Matrix = small_matrix>
class least_distance {
 public:
  least_distance(const Matrix& normals, const double* lower, const double* upper)
      : normals_(&normals),
        lower_(lower),
        upper_(upper),
        basis_(normals.rows(), normals.rows() + 1),
        triangle_(normals.rows() + 1, normals.rows() + 1) {}

  /// Moves `point` there, and sets each row's multiplier: positive at its lower limit, negative at
  /// its upper. False if the limits contradict each other, or if halted.
  bool solve(double* point, double* multipliers, const halt& halted = {}) {
    const double size = basis_.norm(point);
    for (std::size_t turn = 0; turn < 10 * (normals_->columns() + 5); ++turn) {
      const limit worst = most_violated(point, size);
      if (worst.side == 0) {
        std::fill_n(multipliers, normals_->columns(), 0.0);
        for (const limit& each : active_) multipliers[each.row] = each.side * each.multiplier;
        return true;
      }
      if (!enforce(worst, point, halted)) return false;
      refine(point);
    }
    return false;
  }

 private:
  struct limit {
    std::size_t row = 0;
    double side = 0;  ///< 1 for the lower limit, -1 for the upper
    double multiplier = 0;
  };

  [[nodiscard]] double shortfall(const limit& one, const double* point) const {
    const double value = basis_.dot((*normals_)[one.row], point);
    return one.side > 0 ? lower_[one.row] - value : value - upper_[one.row];
  }

  /// Returns the most violated limit. Its side is 0 if none is violated by more than rounding.
  [[nodiscard]] limit most_violated(const double* point, double size) const {
    limit worst;
    double most = 1e-13 * basis_.norm(point) + 1e-24 * size;
    for (std::size_t row = 0; row < normals_->columns(); ++row) {
      for (const double side : {1.0, -1.0}) {
        const double missing = shortfall({row, side}, point);
        if (missing > most && basis_.dot((*normals_)[row], (*normals_)[row]) > 0 &&
            std::ranges::find(active_, row, &limit::row) == active_.end()) {
          most = missing;
          worst = {row, side};
        }
      }
    }
    return worst;
  }

  /// Splits a normal into its parts along the first `count` of the basis, which become row `count`
  /// of the triangle, and the rest, which becomes that column of the basis. Returns the rest's
  /// length.
  double orthogonalize(const limit& one, std::size_t count) {
    double* rest = basis_[count];
    basis_.set(rest, one.side, (*normals_)[one.row]);
    for (const bool first : {true, false}) {  // The second pass mends the first one's rounding.
      for (std::size_t k = 0; k < count; ++k) {
        const double part = basis_.dot(basis_[k], rest);
        triangle_[k][count] = first ? part : triangle_[k][count] + part;
        basis_.add(rest, -part, basis_[k]);
      }
    }
    const double length = triangle_[count][count] = basis_.norm(rest);
    if (length > 0) basis_.set(rest, 1 / length, rest);
    return length;
  }

  /// Moves along the active limits until this one holds, and drops each whose multiplier reaches 0.
  bool enforce(limit entering, double* point, const halt& halted) {
    std::vector<double> rates(triangle_.stride());
    while (!halted()) {
      const std::size_t count = active_.size();
      const double length = orthogonalize(entering, count);
      const bool independent = length > 1e-10 && count < basis_.rows();
      double step = independent ? shortfall(entering, point) / (length * length) : infinity;
      std::size_t leaving = count;
      for (std::size_t k = 0; k < rates.size(); ++k) rates[k] = k < count ? triangle_[k][count] : 0;
      triangle_.solve_upper(rates.data(), count);
      for (std::size_t k = count; k-- > 0;) {
        if (rates[k] > 0 && active_[k].multiplier < step * rates[k]) {
          step = active_[k].multiplier / rates[k];
          leaving = k;
        }
      }
      if (!is_finite(step)) return false;
      if (independent) basis_.add(point, step * length, basis_[count]);
      for (std::size_t k = 0; k < count; ++k) active_[k].multiplier -= step * rates[k];
      entering.multiplier += step;
      if (leaving == count) {
        active_.push_back(entering);
        return true;
      }
      active_.erase(active_.begin() + static_cast<std::ptrdiff_t>(leaving));
      for (std::size_t k = leaving; k < active_.size() && !halted(); ++k)
        orthogonalize(active_[k], k);
    }
    return false;
  }

  /// Puts the point back on the active limits, after the rounding errors of a long step.
  void refine(double* point) const {
    for (std::size_t k = 0; k < active_.size(); ++k) {
      basis_.add(point, shortfall(active_[k], point) / triangle_[k][k], basis_[k]);
    }
  }

  const Matrix* normals_;
  const double* lower_;
  const double* upper_;
  std::vector<limit> active_;
  /// The factors Q and R' of the active normals, with room for the one that enters.
  Matrix basis_;
  Matrix triangle_;
};

}  // namespace evolute::detail
