// One run over MPI ranks: mpirun -n 4 tutorial-08_mpi
#include <evolute/backends/mpi.hpp>
#include <evolute/evolute.hpp>

#include <iostream>

namespace ev = evolute;

int main() {
  const ev::mpi_session session;
  ev::mpi_executor ranks;

  const auto bowl = [](const auto& x) { return (x.array() - 1).square().sum(); };
  const auto problem = ev::continuous_problem(ev::box(10, -5.0, 5.0), bowl);
  const auto algorithm = ev::differential_evolution({.population = 40});
  const auto budget = ev::max_generations(100);

  // One population, whose evaluations the ranks share; then an island or two on each rank.
  const auto shared = ev::solve(problem, algorithm, budget, {.executor = ranks});
  const auto archipelago = ev::islands({.count = 4}, algorithm);
  const auto apart = ev::solve(problem, archipelago, budget, {.executor = ranks});

  if (ranks.rank() == 0) std::cout << shared.cost << " and " << apart.cost << '\n';
  const bool same = shared.best == ev::solve(problem, algorithm, budget).best &&
                    apart.best == ev::solve(problem, archipelago, budget).best;
  return same ? 0 : 1;
}
