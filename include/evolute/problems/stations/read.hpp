#pragma once

#include <evolute/io/points.hpp>
#include <evolute/problems/stations/region.hpp>

#include <cmath>
#include <cstddef>
#include <filesystem>
#include <numbers>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace evolute::stations {

namespace detail {

inline double km_per_unit(const io::table& from, std::size_t column) {
  const std::string unit = from.unit(column);
  if (io::detail::is_one_of(unit, {"", "km", "kilometres", "kilometers"})) return 1;
  if (io::detail::is_one_of(unit, {"m", "metres", "meters"})) return 1e-3;
  if (io::detail::is_one_of(unit, {"mi", "miles"})) return 1.609344;
  if (io::detail::is_one_of(unit, {"ft", "feet"})) return 0.3048e-3;
  from.fail_header("the unit " + io::excerpt(unit) +
                   " is not km, m, mi or ft; name degrees lat,lon");
}

struct located_rows {
  /// In km, or (longitude, latitude).
  std::vector<place> places{};
  bool geographic = false;
};

/// Degrees win over x,y where a table has both, since their unit is certain.
inline located_rows locate(const io::table& from) {
  if (!from.has_header()) return {io::read_points(from).coordinates};
  auto east = from.find_column({"lon", "longitude", "lng", "long"});
  auto north = from.find_column({"lat", "latitude"});
  located_rows rows{.geographic = east && north};
  if (!rows.geographic) {
    east = from.find_column({"x", "x_km", "x_coord", "x_coordinate", "easting"});
    north = from.find_column({"y", "y_km", "y_coord", "y_coordinate", "northing"});
  }
  if (!east || !north)
    from.fail_header("the table needs columns x,y or lat,lon; " + from.describe_header());
  const place unit =
      rows.geographic ? place{1, 1} : place{km_per_unit(from, *east), km_per_unit(from, *north)};
  const io::range plane{-1e9, 1e9};
  for (std::size_t row = 0; row < from.rows(); ++row) {
    rows.places.push_back(
        {unit[0] * from.number(row, *east, rows.geographic ? io::range{-180, 360} : plane),
         unit[1] * from.number(row, *north, rows.geographic ? io::range{-90, 90} : plane)});
  }
  return rows;
}

/// The places in the region's km. Refuses those that its flat map would distort by over 5%.
inline std::vector<place> project(const io::table& from, located_rows rows, const region& area) {
  if (rows.geographic != area.map.has_value()) {
    from.fail_header(rows.geographic ? "this file is in lat,lon, but the users are in x,y"
                                     : "this file is in x,y, but the users are in lat,lon");
  }
  if (!area.map) return std::move(rows.places);
  const auto east_scale = [](const place& degrees) {
    return std::cos(degrees[1] * std::numbers::pi / 180);
  };
  const double centre_scale = east_scale(area.map->to_degrees({0, 0}));
  for (std::size_t row = 0; row < rows.places.size(); ++row) {
    if (!(std::abs(east_scale(rows.places[row]) / centre_scale - 1) <= 0.05)) {
      from.fail(row,
                "this place is too far north or south of the users' centre for one flat map; "
                "correct it, split the region, or give x,y in km");
    }
    rows.places[row] = area.map->to_km(rows.places[row]);
  }
  return std::move(rows.places);
}

inline io::table place_table(std::string_view bytes, const std::string& name) {
  return {bytes, name, io::point_table({"weight", "demand", "cost", "site", "watts"})};
}

}  // namespace detail

/// Users from a table with `x,y` in km or `lat,lon`, and an optional `weight` or `demand`. `name`
/// is for messages; faults are thrown as io::input_error.
inline region parse(std::string_view bytes, const std::string& name = "input") {
  const io::table from = detail::place_table(bytes, name);
  detail::located_rows rows = detail::locate(from);
  region area;
  if (rows.geographic) area.map.emplace(rows.places);
  const auto weight = from.find_column({"weight", "demand", "users", "population"});
  double total = 0;
  for (const place& at : detail::project(from, std::move(rows), area)) {
    area.users.push_back(
        {at, weight ? from.number(area.users.size(), *weight, io::non_negative) : 1});
    total += area.users.back().weight;
  }
  if (total == 0) from.fail_header("every user's weight is 0");
  return area;
}

/// Candidate sites for the users of `area`, from a like table with optional `id` and `cost`.
inline std::vector<site> parse_sites(std::string_view bytes, const region& area,
                                     const std::string& name = "input") {
  const io::table from = detail::place_table(bytes, name);
  const std::vector<place> places = detail::project(from, detail::locate(from), area);
  const auto cost = from.find_column({"cost", "site_cost", "fixed_cost"});
  const auto id = from.find_column({"id", "site_id", "site", "object_id"});
  std::vector<std::string> ids;
  if (id) ids = io::read_ids(from, *id);
  if (!from.has_header()) ids = io::read_points(from).ids;
  std::vector<site> sites;
  for (std::size_t row = 0; row < places.size(); ++row) {
    sites.push_back({.id = ids.empty() ? std::to_string(row + 1) : ids[row], .at = places[row]});
    if (cost) sites.back().cost = from.number(row, *cost, io::non_negative);
  }
  return sites;
}

inline region read(const std::filesystem::path& users) {
  return parse(io::read_file(users), users.string());
}

inline region read(const std::filesystem::path& users, const std::filesystem::path& sites) {
  region area = read(users);
  area.sites = parse_sites(io::read_file(sites), area, sites.string());
  return area;
}

}  // namespace evolute::stations
