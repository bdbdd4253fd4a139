#pragma once

#include <array>
#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include <evolute/io/csv_writer.hpp>
#include <evolute/io/geojson.hpp>
#include <evolute/io/geojson_reader.hpp>
#include <evolute/io/ids.hpp>
#include <evolute/problems/tsp/itinerary.hpp>
#include <evolute/problems/tsp/tour_file.hpp>

namespace evolute::tsp {

/// One stop of a route.
struct route_row {
  int city = 0;
  double leg = 0;    ///< the distance from the stop before
  double total = 0;  ///< the distance from the first stop
};

/// Returns a row for each of `stops`, and one for the return if the route is closed.
inline std::vector<route_row> route_rows(const itinerary& route, const std::vector<int>& stops) {
  std::vector<route_row> rows;
  for (const int city : route.passes(stops)) {
    const double leg = rows.empty() ? 0 : route.cities().distance(rows.back().city, city);
    rows.push_back({city, leg, rows.empty() ? 0 : rows.back().total + leg});
  }
  return rows;
}

/// Returns the text of a TSPLIB .tour file, whose comment says if the route is open.
[[gnu::cold]] inline std::string format_tour(const itinerary& route,
                                             const std::vector<int>& stops) {
  if (!route.ends().open) return format_tour(route.cities(), stops);
  return detail::tour_text(
      route.cities(), stops,
      "Open path of length " + io::plain_number(route_rows(route, stops).back().total));
}

/// Returns CSV of those rows: `stop`, `name`, the coordinates if there are any, `leg` and `total`.
[[gnu::cold]] inline std::string format_route(const itinerary& route,
                                              const std::vector<int>& stops) {
  const instance& cities = route.cities();
  const bool placed = !cities.coordinates().empty();
  io::csv_writer csv;
  csv.field("stop").field("name");
  if (placed) csv.field(cities.geographic() ? "lon" : "x").field(cities.geographic() ? "lat" : "y");
  csv.row("leg", "total");
  std::size_t number = 0;
  for (const auto& [city, leg, total] : route_rows(route, stops)) {
    csv.field(++number).field(cities.id(city));
    if (placed) csv.field(cities.place(city)[0]).field(cities.place(city)[1]);
    csv.row(leg, total);
  }
  return csv.text();
}

/// Returns GeoJSON with the route as a line, and a point for each stop. Throws setting_error unless
/// the cities are in degrees.
[[gnu::cold]] inline std::string format_geojson(const itinerary& route,
                                                const std::vector<int>& stops) {
  const instance& cities = route.cities();
  io::require_degrees(cities.geographic());
  const std::vector<route_row> rows = route_rows(route, stops);
  std::vector<std::array<double, 2>> path;
  for (const route_row& row : rows) path.push_back(cities.place(row.city));
  io::geojson_writer map;
  map.property("name", cities.name()).property("length_km", rows.back().total).line(path);
  for (std::size_t k = 0; k < stops.size(); ++k) {
    map.property("stop", static_cast<double>(k + 1)).property("name", cities.id(rows[k].city));
    map.property("leg_km", rows[k].leg).property("total_km", rows[k].total).point(path[k]);
  }
  return map.text();
}

/// Parses the stops of a file that format_route or format_geojson wrote, in the order of its rows,
/// or of any file that parse_tour reads.
[[gnu::cold]] inline std::vector<int> parse_route(std::string_view text, const instance& cities,
                                                  const std::string& name = "input") {
  const io::document from(text, name);
  const std::string head = io::lower_case(from.text().substr(0, from.text().find('\n')));
  if (!io::is_geojson(from) && (detail::is_tsplib(from.text()) ||
                                head.find("name") == std::string::npos || head.starts_with('#'))) {
    return parse_tour(text, cities, name);
  }
  const io::table rows =
      io::is_geojson(from)
          ? io::geojson_points(from, {"name"})
          : io::table(from, {.known_columns = {"stop", "name", "leg"}, .header = true});
  const std::size_t column = rows.column({"name"});
  const io::id_index index("city", cities.size(), [&](int city) { return cities.id(city); });
  std::vector<int> stops;
  std::vector<bool> seen(static_cast<std::size_t>(cities.size()));
  for (std::size_t row = 0; row < rows.rows(); ++row) {
    const int city = index.at(rows, row, column);
    if (row == seen.size() && city == stops.front()) continue;
    if (seen[static_cast<std::size_t>(city)])
      rows.fail(row, "the route visits " + io::excerpt(cities.id(city)) + " twice");
    seen[static_cast<std::size_t>(city)] = true;
    stops.push_back(city);
  }
  for (int city = 0; city < cities.size(); ++city) {
    if (!seen[static_cast<std::size_t>(city)])
      throw io::input_error(name, 0, "the route misses " + io::excerpt(cities.id(city)));
  }
  return stops;
}

/// Reads a file as parse_route does.
inline std::vector<int> read_route(const std::filesystem::path& path, const instance& cities) {
  return parse_route(io::read_file(path), cities, path.string());
}

}  // namespace evolute::tsp
