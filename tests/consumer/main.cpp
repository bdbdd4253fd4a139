#include <evolute/evolute.hpp>

int main() {
  const auto problem = evolute::continuous_problem(evolute::box(3, -1.0, 2.0),
                                                   [](const auto& x) { return x.squaredNorm(); });
  return evolute::solve(problem, evolute::max_evaluations(2000)).cost < 1e-6 ? 0 : 1;
}
