#pragma once

#include <evolute/io/strings.hpp>

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

// Times serve only to find gaps and to check the order of the rows.
namespace evolute::forecast::detail {

/// The numbers in a time such as "2014-04-10T00:04:00+02:00", "19/11/04 9:30 PM" or "3 Jan 2005".
struct time_fields {
  std::vector<int> date{};
  /// From 1, where it is given by name.
  int named_month = 0;
  bool year_first = false;
  /// Since midnight, in UTC if there is an offset.
  std::optional<double> seconds{};
};

/// Takes the digits at the front of `text`.
inline int take_digits(std::string_view& text) {
  int value = 0;
  for (; !text.empty() && io::detail::is_digit(text[0]); text.remove_prefix(1)) {
    value = (std::min)(10 * value + (text[0] - '0'), 100'000'000);
  }
  return value;
}

/// What follows the hour: ":MM", ":SS.fff", "pm" and "+HH:MM".
inline double clock_seconds(int hour, std::string_view rest) {
  double seconds = 0;
  for (double unit = 60; unit >= 1 && rest.starts_with(':'); unit /= 60) {
    rest.remove_prefix(1);
    seconds += unit * take_digits(rest);
  }
  if (rest.starts_with('.') || rest.starts_with(',')) {
    rest.remove_prefix(1);
    for (double unit = 0.1; !rest.empty() && io::detail::is_digit(rest[0]);
         unit /= 10, rest.remove_prefix(1)) {
      seconds += unit * (rest[0] - '0');
    }
  }
  rest = io::trim(rest);
  if (rest.starts_with("am") || rest.starts_with("pm"))
    hour = hour % 12 + (rest[0] == 'p' ? 12 : 0);
  if (rest.starts_with('+') || rest.starts_with('-')) {
    const double sign = rest[0] == '+' ? -60 : 60;
    rest.remove_prefix(1);
    const int first = take_digits(rest);
    rest.remove_prefix(rest.starts_with(':') ? 1 : 0);
    const int minutes =
        first > 24 ? first / 100 * 60 + first % 100 : first * 60 + take_digits(rest);
    seconds += sign * minutes;
  }
  return seconds + 3600.0 * hour;
}

inline time_fields split_time(std::string_view spelled) {
  constexpr std::array<std::string_view, 12> months{"jan", "feb", "mar", "apr", "may", "jun",
                                                    "jul", "aug", "sep", "oct", "nov", "dec"};
  const std::string lower = io::lower_case(spelled);
  time_fields fields;
  for (std::string_view text = lower; !text.empty() && !fields.seconds;) {
    const std::size_t before = text.size();
    const int number = take_digits(text);
    if (text.size() == before) {
      const auto month = std::ranges::find(months, text.substr(0, 3)) - months.begin();
      if (month < 12) fields.named_month = static_cast<int>(month) + 1;
      text.remove_prefix(1);
    } else if (text.starts_with(':')) {
      fields.seconds = clock_seconds(number, text);
    } else {
      fields.year_first = fields.year_first || (fields.date.empty() && before - text.size() == 4);
      fields.date.push_back(number);
    }
  }
  return fields;
}

/// Seconds from some origin, or nothing if the fields are no time.
inline std::optional<double> time_in_seconds(time_fields fields, bool day_first) {
  std::vector<int>& date = fields.date;
  if (date.empty() && fields.named_month == 0) return fields.seconds;
  if (date.empty()) return std::nullopt;
  if (!fields.year_first) std::rotate(date.begin(), date.end() - 1, date.end());
  if (fields.named_month > 0) {
    date.insert(date.begin() + 1, fields.named_month);
  } else if (!fields.year_first && day_first && date.size() == 3) {
    std::swap(date[1], date[2]);
  }
  if (date.size() == 2) date.push_back(1);
  if (date.size() != 3 || date[0] > 9999 || date[1] > 12 || date[2] > 31) return std::nullopt;
  const int century = date[0] >= 100 ? 0 : date[0] >= 69 ? 1900 : 2000;
  const auto day = std::chrono::year(century + date[0]) / date[1] / date[2];
  if (!day.ok()) return std::nullopt;
  return 86400 * static_cast<double>(std::chrono::sys_days(day).time_since_epoch().count()) +
         fields.seconds.value_or(0);
}

inline std::vector<double> steps_between(std::span<const double> times) {
  std::vector<double> steps;
  for (std::size_t t = 1; t < times.size(); ++t) steps.push_back(times[t] - times[t - 1]);
  return steps;
}

/// From each time to the next, or nothing if one cannot be read. Where 01/02/2024 can be read both
/// ways, the way with less travel in time wins. A clock without a date may pass midnight.
inline std::optional<std::vector<double>> time_steps(std::span<const std::string> spelled) {
  std::optional<std::vector<double>> best;
  double shortest = 0;
  for (const bool day_first : {true, false}) {
    std::vector<double> times;
    bool dated = false;
    for (const std::string& text : spelled) {
      const time_fields fields = split_time(text);
      const auto seconds = time_in_seconds(fields, day_first);
      if (!seconds) break;
      dated = dated || !fields.date.empty();
      times.push_back(*seconds);
    }
    if (times.size() < spelled.size()) continue;
    std::vector<double> steps = steps_between(times);
    double travel = 0;
    for (double& step : steps) {
      if (!dated) step = std::remainder(step, 86400);
      travel += std::abs(step);
    }
    if (!best || travel < shortest) {
      best = std::move(steps);
      shortest = travel;
    }
  }
  return best;
}

}  // namespace evolute::forecast::detail
