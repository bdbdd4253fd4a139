#pragma once

#include <evolute/algorithms/genetic_algorithm.hpp>
#include <evolute/operators/binary/mutation.hpp>
#include <evolute/operators/crossover.hpp>
#include <evolute/operators/permutation/permutation.hpp>

#include <cstddef>
#include <cstdlib>

namespace toy {

/// The number of zeros: 0 at best.
struct zeros {
  using solution_type = evolute::bit_string;
  std::size_t size = 40;

  [[nodiscard]] double cost(const solution_type& bits) const {
    return static_cast<double>(size - bits.count());
  }
  solution_type random_solution(evolute::rng& random) const {
    return evolute::random_bits(size, random);
  }
};

/// How far the items are from their own places: 0 at best.
struct displacement {
  using solution_type = evolute::permutation;
  std::size_t size = 12;

  [[nodiscard]] static double cost(const solution_type& order) {
    int total = 0;
    for (int place = 0; const int item : order) {
      total += std::abs(item - place++);
    }
    return total;
  }
  solution_type random_solution(evolute::rng& random) const {
    return evolute::random_permutation(size, random);
  }
};

inline auto bit_algorithm(std::size_t population = 20) {
  return evolute::genetic_algorithm({.population = population}, evolute::uniform_crossover{},
                                    evolute::bit_flip_mutation{});
}

}  // namespace toy
