#pragma once

#include <evolute/algorithms/detail/local_box.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <tuple>

namespace evolute::detail {

/// Estimates the slopes of some functions at a point, from probes that each move one variable. A
/// probe at which a function is undefined is repeated on the other side.
class finite_differences {
 public:
  finite_differences() = default;

  /// Steps are `relative` to the size of each variable. `both_sides` gives central differences.
  /// No step is shorter than `least`, in the axes' units.
  [[gnu::cold]] finite_differences(const local_box& axes, const double* point,
                                   std::size_t functions, double relative, bool both_sides,
                                   double least)
      : slopes_(axes.size(), functions), counts_(slopes_), both_sides_(both_sides) {
    for (std::size_t k = 0; k < axes.size(); ++k) {
      const local_axis& axis = axes[k];
      // A variable near 0 has no size of its own, and one far from 0 may still have a small range.
      const double usual = (std::min)(axis.unit / 20, (std::max)(1.0, 1e-4 * axis.unit));
      const double size = (std::max)(std::abs(point[k]), usual);
      const double step = (std::max)(
          relative * std::sqrt(size) * std::sqrt((std::min)(size, axis.unit)), least * axis.unit);
      const double side =
          axis.upper - point[k] >= (std::min)(step, point[k] - axis.lower) ? step : -step;
      add_probe(axis, k, point[k], side);
      if (both_sides) add_probe(axis, k, point[k], -side);
    }
    first_round_ = probes_.columns();
  }

  [[nodiscard]] std::size_t waiting() const { return probes_.columns() - done_; }
  /// Returns the partial derivatives of the functions, per unit of each variable.
  [[nodiscard]] const small_matrix& slopes() const { return slopes_; }

  /// Moves a copy of the point to the waiting probe `i`.
  void place(std::size_t i, double* point) const {
    point[static_cast<std::size_t>(probes_[done_ + i][0])] = probes_[done_ + i][1];
  }

  /// Takes the functions' values at the first waiting probe, beside those at the point.
  [[gnu::cold]] void take(const local_box& axes, const double* point, const double* there,
                          const double* here) {
    const auto k = static_cast<std::size_t>(probes_[done_][0]);
    const double value = probes_[done_][1];
    bool undefined = false;
    for (std::size_t j = 0; j < slopes_.columns(); ++j) {
      const double slope = (there[j] - here[j]) / ((value - point[k]) / axes[k].unit);
      if (is_finite(slope)) slopes_[j][k] += (slope - slopes_[j][k]) / ++counts_[j][k];
      undefined = undefined || (!is_finite(slope) && is_finite(here[j]));
    }
    if (undefined && !both_sides_ && done_ < first_round_) {
      add_probe(axes[k], k, point[k], point[k] - value);
    }
    ++done_;
  }

  auto fields(auto&... none) {
    return std::tie(slopes_, counts_, probes_, done_, first_round_, both_sides_, none...);
  }

 private:
  [[gnu::cold]] void add_probe(const local_axis& axis, std::size_t k, double from, double step) {
    const double value = axis.snap(from + step);
    if (value != from) {
      probes_.set_columns(probes_.columns() + 1);
      probes_[probes_.columns() - 1][0] = static_cast<double>(k);
      probes_[probes_.columns() - 1][1] = value;
    }
  }

  small_matrix slopes_;
  small_matrix counts_;
  /// Each probe has a column, with the place of its variable and the value that it gives that
  /// variable.
  small_matrix probes_ = small_matrix(2, 0);
  std::size_t done_ = 0;
  std::size_t first_round_ = 0;
  bool both_sides_ = false;
};

}  // namespace evolute::detail
