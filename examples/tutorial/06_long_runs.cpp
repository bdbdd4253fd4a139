// Islands of two kinds on a oneTBB arena, with a checkpoint to resume from.
#include <evolute/evolute.hpp>
#include <evolute/io/checkpoint.hpp>

#include <tbb/task_arena.h>

#include <filesystem>
#include <iostream>

namespace ev = evolute;

int main() {
  const auto bowl = [](const auto& x) { return (x.array() - 1).square().sum(); };
  const auto problem = ev::continuous_problem(ev::box(10, -5.0, 5.0), bowl);
  const auto algorithm = ev::islands({.count = 4}, ev::differential_evolution({.population = 20}),
                                     ev::quantum_swarm({.particles = 20}))
                             .migrating(ev::best_migration{.interval = 10});

  tbb::task_arena arena(4);
  ev::task_executor workers(4, [&](auto task) { arena.enqueue(task); });

  // As if the process died in generation 60. The second call goes on from the last save.
  const auto budget = ev::max_generations(200);
  const auto crash = ev::stop_when([](const ev::progress& now) { return now.generations == 60; });
  const std::filesystem::path file = "long_run.checkpoint";
  ev::solve(problem, algorithm, budget || crash, {.executor = workers}, ev::checkpoint(file));
  const auto resumed =
      ev::solve(problem, algorithm, budget, {.executor = workers}, ev::checkpoint(file));
  std::filesystem::remove(file);

  const auto uninterrupted = ev::solve(problem, algorithm, budget);
  std::cout << "resumed " << resumed.cost << ", uninterrupted " << uninterrupted.cost << '\n';
  return resumed.best == uninterrupted.best ? 0 : 1;
}
