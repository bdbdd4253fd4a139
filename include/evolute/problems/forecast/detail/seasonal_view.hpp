#pragma once

#include <evolute/problems/forecast/detail/timeline.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

namespace evolute::forecast::detail {

/// Values are modelled on the scale asinh(value / knee), which is logarithmic above the knee. With
/// a knee of 0 they are modelled as they are.
struct value_scale {
  double knee = 0;

  [[nodiscard]] double to(double value) const {
    return knee > 0 ? std::asinh(value / knee) : value;
  }
  [[nodiscard]] double from(double scaled) const {
    return knee > 0 ? knee * std::sinh(std::clamp(scaled, -200.0, 200.0)) : scaled;
  }
  /// Returns how much the value changes for a unit of the scale.
  [[nodiscard]] double slope(double value) const { return knee > 0 ? std::hypot(knee, value) : 1; }
};

/// Gives means over stretches of some values, in constant time.
class running_means {
 public:
  explicit running_means(std::span<const double> values = {})
      : offset_(values.empty() ? 0 : values[0]) {
    for (const double value : values) sums_.push_back(sums_.back() + (value - offset_));
  }

  /// Returns the mean of the `length` values before `end`, or of as many as there are.
  [[nodiscard]] double last(std::size_t end, std::size_t length) const {
    length = std::clamp<std::size_t>(length, 1, end);
    return offset_ + (sums_[end] - sums_[end - length]) / static_cast<double>(length);
  }

 private:
  double offset_;
  std::vector<double> sums_{0};
};

/// Computes the inputs of the regressions for each horizon. A profile says what each slot is
/// expected to hold, from the same slot in earlier seasons; the inputs say how the recent values,
/// and those one and two seasons before the target, departed from it. Nothing depends on a slot at
/// or after the origin.
///
/// Saved models hold the factors of these inputs, so a change here needs a new model format.
class seasonal_view {
 public:
  static constexpr std::size_t input_count = 24;
  using inputs = std::array<double, input_count>;

  seasonal_view(std::span<const double> slots, season_pair seasons, value_scale scale)
      : brief_(seasons.brief), period_(seasons.longest()), reach_(seasons.brief / smoothing) {
    fill(slots, scale);
    levels_ = running_means(values_);
    smooth_ = values_;
    for (std::size_t t = 0; t < values_.size(); ++t) {
      const std::size_t end = (std::min)(t + reach_ + 1, values_.size());
      smooth_[t] = levels_.last(end, end - t + reach_);
    }
    std::vector<double> residuals = values_;
    for (std::size_t t = 0; period_ > 0 && t < values_.size() + period_; ++t) {
      const std::size_t lag = t >= period_ ? period_ : brief_;
      profile_.push_back(t >= brief_ ? median_before(smooth_, t, lag)
                                     : values_[(std::min)(t, values_.size() - 1)]);
      if (t < values_.size()) residuals[t] -= profile_[t];
    }
    residuals_ = running_means(residuals);
    std::vector<double> changes(values_.size());
    for (std::size_t t = 1; t < values_.size(); ++t) {
      const auto over = [&](std::size_t lag) {
        return std::abs(values_[t] - values_[lag > 0 && t >= lag ? t - lag : t - 1]);
      };
      changes[t] = (std::min)(over(brief_), over(period_));
    }
    changes_ = running_means(changes);
  }

  /// Returns the unrest, or volatility, of the series before `origin`: the mean size of its recent
  /// changes, each over the step or the season that changes least. Errors are measured against
  /// this.
  [[nodiscard]] double unrest(std::size_t origin) const {
    return changes_.last(origin, (std::max)(brief_ * 2 / 3, calm_span));
  }

  /// Returns the earliest origin at which the inputs have a whole season behind them.
  [[nodiscard]] std::size_t first_origin() const {
    return (std::max<std::size_t>)(period_ + brief_ / 2, 2);
  }

  /// Sets the inputs for the value `ahead` steps after the last before `origin`, and returns the
  /// naive forecast that they correct.
  double at(std::size_t origin, std::size_t ahead, inputs& row) const {
    row.fill(0);
    const bool seasonal = period_ > 0 && origin > period_ + reach_;
    const running_means& recent = seasonal ? residuals_ : levels_;
    const double level = recent.last(origin, seasonal ? brief_ : plain_span);
    std::size_t next = 0;
    row[next++] = 1;
    for (const std::size_t span : spans) row[next++] = recent.last(origin, span) - level;
    if (!seasonal) return level;
    const std::size_t target = origin + ahead - 1;
    // The latest slot of the target's phase whose neighbourhood is known.
    const auto latest = [&](std::size_t period) {
      return target - (ahead + reach_ + period - 1) / period * period;
    };
    const auto earlier = [](std::size_t slot, std::size_t period) {
      return slot >= period ? slot - period : slot;
    };
    const std::size_t day = latest(brief_);
    const std::size_t week = latest(period_);
    const double expected = profile_[week + period_];
    const auto departure = [&](std::size_t slot) { return smooth_[slot] - profile_[slot] - level; };
    row[next++] = level;
    row[next++] = smooth_[day] - expected - level;
    row[next++] = recent.last(origin, period_ > brief_ ? period_ : 3 * brief_) - level;
    row[next++] = departure(day);
    row[next++] = departure(earlier(day, brief_));
    row[next++] = smooth_[week] - expected;
    row[next++] = smooth_[earlier(week, period_)] - expected;
    row[next++] = mean_before(week) - expected;
    row[next++] =
        median_before(values_, day + brief_, brief_) - median_before(smooth_, day + brief_, brief_);
    row[next++] = values_[week] - smooth_[week];
    row[next++] = values_[day] - smooth_[day];
    row[next++] = expected + level - levels_.last(origin, brief_);
    add_analogues(origin, target - day, day, expected, level, std::span(row).subspan(next));
    return expected + level;
  }

 private:
  /// A profile is smoothed over this share of the short season to either side: half an hour of a
  /// day.
  static constexpr std::size_t smoothing = 48;
  /// More seasons give a steadier profile, and fewer follow a change sooner.
  static constexpr std::size_t seasons_kept = 7;
  /// The larger this is, the faster a day's weight falls as its profile differs from the target's.
  static constexpr double profile_sharpness = 5;
  /// The larger this is, the faster a day's weight falls as the day before it differs from the last
  /// day.
  static constexpr double day_sharpness = 6;
  /// A day has this share of the weight of the day after it: the first share when days count by
  /// profile alone, and the second when they count by both measures.
  static constexpr std::array fading{0.4, 0.9};
  /// Unrest is measured over two thirds of the short season, and over at least `calm_span` slots.
  static constexpr std::size_t calm_span = 100;
  static constexpr std::size_t analogue_days = 28;
  /// Two days are compared by their means over this number of parts.
  static constexpr std::size_t compared_slots = 8;
  /// Without seasons, the naive forecast is the mean of this number of values.
  static constexpr std::size_t plain_span = 8;
  static constexpr std::array<std::size_t, 7> spans{1, 2, 4, 12, 36, 128, 1024};

  /// Friday says more about Monday than Sunday does, and one holiday more about the next than a
  /// working day does. So the earlier days count by how like the target's their profile is, and by
  /// how like the last day the day before them was. They give means of their values and of their
  /// departures.
  void add_analogues(std::size_t origin, std::size_t lag, std::size_t latest, double expected,
                     double level, std::span<double> row) const {
    const std::size_t days =
        (std::min)(analogue_days, origin > lag + brief_ ? (origin - lag) / brief_ : 0);
    const std::size_t stride = (brief_ + compared_slots - 1) / compared_slots;
    std::array<double, analogue_days> unlike{};
    std::array<double, analogue_days> apart{};
    double usual_unlike = 1e-300;
    double usual_apart = 1e-300;
    for (std::size_t k = 0; k < days; ++k) {
      const std::size_t back = lag + k * brief_;
      for (std::size_t age = 0; age + stride <= brief_; age += stride) {
        apart[k] += std::abs(levels_.last(origin - age, stride) -
                             levels_.last(origin - age - back, stride));
      }
      unlike[k] = std::abs(profile_[latest - k * brief_] - expected);
      usual_unlike += unlike[k] / static_cast<double>(days);
      usual_apart += apart[k] / static_cast<double>(days);
    }
    for (std::size_t way = 0; way < 2; ++way) {
      double total = 1e-300;
      double weight = 1;
      for (std::size_t k = 0; k < days; ++k, weight *= fading[way]) {
        const std::size_t slot = latest - k * brief_;
        const double share =
            weight * std::exp(-profile_sharpness * unlike[k] / usual_unlike -
                              (way == 0 ? 0 : day_sharpness * apart[k] / usual_apart));
        row[2 * way] += share * (smooth_[slot] - profile_[slot] - level);
        row[2 * way + 1] += share * (smooth_[slot] - expected - level);
        total += share;
      }
      row[2 * way] /= total;
      row[2 * way + 1] /= total;
    }
  }

  /// A missing value is the one a season before, or else the one before it.
  void fill(std::span<const double> slots, value_scale scale) {
    const auto first = std::ranges::find_if(slots, [](double value) { return !std::isnan(value); });
    for (std::size_t t = 0, last_known = 0; t < slots.size(); ++t) {
      const std::size_t lag = period_ > 0 && t > period_ ? period_
                              : brief_ > 0 && t > brief_ ? brief_
                                                         : 1;
      if (!std::isnan(slots[t])) last_known = t;
      const bool is_brief = t - last_known <= reach_ + 1 && brief_ > 24;
      values_.push_back(!std::isnan(slots[t])  ? scale.to(slots[t])
                        : t > 0                ? values_[t - (is_brief ? 1 : lag)]
                        : first == slots.end() ? 0
                                               : scale.to(*first));
    }
  }

  static double median_before(const std::vector<double>& values, std::size_t slot,
                              std::size_t lag) {
    std::array<double, seasons_kept> sorted{};
    std::size_t count = 0;
    for (; count < seasons_kept && slot >= lag; ++count) {
      slot -= lag;
      const double value = values[(std::min)(slot, values.size() - 1)];
      std::size_t place = count;
      for (; place > 0 && sorted[place - 1] > value; --place) sorted[place] = sorted[place - 1];
      sorted[place] = value;
    }
    return (sorted[(count - 1) / 2] + sorted[count / 2]) / 2;
  }

  [[nodiscard]] double mean_before(std::size_t latest) const {
    const std::size_t count = (std::min)(latest / period_ + 1, 2 * seasons_kept);
    double sum = 0;
    for (std::size_t k = 0; k < count; ++k) sum += smooth_[latest - k * period_];
    return sum / static_cast<double>(count);
  }

  std::size_t brief_;
  std::size_t period_;
  std::size_t reach_;
  std::vector<double> values_;
  std::vector<double> smooth_;
  std::vector<double> profile_;
  running_means levels_;
  running_means residuals_;
  running_means changes_;
};

}  // namespace evolute::forecast::detail
