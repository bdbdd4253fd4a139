#pragma once

#include <evolute/io/times.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

// The order and the steps of a series' times.
namespace evolute::forecast::detail {

/// Returns the median of the steps forward, or 0 if there is none.
inline double usual_step(std::span<const double> times) {
  std::vector<double> steps;
  for (std::size_t t = 1; t < times.size(); ++t) {
    if (times[t] > times[t - 1]) steps.push_back(times[t] - times[t - 1]);
  }
  if (steps.empty()) return 0;
  const auto middle = steps.begin() + (std::ssize(steps) - 1) / 2;
  std::nth_element(steps.begin(), middle, steps.end());
  return *middle;
}

/// Counts the steps of the sorted times that are unlike the usual one. Months of unequal length
/// count as alike.
inline std::size_t odd_steps(std::vector<double> times) {
  std::ranges::sort(times);
  const double usual = usual_step(times);
  std::size_t odd = 0;
  for (std::size_t t = 1; t < times.size(); ++t)
    odd += std::abs(times[t] - times[t - 1] - usual) > 0.12 * usual ? 1U : 0U;
  return odd;
}

inline bool is_monotone(std::span<const double> times) {
  return std::ranges::is_sorted(times) || std::is_sorted(times.rbegin(), times.rend());
}

/// Times of day without a date may pass midnight.
inline void unwrap_midnights(std::vector<double>& times) {
  for (std::size_t t = 1; t < times.size(); ++t) {
    times[t] = times[t - 1] + std::remainder(times[t] - times[t - 1], io::day_seconds);
  }
}

struct row_order {
  std::vector<std::size_t> rows{};
  bool reversed = false;
  bool sorted = false;
};

/// Orders the rows oldest first. A local clock that is set back by an hour is no disorder: sorting
/// would shuffle the two hours together.
inline row_order order_by_time(const io::time_reading& reading) {
  const std::vector<double>& times = reading.times;
  row_order order{.rows = std::vector<std::size_t>(times.size())};
  std::iota(order.rows.begin(), order.rows.end(), std::size_t{0});
  std::ptrdiff_t forward = 0;
  for (std::size_t t = 1; t < times.size(); ++t)
    forward += times[t] > times[t - 1] ? 1 : times[t] < times[t - 1] ? -1 : 0;
  order.reversed = forward < 0;
  if (order.reversed) std::ranges::reverse(order.rows);
  const bool local = reading.style.zone.empty() && (reading.style.kind == io::time_kind::date ||
                                                    reading.style.kind == io::time_kind::clock);
  const auto time = [&](std::size_t k) { return times[order.rows[k]]; };
  double set_back = -HUGE_VAL;
  for (std::size_t k = 1; k < times.size() && !order.sorted; ++k) {
    if (time(k) >= time(k - 1)) continue;
    const double step = k > 1 ? time(k - 1) - time(k - 2) : 0;
    constexpr double half_a_year = 180 * io::day_seconds;
    order.sorted = !local || step <= 0 ||
                   std::abs(time(k - 1) + step - 3600 - time(k)) > step / 2 ||
                   time(k) - set_back < half_a_year;
    set_back = time(k);
  }
  if (order.sorted)
    std::ranges::sort(order.rows, {}, [&](std::size_t row) { return std::pair(times[row], row); });
  return order;
}

}  // namespace evolute::forecast::detail
