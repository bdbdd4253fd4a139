#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <evolute/io/detail/grid.hpp>
#include <evolute/io/number.hpp>
#include <evolute/io/strings.hpp>
#include <evolute/io/units.hpp>

// What a person sees at a glance in a table: its separator, header, units and footnotes.

namespace evolute::io::detail {

/// The number of rows that are searched for the separator and the header.
inline constexpr std::size_t sample_rows = 200;

/// Returns a column name and the unit in brackets behind it, if any: "x (km)".
inline std::pair<std::string_view, std::string_view> split_unit(std::string_view name) {
  constexpr std::string_view wide_open = "\xEF\xBC\x88";
  if (const std::size_t wide = name.find(wide_open);
      wide != std::string_view::npos && name.ends_with("\xEF\xBC\x89")) {
    return {name.substr(0, wide), trim(name.substr(wide + 3, name.size() - wide - 6))};
  }
  const std::size_t open = name.find_first_of("([");
  if (open == std::string_view::npos || !(name.ends_with(')') || name.ends_with(']'))) {
    return {name, {}};
  }
  return {name.substr(0, open), trim(name.substr(open + 1, name.size() - open - 2))};
}

/// Returns what is compared of a column name: "Fixed Cost (EUR)" and "fixed_cost" give "fixedcost".
inline std::string column_key(std::string_view name) {
  std::string key = lower_case(split_unit(name).first);
  replace_all(key, no_break_space, "");
  std::erase_if(key, [](char c) { return is_ascii(c) && !is_letter(c) && !is_digit(c); });
  return key;
}

inline bool is_filled(std::string_view cell) { return !cell.empty(); }

inline bool is_numeric(std::string_view cell) {
  return parse_number(cell) || parse_localized(cell, '.') || parse_localized(cell, ',');
}

/// Returns whether the cell is what programs and spreadsheets write in place of a number.
inline bool is_missing_mark(std::string_view cell) {
  return is_one_of(lower_case(cell), {"nan", "-nan", "+nan", "-nan(ind)", "na", "n/a", "null",
                                      "none", "undefined", "unkn", "inf", "-inf", "infinity",
                                      "#n/a", "#div/0!", "#value!", "#ref!", "#num!", "#name?"});
}

inline bool is_value(std::string_view cell) { return is_numeric(cell) || is_missing_mark(cell); }

/// Returns the most frequent width of the first rows; the larger one in a tie.
inline std::size_t usual_width(const grid& cells) {
  std::map<std::size_t, std::size_t> frequency;
  for (std::size_t r = 0; r < (std::min)(cells.rows.size(), sample_rows); ++r) {
    frequency[cells.rows[r].width] += cells.rows[r].comment ? 0U : 1U;
  }
  std::pair<std::size_t, std::size_t> best{0, 0};
  for (const auto& [width, rows] : frequency) {
    best = (std::max)(best, {rows, width});
  }
  return best.second;
}

struct named_header {
  std::size_t row = 0;
  std::size_t known = 0;  ///< how many of its cells are known names; 0 if there is no such row
};

/// Returns the first row with the most known column names, two at least. A comment counts, as NumPy
/// writes its header in one, if it is as wide as the table and mostly known names.
inline named_header find_named_header(const grid& cells, const std::vector<std::string>& keys) {
  named_header best;
  const std::size_t width = usual_width(cells);
  for (std::size_t r = 0; r < (std::min)(cells.rows.size(), sample_rows); ++r) {
    const grid::row& row = cells.rows[r];
    const std::size_t known = cells.count(row, [&](std::string_view cell) {
      return std::find(keys.begin(), keys.end(), column_key(cell)) != keys.end();
    });
    const bool fits = !row.comment || (row.width == width && 2 * known > width);
    const bool better = known > best.known || (known == best.known && cells.rows[best.row].comment);
    if (known >= 2 && fits && better) {
      best = {r, known};
    }
  }
  return best;
}

/// Returns the separator that reveals most known names; failing that, the first that splits most
/// rows.
inline char find_separator(std::string_view text, std::string_view comment_marks,
                           const std::vector<std::string>& keys) {
  constexpr std::size_t sample_bytes = std::size_t{1} << 20U;
  char best = no_separator;
  std::pair<std::size_t, bool> best_score{0, false};
  for (const char separator : {'\t', ';', '|', ',', blanks}) {
    const grid sample(text.substr(0, sample_bytes), separator, comment_marks, sample_rows);
    const bool splits = usual_width(sample) > 1;
    // A title in words, or "x, y", must not make a table blank-separated.
    const bool may_name = separator != blanks || (splits && !best_score.second);
    const std::pair score{may_name ? find_named_header(sample, keys).known : 0, splits};
    if (score > best_score) {
      best = separator;
      best_score = score;
    }
  }
  if (best == no_separator) {  // one column, perhaps with a separator at the end of each row
    for (const char separator : {';', ','}) {
      if (trim(text).ends_with(separator)) {
        return separator;
      }
    }
  }
  return best;
}

/// Returns whether a cell begins as a number does, like "900 kb/s", "$28", "08:30" or "(53.8,
/// -1.5)".
inline bool begins_with_figure(std::string_view cell) {
  const std::size_t first = cell.find_first_not_of("+-.$([");
  return first < 3 && is_digit(cell[first]);
}

/// Returns whether row `index` gives the units of the numbers below it. Without numbers below them,
/// `s` and `t` are names.
inline bool is_units_row(const grid& cells, std::size_t index) {
  if (index + 1 >= cells.rows.size()) return false;
  const grid::row& row = cells.rows[index];
  bool above_number = false;
  for (std::size_t column = 0; column < row.width; ++column) {
    const std::string_view cell = cells.cell(row, column);
    const std::string_view below = cells.cell(cells.rows[index + 1], column);
    const bool has_number = begins_with_figure(below) || is_value(below);
    above_number = above_number || (has_number && !cell.empty());
    if (cell == "-" || split_unit(cell).first.empty()) continue;
    const bool is_unit =
        find_unit(cell) || is_one_of(lower_case(cell), {"kg", "t", "$", "eur", "usd", "pcs"});
    if (!is_unit || (!has_number && !below.empty())) return false;
  }
  return above_number;
}

/// Returns whether the row is a line of prose below the data, as opposed to a row that lost its
/// values.
inline bool is_footnote(const grid& cells, const grid::row& row) {
  const std::string_view first = cells.cell(row, 0);
  const auto letters = std::count_if(first.begin(), first.end(),
                                     [](char c) { return is_letter(c) || !is_ascii(c); });
  const bool prose = 2 * static_cast<std::size_t>(letters) > first.size();
  const bool long_enough = std::count(first.begin(), first.end(), ' ') >= 2 || contains(first, ':');
  return row.width == 1 && prose && !is_value(first) && (row.after_gap || long_enough);
}

inline bool is_total_label(std::string_view cell) {
  return is_one_of(column_key(cell), {"total", "totals", "grandtotal", "sum", "summe", "gesamt"});
}

}  // namespace evolute::io::detail
