// expect: need a box_problem
#include <evolute/algorithms/quantum_swarm.hpp>
#include <evolute/core/solve.hpp>

#include "support/toy_problems.hpp"

namespace ev = evolute;

int main() { ev::solve(toy::zeros{}, ev::quantum_swarm()); }
