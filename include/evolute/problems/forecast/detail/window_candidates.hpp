#pragma once

#include <evolute/numerics/detail/dense.hpp>
#include <evolute/numerics/statistics.hpp>
#include <evolute/problems/forecast/detail/window.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

// The bases and the sets of inputs that the automatic model chooses from.
namespace evolute::forecast::detail {

/// Returns a logarithm of the squared error, in which stretches of about 64 points count by their
/// root mean square. One burst does not dominate it, as it would a plain mean.
inline double robust_loss(std::span<const double> errors) {
  std::vector<double> levels((std::max<std::size_t>)(1, (errors.size() + 32) / 64));
  for (std::size_t k = 0; k < levels.size(); ++k) {
    const std::size_t begin = k * errors.size() / levels.size();
    const std::size_t count = (k + 1) * errors.size() / levels.size() - begin;
    levels[k] = std::sqrt(dot(&errors[begin], &errors[begin], count) / static_cast<double>(count));
  }
  return 2 * std::log(evolute::mean(levels) + 1e-7);
}

/// Chooses the best naive forecast: the mean of the last 1, 2, 4, ... values. The training mean is
/// no candidate, since it would not follow a change of level.
inline lag_range choose_base(const history& past) {
  const auto rows =
      std::span(past.known).subspan((std::max<std::size_t>)(1, past.known.size() / 8));
  window trial{.centre = past.spread.mean(), .unit = past.spread.deviation()};

  lag_range best{1, 1};
  double least = infinity;
  for (std::size_t length = 1; length <= 128 && length <= past.values.size() / 8; length *= 2) {
    trial.base = {1, length};
    if (const double value = robust_loss(span_of(trial.targets(past.values, rows)));
        value < least) {
      least = value;
      best = trial.base;
    }
  }
  return best;
}

/// Returns the lag of the highest autocorrelation after it has first turned negative, or 0 if there
/// is none. The series must hold three periods.
inline std::size_t find_period(std::vector<double> values) {
  const double low = quantile(values, 0.01);
  const double high = (std::max)(low, quantile(values, 0.99));
  for (double& value : values) value = std::clamp(value, low, high);
  const double centre = evolute::mean(values);
  for (double& value : values) value -= centre;
  std::size_t period = 0;
  double highest = 0;
  bool turned = false;
  for (std::size_t lag = 1; lag <= values.size() / 3; ++lag) {
    const double product = dot(values.data(), values.data() + lag, values.size() - lag);
    turned = turned || product < 0;
    if (turned && product > highest) {
      highest = product;
      period = lag;
    }
  }
  return period;
}

/// Returns the input that compares the values from `nearest` to `farthest` back with the base. If
/// the base is the last value, the input is their change instead.
inline contrast beyond(lag_range base, std::size_t nearest, std::size_t farthest) {
  if (base.farthest == 1) return {{nearest, nearest}, {farthest + 1, farthest + 1}};
  return {{nearest, farthest}, base};
}

using input_set = std::vector<contrast>;

/// Lists short and long windows, means over doubling spans, and both with the lags of a season.
inline std::vector<input_set> window_shapes(const history& past, lag_range base) {
  const std::size_t size = past.values.size();
  const auto last = [&](std::size_t length) {
    input_set set;
    for (std::size_t lag = 1; lag <= length; ++lag) set.push_back(beyond(base, lag, lag));
    return set;
  };
  std::vector<input_set> sets;
  for (const std::size_t length : {0U, 1U, 2U, 3U, 6U, 12U, 24U}) {
    if (length <= size / 6) sets.push_back(last(length));
  }
  input_set spans = last(size >= 12 ? 2 : 0);
  for (std::size_t farthest = 4; farthest <= 128 && farthest <= size / 6; farthest *= 2) {
    spans.push_back(beyond(base, farthest / 2 + 1, farthest));
    if (farthest == 8 || farthest == 32 || farthest == 128) sets.push_back(spans);
  }
  std::vector<double> changes(size - 1);
  for (std::size_t t = 1; t < size; ++t) changes[t - 1] = past.values[t] - past.values[t - 1];
  std::vector<std::size_t> periods{find_period(past.values), find_period(changes)};
  if (periods[0] == periods[1]) periods.pop_back();
  for (const std::size_t period : periods) {
    if (period < 4) continue;
    input_set season{beyond(base, period, period)};
    for (std::size_t lag = 2 * period; lag <= 3 * period && lag <= size / 4; lag += period)
      season.push_back(beyond(base, lag, lag));
    sets.push_back(season);
    for (const std::size_t lag : {period - 1, period + 1, period + 2})
      season.push_back(beyond(base, lag, lag));
    if (period >= 48) season.push_back(beyond(base, period - period / 24, period + period / 24));
    for (input_set set : {last(3), spans}) {
      for (const contrast& input : season) {
        if (std::ranges::find(set, input) == set.end()) set.push_back(input);
      }
      sets.push_back(set);
    }
  }
  return sets;
}

/// Lists each shape with and without the base's own level, plain and compressed.
inline std::vector<input_set> candidate_windows(const history& past, lag_range base) {
  std::vector<input_set> sets = window_shapes(past, base);
  for (std::size_t k = 0, end = sets.size(); k < end; ++k) {
    sets.push_back(input_set(sets[k]));
    sets.back().push_back({.plus = base});
  }
  for (std::size_t k = 1, end = sets.size(); k < end; ++k) {
    sets.push_back(input_set(sets[k]));
    for (contrast& input : sets.back()) input.compressed = true;
  }
  return sets;
}

}  // namespace evolute::forecast::detail
