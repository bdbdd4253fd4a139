#include <algorithm>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include <evolute/problems/lirp.hpp>

#include "support/catch.hpp"
#include "support/contract.hpp"

namespace ev = evolute;
namespace lirp = evolute::lirp;

namespace {

/// Tries every plan: each customer in turn goes to any place of any route, or starts one anywhere.
template <class Problem>
double cheapest_plan(const Problem& problem, lirp::plan& routes, int next = 0) {
  const ev::score value = ev::evaluate(problem, routes);
  if (!value.feasible()) return ev::infinity;
  if (next == problem.customer_count()) return value.cost;
  double least = ev::infinity;
  for (std::size_t r = 0; r < routes.size(); ++r) {
    for (long place = 0; place <= std::ssize(routes[r].customers); ++place) {
      routes[r].customers.insert(routes[r].customers.begin() + place, next);
      least = std::min(least, cheapest_plan(problem, routes, next + 1));
      routes[r].customers.erase(routes[r].customers.begin() + place);
    }
  }
  for (int base = 0; base < problem.site_count(); ++base) {
    routes.push_back({base, {next}});
    least = std::min(least, cheapest_plan(problem, routes, next + 1));
    routes.pop_back();
  }
  return least;
}

template <class Problem>
void compare_with_brute_force() {
  for (std::uint64_t seed = 1; seed <= 16; ++seed) {
    auto data = lirp::generate({.customers = 6,
                                .sites = 3,
                                .vehicle_capacity = 40.0 + 20 * static_cast<double>(seed % 4),
                                .capacity_ratio = seed % 2 == 0 ? 1.7 : ev::infinity,
                                .seed = seed});
    data.route_cost = 15;
    // The later half have one-way distances that need not keep the triangle inequality.
    ev::rng random(seed);
    for (int cell = 0; cell < 81 && seed > 8; ++cell) data.matrix.push_back(1 + random.below(99));
    for (auto& base : data.sites) base.fixed_cost /= seed % 3 == 0 ? 1 : 200;
    const Problem problem{lirp::instance(data)};
    const auto result = ev::solve(problem, lirp::automatic(problem), ev::max_generations(30));
    lirp::plan routes;
    CAPTURE(seed);
    CHECK(result.feasible);
    CHECK(result.cost == Approx(cheapest_plan(problem, routes)).epsilon(1e-10));
  }
}

/// A generated instance has inventory costs, and so is priced by haul_model.
using haul_problem = lirp::instance;

haul_problem tight_network(int customers, int sites) {
  return haul_problem(lirp::generate(
      {.customers = customers, .sites = sites, .vehicle_capacity = 90, .capacity_ratio = 1.3}));
}

}  // namespace

TEST_CASE("the strongest preset equals brute force under each model") {
  compare_with_brute_force<haul_problem>();
  compare_with_brute_force<lirp::planning_problem<lirp::trip_model>>();
  compare_with_brute_force<lirp::planning_problem<lirp::classic_model>>();
}

TEST_CASE("a sequence is split into its cheapest routes") {
  const haul_problem problem = tight_network(9, 2);
  auto graph = lirp::sequence_graph::bind(problem);
  lirp::plan routes;
  graph.decode(std::vector{7, 8, 9, 10, 0, 1, 2, 3, 4, 5, 6}, routes);  // site 0 is closed
  double least = ev::infinity;
  for (unsigned cuts = 0; cuts < 256; ++cuts) {
    lirp::plan split{{1, {0}}};
    for (int stop = 1; stop < 9; ++stop) {
      if ((cuts >> (stop - 1) & 1U) != 0) split.push_back({1, {}});
      split.back().customers.push_back(stop);
    }
    if (std::ranges::all_of(split,
                            [&](const auto& tour) { return problem.totals(tour).demand <= 90; })) {
      least = std::min(least, problem.cost(split));
    }
  }
  CHECK(problem.cost(routes) == Approx(least).epsilon(1e-12));
}

TEST_CASE("no single relocation improves on the descent") {
  const haul_problem problem(
      lirp::instance(lirp::generate({.customers = 25, .sites = 1, .vehicle_capacity = 150})));
  const auto descend = ev::genetic_algorithm({.population = 2}, lirp::greedy_plan{},
                                             lirp::route_descent{.neighbors = 24});
  const auto result = ev::solve(problem, descend, ev::max_generations(1));
  for (std::size_t from = 0; from < result.best.size(); ++from) {
    for (long i = 0; i < std::ssize(result.best[from].customers); ++i) {
      lirp::plan without = result.best;
      const int stop = without[from].customers[static_cast<std::size_t>(i)];
      without[from].customers.erase(without[from].customers.begin() + i);
      for (std::size_t to = 0; to < without.size(); ++to) {
        for (long j = 0; j <= std::ssize(without[to].customers); ++j) {
          lirp::plan moved = without;
          moved[to].customers.insert(moved[to].customers.begin() + j, stop);
          const ev::score value = ev::evaluate(problem, moved);
          REQUIRE((!value.feasible() || value.cost > result.cost * (1 - 1e-9)));
        }
      }
    }
  }
}

TEST_CASE("ants keep tight site capacities, and an overloaded warm start is mended") {
  const haul_problem problem = tight_network(60, 6);
  CHECK(ev::solve(problem, lirp::aco(), ev::max_evaluations(3)).feasible);
  lirp::plan everyone{{0, std::vector<int>(60)}};
  std::iota(everyone[0].customers.begin(), everyone[0].customers.end(), 0);
  const auto mend = ev::genetic_algorithm(
      {.population = 2}, ev::as<ev::policy_role::initializer>([&](lirp::plan& routes, ev::rng&) {
        routes = everyone;
      }),
      lirp::ruin_and_recreate{});
  CHECK(ev::solve(problem, mend, ev::max_generations(1)).feasible);
}

TEST_CASE("the location-routing presets keep the contract", "[threads]") {
  for (const haul_problem& problem : {tight_network(8, 3), tight_network(1, 1)}) {
    contract::check(problem, lirp::automatic(problem), 35);
    contract::check(problem, lirp::haco());
  }
  contract::check(tight_network(30, 4), lirp::aco());
}

TEST_CASE("setting one field of a colony keeps the preset's others") {
  const evolute::ant_colony_settings full{
      .ants = 10, .pheromone_exponent = 0.5, .heuristic_exponent = 3};
  CHECK(evolute::detail::fingerprint(evolute::lirp::aco({.ants = 10})) ==
        evolute::detail::fingerprint(evolute::lirp::aco(full)));
}

TEST_CASE("plain vehicle routing equals brute force, also over one-way distances") {
  for (std::uint64_t seed = 1; seed <= 12; ++seed) {
    auto data = lirp::generate({.customers = 6,
                                .sites = 1,
                                .vehicle_capacity = 40.0 + 10 * static_cast<double>(seed % 4),
                                .seed = seed});
    data.route_cost = seed % 3 == 0 ? 15 : 0;
    ev::rng random(seed);
    for (int cell = 0; cell < 49 && seed % 2 == 0; ++cell) data.matrix.push_back(random.below(99));
    const lirp::planning_problem<lirp::classic_model> problem{lirp::instance(data)};
    // The annealer alone, from one route a customer.
    lirp::plan routes;
    const double cheapest = cheapest_plan(problem, routes);
    for (int stop = 0; stop < 6; ++stop) routes.push_back({0, {stop}});
    lirp::ruin_and_recreate{.steps_per_customer = 100}.bind(problem)(routes, random, ev::context());
    problem.check(routes);
    CAPTURE(seed);
    CHECK(problem.violation(routes) == 0);
    CHECK(problem.cost(routes) == Approx(cheapest));
  }
}

TEST_CASE("route crossover grafts a region's route, and mostly keeps the first parent's sites") {
  // Two clusters of three customers lie far apart, and each fills a vehicle.
  lirp::supply_chain data{.sites = {{.position = {0, 0}}, {.position = {0, 1}}},
                          .vehicle_capacity = 3};
  for (const double x : {-102, -101, -100, 100, 101, 102})
    data.customers.push_back({.position = {x, 0}, .demand = 1});
  const lirp::instance problem(data);
  const lirp::plan first{{0, {0, 1, 2}}, {0, {3, 4, 5}}};
  const lirp::plan second{{1, {1, 0, 2}}, {1, {4, 5, 3}}};
  auto cross = lirp::route_crossover::bind(problem);
  ev::rng random(1);
  int left_grafts = 0;
  int with_site = 0;
  for (int trial = 0; trial < 400; ++trial) {
    lirp::plan child;
    cross(first, second, child, random);
    REQUIRE(child.size() == 2);
    if (child[0].customers[0] > 2) std::swap(child[0], child[1]);
    const std::size_t graft = child[0] == first[0] ? 1 : 0;
    REQUIRE(child[graft].customers == second[graft].customers);
    REQUIRE(child[1 - graft] == first[1 - graft]);
    left_grafts += graft == 0 ? 1 : 0;
    with_site += child[graft].site;
  }
  CHECK(left_grafts == Approx(200).margin(35));
  CHECK(with_site == Approx(80).margin(28));
}

TEST_CASE("a child of route crossover serves each customer once, and has a route of the donor") {
  const haul_problem problem = tight_network(30, 3);
  auto create = lirp::greedy_plan::bind(problem);
  auto cross = lirp::route_crossover::bind(problem);
  ev::rng random(2);
  int grafts = 0;
  for (int trial = 0; trial < 30; ++trial) {
    lirp::plan first;
    lirp::plan second;
    create(first, random);
    create(second, random);
    // Shuffled routes are unlikely to arise in any other way than by a graft.
    for (lirp::route& tour : second) ev::shuffle(tour.customers, random);
    lirp::plan child;
    cross(first, second, child, random);
    std::vector<int> visits(30);
    bool has_graft = false;
    for (const lirp::route& tour : child) {
      CHECK(problem.totals(tour).demand <= 90 + 1e-9);
      for (const int stop : tour.customers) ++visits[static_cast<std::size_t>(stop)];
      for (const lirp::route& given : second) {
        std::vector<int> shared = tour.customers;  // Others may have been inserted.
        std::erase_if(shared,
                      [&](int stop) { return std::ranges::count(given.customers, stop) == 0; });
        has_graft = has_graft || (shared.size() > 2 && shared == given.customers);
      }
    }
    CHECK(visits == std::vector(30, 1));
    grafts += has_graft ? 1 : 0;
  }
  CHECK(grafts >= 27);  // A child may have only a short graft.
}
