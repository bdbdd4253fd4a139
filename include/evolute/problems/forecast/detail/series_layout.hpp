#pragma once

#include <evolute/io/table.hpp>

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Which column of a table holds the values, and which the times.
namespace evolute::forecast::detail {

inline bool is_missing(std::string_view cell) {
  return io::detail::is_one_of(cell, {"", "-", "?"}) || io::detail::is_missing_mark(cell);
}

inline bool is_named_time(const io::table& from, std::size_t column) {
  return from.has_header() &&
         io::detail::is_one_of(io::detail::column_key(from.column_name(column)),
                               {"time", "timestamp", "date", "datetime", "ds", "t", "epoch",
                                "index", "id", "step", "period"});
}

/// Most of the cells that are not missing hold numbers.
inline bool holds_numbers(const io::table& from, std::size_t column) {
  std::size_t numbers = 0;
  std::size_t others = 0;
  for (std::size_t row = 0; row < from.rows() && numbers + others < 200; ++row) {
    const std::string_view cell = from.text(row, column);
    if (!is_missing(cell)) ++(io::detail::is_numeric(cell) ? numbers : others);
  }
  return numbers > others;
}

/// Numbers that only rise or only fall, as row numbers and times do.
inline bool counts_rows(const io::table& from, std::size_t column) {
  std::size_t rises = 0;
  std::size_t falls = 0;
  for (std::size_t row = 1; row < from.rows(); ++row) {
    const auto before = from.try_number(row - 1, column);
    const auto now = from.try_number(row, column);
    if (!before || !now || *now == *before) return false;
    ++(*now > *before ? rises : falls);
  }
  return rises == 0 || falls == 0;
}

/// `wanted` is a name, a number from 1, or empty for the only column that can be meant.
inline std::size_t value_column(const io::table& from, const std::string& wanted) {
  if (!wanted.empty()) {
    const auto number = io::parse_integer(wanted);
    if (!number || from.find_column({wanted})) return from.column({wanted});
    if (*number < 1 || static_cast<std::size_t>(*number) > from.columns()) {
      from.fail_header("there is no column " + wanted + "; the table has " +
                       std::to_string(from.columns()));
    }
    return static_cast<std::size_t>(*number - 1);
  }
  if (from.columns() == 1) return 0;
  if (const auto named = from.find_column({"value", "values"})) return *named;
  std::vector<std::size_t> found;
  for (std::size_t column = 0; column < from.columns(); ++column) {
    if (holds_numbers(from, column) && !is_named_time(from, column)) found.push_back(column);
  }
  if (found.size() > 1 && found[0] == 0 && counts_rows(from, 0)) found.erase(found.begin());
  if (found.size() == 1) return found[0];
  if (found.empty()) from.fail_header("no column holds numbers; " + from.describe_header());
  if (from.commas_may_be_decimal()) {
    from.fail(0,
              "the commas may be decimal marks or part two columns; put a header above the "
              "numbers, or choose the column");
  }
  from.fail_header(std::to_string(found.size()) +
                   " columns hold numbers; choose the column by its name or number; " +
                   from.describe_header());
}

/// One column, or a date and a time of day side by side; none if the table has no times.
inline std::vector<std::size_t> time_columns(const io::table& from, std::size_t values) {
  const auto is_spelled_time = [&](std::size_t column) {
    if (column == values || column >= from.columns() || holds_numbers(from, column)) return false;
    const std::string_view cell = from.text(0, column);
    return is_named_time(from, column) || (std::ranges::count_if(cell, io::detail::is_digit) >= 3 &&
                                           !io::detail::is_letter(cell[0]));
  };
  for (std::size_t column = 0; column < from.columns(); ++column) {
    if (!is_spelled_time(column)) continue;
    const bool split =
        !io::detail::contains(from.text(0, column), ':') && is_spelled_time(column + 1);
    return split ? std::vector{column, column + 1} : std::vector{column};
  }
  for (std::size_t column = 0; column < from.columns(); ++column) {
    if (column != values && is_named_time(from, column)) return {column};
  }
  if (values != 0 && counts_rows(from, 0)) return {0};
  return {};
}

}  // namespace evolute::forecast::detail
