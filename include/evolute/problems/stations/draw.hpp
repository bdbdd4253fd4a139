#pragma once

#include <evolute/io/line_chart.hpp>
#include <evolute/problems/stations/coverage.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace evolute::stations {

/// Draws a map of the cells, the users in and out of them, and the unused sites.
inline void draw(const instance& problem, const network& built, io::svg_canvas& canvas,
                 io::frame area) {
  const auto& users = problem.area().users;
  const auto& sites = problem.area().sites;
  const auto& radio = problem.settings().radio;
  const auto coverage = coverage_of(problem, built);
  const std::string_view blue = io::series_color(0);
  const std::string_view red = io::series_color(1);

  std::vector<io::point> extent;
  for (const auto& one : users) extent.push_back(one.at);
  for (const auto& one : built) {
    const double reach = radio.reach_km(one.watts);
    extent.push_back({one.at[0] - reach, one.at[1] - reach});
    extent.push_back({one.at[0] + reach, one.at[1] + reach});
  }
  const double bottom = area.top + area.height;
  area.height -= 26;
  const io::plot_scale scale(extent, area, true);

  for (const auto& one : built) {
    canvas.circle(scale(one.at), radio.reach_km(one.watts) * scale.unit(),
                  {.fill = blue, .stroke = "#003a5c", .opacity = 0.16});
  }
  const std::size_t every = 1 + users.size() / 20'000;
  const double size = std::clamp(70 / std::sqrt(static_cast<double>(users.size())), 0.7, 2.5);
  for (std::size_t u = 0; u < users.size(); u += every) {
    const bool served = coverage.server[u] >= 0;
    canvas.circle(scale(users[u].at), served ? size : 1.4 * size, {.fill = served ? blue : red});
  }
  const auto square = [&](io::point at, double half, const io::svg_style& style,
                          std::string_view tip) {
    canvas.rectangle({at[0] - half, at[1] - half, 2 * half, 2 * half}, style, tip);
  };
  for (const auto& site : sites) {
    const io::point at = scale(site.at);
    const bool shown = at[0] >= area.left && at[0] <= area.left + area.width && at[1] >= area.top &&
                       at[1] <= area.top + area.height;
    if (shown) square(at, 2.5, {.stroke = "#777"}, site.id);
  }
  for (std::size_t s = 0; s < built.size(); ++s) {
    const std::string name =
        problem.has_sites() ? sites[static_cast<std::size_t>(built[s].site)].id + ": " : "";
    square(scale(built[s].at), built.size() > 30 ? 2.5 : 4, {.fill = "#111"},
           name + io::rounded_text(built[s].watts, 3) + " W, " +
               io::rounded_text(coverage.served[s]) + " users");
  }

  const auto left_out = std::count(coverage.server.begin(), coverage.server.end(), -1);
  const auto label = [&](double x, const std::string& text) {
    canvas.text({area.left + x + 10, bottom}, text);
  };
  canvas.circle({area.left, bottom - 4}, 3, {.fill = blue});
  label(0, std::to_string(std::ssize(users) - left_out) + " connected");
  canvas.circle({area.left + 140, bottom - 4}, 3.5, {.fill = red});
  label(140, std::to_string(left_out) + " left out");
  square({area.left + 260, bottom - 4}, 4, {.fill = "#111"}, {});
  label(260, std::to_string(built.size()) + " built");
  if (problem.has_sites()) {
    square({area.left + 360, bottom - 4}, 2.5, {.stroke = "#777"}, {});
    label(360, "unused site");
  }
  const double km = std::pow(10.0, std::floor(std::log10(200 / scale.unit())));
  const double right = area.left + area.width;
  canvas.line({right - km * scale.unit(), bottom - 4}, {right, bottom - 4},
              {.stroke = "#222", .width = 2});
  canvas.text({right - km * scale.unit() - 6, bottom}, io::rounded_text(km) + " km",
              {.anchor = "end"});
}

}  // namespace evolute::stations
