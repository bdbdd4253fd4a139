// expect: a problem needs `using solution_type
#include <evolute/algorithms/genetic_algorithm.hpp>
#include <evolute/core/solve.hpp>

namespace ev = evolute;

struct parabola {
  static double cost(double x) { return x * x; }
};

int main() { ev::solve(parabola{}, ev::genetic_algorithm(), ev::max_generations(10)); }
