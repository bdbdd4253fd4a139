#pragma once

#include <cstddef>
#include <utility>

#include <evolute/algorithms/genetic_algorithm.hpp>
#include <evolute/operators/binary/distance.hpp>
#include <evolute/operators/binary/mutation.hpp>
#include <evolute/operators/crossover.hpp>
#include <evolute/operators/mating/hungarian.hpp>
#include <evolute/problems/bisection/fiduccia_mattheyses.hpp>
#include <evolute/problems/bisection/instance.hpp>
#include <evolute/problems/bisection/multilevel_crossover.hpp>
#include <evolute/problems/bisection/multilevel_start.hpp>
#include <evolute/problems/bisection/tabu_search.hpp>

namespace evolute::bisection {

/// The simple hybrid of Jung, Kim, Yoon and Moon (2016) takes random mates, and the farthest ones
/// from generation 100.
inline hungarian_mating<quotient_hamming_distance> simple_hybrid_mating() {
  return hybrid_hungarian_mating(quotient_hamming_distance{}, mating_scheme::random, 100,
                                 mating_scheme::farthest);
}

/// The genetic algorithm of Jung, Kim, Yoon and Moon (doi:10.1155/2016/3512546), with any mating.
/// It has no local search. The instance's own repair restores the balance.
template <
    policy_with_role<policy_role::mating> Mating = hungarian_mating<quotient_hamming_distance>>
auto hungarian(Mating mating = adaptive_hungarian_mating(quotient_hamming_distance{})) {
  return genetic_algorithm({.population = 100, .generations = 500}, std::move(mating),
                           one_point_crossover{}, swap_mutation{.rate = 0.5},
                           elitist_replacement{});
}

namespace detail {

template <class Pairing>
auto memetic(std::size_t children_per_couple, Pairing pairing) {
  return genetic_algorithm({.population = 16,
                            .children_per_couple = children_per_couple,
                            .stalled_generations = 50,
                            .restart_after = 4,
                            .largest_population = 32},
                           multilevel_start{}, std::move(pairing), multilevel_crossover{},
                           tabu_search{}, crowding_replacement{quotient_hamming_distance{}});
}

}  // namespace detail

/// Returns the strongest method here. It recombines multilevel bisections, improves each child by
/// tabu search, and restarts when the population has converged.
inline auto automatic(const instance& /*problem*/) {
  return detail::memetic(1, tournament_selection{});
}

/// Returns the same with a mating policy, such as `far_mating(quotient_hamming_distance{})`.
template <policy_with_role<policy_role::mating> Mating>
auto automatic(const instance& /*problem*/, Mating mating) {
  return detail::memetic(2, std::move(mating));
}

/// The form of release 1.0, which takes no instance.
inline auto automatic() { return detail::memetic(1, tournament_selection{}); }

/// The form of release 1.0, which takes a mating policy and no instance.
template <policy_with_role<policy_role::mating> Mating>
auto automatic(Mating mating) {
  return detail::memetic(2, std::move(mating));
}

}  // namespace evolute::bisection
