// expect: the optional member `cost_batch`
#include <evolute/algorithms/genetic_algorithm.hpp>
#include <evolute/core/solve.hpp>

#include <span>
#include <vector>

namespace ev = evolute;

struct parabola {
  using solution_type = double;
  double cost(double x) const { return x * x; }
  double random_solution(ev::rng& random) const { return random.uniform(); }
  void cost_batch(const std::vector<double>& xs, std::span<double> costs) const;
};

int main() { ev::solve(parabola{}, ev::genetic_algorithm(), ev::max_generations(10)); }
