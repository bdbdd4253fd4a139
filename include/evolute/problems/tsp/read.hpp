#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <evolute/io/matrix.hpp>
#include <evolute/io/points.hpp>
#include <evolute/problems/tsp/detail/tsplib.hpp>
#include <evolute/problems/tsp/instance.hpp>

namespace evolute::tsp {

/// The kinds of file that hold cities.
enum class city_format : std::uint8_t { detect, tsplib, points, matrix };

/// How to read cities. The roles of a table are those of io::point_roles and `z`, or `from`, `to`
/// and `distance`.
struct read_settings {
  city_format format = city_format::detect;
  io::read_settings table{};
};

namespace detail {

inline std::vector<io::role> city_roles() { return io::point_roles({{"z", "z"}}); }

inline io::loaded<instance> from_points(const io::document& from, const io::table& rows,
                                        const io::read_settings& settings) {
  io::column_finder columns(rows, city_roles(), settings);
  io::point_list points = io::read_points(columns, settings.unit);
  std::vector<point> cities;
  cities.reserve(rows.rows());
  for (const auto& [east, north] : points.coordinates) cities.push_back({east, north, 0});
  if (const auto z = points.geographic ? std::nullopt : columns.find("z")) {
    const auto own = io::unit_size(columns.unit_of(*z), io::dimension::length);
    const auto plane = io::unit_size(points.unit, io::dimension::length);
    const double factor = own && plane ? *own / *plane : 1;
    if (factor != 1) columns.note("z is converted to " + points.unit);
    io::quantity_reader height(rows, own ? columns.unit_of(*z) : points.unit);
    const double most = io::max_magnitude / (std::max)(2 * factor - 1, 1.0);
    for (std::size_t row = 0; row < rows.rows(); ++row)
      cities[row][2] = factor * height(row, *z, {-most, most});
  }
  return {instance(std::move(cities),
                   points.geographic ? weight_kind::great_circle : weight_kind::euclidean,
                   {.name = from.stem(), .ids = std::move(points.ids), .unit = points.unit}),
          {columns.finish()}};
}

[[gnu::cold]] inline io::loaded<instance> from_matrix(const io::document& from,
                                                      const io::read_settings& settings) {
  auto [matrix, accounts] = io::load_matrix(from, settings);
  instance cities(static_cast<int>(matrix.size), std::move(matrix.values),
                  {.name = from.stem(), .ids = std::move(matrix.labels), .unit = matrix.unit});
  if (!cities.symmetric())
    accounts[0].notes.emplace_back(
        "distances differ by direction, and run from a row's place to a column's");
  return {std::move(cities), std::move(accounts)};
}

/// Returns whether the table is a square of distances, and not points that happen to fill a square.
/// Its labels, or its empty diagonal, tell.
[[gnu::cold]] inline bool is_matrix(const io::document& from, const io::read_settings& settings) {
  if (!settings.map.empty() || !io::detail::is_dense(from.text())) return false;
  std::optional<io::table> square;
  try {
    square = io::detail::square_table(from);
  } catch (const io::input_error&) {
    return false;  // Reading it as points names the fault.
  }
  const auto layout = io::detail::find_matrix_layout(*square, settings.header);
  if (!layout) return false;
  std::size_t labels = 0;
  const std::size_t left = layout->left_labels ? 1 : 0;
  std::size_t zeros = 0;
  bool counts = true;
  for (std::size_t k = 0; k < layout->size; ++k) {
    const std::size_t row = layout->first_row() + k;
    const std::string_view own = square->text(row, left + k);
    zeros += io::detail::is_blank_entry(own) ||
                     io::parse_number(io::detail::split_quantity(own).first) == 0 ||
                     own.starts_with("0,0")
                 ? 1U
                 : 0U;
    for (std::size_t column = 0;
         left > 0 && layout->top_labels && k < 2 && column < square->columns(); ++column) {
      labels += square->text(layout->title_rows, column) == square->text(row, 0) ? 1U : 0U;
    }
    counts = counts && io::parse_number(square->text(row, 0)) == static_cast<double>(k);
  }
  if (labels >= 2) return true;
  const std::vector<io::role> roles = city_roles();
  for (std::size_t column = 0; layout->top_labels && column < square->columns(); ++column) {
    const std::string key = io::detail::column_key(square->text(layout->title_rows, column));
    if (io::detail::has_word(roles[1].names, key) || io::detail::has_word(roles[3].names, key))
      return false;
  }
  if (layout->size == 3 && zeros == 3 && counts && left == 0 && !layout->top_labels) {
    square->fail(
        0, "these may be three points id,x,y or a matrix; give --format points or --format matrix");
  }
  return layout->size >= 3 && (zeros == layout->size || (layout->size > 3 && !layout->top_labels));
}

}  // namespace detail

/// Reads a TSPLIB file, a table of points or a distance matrix, and gives an account of it. Throws
/// io::input_error.
inline io::loaded<instance> load(const io::document& from, const read_settings& settings = {}) {
  const bool detect = settings.format == city_format::detect;
  if (settings.format == city_format::tsplib || (detect && detail::is_tsplib(from.text()))) {
    instance cities = detail::tsplib_reader(from.text(), from.name()).read();
    io::account record = io::fixed_format_account(
        from, "TSPLIB", static_cast<std::size_t>(cities.size()), settings.table);
    return {std::move(cities), {std::move(record)}};
  }
  if (settings.format == city_format::matrix ||
      (detect && detail::is_matrix(from, settings.table))) {
    return detail::from_matrix(from, settings.table);
  }
  const io::table rows(
      from, io::table_for(
                detail::city_roles(), settings.table,
                {.known_columns = {"from", "to", "origin", "destination"}, .count_line = true}));
  // A header that names the first rows too is that of a matrix, though a faulty one.
  const auto heads_column = [&](std::size_t row) {
    for (std::size_t column = 1; row < rows.rows() && column < rows.columns(); ++column) {
      if (rows.column_name(column) == rows.text(row, 0)) return true;
    }
    return false;
  };
  if (detect &&
      ((heads_column(1) && heads_column(2)) || io::detail::lists_pairs(rows, settings.table))) {
    const io::column_finder columns(rows, detail::city_roles());
    if (columns.candidates("x").empty() && columns.candidates("lat").empty())
      return detail::from_matrix(from, settings.table);
  }
  return detail::from_points(from, rows, settings.table);
}

/// Parses an instance from the bytes of such a file. `name` stands in the message of an
/// io::input_error.
inline instance parse(std::string_view text, const std::string& name = "input") {
  return load({text, name}).value;
}

/// Reads an instance from a file.
inline instance read(const std::filesystem::path& path) { return load(path).value; }

}  // namespace evolute::tsp
