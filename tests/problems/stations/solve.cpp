#include <evolute/problems/stations.hpp>

#include "support/contract.hpp"
#include "support/data.hpp"

#include <vector>

namespace ev = evolute;
namespace stations = evolute::stations;

namespace {

/// Tries every power at every site that is just enough for one of the users.
double cheapest_by_enumeration(const stations::instance& problem, stations::network built = {},
                               int site = 0) {
  if (site == std::ssize(problem.area().sites)) {
    const auto value = problem.assess(built);
    return value.connected >= problem.required_weight() ? value.cost : ev::infinity;
  }
  double least = cheapest_by_enumeration(problem, built, site + 1);
  built.push_back({problem.area().sites[site].at, 0, site});
  for (const auto& user : problem.area().users) {
    const double km = std::sqrt(stations::squared_distance(user.at, built.back().at));
    built.back().watts =
        std::max(0.1, std::pow(10.0, (-102 - problem.settings().radio.received_dbm(1, km)) / 10));
    if (built.back().watts <= 10)
      least = std::min(least, cheapest_by_enumeration(problem, built, site + 1));
  }
  return least;
}

}  // namespace

TEST_CASE("the station presets keep the contract", "[threads]") {
  const auto quick = stations::automatic({.moves_per_station = 4});
  const stations::instance free(stations::generate({.users = 40, .towns = 1, .most_town = 8}),
                                {.max_stations = 5});
  const stations::instance single(
      {.users = {{}}}, {.objective = stations::objective::efficiency, .max_stations = 2});
  const stations::instance on_sites(stations::generate({.users = 40, .towns = 1, .sites = 6}),
                                    {.max_stations = 3, .capacity = 9});
  for (const stations::instance& problem : {free, single, on_sites}) {
    contract::check(problem, quick, 19);
    contract::check(problem, stations::mrga(problem));
  }
  contract::check(free, stations::rga(free));
  contract::check(free, stations::de());
  contract::check(free, stations::qpso());
}

TEST_CASE("the automatic preset equals enumeration on small instances") {
  for (std::uint64_t seed = 1; seed <= 6; ++seed) {
    const stations::instance problem(
        stations::generate({.users = 12, .towns = 1, .sites = 4, .most_town = 8, .seed = seed}),
        {.coverage = 0.75});
    const double least = cheapest_by_enumeration(problem);
    const auto result = ev::solve(problem, stations::automatic(), ev::max_generations(2));
    CHECK(result.feasible == (least < ev::infinity));
    CHECK(result.feasible == (stations::coverage_limit(problem) >= 0.75));
    if (result.feasible) CHECK(result.cost == Approx(least));
  }
}

TEST_CASE("a free station finds the centre of its users") {
  const stations::instance problem({.users = {{{-2, 0}}, {{2, 0}}, {{0, 2}}, {{0, -2}}}},
                                   {.coverage = 1});
  const auto built =
      problem.decode(ev::solve(problem, stations::automatic(), ev::max_generations(8)).best);
  REQUIRE(built.size() == 1);
  CHECK(problem.settings().radio.reach_km(built[0].watts) == Approx(2).epsilon(0.005));
}

TEST_CASE("the automatic preset reaches a proved optimum") {
  const auto folder = data_file("stations");
  if (!folder) return;
  const stations::instance problem(
      stations::read(*folder / "towns-300x40-users.csv", *folder / "towns-300x40-sites.csv"));
  const auto result =
      ev::solve(problem, stations::automatic(), ev::max_generations(60) || ev::target(125.69));
  CHECK(result.cost == Approx(125.6897).margin(1e-3));
}
