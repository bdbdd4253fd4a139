#include "bisect/picture.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

namespace {

using evolute::bisection::graph;
using evolute::io::point;

/// Visits the component of `source` breadth first; `hops` must be -1 throughout it.
std::vector<int> explore(const graph& network, int source, std::vector<int>& hops) {
  std::vector<int> reached{source};
  hops[source] = 0;
  for (std::size_t k = 0; k < reached.size(); ++k) {
    for (const int neighbor : network.neighbors(reached[k])) {
      if (hops[neighbor] < 0) {
        hops[neighbor] = hops[reached[k]] + 1;
        reached.push_back(neighbor);
      }
    }
  }
  return reached;
}

using columns = std::vector<std::vector<double>>;

double dot(std::span<const double> a, std::span<const double> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// The centred hop counts from a few pivots, each as far as possible from those before it.
columns pivot_distances(const graph& network, std::span<const int> component,
                        std::vector<int>& hops) {
  columns distances;
  std::vector<int> nearest(component.size(), network.size());
  while (distances.size() < std::min<std::size_t>(24, component.size())) {
    for (const int v : component) hops[v] = -1;
    explore(network, component[std::ranges::max_element(nearest) - nearest.begin()], hops);
    std::vector<double>& column = distances.emplace_back();
    for (std::size_t k = 0; k < component.size(); ++k) {
      column.push_back(hops[component[k]]);
      nearest[k] = std::min(nearest[k], hops[component[k]]);
    }
    const double mean =
        std::accumulate(column.begin(), column.end(), 0.0) / static_cast<double>(column.size());
    for (double& value : column) value -= mean;
  }
  return distances;
}

/// The leading principal component, by power iteration; it is then removed from `data`.
std::vector<double> take_principal_axis(columns& data, evolute::rng& random) {
  std::vector<double> axis(data.front().size());
  std::ranges::generate(axis, [&] { return random.normal(); });
  for (int round = 0; round < 30; ++round) {
    std::vector<double> next(axis.size());
    for (const auto& column : data) {
      const double weight = dot(column, axis);
      for (std::size_t k = 0; k < next.size(); ++k) next[k] += weight * column[k];
    }
    const double length = std::sqrt(dot(next, next)) + 1e-9;
    std::ranges::transform(next, axis.begin(), [&](double value) { return value / length; });
  }
  for (auto& column : data) {
    const double weight = dot(column, axis);
    for (std::size_t k = 0; k < axis.size(); ++k) column[k] -= weight * axis[k];
  }
  return axis;
}

/// Each component by the principal axes of its hop counts, in a square as large as its size asks;
/// the squares fill columns from the left, largest first.
std::vector<point> layout(const graph& network) {
  std::vector<int> hops(static_cast<std::size_t>(network.size()), -1);
  std::vector<std::vector<int>> components;
  for (int v = 0; v < network.size(); ++v) {
    if (hops[v] < 0) components.push_back(explore(network, v, hops));
  }
  std::ranges::sort(components, {},
                    [](const auto& part) { return std::pair(-std::ssize(part), part.front()); });
  std::vector<point> points(hops.size());
  evolute::rng random;
  const double height = std::max(0.85 * std::sqrt(network.size()), std::sqrt(components[0].size()));
  evolute::io::frame cell;
  double right = 0;
  for (const std::vector<int>& component : components) {
    columns data = pivot_distances(network, component, hops);
    const std::vector<double> xs = take_principal_axis(data, random);
    const std::vector<double> ys = take_principal_axis(data, random);
    std::vector<point> own;
    for (std::size_t k = 0; k < component.size(); ++k) {
      const double jitter = 0.04 / std::sqrt(component.size());  // parts equal hop counts
      own.push_back({xs[k] + random.normal(0, jitter), ys[k] + random.normal(0, jitter)});
    }
    const double side = std::sqrt(component.size());
    cell = cell.top + cell.height + side > height
               ? evolute::io::frame{right, 0, side, side}
               : evolute::io::frame{cell.left, cell.top + cell.height, side, side};
    right = std::max(right, cell.left + side);
    const evolute::io::plot_scale scale(
        own, {cell.left + 0.4, cell.top + 0.4, side - 0.8, side - 0.8}, true);
    for (std::size_t k = 0; k < component.size(); ++k) {
      points[component[k]] = {scale(own[k])[0], -scale(own[k])[1]};
    }
  }
  return points;
}

}  // namespace

void draw_bisection(const graph& network, const evolute::bit_string& sides,
                    evolute::io::svg_canvas& canvas, evolute::io::frame area) {
  std::vector<point> points(network.coordinates().begin(), network.coordinates().end());
  if (points.empty()) points = layout(network);
  std::ranges::transform(points, points.begin(), evolute::io::plot_scale(points, area, true));
  const auto side = [&](int v) {
    return static_cast<std::size_t>(sides[static_cast<std::size_t>(v)]);
  };
  // A large graph is sampled, so that a browser can open the picture.
  const std::size_t edge_stride = 1 + network.edge_count() / 60'000;
  for (const bool cut : {false, true}) {
    std::vector<std::array<int, 2>> edges;
    for (int v = 0; v < network.size(); ++v) {
      for (const int u : network.neighbors(v)) {
        if (u < v && (side(u) != side(v)) == cut) edges.push_back({u, v});
      }
    }
    const bool few = edges.size() < 300;
    for (std::size_t k = 0; k < edges.size(); k += few ? 1 : edge_stride) {
      const auto [u, v] = edges[k];
      canvas.line(points[u], points[v],
                  {.stroke = cut ? "#111" : evolute::io::series_color(side(v)),
                   .width = few ? 1.2 : 0.5,
                   .opacity = few ? 0.9 : 0.35});
    }
  }
  const double radius = std::clamp(70 / std::sqrt(network.size()), 0.5, 5.0);
  for (int v = 0; v < network.size(); v += 1 + network.size() / 20'000) {
    canvas.circle(points[v], radius, {.fill = evolute::io::series_color(side(v))}, network.id(v));
  }
}
