// mpirun -n 2 bench-backends-mpi_scaling: all ranks against the first alone, on an objective of 1
// ms; then, with a free objective, what a generation costs in messages. `bench/run mpi_scaling`
// builds it and runs one rank.

#include <fmt/format.h>

#include <chrono>
#include <cstdint>
#include <thread>

#include <evolute/backends/mpi.hpp>
#include <evolute/evolute.hpp>

namespace {

namespace ev = evolute;

/// Sleeps, where MPI_Barrier would take a core from the rank that is being timed.
void wait_for_all() {
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Ibarrier(MPI_COMM_WORLD, &request);
  for (int done = 0; done == 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE)) {
    std::this_thread::sleep_for(std::chrono::milliseconds(1));
  }
}

}  // namespace

int main() {
  const ev::mpi_session session;
  ev::mpi_executor ranks;
  const auto compare = [&](const char* name, const auto& algorithm, int microseconds,
                           int generations) {
    const auto problem = ev::continuous_problem(ev::box(30, -5.0, 5.0), [=](const auto& x) {
      using clock = std::chrono::steady_clock;
      if (microseconds > 0) {
        for (const auto end = clock::now() + std::chrono::microseconds(microseconds);
             clock::now() < end;) {
        }
      }
      return x.squaredNorm();
    });
    const auto stop = ev::max_generations(generations);
    const double alone = ranks.rank() == 0 ? ev::solve(problem, algorithm, stop).seconds : 0;
    wait_for_all();
    const double together = ev::solve(problem, algorithm, stop, {.executor = ranks}).seconds;
    if (ranks.rank() == 0) {
      fmt::print(
          "{}, objective of {} us: a generation takes {:.1f} us alone, {:.1f} us on {} ranks: "
          "{:.2f}x\n",
          name, microseconds, 1e6 * alone / generations, 1e6 * together / generations, ranks.size(),
          alone / together);
    }
  };
  const auto population = ev::differential_evolution({.population = 100});
  const auto archipelago =
      ev::islands({.count = 2}, ev::differential_evolution({.population = 50}));
  compare("100 members", population, 1000, 15);
  compare("2 islands of 50", archipelago, 1000, 15);
  compare("100 members", population, 0, 5000);
  compare("2 islands of 50", archipelago, 0, 5000);
}
