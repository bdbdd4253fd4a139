#pragma once

#include <evolute/core/error.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

namespace evolute::forecast::detail {

using namespace evolute::detail;

/// Returns the values, with each NaN replaced by the one before it.
inline std::vector<double> carried_forward(std::span<const double> values) {
  require_at_least("the number of values", values.size(), 1);
  std::vector<double> filled(values.begin(), values.end());
  for (std::size_t t = 0; t < filled.size(); ++t) {
    if (t > 0 && std::isnan(filled[t])) filled[t] = filled[t - 1];
    if (!(std::abs(filled[t]) <= 1e100)) {
      throw setting_error("values[" + to_text(t) + "]", "be a number within 1e100 of 0", filled[t]);
    }
  }
  return filled;
}

/// Keeps the mean and the standard deviation of the numbers that were added.
class moments {
 public:
  void add(double value) {
    const double offset = value - mean_;
    mean_ += offset / ++count_;
    squares_ += offset * (value - mean_);
  }
  [[nodiscard]] double mean() const { return mean_; }
  [[nodiscard]] double deviation() const { return count_ > 0 ? std::sqrt(squares_ / count_) : 0; }

 private:
  double count_ = 0;
  double mean_ = 0;
  double squares_ = 0;
};

/// A history is the part of a series that a model is fitted to.
struct history {
  std::vector<double> values;
  /// The values at these positions were given, and may serve as targets.
  std::vector<std::size_t> known;
  moments spread;

  explicit history(std::span<const double> given) : values(carried_forward(given)) {
    for (std::size_t t = 0; t < given.size(); ++t) {
      if (std::isnan(given[t])) continue;
      known.push_back(t);
      spread.add(given[t]);
    }
  }

  [[nodiscard]] std::span<const std::size_t> known_from(std::size_t first) const {
    return {std::lower_bound(known.begin(), known.end(), first), known.end()};
  }
};

}  // namespace evolute::forecast::detail
