#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include <evolute/io/svg.hpp>
#include <evolute/numerics/distance_layout.hpp>
#include <evolute/operators/binary/bit_string.hpp>
#include <evolute/problems/bisection/instance.hpp>

namespace evolute::bisection {

namespace detail {

/// Visits the component of `source` breadth first; `hops` must be -1 throughout it.
inline std::vector<std::size_t> explore(const graph& given, std::size_t source,
                                        std::vector<int>& hops) {
  std::vector<std::size_t> reached{source};
  hops[source] = 0;
  for (std::size_t k = 0; k < reached.size(); ++k) {
    for (const int neighbor : given.neighbors(static_cast<int>(reached[k]))) {
      const auto next = static_cast<std::size_t>(neighbor);
      if (hops[next] >= 0) continue;
      hops[next] = hops[reached[k]] + 1;
      reached.push_back(next);
    }
  }
  return reached;
}

inline std::vector<io::point> component_layout(const graph& given,
                                               const std::vector<std::size_t>& component,
                                               std::vector<int>& hops, rng& random) {
  if (component.size() == 1) return {io::point{}};
  std::vector<io::point> points = distance_layout(component.size(), [&](std::size_t pivot) {
    for (const std::size_t vertex : component) hops[vertex] = -1;
    explore(given, component[pivot], hops);
    std::vector<double> column;
    for (const std::size_t vertex : component) column.push_back(hops[vertex]);
    return column;
  });
  // A little noise parts the vertices that have equal hop counts.
  double squares = 0;
  for (const io::point& at : points) squares += at[0] * at[0];
  const double noise = 0.04 * std::sqrt(squares / static_cast<double>(points.size()));
  for (io::point& at : points) at = {random.normal(at[0], noise), random.normal(at[1], noise)};
  return points;
}

}  // namespace detail

/// Returns a place for each vertex: its coordinates if the graph has them. Otherwise each component
/// is laid out by its hop counts, in a square as large as its size asks, and the squares fill
/// columns from the left, largest first.
inline std::vector<io::point> layout(const graph& given) {
  if (!given.coordinates().empty()) return {given.coordinates().begin(), given.coordinates().end()};
  std::vector<int> hops(static_cast<std::size_t>(given.size()), -1);
  std::vector<std::vector<std::size_t>> components;
  for (std::size_t vertex = 0; vertex < hops.size(); ++vertex) {
    if (hops[vertex] < 0) components.push_back(detail::explore(given, vertex, hops));
  }
  std::ranges::sort(components, {},
                    [](const auto& part) { return std::pair(-std::ssize(part), part.front()); });
  std::vector<io::point> points(hops.size());
  rng random;
  const double height = (std::max)(0.85 * std::sqrt(given.size()),
                                   std::sqrt(static_cast<double>(components[0].size())));
  io::frame cell;
  double right = 0;
  for (const auto& component : components) {
    const std::vector<io::point> own = detail::component_layout(given, component, hops, random);
    const double side = std::sqrt(static_cast<double>(component.size()));
    cell = cell.top + cell.height + side > height
               ? io::frame{right, 0, side, side}
               : io::frame{cell.left, cell.top + cell.height, side, side};
    right = (std::max)(right, cell.left + side);
    const io::plot_scale scale(own, {cell.left + 0.4, cell.top + 0.4, side - 0.8, side - 0.8},
                               true);
    for (std::size_t k = 0; k < component.size(); ++k)
      points[component[k]] = {scale(own[k])[0], -scale(own[k])[1]};
  }
  return points;
}

/// Draws the graph with its sides in two colours and the cut edges in black. A large graph is
/// sampled, so that a browser can open the picture.
inline void draw(const graph& given, const bit_string& sides, io::svg_canvas& canvas,
                 io::frame area) {
  constexpr std::size_t most_edges = 60'000;
  constexpr int most_vertices = 20'000;
  const std::vector<io::point> points = layout(given);
  const io::plot_scale scale(points, area, true);
  const auto place = [&](int vertex) { return scale(points[static_cast<std::size_t>(vertex)]); };
  const auto side = [&](int vertex) {
    return static_cast<std::size_t>(sides[static_cast<std::size_t>(vertex)]);
  };
  for (const bool cut : {false, true}) {
    std::vector<std::array<int, 2>> edges;
    for (int v = 0; v < given.size(); ++v) {
      for (const int u : given.neighbors(v)) {
        if (u < v && (side(u) != side(v)) == cut) edges.push_back({u, v});
      }
    }
    const bool few = edges.size() < 300;
    for (std::size_t k = 0; k < edges.size(); k += few ? 1 : 1 + given.edge_count() / most_edges) {
      const auto [u, v] = edges[k];
      canvas.line(place(u), place(v),
                  {.stroke = cut ? "#111" : io::series_color(side(v)),
                   .width = few ? 1.2 : 0.5,
                   .opacity = few ? 0.9 : 0.35});
    }
  }
  const double radius = std::clamp(70 / std::sqrt(given.size()), 0.5, 5.0);
  for (int v = 0; v < given.size(); v += 1 + given.size() / most_vertices) {
    canvas.circle(place(v), radius, {.fill = io::series_color(side(v))}, given.id(v));
  }
}

/// Draws a bisection of the instance's graph.
inline void draw(const instance& problem, const bit_string& sides, io::svg_canvas& canvas,
                 io::frame area) {
  draw(problem.graph(), sides, canvas, area);
}

}  // namespace evolute::bisection
