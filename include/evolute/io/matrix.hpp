#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include <evolute/core/detail/floating.hpp>
#include <evolute/io/columns.hpp>
#include <evolute/io/ids.hpp>
#include <evolute/io/quantities.hpp>

namespace evolute::io {

/// Distances or travel times between places. They may differ by direction.
struct distance_matrix {
  std::size_t size = 0;
  /// A distance is `values[from * size + to]`, and the diagonal is 0.
  std::vector<double> values{};
  /// The labels are empty if the file has none.
  std::vector<std::string> labels{};
  std::string unit{};
};

/// Returns the roles of a matrix that is written with one row for each pair of places.
[[gnu::cold]] inline std::vector<role> pair_list_roles() {
  return {
      {"from", "from origin source inputid", "from origin source", look::anything},
      {"to", "to destination target dest targetid", "to destination target dest", look::anything},
      {"distance", "distance dist km miles meters metres length cost duration time minutes seconds",
       "distance dist cost duration time"}};
}

namespace detail {

inline constexpr double no_entry = std::numeric_limits<double>::quiet_NaN();

inline bool is_blank_entry(std::string_view cell) { return cell.empty() || cell == "-"; }

/// Says where the numbers of a square table begin.
struct matrix_layout {
  std::size_t size = 0;
  std::size_t title_rows = 0;
  bool top_labels = false;
  bool left_labels = false;
  /// The column of the first label on top: 0 where no cell stands above the left labels.
  std::size_t top_start = 0;

  [[nodiscard]] std::size_t first_row() const { return title_rows + (top_labels ? 1 : 0); }
};

/// Returns whether the numbers on top of a square table are its labels. They then stand on the left
/// too; so they do in a symmetric matrix without labels, but there the whole diagonal is like the
/// corner.
[[gnu::cold]] inline bool has_number_labels(const table& from, std::size_t top) {
  const std::string_view corner = from.text(top, 0);
  if (corner != from.text(top + 1, 1)) return !is_numeric(corner);
  for (std::size_t k = 1; k < from.columns(); ++k) {
    const auto label = parse_integer(from.text(top, k));
    if (!label || *label < 0 || label != parse_integer(from.text(top + k, 0)) ||
        (k > 1 && *label - 1 != parse_integer(from.text(top, k - 1))))
      return false;
  }
  return !is_numeric(corner);
}

[[gnu::cold]] inline std::optional<matrix_layout> find_matrix_layout(const table& from,
                                                                     std::optional<bool> header) {
  matrix_layout layout;
  const auto is_word = [&](std::size_t row, std::size_t column) {
    const std::string_view cell = from.text(row, column);
    return !is_blank_entry(cell) && !is_value(cell) &&
           !is_numeric(split_quantity(cell).first.substr(
               0, find_unit(split_quantity(cell).second) ? cell.size() : 0));
  };
  std::size_t& top = layout.title_rows;
  // A line of one cell above a full row is a title or a count; above a row of two it begins a
  // triangle.
  while (top + 1 < from.rows() && from.width(top) == 1 &&
         from.rows() - top > from.columns() - (from.width(top + 1) > 2 ? 1 : 0) &&
         (from.width(top + 1) != 2 || from.columns() == 2))
    ++top;
  const std::size_t rows = from.rows() - top;
  if (rows < 2) return std::nullopt;
  layout.left_labels = is_word(from.rows() - 1, 0);
  layout.top_labels = header.value_or(is_word(top, from.width(top) - 1) && from.width(top) > 1);
  if (!header && !layout.top_labels) {
    const bool square = rows == from.columns();
    layout.top_labels = (rows == from.columns() + 1 && from.width(top) == from.columns()) ||
                        (square && (layout.left_labels || has_number_labels(from, top)) &&
                         from.width(top) + 1 >= rows);
  }
  layout.size = rows - (layout.top_labels ? 1 : 0);
  if (from.columns() == layout.size + 1) layout.left_labels = true;
  // A lower triangle without its diagonal is one column short.
  const std::size_t full = layout.size + (layout.left_labels ? 1 : 0);
  const bool triangle = layout.left_labels && !layout.top_labels && from.width(top) == 1;
  if (from.columns() != full && !(triangle && from.columns() + 1 == full)) return std::nullopt;
  if (layout.top_labels && from.width(top) != full && from.width(top) != layout.size)
    return std::nullopt;
  layout.top_start = layout.top_labels ? from.width(top) - layout.size : 0;
  return layout;
}

inline std::string label_of(const distance_matrix& matrix, std::size_t place) {
  return matrix.labels.empty() ? std::to_string(place + 1) : excerpt(matrix.labels[place]);
}

/// Fills each missing entry from the opposite direction, which only a whole triangle may lack.
[[gnu::cold]] inline void mirror(distance_matrix& matrix, account& record) {
  const std::size_t n = matrix.size;
  std::size_t missing = 0;
  for (std::size_t k = 0; k < n; ++k) matrix.values[k * n + k] = 0;
  for (const double value : matrix.values) missing += evolute::detail::is_nan(value) ? 1U : 0U;
  for (std::size_t cell = 0; missing > 0 && cell < n * n; ++cell) {
    if (!evolute::detail::is_nan(matrix.values[cell])) continue;
    matrix.values[cell] = matrix.values[cell % n * n + cell / n];
    if (evolute::detail::is_nan(matrix.values[cell]) || missing != n * (n - 1) / 2) {
      throw input_error(record.file, 0,
                        "the distance from " + label_of(matrix, cell / n) + " to " +
                            label_of(matrix, cell % n) +
                            " is missing; give a large number where there is no road");
    }
  }
  if (missing > 0)
    record.notes.emplace_back("each distance is given once, and is taken for both directions");
}

[[gnu::cold]] inline loaded<distance_matrix> read_square(const table& from,
                                                         const matrix_layout& layout,
                                                         const read_settings& settings) {
  const std::size_t n = layout.size;
  const std::size_t left = layout.left_labels ? 1 : 0;
  account record = from.account();
  record.format = left > 0 || layout.top_labels ? "distance matrix with labels"
                                                : "distance matrix without labels";
  record.items = n;
  if (!settings.map.empty()) record.notes.emplace_back("--map has no effect on a square matrix");
  for (std::size_t row = 0; row < layout.title_rows; ++row)
    record.skip(from.line(row), "a title or a count");
  distance_matrix matrix{.size = n, .values = std::vector(n * n, no_entry)};
  for (std::size_t k = 0; k < n && (left > 0 || layout.top_labels); ++k) {
    matrix.labels.emplace_back(left > 0 ? from.text(layout.first_row() + k, 0)
                                        : from.text(layout.title_rows, k));
  }
  const id_index places("place", static_cast<int>(matrix.labels.size()),
                        [&](int k) { return matrix.labels[static_cast<std::size_t>(k)]; });
  std::vector<std::size_t> place_of(n);
  std::vector<bool> seen(n);
  for (std::size_t k = 0; k < n; ++k) {
    if (!matrix.labels.empty() &&
        (matrix.labels[k].empty() || places.find(matrix.labels[k]) != static_cast<int>(k))) {
      from.fail(left > 0 ? layout.first_row() + k : layout.title_rows,
                must_be("a label", "distinct", matrix.labels[k]));
    }
    const std::string_view name = from.text(layout.title_rows, layout.top_start + k);
    auto place = layout.top_labels ? places.find(name) : static_cast<int>(k);
    if (!place && lower_case(name) == lower_case(matrix.labels[k])) place = static_cast<int>(k);
    if (!place || seen[static_cast<std::size_t>(*place)]) {
      from.fail(layout.title_rows, "the column " + excerpt(name) +
                                       (place ? " stands twice" : " has no row of that name") +
                                       " in the matrix");
    }
    place_of[k] = static_cast<std::size_t>(*place);
    seen[place_of[k]] = true;
    if (place_of[k] != k) record.order = "the columns are matched to the rows by their labels";
  }
  const std::string_view corner = layout.top_start > 0 ? from.text(layout.title_rows, 0) : "";
  const std::string_view stated = find_unit(corner) ? corner : split_unit(corner).second;
  quantity_reader read(from, settings.unit.empty() ? std::string(stated) : settings.unit);
  for (std::size_t a = 0; a < n; ++a) {
    const std::size_t row = layout.first_row() + a;
    for (std::size_t k = 0; k < n; ++k) {
      if (place_of[k] == a || is_blank_entry(from.text(row, left + k))) continue;
      try {
        matrix.values[a * n + place_of[k]] = read(row, left + k, non_negative);
      } catch (const input_error& error) {
        from.fail(row, "from " + label_of(matrix, a) + " to " + label_of(matrix, place_of[k]) +
                           ": " + error.cause());
      }
    }
  }
  matrix.unit = read.unit_name();
  if (read.converted()) record.notes.push_back("mixed units are converted to " + matrix.unit);
  mirror(matrix, record);
  return {std::move(matrix), {std::move(record)}};
}

[[gnu::cold]] inline loaded<distance_matrix> read_pair_list(const table& from,
                                                            const read_settings& settings) {
  column_finder columns(from, pair_list_roles(), settings);
  const std::size_t origin = columns.require("from");
  const std::size_t goal = columns.require("to");
  const std::size_t value = from.columns() == 3 ? columns.at_place("distance", 3 - origin - goal)
                                                : columns.require("distance");
  distance_matrix matrix;
  std::unordered_map<std::string, std::size_t> places;
  std::vector<std::size_t> ends;
  for (std::size_t row = 0; row < from.rows(); ++row) {
    for (const std::size_t column : {origin, goal}) {
      if (from.text(row, column).empty()) from.fail(row, from.column_name(column) + " is empty");
      const auto [place, is_new] =
          places.emplace(unicode_key(from.text(row, column)), places.size());
      if (is_new) matrix.labels.emplace_back(from.text(row, column));
      ends.push_back(place->second);
    }
  }
  const std::size_t n = matrix.size = places.size();
  if (n * (n - 1) > 4 * from.rows()) {
    from.fail_header(std::to_string(n) +
                     " places need a distance for each of their pairs, but there are only " +
                     std::to_string(from.rows()) + " rows");
  }
  matrix.values.assign(n * n, no_entry);
  quantity_reader read(from, settings.unit.empty() ? columns.unit_of(value) : settings.unit);
  for (std::size_t row = 0; row < from.rows(); ++row) {
    if (ends[2 * row] == ends[2 * row + 1]) continue;
    double& entry = matrix.values[ends[2 * row] * n + ends[2 * row + 1]];
    const double distance = read(row, value, non_negative);
    if (!evolute::detail::is_nan(entry) && entry != distance)
      from.fail(row, "this pair has another distance above");
    entry = distance;
  }
  columns.set_unit(value, matrix.unit = read.unit_name());
  account record = columns.finish();
  record.format = "list of distances";
  mirror(matrix, record);
  return {std::move(matrix), {std::move(record)}};
}

/// Returns whether the text has at least a byte for every fourth cell of the square, as a table
/// that fills a square or a triangle does.
inline bool is_dense(std::string_view text) {
  constexpr std::size_t other_lines = 20;
  const auto lines = static_cast<std::size_t>(std::count(text.begin(), text.end(), '\n'));
  return lines <= other_lines || (lines - other_lines) / 4 * (lines - other_lines) <= text.size();
}

inline table square_table(const document& from) {
  return table(from, {.header = false, .ragged = true});
}

/// Returns whether the header, or the user, names the two ends of a pair.
[[gnu::cold]] inline bool lists_pairs(const table& from, const read_settings& settings) {
  const column_finder columns(from, pair_list_roles());
  for (const column_choice& choice : settings.map) {
    if (choice.role == "from" || choice.role == "to") return true;
  }
  const auto origins = columns.candidates("from");
  const auto goals = columns.candidates("to");
  return !origins.empty() && !goals.empty() && origins[0] != goals[0];
}

}  // namespace detail

/// Reads a square table of distances, from a row's place to a column's. Labels may stand on top, on
/// the left, or both in any order, and one triangle may be empty. It also reads a list of
/// `from,to,distance`. Throws input_error for a missing or negative distance.
[[gnu::cold]] inline loaded<distance_matrix> load_matrix(const document& from,
                                                         const read_settings& settings = {}) {
  const table square = detail::square_table(from);
  const auto layout = detail::find_matrix_layout(square, settings.header);
  const auto names_end = [&](const role& end) {
    for (std::size_t column = 1; column < square.columns(); ++column) {
      if (detail::has_word(end.names, detail::column_key(square.text(0, column))))
        return square.text(0, column) != square.text((std::min)(column, square.rows() - 1), 0);
    }
    return false;
  };
  if (layout && detail::is_dense(from.text()) && !names_end(pair_list_roles()[1]))
    return detail::read_square(square, *layout, settings);
  const table list(from, table_for(pair_list_roles(), settings, {.ragged = true}));
  if (detail::lists_pairs(list, settings)) return detail::read_pair_list(list, settings);
  throw input_error(from.name(), 0,
                    "a distance matrix must be square, or have the columns from,to,distance, but "
                    "this table has " +
                        std::to_string(square.rows()) + " rows of up to " +
                        std::to_string(square.columns()) + " cells");
}

}  // namespace evolute::io
