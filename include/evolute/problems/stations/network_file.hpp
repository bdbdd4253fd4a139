#pragma once

#include <evolute/io/atomic_file.hpp>
#include <evolute/io/csv_writer.hpp>
#include <evolute/io/geojson.hpp>
#include <evolute/io/geojson_reader.hpp>
#include <evolute/problems/stations/coverage.hpp>
#include <evolute/problems/stations/read.hpp>

#include <cstddef>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace evolute::stations {

/// Returns a place as the input gave it: in km, or as (longitude, latitude) rounded to 1e-12
/// degrees.
inline place input_coordinates(const region& area, const place& at) {
  if (!area.map) return at;
  const place degrees = area.map->to_degrees(at);
  return {std::round(degrees[0] * 1e12) / 1e12, std::round(degrees[1] * 1e12) / 1e12};
}

/// Returns CSV with the columns `site` if there are candidates, `x,y` or `lon,lat`, `watts`,
/// `reach_km` and `served`.
inline std::string format_network(const instance& problem, std::span<const station> stations) {
  const region& area = problem.area();
  const coverage_map coverage = coverage_of(problem, stations);
  io::csv_writer csv;
  if (problem.has_sites()) csv.field("site");
  csv.row(area.map ? "lon" : "x", area.map ? "lat" : "y", "watts", "reach_km", "served");
  for (std::size_t s = 0; s < stations.size(); ++s) {
    const auto [at, watts, site] = stations[s];
    if (problem.has_sites()) csv.field(area.sites[static_cast<std::size_t>(site)].id);
    const auto [east, north] = input_coordinates(area, at);
    csv.row(east, north, watts, problem.settings().radio.reach_km(watts), coverage.served[s]);
  }
  return csv.text();
}

/// Returns GeoJSON with one point a station. Throws setting_error unless the input was in degrees.
inline std::string format_geojson(const instance& problem, std::span<const station> stations) {
  const region& area = problem.area();
  io::require_degrees(area.map.has_value());
  const coverage_map coverage = coverage_of(problem, stations);
  io::geojson_writer map;
  for (std::size_t s = 0; s < stations.size(); ++s) {
    const auto [at, watts, site] = stations[s];
    map.property("watts", watts).property("reach_km", problem.settings().radio.reach_km(watts));
    map.property("served", coverage.served[s]);
    if (problem.has_sites()) map.property("site", area.sites[static_cast<std::size_t>(site)].id);
    map.point(input_coordinates(area, at));
  }
  return map.text();
}

/// Reads such a table, or such GeoJSON: `watts`, with `site` for candidate sites and coordinates
/// otherwise.
inline network parse_network(std::string_view bytes, const instance& problem,
                             const std::string& name = "input") {
  const io::document file(bytes, name);
  const bool is_map = io::is_geojson(file);
  if (is_map && !problem.area().map) {
    throw io::input_error(name, 0, "GeoJSON is in degrees, but the users are in x,y");
  }
  const io::table from = is_map ? io::geojson_points(file, {"site", "watts"})
                                : detail::place_table(file, detail::site_roles(), {});
  const region& area = problem.area();
  const link_budget& radio = problem.settings().radio;
  const std::vector<double> watts =
      from.numbers(from.column({"watts"}), {radio.min_watts, radio.max_watts});
  const std::size_t most = problem.settings().max_stations;
  if (watts.size() > most)
    from.fail(most, "the instance allows " + std::to_string(most) + " stations");
  network stations;
  if (problem.has_sites()) {
    const std::size_t column = from.column({"site", "id"});
    io::read_ids(from, column);  // refuses a site that is named twice
    const io::id_index sites("site", static_cast<int>(area.sites.size()),
                             [&](int i) { return area.sites[static_cast<std::size_t>(i)].id; });
    for (std::size_t row = 0; row < watts.size(); ++row) {
      const int site = sites.at(from, row, column);
      stations.push_back({area.sites[static_cast<std::size_t>(site)].at, watts[row], site});
    }
    return stations;
  }
  io::column_finder columns(from, io::point_roles());
  io::point_list points = io::read_places(columns);
  if (points.unit.empty()) points.unit = "km";
  for (const place& at :
       detail::project(from, detail::in_km(columns, std::move(points), area), area)) {
    if (place{problem.bounds().clamp(1, at[0]), problem.bounds().clamp(2, at[1])} != at) {
      from.fail(stations.size(), "this station is out of reach of every user");
    }
    stations.push_back({at, watts[stations.size()]});
  }
  return stations;
}

/// Reads a file as parse_network does.
inline network read_network(const std::filesystem::path& path, const instance& problem) {
  return parse_network(io::read_file(path), problem, path.string());
}

/// Writes the text of format_network atomically.
inline void write_network(const std::filesystem::path& path, const instance& problem,
                          std::span<const station> stations) {
  io::write_atomically(path, format_network(problem, stations));
}

}  // namespace evolute::stations
