#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <evolute/io/columns.hpp>
#include <evolute/io/detail/degrees.hpp>
#include <evolute/io/ids.hpp>
#include <evolute/io/quantities.hpp>
#include <evolute/io/table.hpp>

namespace evolute::io {

/// Places with their ids, in the order of the rows.
struct point_list {
  std::vector<std::string> ids;  ///< positions from 1 if the file has none
  /// A point is (x, y), or (longitude, latitude) in degrees, so east comes first either way.
  std::vector<std::array<double, 2>> coordinates;
  bool geographic = false;
  std::string unit;  ///< of x and y, in lower case, if the file or the user gives one
};

/// Returns the roles of a table of points, followed by `others`. `id_names` are the column names
/// that mean the id, best first.
[[gnu::cold]] inline std::vector<role> point_roles(
    std::initializer_list<role> others = {},
    const char* id_names =
        "id name label node city customer user site depot customerid userid siteid") {
  std::vector<role> roles{
      {"id", id_names, "id no nr number code name stop town place address", look::anything},
      {"x", "x xcoord xcoordinate easting eastings east", "x easting"},
      {"y", "y ycoord ycoordinate northing northings north", "y northing"},
      {"lat", "lat latitude latitud breitengrad", "lat latitude", look::anything},
      {"lon", "lon longitude lng long longitud", "lon lng long longitude", look::anything},
      {"position",
       "position coordinates coords latlon latlng latlong lonlat lnglat longlat xy gps geometry "
       "wkt",
       "", look::anything}};
  roles.insert(roles.end(), others.begin(), others.end());
  return roles;
}

/// Returns settings for a table of points that may have the columns `others` too.
inline table_settings point_table(std::initializer_list<std::string_view> others = {}) {
  table_settings settings = table_for(point_roles(), {}, {.count_line = true});
  settings.known_columns.insert(settings.known_columns.end(), others.begin(), others.end());
  return settings;
}

namespace detail {

inline constexpr range longitudes{-180, 360};
inline constexpr range latitudes{-90, 90};

inline double degrees_at(const table& from, std::size_t row, std::size_t column, bool north) {
  auto value = from.try_number(row, column);
  if (!value) value = parse_degrees(from.text(row, column), north ? "ns" : "ew");
  const range allowed = north ? latitudes : longitudes;
  if (!value || !allowed.contains(*value)) {
    from.fail(row, number_fault(from.column_name(column), from.text(row, column), value, allowed));
  }
  return *value;
}

inline void read_degrees(column_finder& columns, std::size_t east, std::size_t north,
                         point_list& points) {
  points.geographic = true;
  for (std::size_t row = 0; row < columns.rows().rows(); ++row) {
    points.coordinates.push_back({degrees_at(columns.rows(), row, east, false),
                                  degrees_at(columns.rows(), row, north, true)});
  }
  for (const std::size_t column : {east, north}) columns.set_unit(column, "degrees");
}

/// Reads x and y. Both axes get the unit of x. The user's unit replaces the header's.
inline void read_plane(column_finder& columns, std::size_t east, std::size_t north,
                       const std::string& given, point_list& points) {
  const table& from = columns.rows();
  std::array names{columns.unit_of(east), columns.unit_of(north)};
  for (std::string& name : names) {
    if (!given.empty() && !name.empty() && lower_case(name) != lower_case(given)) {
      columns.note("--unit " + given + " replaces the header's " + excerpt(name));
    }
    if (!given.empty()) name = given;
  }
  if (unit_size(names[0], dimension::angle) || unit_size(names[1], dimension::angle)) {
    return read_degrees(columns, east, north, points);
  }
  std::array readers{quantity_reader(from, names[0]), quantity_reader(from, names[1])};
  for (std::size_t row = 0; row < from.rows(); ++row) {
    points.coordinates.push_back({readers[0](row, east), readers[1](row, north)});
  }
  names = {lower_case(readers[0].unit_name()), lower_case(readers[1].unit_name())};
  points.unit = names[names[0].empty() ? 1 : 0];
  const bool mixed = !names[1].empty() && names[1] != points.unit;
  if (mixed) {
    const auto x_size = unit_size(names[0], dimension::length);
    const auto y_size = unit_size(names[1], dimension::length);
    if (!x_size || !y_size) {
      from.fail_header("x is in " + excerpt(names[0]) + " and y in " + excerpt(names[1]) +
                       ", which do not convert; give one unit with --unit");
    }
    for (auto& point : points.coordinates)
      point[1] = std::clamp(point[1] * (*y_size / *x_size), -max_magnitude, max_magnitude);
  }
  if (names[0].empty() != names[1].empty())
    columns.note("one axis states no unit and is taken in " + points.unit + " like the other");
  if (mixed || readers[0].converted() || readers[1].converted())
    columns.note("mixed units are converted to " + points.unit);
  for (const std::size_t column : {east, north}) columns.set_unit(column, points.unit);
}

/// Returns a column whose first cell holds two coordinates. Without a telling name both need
/// decimals, which parts them from a number such as "12,5".
[[gnu::cold]] inline std::optional<std::size_t> find_pair_column(column_finder& columns) {
  const table& from = columns.rows();
  for (const std::size_t column : columns.candidates("position")) {
    if (columns.is_mapped("position") || parse_pair(from.text(0, column)))
      return columns.assign("position", column);
  }
  std::optional<std::size_t> found;
  for (std::size_t column = 0; column < from.columns(); ++column) {
    const std::string_view cell = from.text(0, column);
    if (!columns.is_free(column) || std::count(cell.begin(), cell.end(), '.') != 2 ||
        !parse_pair(cell))
      continue;
    if (found) {
      from.fail_header(excerpt(from.column_name(*found)) + " and " +
                       excerpt(from.column_name(column)) +
                       " both hold places; choose with --map position=COLUMN");
    }
    found = column;
  }
  if (found) columns.assign("position", *found);
  return found;
}

[[gnu::cold]] inline void read_pairs(column_finder& columns, std::size_t column,
                                     const std::string& given, point_list& points) {
  const table& from = columns.rows();
  const std::string_view key = from.key(column);
  const bool is_wkt = lower_case(from.text(0, column)).starts_with("point");
  const bool east_first = is_wkt || key.starts_with("lon") || key.starts_with("lng") || key == "xy";
  const std::string name = given.empty() ? columns.unit_of(column) : given;
  points.geographic =
      unit_size(name, dimension::angle) || (key != "xy" && !unit_size(name, dimension::length));
  for (std::size_t row = 0; row < from.rows(); ++row) {
    auto pair = parse_pair(from.text(row, column));
    if (pair && points.geographic && !east_first) std::swap((*pair)[0], (*pair)[1]);
    if (!pair || !(points.geographic ? longitudes : range{}).contains((*pair)[0]) ||
        !(points.geographic ? latitudes : range{}).contains((*pair)[1])) {
      from.fail(
          row,
          must_be(from.column_name(column),
                  !points.geographic ? "two numbers"
                  : east_first       ? "a longitude and a latitude"
                                     : "a latitude and a longitude",
                  from.text(row, column)) +
              (pair && points.geographic
                   ? "; for x and y give --unit, and for the other order name the column lon_lat"
                   : ""));
    }
    points.coordinates.push_back(*pair);
  }
  if (points.geographic && !east_first && !key.starts_with("lat")) {
    columns.note(excerpt(from.column_name(column)) + " is taken as latitude, then longitude");
  }
  if (!points.geographic) points.unit = lower_case(name);
  columns.set_unit(column, points.geographic ? "degrees" : points.unit);
}

/// Returns the place of x in a table without a header: x,y or x,y,name or id,x,y.
[[gnu::cold]] inline std::size_t headerless_x(const column_finder& columns) {
  const table& from = columns.rows();
  if (from.columns() == 2 || (from.columns() == 3 && !columns.holds_figures(2))) return 0;
  if (from.columns() != 3) {
    from.fail(0, "without a header, the columns must be x,y or id,x,y, but there are " +
                     std::to_string(from.columns()) +
                     "; choose with --map x=NUMBER --map y=NUMBER");
  }
  // Only text, or numbers that count up by one, tell an id from a coordinate.
  const auto first = parse_number(from.text(0, 0));
  for (std::size_t row = 0; row < from.rows() && columns.is_free(0) && is_numeric(from.text(0, 0));
       ++row) {
    if (!first ||
        parse_number(from.text(row, 0)) != std::floor(*first) + static_cast<double>(row)) {
      from.fail(row,
                "the first of three columns may be an id or a coordinate; add a header such as "
                "id,x,y, or give --map id=1");
    }
  }
  return 1;
}

/// Returns whether x,y lie in a patch of at most a few degrees that is further from (0, 0) than it
/// is wide.
inline bool resemble_degrees(const point_list& points) {
  constexpr double widest = 10;
  double width = 0;
  bool fractions = false;
  const auto& first = points.coordinates.front();
  for (const auto& [x, y] : points.coordinates) {
    if (std::abs(x) > 180 || std::abs(y) > 180) return false;
    width = (std::max)({width, std::abs(x - first[0]), std::abs(y - first[1])});
    fractions = fractions || x != std::floor(x);
  }
  return fractions && width < widest && std::hypot(first[0], first[1]) > 2 * width;
}

}  // namespace detail

/// Reads the coordinates of a table with point_roles(), and no ids. Degrees win over x,y where a
/// table has both, since their unit is certain. `given_unit` is the user's; "deg" makes x a
/// longitude and y a latitude. A table without a header has x in column `x_place`, if that is
/// given.
inline point_list read_places(column_finder& columns, const std::string& given_unit = {},
                              std::optional<std::size_t> x_place = {}) {
  const table& from = columns.rows();
  if (!given_unit.empty() && !unit_size(given_unit, dimension::length) &&
      !unit_size(given_unit, dimension::angle)) {
    throw input_error(
        from.name(), 0,
        detail::must_be("--unit", "a length such as km, m, mi or ft, or deg", given_unit));
  }
  const auto has = [&](const char* a, const char* b) {
    const auto first = columns.candidates(a);
    const auto second = columns.candidates(b);
    return !first.empty() && !second.empty() && first[0] != second[0];
  };
  const auto chosen = [&](const char* a, const char* b) {
    return columns.is_mapped(a) || columns.is_mapped(b);
  };
  const bool one_cell = columns.is_mapped("position");
  point_list points;
  points.coordinates.reserve(from.rows());
  if (!one_cell && (chosen("lat", "lon") || (has("lat", "lon") && !chosen("x", "y")))) {
    const std::size_t north = columns.require("lat");
    detail::read_degrees(columns, columns.require("lon"), north, points);
    if (has("x", "y")) {
      columns.note("the table has x,y too, and lat,lon are used; --map x=COLUMN takes x,y");
      for (const char* axis : {"x", "y"}) columns.set_aside(columns.candidates(axis)[0]);
    }
    if (unit_size(given_unit, dimension::length)) columns.note("--unit has no effect on degrees");
  } else if (!one_cell && (chosen("x", "y") || has("x", "y"))) {
    const std::size_t east = columns.require("x");
    detail::read_plane(columns, east, columns.require("y"), given_unit, points);
  } else if (const auto pair = detail::find_pair_column(columns)) {
    detail::read_pairs(columns, *pair, given_unit, points);
  } else if (!from.has_header()) {
    const std::size_t east =
        columns.at_place("x", x_place ? *x_place : detail::headerless_x(columns));
    detail::read_plane(columns, east, columns.at_place("y", east + 1), given_unit, points);
  } else {
    from.fail_header("the table needs columns x,y or lat,lon; " + from.describe_header() +
                     "; choose with --map x=COLUMN --map y=COLUMN, or lat and lon");
  }
  if (!points.geographic && points.unit.empty() && detail::resemble_degrees(points)) {
    columns.note(
        "x,y are taken as a plane, but look like degrees; if they are longitude and latitude, give "
        "--unit deg");
  }
  return points;
}

/// Reads the coordinates as read_places does, and then the ids. Find the other roles first, so that
/// none of their columns is taken for the ids.
inline point_list read_points(column_finder& columns, const std::string& given_unit = {},
                              std::optional<std::size_t> x_place = {}) {
  const table& from = columns.rows();
  point_list points = read_places(columns, given_unit, x_place);
  if (!from.has_header() && !columns.is_mapped("id")) {
    const bool first = columns.is_free(0);
    if (first || (from.columns() == 3 && columns.is_free(2) && !columns.holds_figures(2))) {
      const std::size_t column = columns.assign("id", first ? 0 : 2);
      points.ids = columns.holds_figures(column) || !detail::first_bad_id(from, column)
                       ? read_ids(from, column)
                       : std::vector<std::string>{};
      if (points.ids.empty()) {
        columns.note("the names repeat, so their repeats are numbered");
        points.ids = detail::numbered_names(from, column);
      }
      return points;
    }
  }
  points.ids = read_ids(columns);
  return points;
}

/// Reads one point from each row, from the columns `x,y` or `lat,lon` and an optional `id`.
inline point_list read_points(const table& from) {
  column_finder columns(from, point_roles());
  return read_points(columns);
}

}  // namespace evolute::io
