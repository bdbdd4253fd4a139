#pragma once

#include <evolute/io/calendar.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

namespace evolute::forecast {

/// A series has values at even steps in time, oldest first.
struct series {
  /// NaN marks a missing value.
  std::vector<double> values{};
  /// The times as the file spells them; empty if the file has none.
  std::vector<std::string> times{};
  /// The positions of the values that follow a longer step than usual. Gaps are not filled.
  std::vector<std::size_t> gaps{};
  /// The notes say what a user should be told about the file, such as its gaps and missing values.
  std::vector<std::string> notes{};
  /// The times in seconds, or as plain numbers if `style` says so. The list is empty if they are
  /// not known.
  std::vector<double> instants{};
  /// The step is the usual difference of two instants.
  double step = 0;
  io::time_style style{};
  /// The unit of the values; empty if the file states none.
  std::string unit{};

  /// Returns whether every value has its instant.
  [[nodiscard]] bool is_timed() const {
    return step > 0 && !values.empty() && instants.size() == values.size();
  }

  /// Returns the number of calendar months in a step, or 0 if the steps are not months.
  [[nodiscard]] int months_per_step() const {
    const double months = step / (30.44 * io::day_seconds);
    const bool whole = months < 1200 && std::abs(months - std::round(months)) < 0.06;
    return style.kind != io::time_kind::number && whole ? static_cast<int>(std::lround(months)) : 0;
  }

  /// Returns the instant of a position, which may lie past the end. The series must be timed.
  [[nodiscard]] double instant(std::size_t position) const {
    if (position < instants.size()) return instants[position];
    const auto ahead = static_cast<double>(position + 1 - instants.size());
    if (months_per_step() == 0) return instants.back() + ahead * step;
    const io::civil_date last = io::date_of(instants.back() + style.offset);
    const int month = last.month + static_cast<int>((std::min)(ahead * months_per_step(), 1e5));
    const double month_end = io::seconds_of({last.year, month + 1, 0});
    const bool at_end = io::seconds_of(last) == io::seconds_of({last.year, last.month + 1, 0});
    const double day =
        at_end ? month_end : (std::min)(month_end, io::seconds_of({last.year, month, last.day}));
    return day + instants.back() - io::seconds_of(last);
  }

  /// Returns the time of a position as text, which past the end follows the file's style. It is
  /// empty if the times are not known.
  [[nodiscard]] std::string time(std::size_t position) const {
    if (position < times.size()) return times[position];
    if (times.empty() || !is_timed()) return {};
    if (style.kind == io::time_kind::number && std::abs(instant(position)) < 1e6) {
      return style.format(std::round(instant(position) * 1e9) / 1e9);  // 0.1 + 0.2 is 0.3.
    }
    const bool is_clock = style.kind == io::time_kind::clock;
    return style.format(is_clock ? std::fmod(instant(position), io::day_seconds)
                                 : instant(position));
  }
};

}  // namespace evolute::forecast
