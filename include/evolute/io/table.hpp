#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <evolute/io/detail/grid.hpp>
#include <evolute/io/detail/table_layout.hpp>
#include <evolute/io/input_error.hpp>
#include <evolute/io/limits.hpp>
#include <evolute/io/number.hpp>
#include <evolute/io/strings.hpp>
#include <evolute/io/text.hpp>

namespace evolute::io {

struct table_settings {
  /// Column names that the caller understands. A row with two of them is the header.
  std::vector<std::string> known_columns{};
  /// Without such a row: take the rows above the first number for title and header. Turn this off
  /// for a table that may hold no numbers.
  bool guess_header = true;
  /// 0 detects it; ' ' means runs of blanks, and '\n' a single column.
  char separator = 0;
  /// '.' or ','; 0 detects it.
  char decimal_mark = 0;
  std::string comment_marks = "#";
};

/// The data rows of a CSV file or a similar table, as people save them; docs/file-formats.md has
/// the rules. Rows and columns count from 0. Every fault is an input_error with the file's line.
class table {
 public:
  /// Decodes and splits the bytes of a file. There is at least one row.
  table(std::string_view bytes, std::string name, const table_settings& settings = {})
      : name_(std::move(name)),
        separator_(settings.separator),
        decimal_mark_(settings.decimal_mark) {
    split(decode(bytes, name_), settings);
    check_rows();
    if (decimal_mark_ == 0) {
      find_decimal_mark();
    }
    remove_total();
    if (rows() == 0) {
      throw input_error(name_, 0, "the table has no rows of data");
    }
  }

  [[nodiscard]] std::size_t rows() const { return cells_.rows.size(); }
  [[nodiscard]] std::size_t columns() const { return columns_; }
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::size_t line(std::size_t row) const { return cells_.rows[row].line; }
  [[nodiscard]] bool has_header() const { return !header_.empty(); }

  /// The name in the header, or "column 3".
  [[nodiscard]] std::string column_name(std::size_t column) const {
    return column < header_.size() && !header_[column].empty()
               ? header_[column]
               : "column " + std::to_string(column + 1);
  }

  /// In lower case, from "x (km)" or a row of units; else empty.
  [[nodiscard]] std::string unit(std::size_t column) const {
    return column < units_.size() ? lower_case(units_[column]) : "";
  }

  /// The column of the first alias that the header has. Letter case, blanks, punctuation and a unit
  /// in brackets do not count. Throws if two columns have that name.
  [[nodiscard]] std::optional<std::size_t> find_column(
      std::initializer_list<std::string_view> aliases) const {
    for (const std::string_view alias : aliases) {
      const std::string key = detail::column_key(alias);
      const auto found = std::find(keys_.begin(), keys_.end(), key);
      if (found == keys_.end()) {
        continue;
      }
      if (std::find(found + 1, keys_.end(), key) != keys_.end()) {
        fail_header("two columns are named " + excerpt(alias));
      }
      return static_cast<std::size_t>(found - keys_.begin());
    }
    return std::nullopt;
  }

  /// As find_column, but throws if there is none.
  [[nodiscard]] std::size_t column(std::initializer_list<std::string_view> aliases) const {
    const auto found = find_column(aliases);
    if (!found) {
      fail_header("there is no column " + excerpt(*aliases.begin()) + "; " + describe_header());
    }
    return *found;
  }

  /// The cell, trimmed and unquoted, and without the apostrophe that guards a formula character.
  [[nodiscard]] std::string_view text(std::size_t row, std::size_t column) const {
    const std::string_view cell = cells_.cell(cells_.rows[row], column);
    const bool guarded = cell.size() > 1 && cell[0] == '\'' && detail::contains("=+-@'", cell[1]);
    return cell.substr(guarded ? 1 : 0);
  }

  /// The cell's number, or nothing if it holds none. Throws if the decimal mark is in doubt.
  [[nodiscard]] std::optional<double> try_number(std::size_t row, std::size_t column) const {
    const std::string_view cell = text(row, column);
    if (decimal_mark_ == '.' || !detail::contains(cell, '.')) {
      if (const auto plain = parse_number(cell)) {
        return plain;
      }
    }
    if (decimal_mark_ != 0) {
      return detail::parse_localized(cell, decimal_mark_);
    }
    const auto with_point = detail::parse_localized(cell, '.');
    const auto with_comma = detail::parse_localized(cell, ',');
    if (with_point && with_comma && *with_point != *with_comma) {
      fail(row, column_name(column) + " is " + excerpt(cell) +
                    ", where the mark may be decimal or group thousands; write the file's numbers "
                    "with one decimal mark and no grouping, and add a 0 to a decimal like this");
    }
    return with_point ? with_point : with_comma;
  }

  [[nodiscard]] double number(std::size_t row, std::size_t column, range allowed = {}) const {
    const auto value = try_number(row, column);
    if (!value || !allowed.contains(*value)) {
      fail(row, detail::number_fault(column_name(column), text(row, column), value, allowed));
    }
    return *value;
  }

  [[nodiscard]] std::vector<double> numbers(std::size_t column, range allowed = {}) const {
    std::vector<double> values(rows());
    for (std::size_t row = 0; row < rows(); ++row) {
      values[row] = number(row, column, allowed);
    }
    return values;
  }

  /// True for a headerless file of rows like "12,5": two columns, or one with decimal commas.
  [[nodiscard]] bool commas_may_be_decimal() const {
    return separator_ == ',' && !has_header() && is_one_decimal_column();
  }

  [[noreturn]] void fail(std::size_t row, std::string cause) const {
    throw input_error(name_, line(row), std::move(cause));
  }

  [[noreturn]] void fail_header(std::string cause) const {
    throw input_error(name_, header_line_, std::move(cause));
  }

  /// "the header has 'a', 'b'", for messages.
  [[nodiscard]] std::string describe_header() const {
    std::string list;
    for (std::size_t c = 0; c < (std::min)(header_.size(), std::size_t{12}); ++c) {
      list += (c == 0 ? "" : ", ") + excerpt(header_[c]);
    }
    return has_header() ? "the header has " + list : "the table has no header";
  }

 private:
  using row_type = detail::grid::row;

  void split(std::string text, const table_settings& settings);
  void take_header(std::size_t row);
  void guess_header();
  void check_rows();
  void find_decimal_mark();
  void remove_total();
  [[nodiscard]] bool is_one_decimal_column() const;

  std::string name_;
  char separator_;
  char decimal_mark_;
  detail::grid cells_;
  std::size_t columns_ = 0;
  std::size_t header_line_ = 0;
  std::vector<std::string> header_;
  std::vector<std::string> keys_;
  std::vector<std::string> units_;
};

inline void table::split(std::string text, const table_settings& settings) {
  std::vector<std::string> known;
  for (const std::string& column : settings.known_columns) {
    known.push_back(detail::column_key(column));
  }
  if (text.size() > 5 && lower_case(text.substr(0, 4)) == "sep=" && text[5] == '\n') {
    separator_ = text[4];
    text.erase(0, 5);
  }
  const bool detect = separator_ == 0;
  if (detect) {
    separator_ = detail::find_separator(text, settings.comment_marks, known);
  }
  const auto cut = [&] {
    cells_ = detail::grid(text, separator_, settings.comment_marks);
    if (rows() > max_items) {
      throw input_error(name_, 0, "the table has more than " + std::to_string(max_items) + " rows");
    }
    const auto named = detail::find_named_header(cells_, known);
    if (named.known > 0) {
      cells_.rows[named.row].comment = false;
    }
    const auto is_comment = [](const row_type& row) { return row.comment; };
    const auto first = cells_.rows.begin();
    const auto above =
        std::count_if(first, first + static_cast<std::ptrdiff_t>(named.row), is_comment);
    std::erase_if(cells_.rows, is_comment);
    if (named.known > 0) {
      take_header(named.row - static_cast<std::size_t>(above));
    } else if (settings.guess_header) {
      guess_header();
    }
  };
  cut();
  if (detect && separator_ == ',' && header_.size() == 1 && is_one_decimal_column()) {
    separator_ = detail::no_separator;
    cut();
  }
}

/// Removes the header, the title above it and a row of units below it from the data.
inline void table::take_header(std::size_t row) {
  for (std::size_t above = 0; above < row; ++above) {
    const row_type& title = cells_.rows[above];
    if (title.width > 1 && cells_.count(title, detail::is_numeric) == title.width) {
      fail(above, "a row of numbers stands above the header in line " + std::to_string(line(row)));
    }
  }
  const row_type names = cells_.rows[row];
  const bool has_units = row + 1 < rows() && detail::is_units_row(cells_, cells_.rows[row + 1]);
  header_line_ = names.line;
  header_.clear();
  keys_.clear();
  units_.clear();
  for (std::size_t c = 0; c < names.width; ++c) {
    header_.emplace_back(cells_.cell(names, c));
    keys_.push_back(detail::column_key(header_.back()));
    const std::string_view below = has_units ? cells_.cell(cells_.rows[row + 1], c) : "";
    const auto [bare, bracketed] = detail::split_unit(below.empty() ? header_.back() : below);
    units_.emplace_back(bracketed.empty() && !below.empty() && bare != "-" ? bare : bracketed);
  }
  const auto first = cells_.rows.begin();
  cells_.rows.erase(first, first + static_cast<std::ptrdiff_t>(row + (has_units ? 2 : 1)));
}

/// The header is the last row above the first row that has a number, units aside.
inline void table::guess_header() {
  std::size_t data = 0;
  while (data < rows() && cells_.count(cells_.rows[data], detail::is_value) == 0) {
    ++data;
  }
  if (data == 0) {
    return;
  }
  if (data == rows() && data > 1) {
    throw input_error(name_, 0, "the table has no numbers");
  }
  const std::size_t row =
      data - (data > 1 && detail::is_units_row(cells_, cells_.rows[data - 1]) ? 2 : 1);
  const bool is_title = cells_.rows[row].width == 1 && detail::usual_width(cells_) > 1 &&
                        (separator_ != ',' || cells_.rows[row + 1].after_gap);
  take_header(row);
  if (is_title) {
    header_.clear();
    keys_.clear();
    units_.clear();
  }
}

inline void table::check_rows() {
  while (rows() > 0 && detail::is_footnote(cells_, cells_.rows.back())) {
    cells_.rows.pop_back();
  }
  columns_ = has_header() ? header_.size() : detail::usual_width(cells_);
  if (columns_ > max_columns) {
    fail_header("the table has more than " + std::to_string(max_columns) + " columns");
  }
  for (std::size_t r = 0; r < rows(); ++r) {
    const row_type& row = cells_.rows[r];
    if (row.broken_quote) {
      fail(r, "a quote does not enclose its whole field; inside quotes, write \" as \"\"");
    }
    if (row.marked && !detail::is_missing_mark(text(r, 0))) {
      fail(r, excerpt(text(r, 0)) +
                  " may be a comment or a value; put a space after a comment "
                  "mark, or quotes around a value");
    }
    if (row.width > columns_) {
      fail(r, "the row has " + std::to_string(row.width) + " fields, but the " +
                  (has_header() ? "header has " : "others have ") + std::to_string(columns_) +
                  "; a value that holds the separator needs quotes");
    }
  }
}

/// One number that reads in only one way decides for the file. If there are both kinds, or only
/// numbers like 1.234 where the separator gives no hint, each cell must speak for itself.
inline void table::find_decimal_mark() {
  bool points = false;
  bool commas = false;
  bool any_point = false;
  bool any_comma = false;
  for (std::size_t r = 0; r < rows(); ++r) {
    for (std::size_t c = 0; c < cells_.rows[r].width; ++c) {
      const std::string_view cell = text(r, c);
      const bool has_point = detail::contains(cell, '.');
      const bool has_comma = detail::contains(cell, ',');
      if (has_comma || (has_point && !points)) {
        const bool as_point = detail::parse_localized(cell, '.').has_value();
        const bool as_comma = detail::parse_localized(cell, ',').has_value();
        points = points || (as_point && !as_comma);
        commas = commas || (as_comma && !as_point);
        any_point = any_point || (has_point && as_point);
        any_comma = any_comma || (has_comma && as_comma);
      }
    }
  }
  if (points != commas) {
    decimal_mark_ = points ? '.' : ',';
  } else if (!points && separator_ == ';' && !any_point) {
    decimal_mark_ = ',';
  } else if (!points && separator_ != ';' && !any_comma) {
    decimal_mark_ = '.';
  }
}

/// A last row named "Total" goes if it has no numbers, or one of them is its column's sum.
inline void table::remove_total() {
  if (rows() < 2 || !detail::is_total_label(text(rows() - 1, 0))) {
    return;
  }
  const std::size_t last = rows() - 1;
  bool adds_up = cells_.rows[last].width == 1;
  for (std::size_t c = 1; c < cells_.rows[last].width && !adds_up; ++c) {
    if (const auto total = try_number(last, c)) {
      double sum = 0;
      for (std::size_t r = 0; r < last; ++r) {
        sum += try_number(r, c).value_or(0);
      }
      adds_up = std::abs(sum - *total) <= 1e-4 * std::abs(*total);
    }
  }
  if (!adds_up) {
    fail(last, excerpt(text(last, 0)) +
                   " names a row of totals, but it holds no column's sum; "
                   "remove the row, or rename it if it is data");
  }
  cells_.rows.pop_back();
}

inline bool table::is_one_decimal_column() const {
  const auto digits = [](std::string_view cell) {
    return std::all_of(cell.begin(), cell.end(), detail::is_digit);
  };
  return std::all_of(cells_.rows.begin(), cells_.rows.end(), [&](const row_type& row) {
    const std::string_view whole = cells_.cell(row, 0);
    return row.width <= 2 && digits(whole.substr(whole.starts_with('-') ? 1 : 0)) &&
           digits(cells_.cell(row, 1));
  });
}

}  // namespace evolute::io
