// expect: the optional member `options`
#include <evolute/algorithms/genetic_algorithm.hpp>
#include <evolute/core/solve.hpp>

namespace ev = evolute;

struct parabola {
  using solution_type = double;
  double cost(double x) const { return x * x; }
  double random_solution(ev::rng& random) const { return random.uniform(); }
  ev::evaluation_options options() { return {.tolerates_failures = true}; }
};

int main() { ev::solve(parabola{}, ev::genetic_algorithm(), ev::max_generations(10)); }
