#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>

#include <evolute/algorithms/ant_colony.hpp>
#include <evolute/algorithms/genetic_algorithm.hpp>
#include <evolute/operators/spaced_replacement.hpp>
#include <evolute/problems/lirp/route_crossover.hpp>
#include <evolute/problems/lirp/route_descent.hpp>
#include <evolute/problems/lirp/ruin_and_recreate.hpp>
#include <evolute/problems/lirp/sequence_graph.hpp>
#include <evolute/problems/lirp/site_moves.hpp>

namespace evolute::lirp {

/// The ant colony system of Deng, Li, Guo and Liu (2016), without their bees.
inline auto aco(const ant_colony_settings& settings = {
                    .ants = 70, .pheromone_exponent = 0.5, .heuristic_exponent = 3}) {
  return ant_colony(settings, sequence_graph{}, colony_system_rule{});
}

/// Their hybrid: a scout bee for every two ants varies the best sequence.
inline auto haco(const ant_colony_settings& settings = {
                     .ants = 60, .pheromone_exponent = 0.5, .heuristic_exponent = 5}) {
  return ant_colony(settings, sequence_graph{}, colony_system_rule{}, proportional_choice{},
                    scout_bees{});
}

/// The strongest method here: a small population, kept apart, in which every child is annealed.
inline auto automatic(const instance& data) {
  const auto customers = static_cast<std::uint64_t>(data.customer_count());
  const auto population = std::clamp<std::size_t>(3600 / customers, 4, 32);
  return genetic_algorithm({.population = population,
                            .offspring = population < 8 ? 4U : 8U,
                            .children_per_couple = 1,
                            .crossover_rate = 0.7,
                            .generations = std::clamp<std::uint64_t>(12'000 / customers, 5, 200)},
                           greedy_plan{}, route_crossover{}, site_mutation{}, ruin_and_recreate{},
                           route_descent{}, spaced_replacement{plan_distance{}, 0.5});
}

}  // namespace evolute::lirp
