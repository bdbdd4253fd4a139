#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <numbers>
#include <numeric>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

namespace evolute {

/// Holds the outcome of a two-sided test of two samples.
struct test_result {
  double statistic = 0;
  double p_value = 1;
};

namespace detail {

inline void require_sample(const char* name, std::span<const double> values, std::size_t least) {
  if (values.size() < least) {
    throw std::invalid_argument(std::string(name) + ": a sample needs at least " +
                                std::to_string(least) + " values, got " +
                                std::to_string(values.size()));
  }
}

inline bool has_nan(std::span<const double> values) {
  return std::any_of(values.begin(), values.end(), [](double v) { return std::isnan(v); });
}

/// Computes log Gamma(x) by Stirling's series, for x > 0. std::lgamma writes a global, so threads
/// cannot share it.
inline double log_gamma(double x) {
  double product = 1;
  while (x < 20) product *= x++;
  const double r = 1 / (x * x);
  const double series = (1.0 / 12 - r * (1.0 / 360 - r * (1.0 / 1260 - r / 1680))) / x;
  return (x - 0.5) * std::log(x) - x + 0.5 * std::log(2 * std::numbers::pi) + series -
         std::log(product);
}

/// Computes the regularised incomplete beta function I_x(a, b), by its continued fraction (DLMF
/// 8.17.22).
inline double incomplete_beta(double a, double b, double x) {
  if (x <= 0) return 0;
  if (x > (a + 1) / (a + b + 2)) return 1 - incomplete_beta(b, a, 1 - x);
  const int depth = 100 + static_cast<int>(4 * std::sqrt(a + b));
  double tail = 1;
  for (int m = depth; m >= 0; --m) {
    tail = 1 - (a + m) * (a + b + m) * x / ((a + 2 * m) * (a + 2 * m + 1)) / tail;
    if (m > 0) tail = 1 + m * (b - m) * x / ((a + 2 * m - 1) * (a + 2 * m)) / tail;
  }
  const double log_beta = log_gamma(a) + log_gamma(b) - log_gamma(a + b);
  return std::exp(a * std::log(x) + b * std::log1p(-x) - log_beta) / (a * tail);
}

/// Returns P(U <= u) for untied samples of m and n values. The counts of U are the coefficients of
/// the Gaussian binomial, the product over i <= m of (1 - q^(n+i)) / (1 - q^i).
inline double mann_whitney_tail(std::size_t m, std::size_t n, std::size_t u) {
  std::vector<double> counts(u + 1);
  counts[0] = 1;
  double total = 1;
  for (std::size_t i = 1; i <= m; ++i) {
    for (std::size_t k = u; k >= n + i; --k) counts[k] -= counts[k - n - i];
    for (std::size_t k = i; k <= u; ++k) counts[k] += counts[k - i];
    total *= static_cast<double>(n + i) / static_cast<double>(i);
  }
  return std::accumulate(counts.begin(), counts.end(), 0.0) / total;
}

}  // namespace detail

/// Throws std::invalid_argument for an empty sample, as do the functions below.
inline double mean(std::span<const double> values) {
  detail::require_sample("mean", values, 1);
  return std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size());
}

/// Returns the sample variance, with the divisor n - 1, or 0 for one value.
inline double variance(std::span<const double> values) {
  detail::require_sample("variance", values, 1);
  const auto is_first = [&](double value) { return value == values[0]; };
  if (std::all_of(values.begin(), values.end(), is_first)) return 0;
  const double centre = mean(values);
  double sum = 0;
  for (const double value : values) sum += (value - centre) * (value - centre);
  return sum / static_cast<double>(values.size() - 1);
}

/// Returns the square root of the sample variance, whose divisor is n - 1.
inline double standard_deviation(std::span<const double> values) {
  return std::sqrt(variance(values));
}

/// Returns the value below which a `share` in [0, 1] of the sample lies, interpolated linearly. It
/// is NaN if any value is.
inline double quantile(std::span<const double> values, double share) {
  detail::require_sample("quantile", values, 1);
  if (!(share >= 0 && share <= 1)) {
    throw std::invalid_argument("quantile: share must be in [0, 1], got " + std::to_string(share));
  }
  if (detail::has_nan(values)) return std::numeric_limits<double>::quiet_NaN();
  std::vector<double> sorted(values.begin(), values.end());
  std::sort(sorted.begin(), sorted.end());
  const double position = share * static_cast<double>(sorted.size() - 1);
  const auto below = static_cast<std::size_t>(position);
  const double weight = position - static_cast<double>(below);
  return weight == 0 ? sorted[below] : (1 - weight) * sorted[below] + weight * sorted[below + 1];
}

/// Returns the middle value, or the mean of the two middle ones. It is NaN if any value is.
inline double median(std::span<const double> values) { return quantile(values, 0.5); }

/// Returns the ranks from 1, with the lowest value first and NaN last. Equal values share their
/// mean rank.
inline std::vector<double> ranks(std::span<const double> values) {
  const auto before = [&](std::size_t i, std::size_t j) {
    return values[i] < values[j] || (!std::isnan(values[i]) && std::isnan(values[j]));
  };
  std::vector<std::size_t> order(values.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::sort(order.begin(), order.end(), before);
  std::vector<double> result(values.size());
  for (std::size_t first = 0, last = 0; first < order.size(); first = last) {
    while (last < order.size() && !before(order[first], order[last])) ++last;
    for (std::size_t k = first; k < last; ++k) {
      result[order[k]] = static_cast<double>(first + last + 1) / 2;
    }
  }
  return result;
}

/// Performs Welch's t test for equal means; each sample needs two values. The statistic is negative
/// if `a` has the lower mean. Two constant samples give p = 1 if they are equal and p = 0 if not.
inline test_result welch_test(std::span<const double> a, std::span<const double> b) {
  detail::require_sample("welch_test", a, 2);
  detail::require_sample("welch_test", b, 2);
  const auto size_a = static_cast<double>(a.size());
  const auto size_b = static_cast<double>(b.size());
  const double error_a = variance(a) / size_a;
  const double error = error_a + variance(b) / size_b;
  if (error == 0) {
    if (a[0] == b[0]) return {};
    return {std::copysign(std::numeric_limits<double>::infinity(), a[0] - b[0]), 0};
  }
  const double t = (mean(a) - mean(b)) / std::sqrt(error);
  if (std::isnan(t)) return {t, t};
  const double share = error_a / error;
  const double freedom =
      1 / (share * share / (size_a - 1) + (1 - share) * (1 - share) / (size_b - 1));
  return {t, detail::incomplete_beta(freedom / 2, 0.5, freedom / (freedom + t * t))};
}

/// Performs the Mann-Whitney test; the statistic is U of `a`. The p value is exact if nothing is
/// tied and a sample has at most 8 values; otherwise it is the normal approximation, corrected for
/// ties and continuity.
inline test_result mann_whitney_test(std::span<const double> a, std::span<const double> b) {
  detail::require_sample("mann_whitney_test", a, 1);
  detail::require_sample("mann_whitney_test", b, 1);
  std::vector<double> pooled(a.begin(), a.end());
  pooled.insert(pooled.end(), b.begin(), b.end());
  std::vector<double> rank = ranks(pooled);
  const auto m = static_cast<double>(a.size());
  const auto n = static_cast<double>(b.size());
  const double u =
      std::accumulate(rank.begin(), rank.begin() + std::ssize(a), 0.0) - m * (m + 1) / 2;
  const double smaller = (std::min)(u, m * n - u);

  const double rank_variance = variance(rank);  // Ties lower it.
  if (rank_variance == 0) return {u, 1};
  std::sort(rank.begin(), rank.end());
  const bool tied = std::adjacent_find(rank.begin(), rank.end()) != rank.end();
  const std::size_t fewer = (std::min)(a.size(), b.size());
  if (!tied && fewer <= 8) {
    const double tail =
        detail::mann_whitney_tail(fewer, pooled.size() - fewer, static_cast<std::size_t>(smaller));
    return {u, (std::min)(1.0, 2 * tail)};
  }
  const double z = (m * n / 2 - smaller - 0.5) / std::sqrt(m * n / (m + n) * rank_variance);
  return {u, (std::min)(1.0, std::erfc(z / std::numbers::sqrt2))};
}

}  // namespace evolute
