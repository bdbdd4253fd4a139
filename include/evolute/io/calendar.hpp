#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include <evolute/io/number.hpp>
#include <evolute/io/table_settings.hpp>

// Times are seconds since the start of 1970 in the Gregorian calendar, without leap seconds.

namespace evolute::io {

/// The length of a day.
inline constexpr double day_seconds = 86'400;

/// A day of the calendar.
struct civil_date {
  int year = 1970;
  int month = 1;
  int day = 1;
};

/// Returns the start of a day. A month or a day past the end runs on into the next.
constexpr double seconds_of(civil_date date) {
  // Counted from March, a year ends with its leap day and its months follow a line.
  const std::int64_t months = 12 * (std::int64_t{date.year} + 400) + date.month - 3;
  const std::int64_t years = months / 12;
  const std::int64_t days = 365 * years + years / 4 - years / 100 + years / 400 +
                            (153 * (months % 12) + 2) / 5 + date.day;
  constexpr std::int64_t first_of_1970 = 865'566;
  return day_seconds * static_cast<double>(days - first_of_1970);
}

/// Returns the day that holds a time, which is kept within the years 1 to 9999.
inline civil_date date_of(double seconds) {
  seconds = std::clamp(seconds, seconds_of({1, 1, 1}), seconds_of({9999, 12, 31}));
  civil_date date{.year = 1971 + static_cast<int>(seconds / (365.2425 * day_seconds))};
  while (seconds_of(date) > seconds) --date.year;
  while (seconds_of({date.year, date.month + 1, 1}) <= seconds) ++date.month;
  date.day += static_cast<int>((seconds - seconds_of(date)) / day_seconds);
  return date;
}

/// Says what kind of times a file has.
enum class time_kind : std::uint8_t {
  number,  ///< plain numbers of no known unit
  epoch,   ///< numbers that count from 1970
  clock,   ///< times of day; the hours run on past 24
  month,   ///< months of years
  date,    ///< dates, with or without a time of day
};

/// Says how a file spells its times, so that answers can be written in the same terms. Dates with
/// names of months are answered as in ISO 8601.
struct time_style {
  time_kind kind = time_kind::number;
  date_order order = date_order::year_first;
  char date_mark = '-';   ///< between the numbers of a date; 0 for none
  char clock_mark = ' ';  ///< between the date and the time of day
  bool short_year = false;
  bool has_clock = false;
  bool has_seconds = false;
  /// For epoch times, this number of the file's units make a second.
  double per_second = 1;
  /// The seconds by which the zone is ahead of UTC, and its spelling.
  double offset = 0;
  std::string zone{};

  /// Writes a time. The time of day and the seconds appear where the file has them or they are not
  /// 0.
  [[nodiscard, gnu::cold]] std::string format(double time) const {
    if (kind == time_kind::number || kind == time_kind::epoch)
      return plain_number(time * per_second);
    const double local = std::round(std::clamp(time + offset, -6e10, 2.5e11) * 1000) / 1000;
    if (kind == time_kind::clock) return clock_text((std::max)(local, 0.0));
    const civil_date date = date_of(local);
    const std::string mark(date_mark == 0 ? 0 : 1, date_mark);
    const std::string year = short_year ? padded(date.year % 100, 2) : padded(date.year, 4);
    const std::string month = padded(date.month, 2);
    const std::string day = padded(date.day, 2);
    if (kind == time_kind::month) return year + mark + month;
    const std::string text = order == date_order::day_first     ? day + mark + month + mark + year
                             : order == date_order::month_first ? month + mark + day + mark + year
                                                                : year + mark + month + mark + day;
    const double of_day = local - seconds_of(date);
    return has_clock || of_day != 0 ? text + clock_mark + clock_text(of_day) + zone : text;
  }

 private:
  static std::string padded(std::int64_t value, std::size_t digits) {
    const std::string text = std::to_string(value);
    return std::string(digits - (std::min)(digits, text.size()), '0') + text;
  }

  [[nodiscard]] std::string clock_text(double seconds) const {
    const std::int64_t ms = std::llround(seconds * 1000);
    std::string text = padded(ms / 3'600'000, 2) + ':' + padded(ms / 60'000 % 60, 2);
    if (has_seconds || ms % 60'000 != 0) text += ':' + padded(ms / 1000 % 60, 2);
    return ms % 1000 == 0 ? text : text + '.' + padded(ms % 1000, 3);
  }
};

/// A mark on an axis.
struct axis_mark {
  double at = 0;
  std::string label{};
};

/// Returns at most seven round times from `low` to `high`, for an axis in a style that is not
/// `number`.
[[gnu::cold]] inline std::vector<axis_mark> time_marks(double low, double high, time_style style) {
  if (style.kind == time_kind::epoch) style = {.kind = time_kind::date};
  constexpr double most = 6;
  constexpr std::array<double, 17> steps{1,      5,       15,      60,      300,      900,
                                         1800,   3600,    7200,    10'800,  21'600,   43'200,
                                         86'400, 172'800, 345'600, 604'800, 1'209'600};
  const auto step = std::lower_bound(steps.begin(), steps.end(), (high - low) / most);
  style.zone.clear();
  style.clock_mark = ' ';
  style.has_seconds = false;
  style.has_clock = step != steps.end() && *step < day_seconds;
  std::vector<axis_mark> marks;
  const auto add = [&](double local) {
    const double time = local - style.offset;
    if (time >= low && time <= high) marks.push_back({time, style.format(time)});
  };
  const int months =
      static_cast<int>((std::min)((high - low) / (30 * day_seconds) / most, 1e5)) + 1;
  const int stride = months <= 3 ? months : months <= 6 ? 6 : (months + 11) / 12 * 12;
  const civil_date first = date_of(low + style.offset);
  for (int k = 0; k <= most + 1; ++k) {
    add(step != steps.end()
            ? (std::ceil((low + style.offset) / *step) + k) * *step
            : seconds_of({first.year, (first.month - 1) / stride * stride + 1 + k * stride, 1}));
  }
  return marks;
}

}  // namespace evolute::io
