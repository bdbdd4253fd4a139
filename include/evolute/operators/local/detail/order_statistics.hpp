#pragma once

#include <evolute/core/score.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <tuple>

namespace evolute::detail {

/// The `Size` lowest of the values that have been added, in rising order.
template <std::size_t Size>
class lowest_values {
 public:
  lowest_values() { clear(); }

  void clear() { values_.fill(infinity); }
  /// Returns what a value must be below to be kept.
  [[nodiscard]] double limit() const { return values_.back(); }

  void add(double value) {
    if (!(value < limit())) return;
    std::size_t place = Size - 1;
    for (; place > 0 && values_[place - 1] > value; --place) values_[place] = values_[place - 1];
    values_[place] = value;
  }

  [[nodiscard]] std::span<const double> values() const {
    return {values_.begin(), std::ranges::find(values_, infinity)};
  }

  auto fields() { return std::tie(values_); }

 private:
  std::array<double, Size> values_{};
};

/// The median of the last `Size` values that have been added.
template <std::size_t Size>
class recent_median {
 public:
  void add(double value) { values_[count_++ % Size] = value; }
  [[nodiscard]] bool full() const { return count_ >= Size; }

  /// Returns `fallback` if there is no value.
  [[nodiscard]] double median(double fallback) const {
    const std::size_t count = (std::min)(count_, Size);
    lowest_values<(Size / 2) + 1> lower;
    for (std::size_t k = 0; k < count; ++k) lower.add(values_[k]);
    return count > 0 ? lower.values()[(count - 1) / 2] : fallback;
  }

  auto fields() { return std::tie(values_, count_); }

 private:
  std::array<double, Size> values_{};
  std::size_t count_ = 0;
};

}  // namespace evolute::detail
