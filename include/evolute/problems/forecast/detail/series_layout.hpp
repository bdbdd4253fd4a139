#pragma once

#include <evolute/io/columns.hpp>
#include <evolute/io/times.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Which column of a table holds the values, which the times, and which the names of several series.
namespace evolute::forecast::detail {

inline std::vector<io::role> series_roles() {
  return {{"time", "timestamp datetime date time ds t epoch clock", "timestamp datetime date time",
           io::look::anything},
          {"value", "value values valueavg"},
          {"series",
           "series metric itemid uniqueid item host instance interface sensor device link target "
           "field measurement",
           "series itemid sensor", io::look::anything}};
}

inline bool is_missing(std::string_view cell) {
  return cell.empty() || (!io::detail::is_digit(cell.back()) &&
                          (io::detail::is_one_of(cell, {"-", "?", "U", "No data"}) ||
                           io::detail::is_missing_mark(cell)));
}

/// Returns whether a column's numbers only rise or only fall, as row numbers and times do.
inline bool counts_rows(const io::table& from, std::size_t column) {
  std::size_t rises = 0;
  std::size_t falls = 0;
  for (std::size_t row = 1; row < from.rows(); ++row) {
    const auto before = io::parse_number(from.text(row - 1, column));
    const auto now = io::parse_number(from.text(row, column));
    if (!before || !now || *now == *before) return false;
    ++(*now > *before ? rises : falls);
  }
  return rises == 0 || falls == 0;
}

/// What kind of time the first cells of a column look like. Later values are stronger evidence.
enum class time_look : std::uint8_t { none, epoch, clock, date, date_and_clock };

inline time_look look_of(const io::table& from, std::size_t column) {
  constexpr std::size_t sample = 12;
  const std::size_t count = (std::min)(from.rows(), sample);
  const auto found = io::read_times(count, [&](std::size_t row) { return from.text(row, column); });
  if (found.ways.empty())
    return 2 * found.fault >= count && io::is_time(from.text(0, column)) ? time_look::date
                                                                         : time_look::none;
  const auto& [times, style] = found.ways[0];
  if (style.kind == io::time_kind::number) return time_look::none;
  if (style.kind == io::time_kind::clock) return time_look::clock;
  if (style.kind != io::time_kind::epoch)
    return style.has_clock ? time_look::date_and_clock : time_look::date;
  // Traffic in bits can be as large as a time since 1970, but it does not keep so close together.
  const auto [low, high] = std::ranges::minmax(times);
  const bool whole =
      std::ranges::all_of(times, [](double time) { return std::fmod(time, 10) == 0; });
  const bool ordered =
      std::ranges::is_sorted(times) || std::ranges::is_sorted(times, std::greater{});
  return (ordered || whole) && high - low < 400 * io::day_seconds ? time_look::epoch
                                                                  : time_look::none;
}

/// Returns whether two columns begin on about the same day, and so give one time in two spellings.
inline bool agree(const io::table& from, std::size_t one, std::size_t other) {
  const auto first = [&](std::size_t column) {
    const auto found = io::read_times(1, [&](std::size_t row) { return from.text(row, column); });
    return found.ways.empty() ? 0 : found.ways[0].times[0];
  };
  return std::abs(first(one) - first(other)) < 2 * io::day_seconds;
}

/// The columns in which a table has its times.
struct time_columns {
  /// The parts are a date or a time, perhaps with a time of day; or else year, month and so on.
  /// There are none without times.
  std::vector<std::size_t> parts{};
  /// One of these characters stands before each part after the first.
  std::string marks{};

  [[nodiscard]] std::string text(const io::table& from, std::size_t row) const {
    std::string joined(from.text(row, parts[0]));
    for (std::size_t k = 1; k < parts.size(); ++k)
      joined.append(1, marks[k - 1]).append(from.text(row, parts[k]));
    return joined;
  }
};

/// Adds the columns that continue a year, a month or a date.
inline void add_finer_parts(io::column_finder& columns, time_columns& found,
                            std::size_t first_finer) {
  constexpr std::array<std::string_view, 4> finer{"month", "day", "hour", "minute"};
  const io::table& from = columns.rows();
  for (std::size_t k = first_finer; k < finer.size(); ++k) {
    const auto column = from.find_column({finer[k]});
    if (!column || !columns.is_free(*column)) return;
    found.parts.push_back(columns.assign(finer[k], *column));
    found.marks += "-- :"[k];
  }
}

/// Values are evidence before names: a column of dates wins over a row number named `t`.
inline time_columns find_time_columns(io::column_finder& columns) {
  const io::table& from = columns.rows();
  std::vector<time_look> looks(from.columns());
  std::vector<std::size_t> order = columns.candidates("time");
  const std::size_t named = order.size();
  std::size_t numeric = 0;
  for (std::size_t column = 0; column < from.columns(); ++column) {
    if (columns.is_free(column) || (named > 0 && column == order[0]))
      looks[column] = look_of(from, column);
    if (!columns.is_mapped("time")) order.push_back(column);
    numeric += columns.holds_numbers(column) ? 1U : 0U;
  }
  std::optional<std::size_t> best;
  for (std::size_t k = 0; k < order.size(); ++k) {
    const std::size_t column = order[k];
    // A column of numbers that look like times holds the values if no other column does. Otherwise
    // it holds times only if its name or its place says so.
    const bool may_be_values = k >= named && looks[column] != time_look::clock &&
                               columns.holds_numbers(column) &&
                               (numeric < 2 || (column > 1 && !counts_rows(from, column)) ||
                                (numeric == 2 && column > 0 && counts_rows(from, 0)) ||
                                std::ranges::count(columns.candidates("value"), column) > 0);
    const auto rank = [&](std::size_t of) { return (std::min)(looks[of], time_look::date); };
    if (looks[column] != time_look::none && !may_be_values && (!best || rank(column) > rank(*best)))
      best = column;
  }
  const auto year = from.find_column({"year"});
  const bool by_parts =
      !best && year && columns.is_free(*year) && !columns.is_mapped("time") && from.columns() > 1;
  if (by_parts) best = year;
  // A column named "time" or "response time" may hold the values.
  for (std::size_t k = 0; !best && k < named; ++k) {
    if (columns.is_mapped("time") || numeric > (columns.holds_numbers(order[k]) ? 1U : 0U))
      best = order[k];
  }
  for (std::size_t column = 0; !best && column < from.columns() && from.columns() > 1; ++column) {
    if (!columns.is_free(column)) continue;
    const bool is_index = (io::detail::has_word("index step period", from.key(column)) ||
                           (from.key(column) == "id" && counts_rows(from, column))) &&
                          (numeric > 1 || !columns.holds_numbers(column));
    const bool is_label = !columns.holds_numbers(column) && column == 0 &&
                          io::detail::is_digit((std::string(from.text(0, 0)) + ' ')[0]);
    if (is_index || is_label || (column == 0 && numeric > 1 && counts_rows(from, 0))) best = column;
  }
  time_columns found;
  if (!best) return found;
  found.parts.push_back(columns.assign("time", *best));
  for (std::size_t column = 0; column < from.columns(); ++column) {
    if (!columns.is_free(column) || looks[column] == time_look::none) continue;
    if (looks[column] == time_look::clock && looks[*best] == time_look::date &&
        found.parts.size() == 1) {
      found.parts.push_back(columns.assign("time of day", column));
      found.marks = " ";
    } else if (!columns.holds_numbers(column) || agree(from, column, *best)) {
      columns.set_aside(column);
    }
  }
  if (found.parts.size() == 1 && (by_parts || looks[*best] == time_look::date))
    add_finer_parts(columns, found, by_parts ? 0 : 2);
  return found;
}

/// Returns the free columns that may hold the values.
inline std::vector<std::size_t> value_candidates(const io::column_finder& columns) {
  const io::table& from = columns.rows();
  std::vector<std::size_t> found;
  for (std::size_t column = 0; column < from.columns(); ++column) {
    if (columns.is_free(column) && (from.columns() == 1 || columns.holds_numbers(column)))
      found.push_back(column);
  }
  const auto is_key = [&](std::size_t column) {
    return io::detail::has_word("index step period t itemid ns store port site station sensor",
                                from.key(column)) ||
           columns.mentions(column, "id") || (column == 0 && counts_rows(from, 0));
  };
  if (!std::ranges::all_of(found, is_key)) std::erase_if(found, is_key);
  return found;
}

inline std::size_t find_value_column(io::column_finder& columns) {
  if (const auto named = columns.find("value")) return *named;
  const io::table& from = columns.rows();
  const std::vector<std::size_t> found = value_candidates(columns);
  if (found.size() == 1) return columns.assign("value", found[0]);
  if (found.empty()) from.fail_header("no column holds numbers; " + from.describe_header());
  if (from.commas_may_be_decimal()) {
    from.fail(0,
              "the commas may be decimal marks or part two columns; put a header above the "
              "numbers, or choose the column with --column");
  }
  std::vector<std::string> names;
  for (const std::size_t column : found) names.push_back(from.column_name(column));
  from.fail_header(std::to_string(found.size()) +
                   " columns hold numbers: " + io::detail::listed_names(names) +
                   "; choose the column with --series NAME or --column NUMBER");
}

}  // namespace evolute::forecast::detail
