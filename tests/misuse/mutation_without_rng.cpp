// expect: must be callable as (solution_type&, rng&)
#include <evolute/algorithms/genetic_algorithm.hpp>
#include <evolute/core/solve.hpp>

#include "support/toy_problems.hpp"

namespace ev = evolute;

int main() {
  const auto flip_first = [](ev::bit_string& bits) { bits.flip(0); };
  ev::solve(toy::zeros{}, ev::genetic_algorithm(flip_first));
}
