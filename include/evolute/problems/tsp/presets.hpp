#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>

#include <evolute/algorithms/ant_colony.hpp>
#include <evolute/algorithms/genetic_algorithm.hpp>
#include <evolute/operators/first_population.hpp>
#include <evolute/operators/mating/hungarian.hpp>
#include <evolute/operators/permutation/crossover.hpp>
#include <evolute/operators/permutation/mutation.hpp>
#include <evolute/operators/permutation/quotient_swap_distance.hpp>
#include <evolute/problems/tsp/edge_assembly.hpp>
#include <evolute/problems/tsp/fixed_edge_repair.hpp>
#include <evolute/problems/tsp/instance.hpp>
#include <evolute/problems/tsp/local_search.hpp>
#include <evolute/problems/tsp/nearest_neighbor_start.hpp>
#include <evolute/problems/tsp/tour_graph.hpp>

namespace evolute::tsp {

/// The simple hybrid of Jung, Kim, Yoon and Moon (2016) takes the nearest mates for as many
/// generations as there are cities, and then random ones.
template <distance_for<instance::solution_type> Distance = quotient_swap_distance>
hungarian_mating<Distance> simple_hybrid_mating(const instance& cities, Distance distance = {}) {
  return hybrid_hungarian_mating(std::move(distance), mating_scheme::nearest,
                                 static_cast<std::uint64_t>(cities.size()), mating_scheme::random);
}

/// Returns the genetic algorithm of Jung, Kim, Yoon and Moon (doi:10.1155/2016/3512546), with any
/// mating. It has no local search.
template <policy_with_role<policy_role::mating> Mating = hungarian_mating<quotient_swap_distance>>
auto hungarian(Mating mating = adaptive_hungarian_mating(quotient_swap_distance{})) {
  return genetic_algorithm({.population = 100, .generations = 1000}, std::move(mating),
                           partially_matched_crossover{}, double_bridge{.rate = 0.5},
                           fixed_edge_repair{}, elitist_replacement{});
}

/// Returns the MAX-MIN ant system, in which every ant's tour passes through `local_search`.
template <class LocalSearch>
auto max_min_colony(LocalSearch local_search) {
  return ant_colony({.ants = 24}, tour_graph{}, max_min_rule{}, proportional_choice{},
                    std::move(local_search));
}

/// Returns the MAX-MIN ant system alone, which needs slower evaporation and more patience.
inline auto max_min_colony() {
  return ant_colony({.ants = 24, .heuristic_exponent = 3, .stalled_generations = 1000},
                    tour_graph{}, max_min_rule{.evaporation = 0.05, .floor = 0.2});
}

namespace detail {

template <class Pairing>
auto memetic(const instance& cities, std::size_t children_per_couple, Pairing pairing) {
  const auto size = static_cast<std::size_t>(cities.size());
  // The limit on cities in a population keeps memory under a gigabyte.
  const std::size_t largest = std::clamp<std::size_t>(10'000'000 / size, 8, 1024);
  return genetic_algorithm({.population = 2 * std::clamp<std::size_t>(largest / 12, 4, 16),
                            .children_per_couple = children_per_couple,
                            .generations = 1 + 30'000'000 / size,
                            .stalled_generations = 30 + size / 6,
                            .restart_after = 5,
                            .largest_population = largest},
                           nearest_neighbor_start{}, first_population_only{fixed_edge_repair{}},
                           first_population_only{lin_kernighan{}}, std::move(pairing),
                           edge_assembly_crossover{}, parent_replacement{});
}

}  // namespace detail

/// Returns the strongest method here: edge assembly on Lin-Kernighan tours. A small population
/// gives a good tour early, and each one that converges is followed by one twice as large.
inline auto automatic(const instance& cities) {
  return detail::memetic(cities, 1, uniform_selection{});
}

/// Returns the same with a mating policy, such as `near_mating(edge_distance{})`.
template <policy_with_role<policy_role::mating> Mating>
auto automatic(const instance& cities, Mating mating) {
  return detail::memetic(cities, 2, std::move(mating));
}

}  // namespace evolute::tsp
