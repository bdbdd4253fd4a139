#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include <evolute/io/svg.hpp>
#include <evolute/problems/lirp/problem.hpp>

namespace evolute::lirp {

/// Draws a map of a plan. Open sites are filled squares and closed ones hollow. Routes take colours
/// in turn, and the leg that leaves the site is faint, which shows the direction.
inline void draw(const instance& data, const plan& routes, io::svg_canvas& canvas, io::frame area) {
  const io::plot_scale scale(data.points(), area, true);
  const auto place = [&](int node) { return scale(data.points()[detail::at(node)]); };
  if (!data.data().has_positions) {
    canvas.text({area.left + area.width, area.top + area.height + 14},
                "The places follow the distances; this is no map.",
                {.size = 10, .anchor = "end", .color = "#777"});
  }
  const double radius = std::clamp(35 / std::sqrt(data.customer_count()), 1.2, 4.0);
  std::vector<bool> open(detail::at(data.site_count()));
  std::vector<io::point> path;
  for (std::size_t k = 0; k < routes.size(); ++k) {
    const auto color = io::series_color(k);
    open[detail::at(routes[k].site)] = true;
    path.clear();
    for (const int stop : routes[k].customers) path.push_back(place(stop));
    path.push_back(place(data.node_of_site(routes[k].site)));
    canvas.line(path.back(), path.front(),
                {.stroke = color, .width = radius / 2.5, .opacity = 0.3});
    canvas.polyline(path, {.stroke = color, .width = radius / 2.5});
    for (const int stop : routes[k].customers) {
      canvas.circle(place(stop), radius, {.fill = color}, data.customer_at(stop).id);
    }
  }
  for (int base = 0; base < data.site_count(); ++base) {
    const auto [x, y] = place(data.node_of_site(base));
    const bool used = open[detail::at(base)];
    canvas.rectangle({x - 6, y - 6, 12, 12},
                     {.fill = used ? "#222" : "white", .stroke = used ? "white" : "#888"},
                     data.site_at(base).id);
    canvas.text({x + 9, y - 7}, data.site_at(base).id, {.color = used ? "#222" : "#888"});
  }
}

}  // namespace evolute::lirp
