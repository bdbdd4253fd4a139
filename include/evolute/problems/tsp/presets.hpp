#pragma once

#include <cstdint>
#include <utility>

#include <evolute/algorithms/genetic_algorithm.hpp>
#include <evolute/operators/mating/hungarian.hpp>
#include <evolute/operators/permutation/crossover.hpp>
#include <evolute/operators/permutation/mutation.hpp>
#include <evolute/operators/permutation/quotient_swap_distance.hpp>
#include <evolute/problems/tsp/fixed_edge_repair.hpp>
#include <evolute/problems/tsp/instance.hpp>

namespace evolute::tsp {

/// The article's simple hybrid: the nearest mates for as many generations as there are cities, then
/// random ones.
inline hungarian_mating<quotient_swap_distance> simple_hybrid_mating(const instance& cities) {
  return hybrid_hungarian_mating(quotient_swap_distance{}, mating_scheme::nearest,
                                 static_cast<std::uint64_t>(cities.size()), mating_scheme::random);
}

/// The genetic algorithm of Jung, Kim, Yoon and Moon (doi:10.1155/2016/3512546), with any mating.
/// It has no local search.
template <class Mating = hungarian_mating<quotient_swap_distance>>
auto hungarian(Mating mating = adaptive_hungarian_mating(quotient_swap_distance{})) {
  return genetic_algorithm({.population = 100, .generations = 1000}, std::move(mating),
                           partially_matched_crossover{}, double_bridge{.rate = 0.5},
                           fixed_edge_repair{}, elitist_replacement{});
}

inline auto automatic() { return hungarian(); }

}  // namespace evolute::tsp
