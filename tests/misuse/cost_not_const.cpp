// expect: a problem needs `double cost(const solution_type&) const`
#include <evolute/algorithms/genetic_algorithm.hpp>
#include <evolute/core/solve.hpp>

namespace ev = evolute;

struct parabola {
  using solution_type = double;
  double cost(double x) { return x * x; }
};

int main() { ev::solve(parabola{}, ev::genetic_algorithm(), ev::max_generations(10), {.seed = 2}); }
