// Every rank runs every test, in the same order.
#include <evolute/algorithms/islands.hpp>
#include <evolute/backends/mpi.hpp>
#include <evolute/io/checkpoint.hpp>

#include "support/catch.hpp"
#include "support/contract.hpp"
#include "support/files.hpp"
#include "support/toy_problems.hpp"

#include <chrono>
#include <cstdint>
#include <stdexcept>
#include <string>
#include <thread>

namespace ev = evolute;

namespace {

using watched = contract::watched<toy::zeros>;

ev::mpi_executor& cluster() {
  static const ev::mpi_session session;
  static ev::mpi_executor ranks({.threads = 2});
  return ranks;
}

std::uint64_t total(std::uint64_t own) {
  MPI_Allreduce(MPI_IN_PLACE, &own, 1, MPI_UINT64_T, MPI_SUM, MPI_COMM_WORLD);
  return own;
}

ev::any_algorithm<watched> plain_or_islands(std::size_t count) {
  if (count == 0) return toy::bit_algorithm();
  return ev::islands({.count = count}, toy::bit_algorithm(6), toy::bit_algorithm(10))
      .migrating(ev::best_migration{3});
}

}  // namespace

TEST_CASE("ranks evaluate each candidate once, and get the result of one process") {
  const auto algorithm = plain_or_islands(GENERATE(0U, 3U, 5U));
  const watched problem(toy::zeros{.size = 300});
  const auto spread =
      ev::solve(problem, algorithm, ev::max_evaluations(777), {.seed = 4, .executor = cluster()});
  CHECK(total(problem.calls) == 777);
  CHECK(contract::essence(spread) ==
        contract::essence(ev::solve(problem, algorithm, ev::max_evaluations(777), {.seed = 4})));
}

TEST_CASE("a slow rank gets fewer evaluations") {
  struct uneven : toy::zeros {
    bool slow;
    mutable std::atomic<int> calls = 0;
    double cost(const ev::bit_string& bits) const {
      ++calls;
      std::this_thread::sleep_for(std::chrono::milliseconds(slow ? 200 : 0));
      return zeros::cost(bits);
    }
  };
  const uneven problem{{}, cluster().rank() == 1};
  ev::solve(problem, toy::bit_algorithm(100), ev::max_generations(1), {.executor = cluster()});
  CHECK(total(problem.slow ? problem.calls.load() : 0) < 50 / cluster().size());
}

TEST_CASE("an exception on one rank reaches all, and they can go on") {
  const auto algorithm = plain_or_islands(GENERATE(0U, 4U));
  const bool culprit = cluster().rank() == 1;
  const std::string prefix = culprit ? "" : "rank 1: ";
  watched problem(toy::zeros{});
  const auto run = [&](auto... observers) {
    return ev::solve(problem, algorithm, ev::max_generations(30), {.executor = cluster()},
                     observers...);
  };
  problem.throws_from = culprit ? 9 : ev::unlimited;
  CHECK_THROWS_WITH(run(), prefix + "the objective failed");
  problem.throws_from = ev::unlimited;
  CHECK_THROWS_WITH(run([&](const ev::progress& now) {
                      if (culprit && now.generations == 2)
                        throw std::runtime_error("the log is full");
                    }),
                    prefix + "the log is full");
  CHECK(run().generations == 30);
}

TEST_CASE("all ranks stop when one is asked to") {
  const watched problem(toy::zeros{});
  const auto stop = ev::stop_when(
      [](const ev::progress& now) { return cluster().rank() == 1 && now.generations == 3; });
  CHECK(ev::solve(problem, plain_or_islands(0), stop, {.executor = cluster()}).generations == 3);
}

TEST_CASE("a checkpoint moves between one process and many") {
  const auto algorithm = plain_or_islands(GENERATE(0U, 3U));
  const watched problem(toy::zeros{.size = 300});
  const scratch_folder folder;  // each rank has its own, and only the first one's counts
  const auto run = [&](int generations, ev::executor_ref runner) {
    return contract::essence(ev::solve(problem, algorithm, ev::max_generations(generations),
                                       {.executor = runner}, ev::checkpoint(folder / "run")));
  };
  run(4, {});
  const std::string resumed = run(11, cluster());
  CHECK(resumed == contract::essence(ev::solve(problem, algorithm, ev::max_generations(11))));
  problem.calls = 0;
  CHECK(run(11, {}) == resumed);
  CHECK((problem.calls == 1) == (cluster().rank() == 0));  // only the recheck
}
