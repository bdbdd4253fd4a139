#pragma once

#include <evolute/core/detail/floating.hpp>
#include <evolute/core/detail/halt.hpp>
#include <evolute/numerics/detail/dense.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <tuple>
#include <vector>

namespace evolute::detail {

/// Where a variable may go, and the length in which its steps are measured. With a unit of 0 it is
/// not moved.
struct free_range {
  double lower = 0;
  double upper = 0;
  double unit = 0;
};

/// A linear model of some functions: their values at a point, and their slopes there.
struct tangent_planes {
  std::vector<double> point;
  std::vector<double> values;
  /// The slopes of the first function by each variable, then those of the second, and so on.
  std::vector<double> slopes;

  [[nodiscard]] std::span<double> row(std::size_t j) {
    return std::span(slopes).subspan(j * point.size(), point.size());
  }

  /// Moves the point, and takes the values that the model predicts there.
  template <class Point>
  void slide_to(const Point* x) {
    for (std::size_t k = 0; k < point.size(); ++k) slide(k, x[k]);
  }
  void slide(std::size_t k, double position) {
    for (std::size_t j = 0; j < values.size(); ++j) values[j] += row(j)[k] * (position - point[k]);
    point[k] = position;
  }

  /// Takes the true values at the point. They were last known at `from`, and the slopes change as
  /// little as explains the difference (Broyden, 1965).
  void learn(std::span<const double> measured, std::span<const double> from,
             std::span<const free_range> ranges) {
    const auto weighted_step = [&](std::size_t k) {
      return ranges[k].unit > 0 ? (point[k] - from[k]) / ranges[k].unit / ranges[k].unit : 0;
    };
    double length = 0;
    for (std::size_t k = 0; k < from.size(); ++k) length += weighted_step(k) * (point[k] - from[k]);
    for (std::size_t j = 0; j < values.size(); ++j) {
      const double surprise = length > 0 ? (measured[j] - values[j]) / length : 0;
      for (std::size_t k = 0; k < from.size(); ++k) row(j)[k] += surprise * weighted_step(k);
      values[j] = measured[j];
    }
  }

  auto fields() { return std::tie(point, values, slopes); }
};

/// Moves the point of a model by the least distance to where it predicts given values. A variable
/// that meets a bound stays there, and the others make up for it. It holds only scratch space.
class plane_projector {
 public:
  /// The first pass leaves alone what is at a bound already, so that a sparse point stays sparse.
  void operator()(tangent_planes& model, std::span<const double> targets,
                  std::span<const free_range> ranges, const halt& halted) {
    for (std::size_t pass = 0; pass < most_passes && !halted(); ++pass) {
      free_.clear();
      for (std::size_t k = 0; k < ranges.size(); ++k) {
        const bool inside = model.point[k] > ranges[k].lower && model.point[k] < ranges[k].upper;
        if (ranges[k].unit > 0 && (inside || pass > 0)) free_.push_back(k);
      }
      const double before = miss(model, targets);
      for (bool blocked = true; blocked && !free_.empty();)
        blocked = step(model, targets, ranges, halted);
      if (miss(model, targets) <= settled * before) return;
    }
  }

 private:
  static constexpr std::size_t most_passes = 4;
  /// A pass has succeeded if it leaves this share of the miss.
  static constexpr double settled = 1e-6;
  /// Added to the unit diagonal, so that functions may depend on each other.
  static constexpr double ridge = 1e-12;

  static double miss(const tangent_planes& model, std::span<const double> targets) {
    double sum = 0;
    for (std::size_t j = 0; j < targets.size(); ++j) sum += std::abs(targets[j] - model.values[j]);
    return sum;
  }

  /// Takes the step N (N'N)^-1 r, where N has the unit normals over the free variables and r the
  /// distances to the planes. Returns whether a variable has met a bound, and is no longer free.
  bool step(tangent_planes& model, std::span<const double> targets,
            std::span<const free_range> ranges, const halt& halted) {
    const std::size_t count = targets.size();
    small_matrix normals(free_.size(), count);
    small_matrix gram(count, count);
    small_matrix shares(count);
    for (std::size_t j = 0; j < count; ++j) {
      for (std::size_t i = 0; i < free_.size(); ++i)
        normals[j][i] = model.row(j)[free_[i]] * ranges[free_[i]].unit;
      const double length = normals.norm(normals[j]);
      if (length == 0) continue;
      normals.set(normals[j], 1 / length, normals[j]);
      shares[0][j] = (targets[j] - model.values[j]) / length;
    }
    for (std::size_t j = 0; j < count; ++j) {
      if (halted()) return false;
      normals.project(normals[j], gram[j]);
    }
    gram.set_diagonal(1 + ridge);
    if (!gram.factor()) return false;
    gram.solve(shares[0]);

    std::size_t kept = 0;
    for (std::size_t i = 0; i < normals.rows(); ++i) {
      const std::size_t k = free_[i];
      double wanted = model.point[k];
      for (std::size_t j = 0; j < count; ++j)
        wanted += shares[0][j] * normals[j][i] * ranges[k].unit;
      if (is_finite(wanted)) model.slide(k, std::clamp(wanted, ranges[k].lower, ranges[k].upper));
      if (model.point[k] == wanted) free_[kept++] = k;
    }
    free_.resize(kept);
    return kept < normals.rows();
  }

  std::vector<std::size_t> free_;
};

}  // namespace evolute::detail
