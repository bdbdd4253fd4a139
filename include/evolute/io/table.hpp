#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <evolute/io/account.hpp>
#include <evolute/io/detail/table_shape.hpp>
#include <evolute/io/document.hpp>
#include <evolute/io/input_error.hpp>
#include <evolute/io/limits.hpp>
#include <evolute/io/number.hpp>
#include <evolute/io/strings.hpp>
#include <evolute/io/table_settings.hpp>

namespace evolute::io {

/// Holds the data rows of a CSV file or a similar table, as people save them; docs/file-formats.md
/// has the rules. Rows and columns count from 0. Every fault is an input_error with the file's
/// line.
class table {
 public:
  /// Decodes and splits the bytes of a file. There is at least one row.
  table(std::string_view bytes, std::string name, const table_settings& settings = {})
      : table(document(bytes, std::move(name)), settings) {}

  /// Splits text that is decoded already.
  explicit table(const document& from, const table_settings& settings = {})
      : shape_(from, settings), decimal_mark_(settings.decimal_mark) {
    if (decimal_mark_ == 0) {
      find_decimal_mark();
    }
    remove_total();
    if (rows() == 0) {
      throw input_error(name(), 0, "the table has no rows of data");
    }
  }

  [[nodiscard]] std::size_t rows() const { return shape_.cells.rows.size(); }
  [[nodiscard]] std::size_t columns() const { return shape_.columns; }
  [[nodiscard]] const std::string& name() const { return shape_.record.file; }
  [[nodiscard]] std::size_t line(std::size_t row) const { return shape_.cells.rows[row].line; }
  [[nodiscard]] bool has_header() const { return !shape_.header.empty(); }

  /// Returns the number of cells of a row, up to its last that is not empty.
  [[nodiscard]] std::size_t width(std::size_t row) const { return shape_.cells.rows[row].width; }

  /// Returns the format, the encoding and the rows that were skipped.
  [[nodiscard]] const io::account& account() const { return shape_.record; }

  /// Makes a row the header, for a reader that tells it from data by rules of its own. The rows
  /// above it are skipped.
  void use_header(std::size_t row) {
    shape_.take_header(row);
    if (rows() == 0) throw input_error(name(), 0, "the table has no rows of data");
  }

  /// Gives the rows the lines that messages name, for a table that was made from another format.
  void set_lines(const std::vector<std::size_t>& lines) {
    shape_.header_line = 0;
    for (std::size_t row = 0; row < rows() && row < lines.size(); ++row) {
      shape_.cells.rows[row].line = static_cast<std::uint32_t>(lines[row]);
    }
  }

  /// Returns what is compared of a column's name: "Fixed Cost (EUR)" gives "fixedcost". It is empty
  /// for a column without a name.
  [[nodiscard]] std::string_view key(std::size_t column) const {
    return column < shape_.keys.size() ? std::string_view(shape_.keys[column]) : std::string_view();
  }

  /// Returns the unit as the header spells it, where letter case parts Mb from MB.
  [[nodiscard]] std::string spelled_unit(std::size_t column) const {
    return column < shape_.units.size() ? shape_.units[column] : "";
  }

  /// Returns the name in the header, or "column 3".
  [[nodiscard]] std::string column_name(std::size_t column) const {
    return column < shape_.header.size() && !shape_.header[column].empty()
               ? shape_.header[column]
               : "column " + std::to_string(column + 1);
  }

  /// Returns the column's unit in lower case, from a name such as "x (km)" or from a row of units.
  /// It is empty if neither gives one.
  [[nodiscard]] std::string unit(std::size_t column) const {
    return lower_case(spelled_unit(column));
  }

  /// Returns the column of the first alias that the header has. Letter case, blanks, punctuation
  /// and a unit in brackets do not count. Throws if two columns have that name.
  [[nodiscard]] std::optional<std::size_t> find_column(
      std::initializer_list<std::string_view> aliases) const {
    for (const std::string_view alias : aliases) {
      const std::string key = detail::column_key(alias);
      const auto found = std::find(shape_.keys.begin(), shape_.keys.end(), key);
      if (found == shape_.keys.end()) {
        continue;
      }
      if (std::find(found + 1, shape_.keys.end(), key) != shape_.keys.end()) {
        fail_header("two columns are named " + excerpt(alias));
      }
      return static_cast<std::size_t>(found - shape_.keys.begin());
    }
    return std::nullopt;
  }

  /// Finds the column likewise, but throws if there is none.
  [[nodiscard]] std::size_t column(std::initializer_list<std::string_view> aliases) const {
    const auto found = find_column(aliases);
    if (!found) {
      fail_header("there is no column " + excerpt(*aliases.begin()) + "; " + describe_header());
    }
    return *found;
  }

  /// Returns the cell, trimmed and unquoted, and without the apostrophe that guards a formula
  /// character.
  [[nodiscard]] std::string_view text(std::size_t row, std::size_t column) const {
    const std::string_view cell = shape_.cells.cell(shape_.cells.rows[row], column);
    const bool guarded = cell.size() > 1 && cell[0] == '\'' && detail::contains("=+-@'", cell[1]);
    return cell.substr(guarded ? 1 : 0);
  }

  /// Returns the cell's number, or nothing if it holds none. Throws if the decimal mark is in
  /// doubt.
  [[nodiscard]] std::optional<double> try_number(std::size_t row, std::size_t column) const {
    return number_in(text(row, column), row, column);
  }

  /// Works as try_number does, on a part of that cell, such as the figure before a unit.
  [[nodiscard]] std::optional<double> number_in(std::string_view cell, std::size_t row,
                                                std::size_t column) const {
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

  /// Returns true for a headerless file of rows like "12,5", which has two columns, or one with
  /// decimal commas.
  [[nodiscard]] bool commas_may_be_decimal() const {
    return shape_.separator == ',' && !has_header() && shape_.is_one_decimal_column();
  }

  [[noreturn]] void fail(std::size_t row, std::string cause) const {
    throw input_error(name(), line(row), std::move(cause));
  }

  [[noreturn]] void fail_header(std::string cause) const {
    throw input_error(name(), shape_.header_line, std::move(cause));
  }

  /// "the header has 'a', 'b'", for messages.
  [[nodiscard]] std::string describe_header() const {
    std::string list;
    for (std::size_t c = 0; c < (std::min)(shape_.header.size(), std::size_t{12}); ++c) {
      list += (c == 0 ? "" : ", ") + excerpt(shape_.header[c]);
    }
    return has_header() ? "the header has " + list : "the table has no header";
  }

 private:
  void find_decimal_mark();
  void remove_total();

  detail::table_shape shape_;
  char decimal_mark_;
};

/// One number that reads in only one way decides for the file. If there are both kinds, or only
/// numbers like 1.234 where the separator gives no hint, each cell must speak for itself.
inline void table::find_decimal_mark() {
  bool points = false;
  bool commas = false;
  bool any_point = false;
  bool any_comma = false;
  for (std::size_t r = 0; r < rows(); ++r) {
    for (std::size_t c = 0; c < shape_.cells.rows[r].width; ++c) {
      std::string_view cell = text(r, c);
      if (!cell.empty() && !detail::is_digit(cell.back())) {
        const auto [figure, unit] = detail::split_quantity(cell);
        if (!figure.empty() && (figure.data() != cell.data() || find_unit(unit))) cell = figure;
      }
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
  } else if (!points && shape_.separator == ';' && !any_point) {
    decimal_mark_ = ',';
  } else if (!points && shape_.separator != ';' && !any_comma) {
    decimal_mark_ = '.';
  }
}

/// A last row named "Total" goes if it has no numbers, or one of them is its column's sum.
inline void table::remove_total() {
  if (rows() < 2 || !detail::is_total_label(text(rows() - 1, 0))) {
    return;
  }
  const std::size_t last = rows() - 1;
  bool adds_up = shape_.cells.rows[last].width == 1;
  for (std::size_t c = 1; c < shape_.cells.rows[last].width && !adds_up; ++c) {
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
  shape_.record.skip(line(last), "a row of totals");
  shape_.cells.rows.pop_back();
}

}  // namespace evolute::io
