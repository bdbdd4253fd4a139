#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <string>
#include <utility>
#include <vector>

#include <evolute/core/error.hpp>
#include <evolute/core/random.hpp>
#include <evolute/numerics/kd_tree.hpp>
#include <evolute/problems/bisection/graph.hpp>

namespace evolute::bisection {

/// The shape of the random graph that `generate` makes.
struct generator_settings {
  int vertices = 500;
  /// The expected number of neighbours; in a geometric graph, of a vertex far from the border.
  double degree = 8;
  /// If this is true, the close pairs of points in the unit square are joined. Otherwise every pair
  /// is joined with the same probability.
  bool geometric = true;
  std::uint64_t seed = 1;
};

namespace detail {

inline graph geometric_graph(int size, double degree, rng& random) {
  graph_details details{.name = "geometric" + std::to_string(size)};
  for (int vertex = 0; vertex < size; ++vertex) {
    details.coordinates.push_back({random.uniform(), random.uniform()});
  }
  const kd_tree<2> tree(details.coordinates);
  const double radius = std::sqrt(degree / (size * std::numbers::pi));
  std::vector<edge> edges;
  for (int vertex = 0; vertex < size; ++vertex) {
    tree.for_each_within(details.coordinates[static_cast<std::size_t>(vertex)], radius,
                         [&](int other, double) {
                           if (other < vertex) edges.push_back({vertex, other});
                         });
  }
  return {size, edges, std::move(details)};
}

/// The gaps between chosen pairs are geometric, so the time follows the edges, not the pairs.
inline graph uniform_graph(int size, double degree, rng& random) {
  const double probability = degree < size - 1 ? degree / (size - 1) : 1;
  const auto gap = [&] {
    return probability < 1 ? std::floor(random.exponential() / -std::log1p(-probability)) : 0;
  };
  std::vector<edge> edges;
  for (int vertex = 1; vertex < size && probability > 0; ++vertex) {
    for (double other = gap(); other < vertex; other += 1 + gap()) {
      edges.push_back({vertex, static_cast<int>(other)});
    }
  }
  return {size, edges, {.name = "random" + std::to_string(size)}};
}

}  // namespace detail

/// Returns a graph of one of the two families of Johnson, Aragon, McGeoch and Schevon (1989).
inline graph generate(const generator_settings& settings = {}) {
  evolute::detail::require_at_least("vertices", settings.vertices, 1);
  evolute::detail::require_non_negative("degree", settings.degree);
  rng random(settings.seed);
  return settings.geometric ? detail::geometric_graph(settings.vertices, settings.degree, random)
                            : detail::uniform_graph(settings.vertices, settings.degree, random);
}

}  // namespace evolute::bisection
