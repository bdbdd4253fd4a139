// Driving the search by hand, for an objective that is evaluated elsewhere.
#include <evolute/evolute.hpp>

#include <iostream>
#include <span>
#include <vector>

namespace ev = evolute;

/// Stands for a laboratory, or a queue of simulations.
std::vector<double> measure(std::span<const Eigen::VectorXd> recipes) {
  std::vector<double> costs;
  for (const Eigen::VectorXd& recipe : recipes) costs.push_back((recipe.array() - 0.3).abs().sum());
  return costs;
}

int main() {
  // The problem gives the box. Its own objective is never called.
  const auto problem =
      ev::continuous_problem(ev::box(4, 0.0, 1.0), [](const auto&) { return 0.0; });
  ev::search run(problem, ev::differential_evolution({.population = 20}),
                 ev::max_evaluations(4000));
  while (!run.done()) {
    run.tell(measure(run.ask()));
  }
  std::cout << "cost " << run.progress().cost << " at x[0] = " << run.best()[0] << '\n';
  return run.progress().cost < 1e-3 ? 0 : 1;
}
