#pragma once

#include <utility>

#include <evolute/algorithms/genetic_algorithm.hpp>
#include <evolute/operators/binary/crossover.hpp>
#include <evolute/operators/binary/distance.hpp>
#include <evolute/operators/binary/mutation.hpp>
#include <evolute/operators/mating/hungarian.hpp>
#include <evolute/problems/bisection/instance.hpp>

namespace evolute::bisection {

/// The article's simple hybrid: random mates, then the farthest from generation 100.
inline hungarian_mating<quotient_hamming_distance> simple_hybrid_mating() {
  return hybrid_hungarian_mating(quotient_hamming_distance{}, mating_scheme::random, 100,
                                 mating_scheme::farthest);
}

/// The genetic algorithm of Jung, Kim, Yoon and Moon (doi:10.1155/2016/3512546), with any mating.
/// It has no local search. The instance's own repair restores the balance.
template <class Mating = hungarian_mating<quotient_hamming_distance>>
auto hungarian(Mating mating = adaptive_hungarian_mating(quotient_hamming_distance{})) {
  return genetic_algorithm({.population = 100, .generations = 500}, std::move(mating),
                           one_point_crossover{}, swap_mutation{.rate = 0.5},
                           elitist_replacement{});
}

inline auto automatic() { return hungarian(); }

}  // namespace evolute::bisection
