#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>

#include <evolute/algorithms/ant_colony.hpp>
#include <evolute/algorithms/genetic_algorithm.hpp>
#include <evolute/operators/spaced_replacement.hpp>
#include <evolute/problems/lirp/greedy_plan.hpp>
#include <evolute/problems/lirp/plan_distance.hpp>
#include <evolute/problems/lirp/route_crossover.hpp>
#include <evolute/problems/lirp/route_descent.hpp>
#include <evolute/problems/lirp/ruin_and_recreate.hpp>
#include <evolute/problems/lirp/sequence_graph.hpp>
#include <evolute/problems/lirp/site_mutation.hpp>

namespace evolute::lirp {

namespace detail {

/// The fields of ant_colony_settings, with the defaults of a preset.
template <std::size_t Ants, int HeuristicExponent>
struct colony_settings {
  std::size_t ants = Ants;
  double pheromone_exponent = 0.5;
  double heuristic_exponent = HeuristicExponent;
  std::size_t candidates = ant_colony_settings{}.candidates;
  std::size_t wave = ant_colony_settings{}.wave;
  std::uint64_t stalled_generations = ant_colony_settings{}.stalled_generations;

  [[nodiscard]] ant_colony_settings general() const {
    return {ants, pheromone_exponent, heuristic_exponent, candidates, wave, stalled_generations};
  }
};

}  // namespace detail

/// The settings of `aco` default to the values of Deng, Li, Guo and Liu (2016).
using aco_settings = detail::colony_settings<70, 3>;
/// The settings of `haco` default to the values of Deng, Li, Guo and Liu (2016).
using haco_settings = detail::colony_settings<60, 5>;

/// Returns the ant colony system of Deng, Li, Guo and Liu (2016), without their bees.
template <std::same_as<ant_colony_settings> Settings>
auto aco(const Settings& settings) {
  return ant_colony(settings, sequence_graph{}, colony_system_rule{});
}

/// Returns the same with their settings, of which `aco({.ants = 10})` changes one.
inline auto aco(const aco_settings& settings = {}) { return aco(settings.general()); }

/// Returns the hybrid of Deng, Li, Guo and Liu (2016), in which a scout bee for every two ants
/// varies the best sequence.
template <std::same_as<ant_colony_settings> Settings>
auto haco(const Settings& settings) {
  return ant_colony(settings, sequence_graph{}, colony_system_rule{}, proportional_choice{},
                    scout_bees{});
}

/// Returns the same with their settings, of which `haco({.ants = 10})` changes one.
inline auto haco(const haco_settings& settings = {}) { return haco(settings.general()); }

/// Returns the strongest method here: a small population, kept apart, in which every child is
/// annealed.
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
