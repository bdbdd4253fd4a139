#include <evolute/continuous.hpp>

#include <iostream>

namespace ev = evolute;

int main() {
  const auto bowl = [](const auto& x) { return (x.array() - 1).square().sum(); };
  const auto problem = ev::continuous_problem(ev::box(10, -5.0, 5.0), bowl);
  const auto result = ev::solve(problem, ev::max_evaluations(20'000));
  std::cout << "cost " << result.cost << " at x[0] = " << result.best[0] << '\n';
}
