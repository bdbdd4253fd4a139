#include <algorithm>
#include <cmath>
#include <numeric>
#include <span>
#include <vector>

#include <evolute/algorithms/ant_colony.hpp>
#include <evolute/core/solve.hpp>
#include <evolute/problems/tsp/ant_colony.hpp>
#include <evolute/problems/tsp/generate.hpp>

#include "support/catch.hpp"
#include "support/contract.hpp"

namespace ev = evolute;
namespace tsp = evolute::tsp;

namespace {

tsp::instance cities_on_a_circle(int count, double radius, tsp::instance_details details = {}) {
  std::vector<tsp::point> points;
  for (int k = 0; k < count; ++k) {
    points.push_back(
        {radius * std::cos(6.2831853 * k / count), radius * std::sin(6.2831853 * k / count), 0});
  }
  return tsp::instance(points, tsp::weight_kind::euclidean, std::move(details));
}

auto colony_system(ev::ant_colony_settings settings) {
  return ev::ant_colony(settings, tsp::tour_graph{},
                        ev::colony_system_rule{.local_evaporation = 0.1}, ev::pseudorandom_choice{},
                        ev::scout_bees{});
}

}  // namespace

TEST_CASE("an ant steps with the probabilities of the formula") {
  const tsp::instance cities(4, {0, 1, 2, 4, 9, 0, 1, 1, 9, 1, 0, 1, 9, 1, 1, 0});
  auto graph = tsp::tour_graph::bind(cities);
  ev::pheromone_table trails(graph, {.pheromone_exponent = 0.5, .heuristic_exponent = 2});
  trails.update(std::vector{0, 3}, [](double) { return 64.0; });
  ev::detail::ant ant;
  ev::rng random(3);
  std::vector<int> walk;
  std::vector<double> counts(4);
  for (int k = 0; k < 40'000; ++k) {
    ant.walk(graph, trails, ev::proportional_choice{}, random, walk);
    if (walk[0] == 0) ++counts[static_cast<std::size_t>(walk[1])];
  }
  CHECK(counts[2] / counts[1] == Approx(1 / 4.0).epsilon(0.1));
  CHECK(counts[3] / counts[1] == Approx(8 / 16.0).epsilon(0.1));
}

TEST_CASE("pheromone rules follow their formulas, on edges outside the lists too") {
  const auto cities = cities_on_a_circle(30, 1);
  auto graph = tsp::tour_graph::bind(cities);
  ev::pheromone_table trails(graph, {.candidates = 4});
  const std::vector across{0, 15};
  CHECK(trails.pheromone(0, 15) == 0);
  trails.adopt(across, graph);
  ev::colony_system_rule{}.reinforce(trails, {.best = across, .generation_best = {}, .gain = 2});
  CHECK(trails.pheromone(15, 0) == Approx(0.9 + 0.1 * 200));
  CHECK(trails.pheromone(0, 1) == 1);
  for (int k = 0; k < 100; ++k)
    ev::max_min_rule{}.reinforce(trails, {.best = across, .generation_best = across});
  CHECK(trails.pheromone(0, 15) == Approx(1));
  CHECK(trails.pheromone(0, 1) == Approx(0.5 / 30));
}

TEST_CASE("colonies find the circle, whatever the unit of cost") {
  const auto small = cities_on_a_circle(40, 1);
  const auto large = cities_on_a_circle(40, 1 << 20);
  const auto stop = ev::max_generations(60);
  CHECK(ev::solve(small, tsp::max_min_colony(), stop).cost ==
        Approx(80 * std::sin(3.14159265 / 40)));
  const auto first = ev::solve(small, colony_system({.wave = 1}), stop);
  CHECK(first.cost == Approx(80 * std::sin(3.14159265 / 40)));
  CHECK(first.best == ev::solve(large, colony_system({.wave = 1}), stop).best);
}

TEST_CASE("every ant keeps the fixed edges") {
  const tsp::instance_details fixed{.fixed_edges = {{0, 3}, {1, 4}, {3, 1}, {2, 6}}};
  std::vector<double> matrix(49);
  std::iota(matrix.begin(), matrix.end(), 0);
  for (const auto& cities : {cities_on_a_circle(40, 1, fixed), tsp::instance(7, matrix, fixed)}) {
    ev::search run(cities, tsp::max_min_colony(), ev::max_generations(1));
    for (const auto& tour : run.ask()) {
      cities.check(tour);
      CHECK(cities.violation(tour) == 0);
    }
  }
}

TEST_CASE("ant colonies keep the contract", "[threads]") {
  for (const int size : {1, 40}) {
    const auto cities = tsp::generate({.cities = size, .clusters = 3});
    contract::check(cities, tsp::max_min_colony(), 100);
    contract::check(cities, colony_system({.candidates = 5, .wave = 4}), 100);
  }
  CHECK_THROWS_WITH(ev::solve(tsp::generate(), colony_system({.wave = 0})),
                    mentions("wave must be at least 1"));
}
