// bench/run tours_and_cuts: the TSP operators on 1,000 random cities, and the bisection operators
// on a geometric graph of 5,000 vertices. Each works on what the initializer gives.

#include <benchmark/benchmark.h>

#include <string>
#include <vector>

#include <evolute/problems/bisection.hpp>
#include <evolute/problems/tsp.hpp>

#include "support/measure.hpp"

int main(int argc, char** argv) {
  namespace ev = evolute;
  namespace tsp = evolute::tsp;
  namespace bisection = evolute::bisection;
  const ev::context lone;
  ev::rng random;

  const tsp::instance cities = tsp::generate({.cities = 1000});
  std::vector<ev::individual<std::vector<int>>> tours{{.id = 1}, {.id = 2}};
  for (auto& tour : tours) tsp::nearest_neighbor_start{}.bind(cities, lone)(tour.solution, random);
  const std::vector<int>& tour = tours[0].solution;
  measure_policy("nearest_neighbor_start", tsp::nearest_neighbor_start{}, cities, tour);
  measure_policy("two_opt", tsp::two_opt{}, cities, tour);
  measure_policy("or_opt", tsp::or_opt{}, cities, tour);
  measure_policy("lin_kernighan", tsp::lin_kernighan{}, cities, tour);
  const tsp::instance pinned({cities.coordinates().begin(), cities.coordinates().end()},
                             cities.kind(), {.fixed_edges = {{0, 1}}});
  measure_policy("fixed_edge_repair", tsp::fixed_edge_repair{}, pinned, tour);
  auto assembly = tsp::edge_assembly_crossover{}.bind(cities, lone);
  assembly.prepare(tours, lone);
  measure("edge_assembly_crossover",
          [&, child = tour]() mutable { assembly.cross({0, 1}, child, random, lone); });
  measure("edge_distance", [&, distance = tsp::edge_distance{}]() mutable {
    benchmark::DoNotOptimize(distance(tour, tours[1].solution));
  });

  const bisection::instance graph(bisection::generate({.vertices = 5000}));
  std::vector<ev::bit_string> cuts(2);
  for (ev::bit_string& sides : cuts) bisection::multilevel_start::bind(graph)(sides, random, lone);
  measure_policy("multilevel_start", bisection::multilevel_start{}, graph, cuts[0]);
  measure_policy("fiduccia_mattheyses", bisection::fiduccia_mattheyses{}, graph, cuts[0]);
  measure_policy("tabu_search", bisection::tabu_search{}, graph, cuts[0]);
  measure("multilevel_crossover",
          [&, child = cuts[0], cross = bisection::multilevel_crossover::bind(graph)]() mutable {
            cross(cuts[0], cuts[1], child, random, lone);
          });
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}
