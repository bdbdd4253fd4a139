#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include <evolute/io/ids.hpp>
#include <evolute/io/table.hpp>

namespace evolute::io {

struct point_list {
  std::vector<std::string> ids;  ///< positions from 1 if the file has none
  /// (x, y), or (longitude, latitude) in degrees: east comes first either way.
  std::vector<std::array<double, 2>> coordinates;
  bool geographic = false;
  std::string unit;  ///< of x, in lower case, if the header gives one
};

/// Settings for a table of points that may have the columns `others` too.
inline table_settings point_table(std::initializer_list<std::string_view> others = {}) {
  table_settings settings{.known_columns = {"id", "name", "x", "y", "xcoord", "ycoord", "easting",
                                            "northing", "lat", "latitude", "lon", "long", "lng",
                                            "longitude"}};
  settings.known_columns.insert(settings.known_columns.end(), others.begin(), others.end());
  return settings;
}

namespace detail {

struct point_columns {
  std::optional<std::size_t> id;
  std::size_t east = 0;
  std::size_t north = 1;
  bool geographic = false;
};

inline point_columns headerless_point_columns(const table& from) {
  if (from.columns() == 2) {
    return {};
  }
  if (from.columns() != 3) {
    from.fail(0, "without a header, the columns must be x,y or id,x,y, but there are " +
                     std::to_string(from.columns()));
  }
  // Only text, or numbers that count up by one, tell an id from a coordinate.
  const auto first = parse_number(from.text(0, 0));
  for (std::size_t row = 0; row < from.rows() && is_numeric(from.text(0, 0)); ++row) {
    if (!first ||
        parse_number(from.text(row, 0)) != std::floor(*first) + static_cast<double>(row)) {
      from.fail(row,
                "the first of three columns may be an id or a coordinate; add a header such "
                "as id,x,y");
    }
  }
  return {.id = 0, .east = 1, .north = 2};
}

inline point_columns named_point_columns(const table& from) {
  const auto id = from.find_column({"id", "name", "label", "node", "city", "customer", "user",
                                    "site", "depot", "customer_id", "user_id", "site_id"});
  const auto x = from.find_column({"x", "x_coord", "x_coordinate", "easting"});
  const auto y = from.find_column({"y", "y_coord", "y_coordinate", "northing"});
  const auto longitude = from.find_column({"lon", "longitude", "lng", "long"});
  const auto latitude = from.find_column({"lat", "latitude"});
  if (x && y && longitude && latitude) {
    from.fail_header("the table has both x,y and lat,lon; remove or rename one pair");
  }
  if (x && y) {
    return {.id = id, .east = *x, .north = *y};
  }
  if (!longitude || !latitude) {
    from.fail_header("the table needs columns x,y or lat,lon; " + from.describe_header());
  }
  return {.id = id, .east = *longitude, .north = *latitude, .geographic = true};
}

}  // namespace detail

/// One point a row, from the columns `x,y` or `lat,lon` and an optional `id`.
inline point_list read_points(const table& from) {
  const auto columns = from.has_header() ? detail::named_point_columns(from)
                                         : detail::headerless_point_columns(from);
  point_list points;
  points.geographic = columns.geographic;
  points.unit = from.unit(columns.east);
  const range east = columns.geographic ? range{-180, 360} : range{};
  const range north = columns.geographic ? range{-90, 90} : range{};
  points.coordinates.reserve(from.rows());
  for (std::size_t row = 0; row < from.rows(); ++row) {
    points.coordinates.push_back(
        {from.number(row, columns.east, east), from.number(row, columns.north, north)});
  }
  if (columns.id) {
    points.ids = read_ids(from, *columns.id);
  }
  for (std::size_t row = points.ids.size(); row < from.rows(); ++row) {
    points.ids.push_back(std::to_string(row + 1));
  }
  return points;
}

}  // namespace evolute::io
