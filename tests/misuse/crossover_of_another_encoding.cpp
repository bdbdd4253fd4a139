// expect: this crossover cannot be called
#include <evolute/algorithms/genetic_algorithm.hpp>
#include <evolute/core/solve.hpp>
#include <evolute/operators/permutation/crossover.hpp>

#include "support/toy_problems.hpp"

namespace ev = evolute;

int main() { ev::solve(toy::zeros{}, ev::genetic_algorithm(ev::order_crossover{})); }
