// expect: random_solution(rng&) const`, or an initializer
#include <evolute/algorithms/genetic_algorithm.hpp>
#include <evolute/core/solve.hpp>

namespace ev = evolute;

struct parabola {
  using solution_type = double;
  static double cost(double x) { return x * x; }
};

int main() { ev::solve(parabola{}, ev::genetic_algorithm(), ev::max_generations(10)); }
