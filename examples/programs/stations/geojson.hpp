#pragma once

#include <evolute/problems/stations/network_file.hpp>

#include "cli/report.hpp"

#include <filesystem>
#include <string>

inline bool is_geojson(const std::filesystem::path& path) {
  const std::string extension = evolute::io::lower_case(path.extension().string());
  return extension == ".geojson" || extension == ".json";
}

/// One point feature a station.
inline std::string format_geojson(const evolute::stations::instance& problem,
                                  const evolute::stations::network& built) {
  const auto coverage = evolute::stations::coverage_of(problem, built);
  cli::json features = cli::json::array();
  for (std::size_t s = 0; s < built.size(); ++s) {
    cli::json properties{{"watts", built[s].watts},
                         {"reach_km", problem.settings().radio.reach_km(built[s].watts)},
                         {"served", coverage.served[s]}};
    if (problem.has_sites()) properties["site"] = problem.area().sites[built[s].site].id;
    const auto coordinates = evolute::stations::input_coordinates(problem.area(), built[s].at);
    features.push_back({{"type", "Feature"},
                        {"geometry", {{"type", "Point"}, {"coordinates", coordinates}}},
                        {"properties", properties}});
  }
  return cli::json{{"type", "FeatureCollection"}, {"features", features}}.dump(1) + '\n';
}

/// By way of the CSV form, which has all the checks; a message's line is the feature's number
/// plus 1.
inline evolute::stations::network read_geojson(const std::string& path,
                                               const evolute::stations::instance& problem) {
  const bool degrees = problem.area().map.has_value();
  evolute::io::csv_writer csv;
  csv.row("site", degrees ? "lon" : "x", degrees ? "lat" : "y", "watts");
  try {
    const cli::json document =
        cli::json::parse(evolute::io::decode(evolute::io::read_file(path), path));
    for (const cli::json& feature : document.at("features")) {
      const cli::json& at = feature.at("geometry").at("coordinates");
      const cli::json& properties = feature.at("properties");
      const cli::json site = properties.value("site", cli::json("-"));
      csv.row(site.is_string() ? site.get<std::string>() : site.dump(), at.at(0).get<double>(),
              at.at(1).get<double>(), properties.at("watts").get<double>());
    }
  } catch (const cli::json::exception& error) {
    throw evolute::io::input_error(path, 0,
                                   std::string("not GeoJSON points with watts: ") + error.what());
  }
  return evolute::stations::parse_network(csv.text(), problem, path + " (as a table)");
}
