#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <evolute/core/detail/floating.hpp>
#include <evolute/io/columns.hpp>
#include <evolute/io/times.hpp>
#include <evolute/problems/scheduling/calendar.hpp>

// The releases, due times and durations of a table of jobs, brought to one unit.

namespace evolute::scheduling::detail {

inline constexpr double not_given = std::numeric_limits<double>::quiet_NaN();

/// Holds a column of times. Where an entry is empty, it is not_given.
struct time_column {
  std::optional<std::size_t> column{};
  std::vector<double> values{};
  /// The number of seconds in a unit of the values, if that is known.
  std::optional<double> unit{};
  /// Says whether cells state their own units; the values are then seconds.
  bool spelled = false;
};

inline std::optional<double> stated_unit(const io::column_finder& columns, std::size_t column) {
  return io::unit_size(columns.unit_of(column), io::dimension::duration);
}

/// Reads durations that are numbers, or that state their units as "90 min" and "1:30" do.
inline time_column read_durations(io::column_finder& columns, std::size_t column,
                                  std::optional<double> given_unit) {
  const io::table& rows = columns.rows();
  time_column read{.column = column,
                   .values = std::vector(rows.rows(), not_given),
                   .unit = stated_unit(columns, column)};
  if (!read.unit) read.unit = given_unit;
  std::vector<std::size_t> spelled;
  std::optional<std::size_t> bare;
  for (std::size_t row = 0; row < rows.rows(); ++row) {
    const std::string_view cell = rows.text(row, column);
    if (cell.empty()) continue;
    auto value = rows.try_number(row, column);
    if (value && *value != 0) bare = row;
    if (!value && (value = io::parse_duration(cell))) spelled.push_back(row);
    if (!value || !io::range{}.contains(*value))
      rows.fail(row, io::detail::number_fault(rows.column_name(column), cell, value, {}));
    // Under a header in minutes, 1:30 is a minute and a half.
    const bool in_minutes =
        read.unit == 60 && std::ranges::count(cell, ':') == 1 && stated_unit(columns, column);
    read.values[row] = in_minutes ? *value / 60 : *value;
    if (spelled.size() == 1 && spelled[0] == row && std::ranges::count(cell, ':') == 1) {
      columns.note(io::excerpt(cell) + " is taken as " +
                   (in_minutes ? "minutes and seconds" : "hours and minutes"));
    }
  }
  if (spelled.empty()) return read;
  if (bare && !read.unit) {
    rows.fail(*bare,
              io::detail::must_be(rows.column_name(column),
                                  "a duration with a unit like the others, or --unit must give one",
                                  rows.text(*bare, column)));
  }
  const std::vector<double> seconds = read.values;
  for (double& value : read.values) value *= read.unit.value_or(1);
  for (const std::size_t row : spelled) read.values[row] = seconds[row];
  read.unit = 1;
  read.spelled = true;
  return read;
}

/// Reads the releases and the due times together, since they share their spelling.
class window_reader {
 public:
  window_reader(io::column_finder& columns, const std::string& plan_start)
      : columns_(columns), rows_(columns.rows()), plan_start_(plan_start) {
    for (std::size_t end = 0; end < 2; ++end) {
      const char* const role = end == 0 ? "release" : "due";
      const auto likely = columns.candidates(role);
      const auto is_clock = [&](std::size_t column) {
        const auto fields = io::detail::split_time(rows_.text(0, column));
        return fields && !fields->has_date();
      };
      if (likely.size() == 2 && is_clock(likely[0]) != is_clock(likely[1]) &&
          io::is_time(rows_.text(0, likely[0])) && io::is_time(rows_.text(0, likely[1]))) {
        const std::size_t clock = is_clock(likely[0]) ? 0 : 1;
        ends[end].column = columns.assign(role, likely[1 - clock]);
        clocks_[end] = columns.assign(role + std::string(" time"), likely[clock]);
      } else {
        ends[end].column = columns.find_optional(role);
      }
    }
  }

  void read(io::date_order order, std::optional<double> given_unit) {
    bool compact = true;
    bool spelled = io::is_time(plan_start_);
    bool any = false;
    for (std::size_t cell = 0; cell < 2 * rows_.rows(); ++cell) {
      const time_column& end = ends[cell % 2];
      const std::string_view text = end.column ? rows_.text(cell / 2, *end.column) : "";
      if (text.empty()) continue;
      any = true;
      compact = compact && io::detail::is_compact_date(text) && !stated_unit(columns_, *end.column);
      spelled = spelled || (cell < io::detail::sample_rows && !io::detail::is_numeric(text) &&
                            io::is_time(text));
      if (!compact && !spelled && cell >= io::detail::sample_rows) break;
    }
    if (spelled || (any && compact)) return read_dates(order);
    for (time_column& end : ends) {
      end = end.column ? read_durations(columns_, *end.column, given_unit)
                       : time_column{.values = std::vector(rows_.rows(), not_given)};
    }
    for (std::size_t end = 0; end < 2; ++end) {
      if (!ends[end].unit && !ends[1 - end].spelled) ends[end].unit = ends[1 - end].unit;
    }
    if (plan_start_.empty()) return;
    start = io::parse_number(plan_start_);
    if (!start || !io::range{}.contains(*start))
      throw io::input_error(
          rows_.name(), 0,
          io::detail::must_be("--release", "a number like the due times", plan_start_));
  }

  /// The releases and the due times.
  std::array<time_column, 2> ends;
  /// The user's release for jobs without one.
  std::optional<double> start;
  io::time_style style;

 private:
  [[nodiscard]] std::string text_of(std::size_t cell) const {
    if (cell == 2 * rows_.rows()) return plan_start_;
    const std::size_t row = cell / 2;
    const std::string date(ends[cell % 2].column ? rows_.text(row, *ends[cell % 2].column) : "");
    return clocks_[cell % 2] && !date.empty()
               ? date + ' ' + std::string(rows_.text(row, *clocks_[cell % 2]))
               : date;
  }

  void read_dates(io::date_order order) {
    std::vector<std::size_t> cells;
    for (std::size_t cell = 0; cell <= 2 * rows_.rows(); ++cell) {
      if (!text_of(cell).empty()) cells.push_back(cell);
    }
    std::string text;
    auto found = io::read_times(
        cells.size(), [&](std::size_t k) { return std::string_view(text = text_of(cells[k])); },
        order);
    if (found.ways.empty()) {
      const std::size_t cell = cells[(std::min)(found.fault, cells.size() - 1)];
      const std::string rule = "a date or a time of day like the other times";
      if (cell == 2 * rows_.rows())
        throw io::input_error(rows_.name(), 0, io::detail::must_be("--release", rule, plan_start_));
      rows_.fail(cell / 2, io::detail::must_be(rows_.column_name(*ends[cell % 2].column), rule,
                                               text_of(cell)));
    }
    const io::time_reading& reading = found.ways[choose(found.ways, cells)];
    style = reading.style;
    for (time_column& end : ends) end = {end.column, std::vector(rows_.rows(), not_given), 1};
    for (std::size_t k = 0; k < cells.size(); ++k) {
      if (cells[k] == 2 * rows_.rows()) start = reading.times[k];
      if (cells[k] < 2 * rows_.rows()) ends[cells[k] % 2].values[cells[k] / 2] = reading.times[k];
    }
    if (style.kind != io::time_kind::clock && !style.has_clock)
      columns_.note("a date without a time of day is taken as the start of that day");
    bool overnight = false;
    for (std::size_t row = 0; row < rows_.rows() && style.kind == io::time_kind::clock; ++row) {
      if (!(ends[1].values[row] < ends[0].values[row])) continue;
      ends[1].values[row] += io::day_seconds;
      if (!std::exchange(overnight, true)) {
        columns_.note("a due time before its release, as in line " +
                      std::to_string(rows_.line(row)) +
                      ", is taken for the next day; hours then run on past 24");
      }
    }
  }

  /// Of two orders of day and month, one may put a due time before its release. If all dates move
  /// together, the schedule is the same either way.
  std::size_t choose(const std::vector<io::time_reading>& ways,
                     const std::vector<std::size_t>& cells) {
    if (ways.size() == 1) return 0;
    std::array possible{true, true};
    std::optional<std::size_t> differs;
    for (std::size_t k = 1; k < cells.size(); ++k) {
      if (!differs && ways[0].times[k] - ways[0].times[0] != ways[1].times[k] - ways[1].times[0])
        differs = cells[k];
      for (std::size_t way = 0; way < 2 && cells[k] % 2 == 1 && cells[k - 1] + 1 == cells[k];
           ++way) {
        possible[way] = possible[way] && ways[way].times[k - 1] <= ways[way].times[k];
      }
    }
    if (differs && possible[0] == possible[1]) {
      rows_.fail((std::min)(*differs / 2, rows_.rows() - 1),
                 "in " + io::excerpt(text_of(*differs)) +
                     " the day or the month may come first; give --date-order dmy or mdy");
    }
    columns_.note(std::string("dates are read with the ") + (possible[0] ? "day" : "month") +
                  " first (see --date-order)");
    return possible[0] ? 0 : 1;
  }

  io::column_finder& columns_;
  const io::table& rows_;
  const std::string& plan_start_;
  std::array<std::optional<std::size_t>, 2> clocks_;
};

/// Brings all columns to one unit, and returns the way back. Numbers in one unit stay as they are.
/// Otherwise the unit is the largest in which all are whole, so that no rounding enters.
inline calendar unify_units(io::column_finder& columns, window_reader& windows,
                            std::vector<time_column>& durations) {
  calendar terms{.style = windows.style};
  std::vector<time_column*> all{&windows.ends[0], &windows.ends[1]};
  for (time_column& each : durations) all.push_back(&each);
  std::optional<double> usual;
  bool mixed = terms.is_dated();
  for (const time_column* each : all) {
    mixed = mixed || each->spelled || (usual && each->unit && usual != each->unit);
    if (!usual) usual = each->unit;
  }
  for (const time_column* each : all) {
    const bool empty = std::ranges::all_of(
        each->values, [](double value) { return evolute::detail::is_nan(value) || value == 0; });
    if (!each->column || each->unit || empty || !usual) continue;
    const std::string name = io::excerpt(columns.rows().column_name(*each->column));
    // Spreadsheets count days from 1900, which puts the years 2000 to 2099 in this range.
    const auto is_serial_date = [](double value) { return !(value < 36'526 || value > 73'050); };
    if ((usual == 60 || usual == 3600) && each == &windows.ends[1] &&
        std::ranges::all_of(each->values, is_serial_date) &&
        std::ranges::all_of(windows.ends[0].values, is_serial_date)) {
      columns.rows().fail_header(name +
                                 " may hold a spreadsheet's serial dates; give --unit days if it "
                                 "does, or else the unit of the other times");
    }
    if (usual != 1 && each == &windows.ends[0] && io::detail::epoch_scale(each->values) == 1) {
      columns.rows().fail_header(name +
                                 " may count seconds since 1970; give --unit s if it does, or else "
                                 "the unit of the other times");
    }
    if (mixed)
      columns.rows().fail_header(name +
                                 " has no unit, but other times do; give one with --unit, such as "
                                 "h or min, or in the header");
    columns.note(name + " states no unit, and is taken in that of the other times");
  }
  if (!mixed) return terms;
  const bool hours_are_spelled = windows.ends[0].spelled || windows.ends[1].spelled;
  if (!terms.is_dated())
    terms.file_unit = hours_are_spelled || !windows.ends[0].unit ? 3600 : *windows.ends[0].unit;
  if (windows.start) *windows.start *= terms.file_unit;
  double earliest = windows.start.value_or(HUGE_VAL);
  for (time_column* each : all) {
    for (double& value : each->values)
      value = std::round(value * each->unit.value_or(1) * 1000) / 1000;
  }
  for (const time_column& end : windows.ends) {
    for (const double value : end.values) earliest = std::fmin(earliest, value);
  }
  if (terms.is_dated() && terms.style.kind != io::time_kind::clock) {
    terms.origin = std::floor((earliest + terms.style.offset) / io::day_seconds) * io::day_seconds -
                   terms.style.offset;
  }
  for (time_column& end : windows.ends) {
    for (double& value : end.values) value -= terms.origin;
  }
  if (windows.start) *windows.start -= terms.origin;
  for (const double unit : {60.0, 3600.0, io::day_seconds}) {
    const auto is_whole = [&](double value) { return !(std::abs(std::fmod(value, unit)) > 0); };
    const auto all_whole = [&](const time_column* each) {
      return std::ranges::all_of(each->values, is_whole);
    };
    if (is_whole(windows.start.value_or(0)) && std::ranges::all_of(all, all_whole))
      terms.unit = unit;
  }
  for (time_column* each : all) {
    for (double& value : each->values) value /= terms.unit;
  }
  if (windows.start) *windows.start /= terms.unit;
  if (!terms.is_dated()) {
    columns.note(
        "the times have several units; answers are in " +
        std::string(terms.file_unit == 3600 ? "hours" : "that of the releases and due times"));
  }
  return terms;
}

}  // namespace evolute::scheduling::detail
