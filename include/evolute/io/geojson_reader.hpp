#pragma once

#include <cmath>
#include <cstddef>
#include <initializer_list>
#include <string>
#include <string_view>
#include <vector>

#include <evolute/io/csv_writer.hpp>
#include <evolute/io/detail/json.hpp>
#include <evolute/io/table.hpp>

namespace evolute::io {

/// Returns whether the text is a JSON object, as GeoJSON is and no table.
inline bool is_geojson(const document& from) { return trim(from.text()).starts_with('{'); }

/// Returns the points of a GeoJSON feature collection as a table of `lon`, `lat` and the given
/// properties; a row's line is its feature's. Other geometries are left out. Throws input_error
/// unless the positions are degrees of WGS 84, as RFC 7946 has them.
[[gnu::cold]] inline table geojson_points(const document& from,
                                          std::initializer_list<std::string_view> properties) {
  const detail::json_value whole = detail::json_parser(from).parse();
  const auto fail = [&](const detail::json_value& at, const std::string& cause) {
    throw input_error(from.name(), at.line, cause);
  };
  if (whole["type"].text != "FeatureCollection")
    fail(whole, detail::must_be("the type", "FeatureCollection", whole["type"].text));
  if (const auto& system = whole["crs"]; !system.items.empty()) {
    const std::string& name = system["properties"]["name"].text;
    if (!name.ends_with("CRS84") && !name.ends_with(":4326"))
      fail(system, detail::must_be("the crs", "WGS 84, as GeoJSON is in degrees", name));
  }
  csv_writer csv;
  for (const std::string_view name : properties) csv.field(name);
  csv.row("lon", "lat");
  std::vector<std::size_t> lines;
  for (const detail::json_value& feature : whole["features"].items) {
    if (feature["geometry"]["type"].text != "Point") continue;
    const auto& position = feature["geometry"]["coordinates"].items;
    const auto degrees = [&](std::size_t axis, const char* name, double most) {
      const std::string text = axis < position.size() ? position[axis].text : "";
      const auto value = parse_number(text);
      if (!value || std::abs(*value) > most)
        fail(feature, detail::number_fault(name, text, value, {-most, most}) +
                          "; GeoJSON is in degrees, with the longitude first");
      return *value;
    };
    for (const std::string_view name : properties) csv.field(feature["properties"][name].text);
    csv.field(degrees(0, "the longitude", 180));
    csv.row(degrees(1, "the latitude", 90));
    lines.push_back(feature.line);
  }
  if (lines.empty()) fail(whole, "the collection has no points");
  table rows(from.rewritten(csv.text()),
             {.known_columns = {"lon", "lat"}, .separator = ',', .decimal_mark = '.'});
  rows.set_lines(lines);
  return rows;
}

}  // namespace evolute::io
