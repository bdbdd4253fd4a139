#pragma once

#include <evolute/problems/forecast/detail/window_candidates.hpp>
#include <evolute/problems/forecast/series.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <span>
#include <vector>

namespace evolute::forecast::detail {

/// A timeline holds the first values of a series, each in the slot that its time gives, so that a
/// gap does not shift the seasons. The slots of a gap hold NaN.
struct timeline {
  /// Earlier slots are not looked at.
  static constexpr std::size_t most_slots = 200'000;

  std::vector<double> slots;
  /// For each slot, and for the end, how many values of the series come before it.
  std::vector<std::size_t> before;
  /// A step lasts this number of seconds. It is 0 if the series has no real times.
  double seconds = 0;

  timeline(const series& data, std::size_t count) {
    require(count >= 1 && count <= data.values.size(), "the number of values",
            "lie in [1, " + to_text(data.values.size()) + "]", count);
    // Times that often stand still are coarser than the values, and cannot place them.
    std::size_t still = 0;
    for (std::size_t k = 1; k < count && data.is_timed(); ++k)
      still += data.instants[k] == data.instants[k - 1] ? 1U : 0U;
    const bool timed = data.is_timed() && 20 * still <= count;
    if (timed && data.style.kind != io::time_kind::number) seconds = data.step;
    // The slots are counted back from the last value.
    std::vector<std::size_t> ages{0};
    for (std::size_t k = count - 1; k > 0; --k) {
      const double steps =
          timed ? std::round((data.instants[k] - data.instants[k - 1]) / data.step) : 1;
      const double age = (std::max)(static_cast<double>(ages.back()) + steps, 0.0);
      if (!(age < most_slots)) break;
      ages.push_back(static_cast<std::size_t>(age));
    }
    while (ages.size() > 1 && std::isnan(data.values[count - ages.size()])) ages.pop_back();
    slots.assign((std::ranges::max)(ages) + 1, std::numeric_limits<double>::quiet_NaN());
    before.assign(slots.size() + 1, 0);
    for (std::size_t back = ages.size(); back-- > 0;) {
      const std::size_t slot = slots.size() - 1 - ages[back];
      slots[slot] = data.values[count - 1 - back];
      before[slot + 1] = count - back;
    }
    before[0] = count - ages.size();
    for (std::size_t slot = 1; slot <= slots.size(); ++slot)
      before[slot] = (std::max)(before[slot], before[slot - 1]);
  }

  /// Returns whether a forecast can start at this slot: a value stands just before it.
  [[nodiscard]] bool is_origin(std::size_t slot) const {
    return slot > 0 && !std::isnan(slots[slot - 1]);
  }
};

/// The lengths of two seasons in steps, or 0 for none. The long one is a multiple of the short one.
struct season_pair {
  std::size_t brief = 0;
  std::size_t extended = 0;

  [[nodiscard]] std::size_t longest() const { return (std::max)(brief, extended); }
  friend bool operator==(const season_pair&, const season_pair&) = default;
};

/// Autocorrelation can miss a period by a step or two. Its multiples tell, as the miss adds up.
inline std::size_t sharpen_period(std::span<const double> values, std::size_t period) {
  const std::size_t multiples = std::clamp<std::size_t>(values.size() / 2 / period, 1, 7);
  std::size_t best = period;
  double least = infinity;
  for (std::size_t trial = period - period / 40; trial <= period + period / 40; ++trial) {
    double sum = 0;
    for (std::size_t t = multiples * (period + period / 40); t < values.size(); ++t) {
      for (std::size_t k = 1; k <= multiples; ++k)
        sum += std::abs(values[t] - values[t - k * trial]);
    }
    if (sum < least) best = trial;
    least = (std::min)(least, sum);
  }
  return best;
}

/// Lists the seasons worth a trial, starting with none: those of the calendar if there are times,
/// and those of the autocorrelation, each alone and with a season seven times as long or as short.
inline std::vector<season_pair> candidate_seasons(const timeline& line) {
  std::vector<season_pair> found{{}};
  const auto add = [&](std::size_t brief, std::size_t extended) {
    const season_pair pair{brief, extended};
    if (brief >= 2 && 2 * pair.longest() <= line.slots.size() &&
        std::ranges::find(found, pair) == found.end())
      found.push_back(pair);
  };
  const auto steps_in = [&](double days) {
    const double steps =
        line.seconds > 0 ? (std::min)(days * io::day_seconds / line.seconds, 1e9) : 0;
    return std::abs(steps - std::round(steps)) < 0.02 * steps
               ? static_cast<std::size_t>(std::llround(steps))
               : 0;
  };
  const std::size_t day = steps_in(1);
  add(day, 0);
  add(day, 7 * day);
  if (day == 1) add(7, 0);
  if (day == 1) add(7, 364);
  if (day == 0) add(steps_in(365.25), 0);
  constexpr std::size_t most_searched = 20'000;
  std::vector<double> values(
      std::ranges::find_if(line.slots, [](double value) { return !std::isnan(value); }),
      line.slots.end());
  if (values.size() < 12) return found;
  values = carried_forward(values);
  values.erase(values.begin(), values.end() - static_cast<std::ptrdiff_t>(
                                                  (std::min)(values.size(), most_searched)));
  std::vector<double> changes;
  for (std::size_t t = 1; t < values.size(); ++t) changes.push_back(values[t] - values[t - 1]);
  // A trend hides a season from the autocorrelation, and noise hides it in the changes.
  std::vector<double> level = values;
  const std::size_t half = values.size() / 2;
  const double trend =
      (evolute::mean(std::span(values).last(half)) - evolute::mean(std::span(values).first(half))) /
      static_cast<double>(half);
  for (std::size_t t = 0; t < level.size(); ++t) level[t] -= trend * static_cast<double>(t);
  for (std::size_t period : {find_period(level), find_period(changes)}) {
    if (period < 2) continue;
    period = sharpen_period(values, period);
    // The calendar has the day already, and its multiples say no more.
    if (day >= 2 && 2 * period > day && 20 * (std::min)(period % day, day - period % day) < day)
      continue;
    add(period, 0);
    add(period, 7 * period);
    if (period % 7 == 0) add(period / 7, period);
    if (day > period && day % period == 0) add(period, day);
  }
  return found;
}

}  // namespace evolute::forecast::detail
