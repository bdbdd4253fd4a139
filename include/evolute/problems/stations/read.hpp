#pragma once

#include <evolute/io/points.hpp>
#include <evolute/problems/stations/region.hpp>

#include <algorithm>
#include <array>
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

struct located_rows {
  /// The places are in km, or are (longitude, latitude).
  std::vector<place> places{};
  bool geographic = false;
};

/// Chooses the unit of x,y columns that state none. Sites take the one that puts them nearer to the
/// first user.
inline std::string assume_unit(io::column_finder& columns, const std::vector<place>& places,
                               const region& area) {
  constexpr double half_the_equator = 20'038;
  constexpr double widest_grid_zone = 2000;
  const bool on_grid =
      std::ranges::any_of(columns.record().columns, [&](const io::column_use& use) {
        return columns.mentions(use.number - 1, "easting eastings");
      });
  bool metres = std::ranges::any_of(places, [&](const place& at) {
    return std::abs(at[0]) > (on_grid ? widest_grid_zone : half_the_equator) ||
           std::abs(at[1]) > half_the_equator;
  });
  if (!area.users.empty()) {
    const place& user = area.users[0].at;
    const auto apart = [&](double km) {
      return std::hypot(km * places[0][0] - user[0], km * places[0][1] - user[1]);
    };
    constexpr double clearly = 100;
    metres = metres || clearly * apart(1e-3) < apart(1);
  }
  const std::string name = metres ? "m" : "km";
  columns.note("x,y state no unit and are taken as " + name +
               (metres ? ", for their size; results are in km" : "") + " (see --unit)");
  return name;
}

inline located_rows in_km(io::column_finder& columns, io::point_list points, const region& area) {
  if (points.geographic) return {std::move(points.coordinates), true};
  const io::table& from = columns.rows();
  if (points.unit.empty()) {
    points.unit = assume_unit(columns, points.coordinates, area);
    for (io::column_use& use : columns.record().columns) {
      if (use.role == "x" || use.role == "y" || use.role == "position") use.unit = points.unit;
    }
  }
  const auto metres = io::unit_size(points.unit, io::dimension::length);
  if (!metres)
    from.fail_header("the unit " + io::excerpt(points.unit) +
                     " is not km, m, mi or ft; give one with --unit");
  // The quotient for feet would differ in its last bit from the factor that fingerprints rest on.
  const double km = *metres == 0.3048 ? 0.3048e-3 : *metres / 1000;
  for (std::size_t row = 0; row < from.rows(); ++row) {
    for (double& value : points.coordinates[row]) {
      if (std::abs(value) > 1e9)
        from.fail(row, io::detail::must_be("a coordinate", "at most 1e9 in size",
                                           evolute::detail::to_text(value)));
      value *= km;
    }
  }
  return {std::move(points.coordinates)};
}

/// Returns the places in the region's km. Refuses those that its flat map would distort by over 5%.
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

inline std::vector<io::role> user_roles() {
  return io::point_roles(
      {{"weight",
        "weight demand users population subscribers count customers households people residents",
        "weight demand users population subscribers households"}});
}

inline std::vector<io::role> site_roles() {
  return io::point_roles({{"cost", "cost sitecost fixedcost price rent", "cost costs"}},
                         "id siteid site objectid name sitename label");
}

inline io::table place_table(const io::document& from, const std::vector<io::role>& roles,
                             const io::read_settings& settings) {
  return io::table(
      from, io::table_for(roles, settings, {.known_columns = {"watts"}, .count_line = true}));
}

inline io::loaded<region> read_users(const io::table& from, const io::read_settings& settings) {
  io::column_finder columns(from, user_roles(), settings);
  region area;
  located_rows rows = in_km(columns, io::read_places(columns, settings.unit), area);
  // Users need no ids, but a column of them is no candidate for the weights.
  for (const std::size_t column : columns.candidates("id")) {
    if (!columns.mentions(column, "users subscribers of")) columns.set_aside(column);
  }
  if (!from.has_header()) columns.set_aside(0);
  const auto weight = columns.find_optional("weight");
  if (rows.geographic) area.map.emplace(rows.places, settings.rounding);
  double total = 0;
  for (const place& at : project(from, std::move(rows), area)) {
    area.users.push_back(
        {at, weight ? from.number(area.users.size(), *weight, io::non_negative) : 1});
    total += area.users.back().weight;
  }
  if (total == 0) from.fail_header("every user's weight is 0");
  return {std::move(area), {columns.finish()}};
}

inline io::loaded<std::vector<site>> read_sites(const io::table& from, const region& area,
                                                const io::read_settings& settings) {
  io::column_finder columns(from, site_roles(), settings);
  const auto cost = columns.find_optional("cost");
  io::point_list points = io::read_points(columns, settings.unit);
  std::vector<std::string> ids = std::move(points.ids);
  const std::vector<place> places = project(from, in_km(columns, std::move(points), area), area);
  std::vector<site> sites;
  for (std::size_t row = 0; row < places.size(); ++row) {
    sites.push_back({.id = std::move(ids[row]), .at = places[row]});
    if (cost) sites.back().cost = from.number(row, *cost, io::non_negative);
  }
  return {std::move(sites), {columns.finish()}};
}

}  // namespace detail

/// Reads users from a table of points with an optional `weight`, and gives an account of it. Throws
/// io::input_error.
inline io::loaded<region> load(const io::document& users, const io::read_settings& settings = {}) {
  const auto roles = detail::user_roles();
  const io::table rows = detail::place_table(users, roles, settings);
  const std::vector<io::role> none;
  return detail::read_users(
      rows, io::share_map(settings, {"users", &roles, &rows}, {"sites", &none, &rows}));
}

/// Reads users, and candidate sites from a table of points with optional `id` and `cost`.
inline io::loaded<region> load(const io::document& users, const io::document& sites,
                               const io::read_settings& settings = {}) {
  const std::array roles{detail::user_roles(), detail::site_roles()};
  const io::table user_rows = detail::place_table(users, roles[0], settings);
  const io::table site_rows = detail::place_table(sites, roles[1], settings);
  const io::table_part first{"users", &roles[0], &user_rows};
  const io::table_part second{"sites", &roles[1], &site_rows};
  io::loaded<region> result = detail::read_users(user_rows, io::share_map(settings, first, second));
  auto candidates =
      detail::read_sites(site_rows, result.value, io::share_map(settings, second, first));
  result.value.sites = std::move(candidates.value);
  result.accounts.push_back(std::move(candidates.accounts[0]));
  return result;
}

/// Parses users from a table with `x,y` in km or `lat,lon`, and an optional `weight` or `demand`.
/// `name` is for messages; faults are thrown as io::input_error.
inline region parse(std::string_view bytes, const std::string& name = "input") {
  return load(io::document(bytes, name)).value;
}

/// Parses candidate sites for the users of `area`, from a like table with optional `id` and `cost`.
inline std::vector<site> parse_sites(std::string_view bytes, const region& area,
                                     const std::string& name = "input") {
  return detail::read_sites(detail::place_table({bytes, name}, detail::site_roles(), {}), area, {})
      .value;
}

/// Reads users from a file.
inline region read(const std::filesystem::path& users) { return load(users).value; }

/// Reads users and candidate sites from two files.
inline region read(const std::filesystem::path& users, const std::filesystem::path& sites) {
  const io::document first(users);
  return load(first, io::document(sites)).value;
}

}  // namespace evolute::stations
