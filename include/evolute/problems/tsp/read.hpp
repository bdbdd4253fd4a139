#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <evolute/io/points.hpp>
#include <evolute/io/table.hpp>
#include <evolute/io/text.hpp>
#include <evolute/problems/tsp/detail/tsplib.hpp>
#include <evolute/problems/tsp/instance.hpp>

namespace evolute::tsp {

namespace detail {

inline instance from_table(const io::table& rows) {
  io::point_list points = io::read_points(rows);
  std::vector<point> cities;
  cities.reserve(rows.rows());
  for (const auto& [east, north] : points.coordinates) cities.push_back({east, north, 0});
  if (const auto z = rows.find_column({"z"}); z && !points.geographic) {
    for (std::size_t row = 0; row < rows.rows(); ++row) cities[row][2] = rows.number(row, *z);
  }
  return instance(
      std::move(cities), points.geographic ? weight_kind::great_circle : weight_kind::euclidean,
      {.name = std::filesystem::path(rows.name()).stem().string(), .ids = std::move(points.ids)});
}

}  // namespace detail

/// An instance from the bytes of a TSPLIB file, or of a table with `x,y[,z]` or `lat,lon`. `name`
/// stands in the message of an io::input_error.
inline instance parse(std::string_view text, const std::string& name = "input") {
  if (const std::string decoded = io::decode(text, name); detail::is_tsplib(decoded)) {
    return detail::tsplib_reader(decoded, name).read();
  }
  return detail::from_table(io::table(text, name, io::point_table({"z"})));
}

inline instance read(const std::filesystem::path& path) {
  return parse(io::read_file(path), path.string());
}

}  // namespace evolute::tsp
