// Is one method better than another? Algorithms x problems x seeds, with significance tests.
#include <evolute/evolute.hpp>
#include <evolute/experiment.hpp>
#include <evolute/problems/functions.hpp>

#include <iostream>

namespace ev = evolute;

int main() {
  ev::experiment study({.runs = 15});
  for (const char* name : {"sphere", "rastrigin"}) {
    const ev::functions::instance problem(name);
    const auto budget = ev::max_evaluations(10'000);
    study.add(name, "DE", problem, ev::differential_evolution({.population = 40}), budget);
    study.add(name, "QPSO", problem, ev::quantum_swarm({.particles = 40}), budget);
  }
  const ev::experiment_results results = study.run();
  std::cout << ev::summary_markdown(results);
  ev::io::write_atomically("rastrigin.svg", ev::convergence_svg(results, "rastrigin"));
}
