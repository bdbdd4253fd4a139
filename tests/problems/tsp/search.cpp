#include <evolute/problems/tsp.hpp>

#include "support/catch.hpp"
#include "support/contract.hpp"
#include "support/data.hpp"

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <string>
#include <utility>
#include <vector>

namespace ev = evolute;
namespace tsp = evolute::tsp;

namespace {

/// By turns in the plane, on the globe, a symmetric and an asymmetric matrix; often with ties, and
/// with fixed edges.
tsp::instance varied_instance(int size, int trial, ev::rng& random) {
  tsp::instance_details details;
  const ev::permutation order = ev::random_permutation(static_cast<std::size_t>(size), random);
  for (int k = 1; k < size && trial % 3 == 0; ++k) {
    if (random.chance(0.3)) details.fixed_edges.push_back({order[k - 1], order[k]});
  }
  const int spread = trial % 5 == 0 ? 3 : 80;
  if (trial % 4 < 2) {
    std::vector<tsp::point> points(order.size());
    for (tsp::point& city : points)
      city = {1.0 * random.below(spread), 1.0 * random.below(spread), 0};
    return tsp::instance(
        points, trial % 4 == 0 ? tsp::weight_kind::euclidean : tsp::weight_kind::geo, details);
  }
  std::vector<double> matrix;
  for (int from = 0; from < size; ++from) {
    for (int to = 0; to < size; ++to) {
      matrix.push_back(trial % 4 == 2 && to < from ? matrix[to * size + from]
                                                   : random.below(spread));
    }
  }
  return {size, matrix, details};
}

double shortest_by_enumeration(const tsp::instance& cities) {
  std::vector<int> tour(static_cast<std::size_t>(cities.size()));
  std::iota(tour.begin(), tour.end(), 0);
  double shortest = ev::infinity;
  do {
    if (cities.violation(tour) == 0) shortest = std::min(shortest, cities.cost(tour));
  } while (std::next_permutation(tour.begin() + 1, tour.end()));
  return shortest;
}

}  // namespace

TEST_CASE("the strongest TSP preset equals brute force on every kind of instance") {
  ev::rng random(1);
  for (int trial = 0; trial < 108; ++trial) {
    CAPTURE(trial);
    const tsp::instance cities = varied_instance(1 + trial / 12, trial, random);
    const auto end = ev::solve(cities, tsp::automatic(cities), ev::max_generations(8));
    CHECK_NOTHROW(cities.check(end.best));
    CHECK(end.feasible);
    CHECK(end.cost == Approx(shortest_by_enumeration(cities)));
  }
}

TEST_CASE(
    "every child of edge assembly is a tour with the fixed edges, and no longer than its parent") {
  ev::rng random(2);
  for (int trial = 0; trial < 24; ++trial) {
    CAPTURE(trial);
    const tsp::instance cities = varied_instance(random.between(20, 120), trial, random);
    const ev::context lone;
    auto assemble = tsp::edge_assembly_crossover{}.bind(cities, lone);
    std::vector<ev::individual<std::vector<int>>> members(2);
    for (std::size_t k = 0; k < 2; ++k) {
      members[k] = {.solution = cities.random_solution(random), .id = 100 + k};
      tsp::fixed_edge_repair::bind(cities)(members[k].solution, random);
    }
    const double start = cities.cost(members[0].solution);
    for (std::size_t round = 0; round < 30; ++round) {
      auto& parent = members[round % 2];
      assemble.prepare(members, lone);
      std::vector<int> child = parent.solution;
      assemble.cross({round % 2, 1 - round % 2}, child, random, lone);
      REQUIRE_NOTHROW(cities.check(child));
      REQUIRE(cities.violation(child) == 0);
      REQUIRE(cities.cost(child) <= cities.cost(parent.solution));
      parent = {.solution = child, .id = 1 + round};
    }
    CHECK(cities.cost(members[0].solution) < start);
  }
}

TEST_CASE("tour searches shorten a random tour and keep its fixed edges") {
  ev::rng random(3);
  for (int trial = 0; trial < 40; ++trial) {
    CAPTURE(trial);
    const tsp::instance cities = varied_instance(random.between(30, 90), trial, random);
    const ev::context lone;
    const auto check = [&](auto policy) {
      std::vector<int> tour = cities.random_solution(random);
      tsp::fixed_edge_repair::bind(cities)(tour, random);
      const double before = cities.cost(tour);
      policy.bind(cities, lone)(tour, random, lone);
      REQUIRE_NOTHROW(cities.check(tour));
      CHECK(cities.violation(tour) == 0);
      CHECK(cities.cost(tour) < before);
    };
    if (cities.symmetric()) check(tsp::two_opt{});
    check(tsp::or_opt{});
    check(tsp::lin_kernighan{});
  }
}

TEST_CASE("a subtour that no neighbour list leads out of is joined by the cheapest bridge") {
  // Two rows of 40 cities are so far apart that each list stays within its row.
  std::vector<tsp::point> points;
  for (int k = 0; k < 80; ++k) points.push_back({k + (k < 40 ? 0.0 : 1000.0), 0, 0});
  const tsp::instance cities(points);
  const tsp::detail::node_graph graph(cities, ev::context{});
  std::vector<int> tour(80);
  std::iota(tour.begin(), tour.end(), 0);
  tsp::detail::array_tour parent;
  parent.load(graph, tour);
  std::vector<tsp::detail::link_pair> links;
  for (int node = 0; node < 80; ++node) links.push_back({parent.previous(node), parent.next(node)});
  tsp::detail::subtour_joiner joiner(graph);
  joiner.child.load(parent, links);
  const auto order = parent.order();
  const std::vector closes_each_row{order[39], order[40], order[79], order[0]};

  // Any bridge spans the gap of 1001 twice, and the cheapest adds no more.
  joiner.child.apply(closes_each_row);
  REQUIRE(joiner.find_subtours() == 2);
  CHECK(joiner.join(2002) == ev::infinity);
  CHECK(joiner.join(2003) == 2002);
  std::vector<int> nodes;
  joiner.child.write(nodes);
  graph.to_tour(nodes, tour);
  cities.check(tour);
  CHECK(cities.cost(tour) == 2 * 1079);
}

TEST_CASE("the edge distance counts unshared edges, whatever the start and direction") {
  CHECK(tsp::edge_distance{}({0, 1, 2, 3, 4, 5}, {2, 1, 0, 5, 4, 3}) == 0);
  CHECK(tsp::edge_distance{}({0, 1, 2, 3, 4, 5}, {0, 3, 2, 1, 4, 5}) == 2);
  CHECK(tsp::edge_distance{}({0, 1, 2, 3, 4}, {0, 2, 4, 1, 3}) == 5);
}

TEST_CASE("edge assembly with restarts keeps the contract", "[threads]") {
  const tsp::instance cities = tsp::generate({.cities = 40, .clusters = 3});
  const auto algorithm = ev::genetic_algorithm(
      {.population = 6, .children_per_couple = 1, .restart_after = 2, .largest_population = 12},
      tsp::nearest_neighbor_start{}, ev::first_population_only{tsp::two_opt{}},
      tsp::edge_assembly_crossover{}, ev::parent_replacement{});
  contract::check(cities, algorithm);
  contract::check(tsp::generate({.cities = 1}), algorithm);
}

TEST_CASE("the strongest TSP preset reaches published optima") {
  const std::vector<std::pair<std::string, double>> optima{
      {"br17.atsp", 39},      {"ulysses22.tsp", 7013},        {"brazil58.tsp", 25395},
      {"kroA100.tsp", 21282}, {"linhp318.tsp", 41345 + 3869}, {"pcb442.tsp", 50778}};
  for (const auto& [name, optimum] : optima) {
    const auto file = data_file("tsplib/" + name);
    if (!file) return;
    const tsp::instance cities = tsp::read(*file);
    CHECK(
        ev::solve(cities, tsp::automatic(cities), ev::target(optimum) || ev::max_generations(1000))
            .cost == optimum);
  }
}

TEST_CASE("open paths and fixed ends equal enumeration") {
  ev::rng random(9);
  for (int trial = 0; trial < 160; ++trial) {
    const int size = 1 + random.below(7);
    // Trials of these numbers have no fixed edges of their own.
    const tsp::instance cities = varied_instance(size, 1 + 3 * (trial % 20), random);
    tsp::route_ends ends{.open = random.chance(0.7)};
    if (random.chance(0.5)) ends.first = random.below(size);
    if (random.chance(0.5)) ends.last = random.below(size);
    const tsp::itinerary route(cities, ends);
    ends = route.ends();
    const auto length = [&](const std::vector<int>& stops) {
      if (stops.front() != ends.first.value_or(stops.front()) ||
          stops.back() != ends.last.value_or(stops.back()))
        return ev::infinity;
      return cities.cost(stops) - (ends.open ? cities.distance(stops.back(), stops.front()) : 0);
    };
    std::vector<int> order(static_cast<std::size_t>(size));
    std::iota(order.begin(), order.end(), 0);
    double shortest = ev::infinity;
    do {
      shortest = std::min(shortest, length(order));
    } while (std::ranges::next_permutation(order).found);
    const auto result =
        ev::solve(route.problem(), tsp::automatic(route.problem()), ev::max_generations(6));
    CAPTURE(trial);
    CHECK(result.cost == Approx(shortest));
    CHECK(length(route.stops(result.best)) == Approx(shortest));
    CHECK(length(route.stops(route.tour(order))) < ev::infinity);
  }
}
