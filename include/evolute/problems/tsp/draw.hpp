#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include <evolute/io/svg.hpp>
#include <evolute/numerics/distance_layout.hpp>
#include <evolute/problems/tsp/itinerary.hpp>

namespace evolute::tsp {

/// Draws a map of a route. Cities without coordinates are placed by their distances. Where the
/// direction matters, a green ring marks the first stop and an orange one the last.
[[gnu::cold]] inline void draw(const itinerary& route, const std::vector<int>& stops,
                               io::svg_canvas& canvas, io::frame area) {
  constexpr int most_dots = 5000;
  constexpr int most_names = 60;
  const instance& cities = route.cities();
  std::vector<io::point> points = cities.display_points();
  if (points.empty()) {
    points =
        matrix_layout(cities.size(), [&](int from, int to) { return cities.distance(from, to); });
    canvas.text({area.left + area.width, area.top + area.height + 14},
                "The places follow the distances; this is no map.",
                {.size = 10, .anchor = "end", .color = "#777"});
  }
  const double margin = cities.size() <= most_names ? 30 : 0;
  const io::plot_scale scale(
      points,
      {area.left, area.top + margin / 3, area.width - 2 * margin, area.height - margin / 1.5},
      true);
  const auto place = [&](int city) { return scale(points[static_cast<std::size_t>(city)]); };
  std::vector<io::point> path;
  for (const int city : route.passes(stops)) path.push_back(place(city));
  const double size = std::clamp(40 / std::sqrt(cities.size()), 0.3, 3.0);
  canvas.polyline(path, {.stroke = io::series_color(0), .width = 0.2 + size / 2});
  for (const auto& [from, to] : cities.fixed_edges()) {
    canvas.line(place(from), place(to), {.stroke = io::series_color(1), .width = 2});
  }
  for (int city = 0; city < cities.size() && cities.size() <= most_dots; ++city) {
    canvas.circle(place(city), size, {.fill = "#222"}, cities.id(city));
    if (cities.size() <= most_names)
      canvas.text({place(city)[0] + 6, place(city)[1] - 6}, cities.id(city), {.size = 10});
  }
  const route_ends& ends = route.ends();
  if (ends.open || ends.first || ends.last || !cities.symmetric()) {
    canvas.circle(place(stops.front()), 7, {.stroke = io::series_color(2), .width = 2},
                  "first stop");
    canvas.circle(place(stops.back()), 7, {.stroke = io::series_color(1), .width = 2}, "last stop");
  }
}

/// Draws a map of a closed tour.
inline void draw(const instance& cities, const std::vector<int>& tour, io::svg_canvas& canvas,
                 io::frame area) {
  draw(itinerary(cities), tour, canvas, area);
}

}  // namespace evolute::tsp
