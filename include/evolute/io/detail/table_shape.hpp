#pragma once

#include <algorithm>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include <evolute/io/account.hpp>
#include <evolute/io/detail/grid.hpp>
#include <evolute/io/detail/table_layout.hpp>
#include <evolute/io/document.hpp>
#include <evolute/io/table_settings.hpp>

namespace evolute::io::detail {

/// Throws for JSON, XML and HTML, which would otherwise be refused by some rule of tables.
[[gnu::cold]] inline void refuse_markup(const document& from) {
  const std::string head = lower_case(trim(from.text().substr(0, 256)));
  const std::size_t first = head.find_first_not_of("[{ \t\n");
  const bool json =
      first > 0 && first != std::string::npos &&
      (head[first] == '"' || (first > 1 && head.starts_with("[[")) || head.starts_with("{ about"));
  const bool xml = head.starts_with("<?xml") || head.starts_with("<!") ||
                   head.starts_with("<html") || head.starts_with("<xport") ||
                   head.starts_with("<rrd");
  if (json || xml) {
    throw input_error(from.name(), 0,
                      std::string("this is ") + (json ? "JSON" : "XML or HTML") +
                          ", not a table; export it as CSV");
  }
}

/// Holds text cut into a header and rows of data. Every other row is entered in `record`.
class table_shape {
 public:
  table_shape(const document& from, const table_settings& settings)
      : separator(settings.separator) {
    refuse_markup(from);
    std::string_view text = from.text();
    std::vector<std::string> known;
    for (const std::string& column : settings.known_columns) known.push_back(column_key(column));
    if (text.size() > 5 && lower_case(text.substr(0, 4)) == "sep=" && text[5] == '\n') {
      separator = text[4];
      text.remove_prefix(5);
    }
    const bool detect = separator == 0;
    if (detect) separator = find_separator(text, settings.comment_marks, known);
    for (bool again = true; again;) {
      record = from.open_account({});
      cut(text, settings, known);
      again = detect && separator == ',' && header.size() == 1 && is_one_decimal_column();
      if (again) separator = no_separator;
    }
    record.format = separator == ','      ? "comma-separated table"
                    : separator == ';'    ? "semicolon-separated table"
                    : separator == '\t'   ? "tab-separated table"
                    : separator == blanks ? "blank-separated table"
                                          : "table";
    check_rows(settings.ragged);
  }

  /// Removes the header, the title above it and a row of units below it from the data.
  [[gnu::cold]] void take_header(std::size_t row) {
    for (std::size_t above = 0; above < row; ++above) {
      const grid::row& title = cells.rows[above];
      if (title.width > 1 && cells.count(title, is_numeric) == title.width) {
        fail(title, "a row of numbers stands above the header in line " +
                        std::to_string(cells.rows[row].line));
      }
      record.skip(title.line, "text above the table");
    }
    const grid::row names = cells.rows[row];
    const bool has_units = is_units_row(cells, row + 1);
    if (has_units) record.skip(cells.rows[row + 1].line, "a row of units");
    header_line = names.line;
    forget_header();
    for (std::size_t c = 0; c < names.width; ++c) {
      header.emplace_back(cells.cell(names, c));
      keys.push_back(column_key(header.back()));
      const std::string_view below = has_units ? cells.cell(cells.rows[row + 1], c) : "";
      const auto [bare, bracketed] = split_unit(below.empty() ? header.back() : below);
      units.emplace_back(bracketed.empty() && !below.empty() && bare != "-" ? bare : bracketed);
    }
    drop_first(row + (has_units ? 2 : 1));
    // Files that were joined repeat their header.
    std::erase_if(cells.rows, [&](const grid::row& other) {
      bool same = other.width == names.width && names.width > 1;
      for (std::size_t c = 0; same && c < names.width; ++c)
        same = cells.cell(other, c) == header[c];
      if (same) record.skip(other.line, "a repeated header");
      return same;
    });
  }

  [[nodiscard]] bool is_one_decimal_column() const {
    const auto digits = [](std::string_view cell) {
      return std::all_of(cell.begin(), cell.end(), is_digit);
    };
    return std::all_of(cells.rows.begin(), cells.rows.end(), [&](const grid::row& row) {
      const std::string_view whole = cells.cell(row, 0);
      return row.width <= 2 && digits(whole.substr(whole.starts_with('-') ? 1 : 0)) &&
             digits(cells.cell(row, 1));
    });
  }

  account record;
  char separator;
  grid cells;
  std::size_t columns = 0;
  std::size_t header_line = 0;
  std::vector<std::string> header;
  std::vector<std::string> keys;
  std::vector<std::string> units;

 private:
  [[nodiscard]] std::size_t rows() const { return cells.rows.size(); }

  [[noreturn]] void fail(const grid::row& row, const std::string& cause) const {
    throw input_error(record.file, row.line, cause);
  }

  void drop_first(std::size_t count) {
    cells.rows.erase(cells.rows.begin(), cells.rows.begin() + static_cast<std::ptrdiff_t>(count));
  }

  void forget_header() {
    header.clear();
    keys.clear();
    units.clear();
  }

  void cut(std::string_view text, const table_settings& settings,
           const std::vector<std::string>& known) {
    cells = grid(text, separator, settings.comment_marks);
    if (rows() > max_items) {
      throw input_error(record.file, 0,
                        "the table has more than " + std::to_string(max_items) + " rows");
    }
    named_header named =
        settings.header == false ? named_header{} : find_named_header(cells, known);
    if (!settings.guess_header && named.row > 0 && recurs(named.row)) named = {};
    if (named.known > 0) cells.rows[named.row].comment = false;
    std::size_t header_row = named.row;
    for (std::size_t r = 0; r < named.row; ++r) header_row -= cells.rows[r].comment ? 1U : 0U;
    bool begun = false;
    std::erase_if(cells.rows, [&](const grid::row& row) {
      if (row.comment && begun) record.skip(row.line, "comments among the rows");
      begun = begun || !row.comment;
      return row.comment;
    });
    if (named.known > 0) return take_header(header_row);
    if (settings.count_line) take_count_line(settings.header == true);
    if (settings.header != false && settings.guess_header) guess_header(settings.header == true);
    if (settings.header == true && header.empty() && rows() > 0) {
      const std::size_t width = usual_width(cells);
      std::size_t first = 0;
      while (first + 1 < rows() && cells.rows[first].width == 1 && width > 1) ++first;
      take_header(first);
    }
  }

  /// Returns whether a name of that row stands in another, so that it is data which only reads like
  /// a header.
  [[nodiscard]] bool recurs(std::size_t row) const {
    const auto is_its_name = [&](std::string_view cell) {
      return !cell.empty() &&
             (cell == cells.cell(cells.rows[row], 0) || cell == cells.cell(cells.rows[row], 1));
    };
    for (std::size_t r = 0; r < (std::min)(rows(), sample_rows); ++r) {
      if (r != row && !cells.rows[r].comment && cells.count(cells.rows[r], is_its_name) == 1)
        return true;
    }
    return false;
  }

  [[gnu::cold]] void take_count_line(bool header_follows) {
    if (rows() < 2 || cells.rows[0].width != 1 || cells.rows[1].width == 1) return;
    const auto count = parse_integer(cells.cell(cells.rows[0], 0));
    if (!count) return;
    const bool named = header_follows || cells.count(cells.rows[1], is_value) == 0;
    std::size_t below = rows() - (named ? 2 : 1);
    while (below > 0 && cells.rows[below + (named ? 1 : 0)].width == 1) --below;
    if (*count != static_cast<std::int64_t>(below)) {
      fail(cells.rows[0], "this line seems to announce " + std::to_string(*count) + " rows, but " +
                              std::to_string(below) + " follow");
    }
    record.skip(cells.rows[0].line, "a line that counts the rows");
    drop_first(1);
  }

  /// Returns whether a row without a plain number is data like the row below it: it has a figure
  /// with a unit, or a date beside an empty cell.
  [[nodiscard]] bool resembles_next(std::size_t index) const {
    const grid::row& row = cells.rows[index];
    const grid::row& next = cells.rows[index + 1];
    bool figures = false;
    for (std::size_t c = 0; c < row.width; ++c) {
      const std::string_view cell = cells.cell(row, c);
      const std::string_view below = cells.cell(next, c);
      if (c == 0 && begins_with_figure(cell) && !is_numeric(below) && begins_with_figure(below) &&
          cell.size() == below.size())
        return !next.after_gap;
      if (!begins_with_figure(cell) && begins_with_figure(below) && cell.size() > 1) return false;
      figures = figures || (begins_with_figure(cell) && begins_with_figure(below) &&
                            (!is_numeric(below) || find_unit(split_quantity(cell).second)));
    }
    return figures && !next.after_gap;
  }

  /// The header is the last row above the first row of data, units aside.
  [[gnu::cold]] void guess_header(bool certain) {
    const auto first_with = [&](bool (*test)(std::string_view)) {
      std::size_t row = 0;
      while (row < rows() && cells.count(cells.rows[row], test) == 0) ++row;
      return row;
    };
    std::size_t data = first_with(is_value);
    if (data == rows() && data > 1) {
      const bool figures = first_with(begins_with_figure) < rows();
      if (!figures && certain) return;
      if (!figures) throw input_error(record.file, 0, "the table has no numbers");
      do --data;
      while (cells.count(cells.rows[data], begins_with_figure) == 0);
    }
    while (data > 0 && data < rows() && resembles_next(data - 1)) --data;
    if (data == 0) return;
    const std::size_t row = data - (data > 1 && is_units_row(cells, data - 1) ? 2 : 1);
    const std::size_t width = cells.rows[row].width;
    const bool is_title = (width == 1 || separator == blanks) && usual_width(cells) > width &&
                          row + 1 < rows() && (separator != ',' || cells.rows[row + 1].after_gap);
    take_header(row);
    if (is_title) {
      record.skip(header_line, "text above the table");
      forget_header();
    }
  }

  void check_rows(bool ragged) {
    while (rows() > 0 && is_footnote(cells, cells.rows.back())) {
      record.skip(cells.rows.back().line, "text below the table");
      cells.rows.pop_back();
    }
    columns = header.empty() ? usual_width(cells) : header.size();
    for (std::size_t r = 0; ragged && r < rows(); ++r) {
      columns = (std::max<std::size_t>)(columns, cells.rows[r].width);
    }
    if (columns > max_columns) {
      throw input_error(record.file, header_line,
                        "the table has more than " + std::to_string(max_columns) + " columns");
    }
    for (const grid::row& row : cells.rows) {
      if (row.broken_quote) {
        fail(row, "a quote does not enclose its whole field; inside quotes, write \" as \"\"");
      }
      if (row.marked && !is_missing_mark(cells.cell(row, 0))) {
        fail(row, excerpt(cells.cell(row, 0)) +
                      " may be a comment or a value; put a space after a comment mark, or quotes "
                      "around a value");
      }
      if (row.width > columns) fail(row, excess_fault(row));
    }
  }

  /// Says what is wrong with a row that is too long, and why if the other rows show it.
  [[nodiscard, gnu::cold]] std::string excess_fault(const grid::row& row) const {
    const std::string text = "the row has " + std::to_string(row.width) + " fields, but the " +
                             (header.empty() ? "others have " : "header has ") +
                             std::to_string(columns) + ", so " + excerpt(cells.cell(row, columns)) +
                             " is in no column";
    const auto is_whole = [](std::string_view cell) {
      return !cell.empty() && std::all_of(cell.begin() + 1, cell.end(), is_digit) &&
             is_numeric(cell);
    };
    const auto model = std::find_if(cells.rows.begin(), cells.rows.end(),
                                    [&](const grid::row& other) { return other.width == columns; });
    const std::size_t numbers = cells.count(row, is_value);
    if (model != cells.rows.end() && numbers == cells.count(*model, is_value) &&
        !is_value(cells.cell(row, row.width - 1)) == !is_value(cells.cell(*model, columns - 1))) {
      return text + "; a name that holds the separator needs quotes";
    }
    if (separator == ',' && cells.count(row, is_whole) >= 2 * (row.width - columns) &&
        cells.count(row, is_whole) == numbers) {
      return text + "; if commas are decimal marks here, part the columns with semicolons";
    }
    return model == cells.rows.end() ? text + "; the header may lack a name" : text;
  }
};

}  // namespace evolute::io::detail
