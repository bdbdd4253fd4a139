// Tours built by the colony, against a textbook ant that takes two powers for each edge.

#include <benchmark/benchmark.h>

#include <cmath>
#include <cstddef>
#include <vector>

#include <evolute/problems/tsp/generate.hpp>
#include <evolute/problems/tsp/presets.hpp>

namespace {

namespace ev = evolute;

void textbook_tour(benchmark::State& state) {
  const auto cities = ev::tsp::generate({.cities = static_cast<int>(state.range(0))});
  const auto n = static_cast<std::size_t>(cities.size());
  ev::rng random(1);
  std::vector<double> distance;
  std::vector<double> pheromone;
  for (int from = 0; from < cities.size(); ++from) {
    for (int to = 0; to < cities.size(); ++to) {
      distance.push_back(cities.distance(from, to) + 0.1);
      pheromone.push_back(random.uniform(1, 2));
    }
  }
  double alpha = 0.5;
  double beta = 5;
  benchmark::DoNotOptimize(alpha);  // settings, not constants to fold
  benchmark::DoNotOptimize(beta);
  std::vector<double> weights(n);
  for ([[maybe_unused]] const auto iteration : state) {
    std::vector<bool> visited(n);
    std::size_t here = random.below(n);
    for (std::size_t step = 1; step < n; ++step) {
      visited[here] = true;
      double total = 0;
      for (std::size_t to = 0; to < n; ++to) {
        const std::size_t edge = here * n + to;
        weights[to] =
            visited[to] ? 0 : std::pow(pheromone[edge], alpha) * std::pow(1 / distance[edge], beta);
        total += weights[to];
      }
      here = ev::proportional_choice{}(weights, total, random);
    }
    benchmark::DoNotOptimize(here);
  }
}

/// With 0 candidates the tours have the textbook's distribution.
void colony_tour(benchmark::State& state) {
  const auto cities = ev::tsp::generate({.cities = static_cast<int>(state.range(0))});
  auto graph = ev::tsp::tour_graph::bind(cities);
  ev::rng random(1);
  ev::pheromone_table trails(graph, {.candidates = static_cast<std::size_t>(state.range(1)),
                                     .pheromone_exponent = 0.5,
                                     .heuristic_exponent = 5});
  trails.update_all([&](double) { return random.uniform(1, 2); });
  ev::detail::ant ant;
  std::vector<int> walk;
  for ([[maybe_unused]] const auto iteration : state) {
    ant.walk(graph, trails, ev::proportional_choice{}, random, walk);
    benchmark::DoNotOptimize(walk.data());
  }
}

BENCHMARK(textbook_tour)->ArgName("cities")->Arg(100)->Arg(1000)->Unit(benchmark::kMicrosecond);
BENCHMARK(colony_tour)
    ->ArgNames({"cities", "candidates"})
    ->ArgsProduct({{100, 1000}, {0, 20}})
    ->Unit(benchmark::kMicrosecond);

}  // namespace

BENCHMARK_MAIN();
