#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

namespace evolute::detail {

/// Holds what a variable of a box has beyond its bounds. Algorithms search its *coordinate*: the
/// logarithm on a log scale, else the number of steps or the place among the categories, else the
/// value itself.
struct variable_style {
  bool logarithmic = false;
  /// If positive, the values are `first` plus multiples of this.
  double step = 0;
  double first = 0;
  std::vector<double> categories{};
  bool started = false;
  double start = 0;
  /// Says how far from the start the optimum is expected, or is 0 if that is not known.
  double scale = 0;

  [[nodiscard]] bool is_coded() const { return logarithmic || is_counted(); }
  /// Returns whether the coordinate is a whole number.
  [[nodiscard]] bool is_counted() const {
    return !logarithmic && (step > 0 || !categories.empty());
  }

  /// Returns twice the scale, measured in the coordinate.
  [[nodiscard]] double reach() const {
    if (logarithmic) return 2 * std::log1p(scale / start);
    return 2 * (step > 0 ? scale / step : scale);
  }

  [[nodiscard]] double steps_to(double value) const { return (value - first) / step; }

  /// Returns the value after `count` steps. It is computed in billionths where that is exact, so
  /// that three steps of 0.1 give 0.3.
  [[nodiscard, gnu::cold, gnu::noinline]] double after_steps(double count) const {
    constexpr double parts = 1e9;
    const double from = std::round(first * parts);
    const double stride = std::round(step * parts);
    const bool decimal =
        from / parts == first && stride / parts == step && std::abs(from) + count * stride < 0x1p53;
    return decimal ? (from + count * stride) / parts : first + count * step;
  }

  [[nodiscard, gnu::cold, gnu::noinline]] double coordinate(double value) const {
    if (logarithmic) return std::log(value);
    if (step > 0) return std::round(steps_to(value));
    if (categories.empty()) return value;
    std::size_t nearest = 0;
    for (std::size_t k = 1; k < categories.size(); ++k) {
      if (std::abs(categories[k] - value) < std::abs(categories[nearest] - value)) nearest = k;
    }
    return static_cast<double>(nearest);
  }

  [[nodiscard, gnu::cold, gnu::noinline]] double value(double position) const {
    if (!categories.empty()) return categories[static_cast<std::size_t>(position)];
    const double plain = logarithmic ? std::exp(position) : position;
    if (step <= 0) return plain;
    return after_steps(logarithmic ? std::round(steps_to(plain)) : plain);
  }
};

}  // namespace evolute::detail
