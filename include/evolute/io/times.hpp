#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include <evolute/io/calendar.hpp>
#include <evolute/io/detail/time_fields.hpp>
#include <evolute/io/number.hpp>
#include <evolute/io/units.hpp>

// The one reader of dates, clock times and durations.

namespace evolute::io {

/// One way to read some times.
struct time_reading {
  /// The times are seconds since 1970, or since midnight for clock times; for time_kind::number
  /// they are the numbers.
  std::vector<double> times{};
  time_style style{};
};

/// Holds all ways to read some times.
struct time_readings {
  /// There are two where "01/02/2024" may be 1 February, which comes first, or 2 January.
  std::vector<time_reading> ways{};
  /// If there is no way to read the texts, this is the position of the one at fault.
  std::size_t fault = 0;
};

namespace detail {

/// Returns whether digits alone spell a date of our era: 20250130, or that with a time of day
/// behind it.
inline bool is_compact_date(std::string_view text) {
  if (text.size() != 8 && text.size() != 10 && text.size() != 12 && text.size() != 14) return false;
  if (!std::all_of(text.begin(), text.end(), is_digit) || text < "19" || text >= "2101")
    return false;
  const auto fields = split_time(text);
  return fields && time_in_seconds(*fields, date_order::year_first);
}

/// Turns numbers that all spell months, as 202501 does, into times.
inline void read_compact_months(time_reading& numbers) {
  const auto is_month = [](double value) {
    return value > 190'000 && value < 210'100 && value == std::floor(value) &&
           std::fmod(value - 1, 100) < 12;
  };
  if (!std::all_of(numbers.times.begin(), numbers.times.end(), is_month)) return;
  for (double& time : numbers.times)
    time = seconds_of({static_cast<int>(time) / 100, static_cast<int>(time) % 100, 1});
  numbers.style = {.kind = time_kind::month, .date_mark = 0};
}

/// Returns how many units make a second if all numbers are times from 1995 to 2100, counted from
/// 1970 in seconds or thousandths of them; else 0.
inline double epoch_scale(std::span<const double> numbers) {
  const auto [low, high] = std::minmax_element(numbers.begin(), numbers.end());
  for (const double scale : {1.0, 1e3, 1e6, 1e9}) {
    if (*low >= scale * seconds_of({1995, 1, 1}) && *high <= scale * seconds_of({2100, 1, 1}))
      return scale;
  }
  return 0;
}

inline time_style style_of(const time_fields& fields, date_order order) {
  const bool is_month =
      fields.week == 0 && fields.numbers + (fields.named_month > 0 ? 1U : 0U) == 2;
  time_style style{.kind = !fields.has_date() ? time_kind::clock
                           : is_month         ? time_kind::month
                                              : time_kind::date,
                   .clock_mark = fields.clock_mark,
                   .offset = fields.offset};
  if (fields.numbers == 3) {
    style.date_mark = fields.date_mark;
    style.order = fields.year_first ? date_order::year_first : order;
    style.short_year = fields.date[style.order == date_order::year_first ? 0 : 2] < 100;
  }
  if (fields.has_zone) {
    style.zone = fields.offset == 0
                     ? "Z"
                     : (fields.offset > 0 ? "+" : "-") +
                           time_style{.kind = time_kind::clock}.format(std::abs(fields.offset));
  }
  return style;
}

/// Stops at the first text that is no time of the first one's kind.
template <class TextAt>
time_reading read_in_order(std::size_t count, const TextAt& text_at, date_order order,
                           bool& order_matters) {
  time_reading reading;
  reading.times.reserve(count);
  std::optional<time_fields> latest;
  double latest_time = 0;
  bool has_clock = false;
  bool has_seconds = false;
  for (std::size_t k = 0; k < count; ++k) {
    const auto fields = split_time(text_at(k));
    order_matters = order_matters || (fields && fields->numbers == 3 && !fields->year_first);
    const auto time = fields ? time_in_seconds(*fields, order) : std::nullopt;
    if (!time || (latest && latest->has_date() != fields->has_date())) break;
    reading.times.push_back(*time);
    has_clock = has_clock || fields->has_clock;
    has_seconds = has_seconds || fields->has_seconds;
    if (!latest || *time >= latest_time) {
      latest = fields;
      latest_time = *time;
    }
  }
  if (latest) reading.style = style_of(*latest, order);
  reading.style.has_clock = has_clock;
  reading.style.has_seconds = has_seconds;
  return reading;
}

}  // namespace detail

/// Returns whether a text is a date or a time of day in some spelling. A plain number is neither.
inline bool is_time(std::string_view text) {
  if (parse_number(text)) return false;
  const auto fields = detail::split_time(text);
  return fields && (detail::time_in_seconds(*fields, date_order::day_first) ||
                    detail::time_in_seconds(*fields, date_order::month_first));
}

/// Reads `text_at(0)` to `text_at(count - 1)` as times of one kind: dates in most spellings, with
/// or without a time of day and a zone; times of day; numbers such as 20250130; times since 1970;
/// or plain numbers. Dates with full stops have the day first.
template <std::invocable<std::size_t> TextAt>
time_readings read_times(std::size_t count, const TextAt& text_at,
                         date_order order = date_order::detect) {
  time_readings found;
  time_reading numbers;
  bool compact = true;
  for (std::size_t k = 0; k < count; ++k) {
    const std::string_view text = text_at(k);
    const auto number = parse_number(text);
    if (!number || std::abs(*number) > 1e30) break;
    compact = compact && detail::is_compact_date(text);
    numbers.times.push_back(*number);
  }
  if (count > 0 && numbers.times.size() == count && !compact) {
    if (const double scale = detail::epoch_scale(numbers.times); scale > 0) {
      numbers.style = {.kind = time_kind::epoch, .per_second = scale};
      for (double& time : numbers.times) time /= scale;
    } else {
      detail::read_compact_months(numbers);
    }
    found.ways.push_back(std::move(numbers));
    return found;
  }
  found.fault = compact ? 0 : numbers.times.size();
  bool order_matters = false;
  for (const date_order tried :
       {date_order::day_first, date_order::month_first, date_order::year_first}) {
    if (order != date_order::detect ? tried != order
                                    : tried == date_order::year_first && !found.ways.empty())
      continue;
    time_reading reading = detail::read_in_order(count, text_at, tried, order_matters);
    found.fault = (std::max)(found.fault, reading.times.size());
    const bool dotted = reading.style.date_mark == '.';
    const bool whole = reading.times.size() == count;
    if (whole && (found.ways.empty() || found.ways[0].times != reading.times))
      found.ways.push_back(std::move(reading));
    if (!order_matters || (whole && dotted)) break;
  }
  return found;
}

/// Returns the seconds of a duration that states its units: "90 min", "1.5 h", "1h 30m", "PT1H30M",
/// "2 days 04:00:00", or "1:30" for hours and minutes.
inline std::optional<double> parse_duration(std::string_view spelled) {
  const std::string lower = lower_case(spelled);
  std::string_view rest = lower;
  const bool iso = rest.starts_with('p');
  if (iso && rest.find('m') < rest.find('t')) return std::nullopt;  // Months have no fixed length.
  const auto take = [&](std::string_view characters) {
    const std::string_view taken = rest.substr(0, rest.find_first_not_of(characters));
    rest = trim(rest.substr(taken.size()));
    return taken;
  };
  std::optional<double> total;
  for (take(iso ? "pt" : ""); !rest.empty(); take(iso ? "t" : ",")) {
    if (const auto clock = detail::split_time(rest.substr(0, 32));
        clock && !clock->has_date() && !clock->has_zone && rest.size() <= 32) {
      return total.value_or(0) + clock->clock;
    }
    const std::string_view figure = take("0123456789.,");
    const auto value = detail::parse_localized(figure, detail::contains(figure, '.') ? '.' : ',');
    const std::string_view name = take(iso ? "wdhms" : "abcdefghijklmnopqrstuvwxyz");
    const auto size = unit_size(name == "w" ? "week" : name, dimension::duration);
    if (!value || !size) return std::nullopt;
    total = total.value_or(0) + *value * *size;
    if (!iso) take(".");
  }
  return total;
}

}  // namespace evolute::io
