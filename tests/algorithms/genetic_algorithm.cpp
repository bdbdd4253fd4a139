#include <evolute/algorithms/genetic_algorithm.hpp>
#include <evolute/operators/binary/distance.hpp>
#include <evolute/operators/mating/hungarian.hpp>
#include <evolute/operators/mating/preference.hpp>
#include <evolute/operators/mating/similarity.hpp>
#include <evolute/operators/permutation/crossover.hpp>
#include <evolute/operators/permutation/mutation.hpp>
#include <evolute/operators/permutation/quotient_swap_distance.hpp>

#include "support/catch.hpp"
#include "support/contract.hpp"
#include "support/toy_problems.hpp"

#include <cmath>
#include <string>
#include <vector>

namespace ev = evolute;

TEST_CASE("the genetic algorithm keeps the contract", "[threads]") {
  contract::check(toy::zeros{}, toy::bit_algorithm());
  contract::check(toy::zeros{.size = 1}, toy::bit_algorithm(3));
}

TEST_CASE("every mating keeps the contract", "[threads]") {
  const auto adaptive = ev::genetic_algorithm(
      {.population = 20}, ev::adaptive_hungarian_mating(ev::quotient_swap_distance{}),
      ev::partially_matched_crossover{}, ev::double_bridge{});
  contract::check(toy::displacement{}, adaptive);
  contract::check(toy::displacement{.size = 1}, adaptive);
  contract::check(toy::zeros{}, ev::genetic_algorithm({.population = 20}, ev::uniform_crossover{},
                                                      ev::preference_mating{ev::hamming_distance{}},
                                                      ev::roulette_selection{}));
  contract::check(toy::zeros{}, ev::genetic_algorithm({.population = 20}, ev::uniform_crossover{},
                                                      ev::similarity_mating{ev::hamming_distance{}},
                                                      ev::parent_replacement{}));
}

TEST_CASE("the genetic algorithm finds a known optimum") {
  const auto outcome = ev::solve(toy::zeros{.size = 200}, toy::bit_algorithm(),
                                 ev::target(0) || ev::max_generations(2000));
  CHECK(outcome.best.count() == 200);
}

TEST_CASE("lambdas are policies, and a child passes them by role") {
  struct words {
    using solution_type = std::string;
    static double cost(const std::string& word) { return -static_cast<double>(word.size()); }
  };
  const auto append = [](char letter) {
    return [letter](std::string& word, ev::rng&) { word += letter; };
  };
  const auto algorithm = ev::genetic_algorithm(
      {.population = 2}, ev::as<ev::policy_role::local_search>(append('l')),
      ev::as<ev::policy_role::repair>(append('r')), append('m'), append('n'),
      [](const auto& a, const auto& b, auto& child, ev::rng&) { child = a + "+" + b + "x"; },
      ev::as<ev::policy_role::initializer>([](std::string& word, ev::rng&) { word = "i"; }));
  CHECK(ev::solve(words{}, algorithm, ev::max_generations(2)).best == "irl+irlxmnrl");
}

TEST_CASE("an observer sees the votes, and they set the scheme") {
  const auto algorithm = ev::genetic_algorithm(
      {.population = 20}, ev::adaptive_hungarian_mating(ev::quotient_swap_distance{}),
      ev::partially_matched_crossover{}, ev::double_bridge{});
  ev::mating_scheme scheme = ev::mating_scheme::random;
  ev::solve(
      toy::displacement{}, algorithm, ev::max_generations(60), {},
      [&](const ev::progress& now, const auto& run) {
        const auto& mating = run.state().template policy<ev::policy_role::mating>();
        const ev::mating_votes votes = mating.votes();
        CHECK(votes.random + votes.nearest + votes.farthest == (now.generations == 1 ? 0 : 10));
        scheme = votes.winner(scheme);
        CHECK(mating.scheme() == scheme);
      });
  CHECK(scheme == ev::mating_scheme::farthest);  // the population has converged
}

TEST_CASE("bad genetic settings are refused by name and value") {
  const auto run = [](ev::genetic_settings settings, double flips = 1) {
    ev::solve(toy::zeros{}, ev::genetic_algorithm(settings, ev::uniform_crossover{},
                                                  ev::bit_flip_mutation{.flips = flips}));
  };
  CHECK_THROWS_WITH(run({.population = 1}), "population must be at least 2, but is 1");
  CHECK_THROWS_WITH(run({.crossover_rate = std::nan("")}), mentions("crossover_rate must lie in"));
  CHECK_THROWS_WITH(run({.children_per_couple = 3}), mentions("children_per_couple"));
  CHECK_THROWS_WITH(run({}, -2), mentions("bit_flip_mutation.flips") && mentions("-2"));
}

TEST_CASE("restarts double the population up to its limit, and keep the contract", "[threads]") {
  const auto algorithm =
      ev::genetic_algorithm({.population = 4, .restart_after = 1, .largest_population = 20},
                            ev::uniform_crossover{}, ev::bit_flip_mutation{});
  std::vector<std::size_t> sizes;
  ev::solve(toy::zeros{.size = 4}, algorithm, ev::max_generations(100), {},
            [&](const ev::progress& /*now*/, const auto& run) {
              const std::size_t size = run.state().members().size();
              if (sizes.empty() || sizes.back() != size) sizes.push_back(size);
            });
  CHECK(sizes == std::vector<std::size_t>{4, 8, 16});
  contract::check(toy::zeros{.size = 4}, algorithm);
}

TEST_CASE("a population that has only failed restarts with valid members") {
  struct undefined : toy::zeros {
    double cost(const ev::bit_string& bits) const {
      REQUIRE(bits.size() == size);
      return std::nan("");
    }
  };
  const auto algorithm =
      ev::genetic_algorithm({.population = 4, .restart_after = 1}, ev::uniform_crossover{});
  CHECK(ev::solve(undefined{}, algorithm, ev::max_evaluations(100)).nan_evaluations == 100);
}
