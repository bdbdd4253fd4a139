// Every rank runs every test, in the same order.
#include <evolute/algorithms/ip_seeded.hpp>
#include <evolute/algorithms/islands.hpp>
#include <evolute/algorithms/local_search.hpp>
#include <evolute/algorithms/pareto_search.hpp>
#include <evolute/algorithms/sqp.hpp>
#include <evolute/backends/mpi.hpp>
#include <evolute/core/continuous_problem.hpp>
#include <evolute/io/checkpoint.hpp>
#include <evolute/operators/discrete/discrete_problem.hpp>

#include "support/catch.hpp"
#include "support/contract.hpp"
#include "support/files.hpp"
#include "support/toy_problems.hpp"

#include <atomic>
#include <chrono>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <string>
#include <thread>
#include <tuple>
#include <vector>

namespace ev = evolute;

namespace {

using watched = contract::watched<toy::zeros>;

/// It takes no probes, so that every evaluation is one of the run's.
ev::mpi_executor& cluster() {
  static const ev::mpi_session session;
  static ev::mpi_executor ranks({.threads = 2, .compare_problems = false});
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

TEST_CASE("ranks find the front of one process") {
  const auto ones = [](const ev::bit_string& x) { return x.count(); };
  const auto places = [](const ev::bit_string& x) { return x.words().front() % 1009; };
  const auto problem =
      ev::discrete_problem(ev::subsets(30), ev::objectives(ones, ev::maximized(places)));
  using algorithm = ev::any_algorithm<std::remove_const_t<decltype(problem)>>;
  const algorithm plain = ev::pareto_search();
  for (const algorithm& each :
       {plain, algorithm(ev::islands({.count = 3}, plain).migrating(ev::best_migration{3}))}) {
    const auto spread = ev::solve(problem, each, ev::max_evaluations(777), {.executor = cluster()});
    CHECK(spread.front.size() > 1);
    CHECK(spread.front == ev::solve(problem, each, ev::max_evaluations(777)).front);
  }
}

TEST_CASE("ranks run chains and count local searches as one process does") {
  const watched problem(toy::zeros{.size = 300});
  const auto descent = ev::descent({.steps = 20}, ev::flips{});
  const ev::any_algorithm<watched> algorithm =
      GENERATE(true, false)
          ? ev::any_algorithm<watched>(ev::simulated_annealing({}, ev::flips{}))
          : ev::islands({.count = 3}, ev::genetic_algorithm({.population = 4}, descent));
  const auto spread =
      ev::solve(problem, algorithm, ev::max_evaluations(777), {.executor = cluster()});
  CHECK(total(problem.calls) == 777);
  CHECK(contract::essence(spread) ==
        contract::essence(ev::solve(problem, algorithm, ev::max_evaluations(777))));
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
  const uneven problem{{}, cluster().rank() == GENERATE(0U, 1U)};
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
  const std::uint64_t calls = problem.calls;
  const auto evaluations = [&](int generations) {
    return ev::solve(problem, algorithm, ev::max_generations(generations)).evaluations;
  };
  // The other ranks' files still hold generation 4.
  const std::uint64_t repeated = cluster().rank() == 0 ? 0 : evaluations(11) - evaluations(4);
  // Resuming scores the best solution, and 1 to 16 probes: as many as the first run had time for.
  CHECK(calls >= repeated + 2);
  CHECK(calls <= repeated + 17);
}

TEST_CASE("an exception in a stop condition, a start or a receive reaches all") {
  const bool culprit = cluster().rank() == 1;
  const auto fail = [culprit](bool now) {
    if (culprit && now) throw std::runtime_error("out of order");
    return false;
  };
  struct brittle {
    bool in_start;
    decltype(fail) check_now;
    struct state {
      decltype(fail) check_now;
      static std::size_t ask(const ev::context& /*run*/) { return 1; }
      static ev::bit_string candidate(std::size_t /*index*/) { return ev::bit_string(40); }
      static void tell(std::span<const ev::score> /*scores*/, const ev::context& /*run*/) {}
      void receive(const ev::bit_string& /*bits*/, const ev::score& /*value*/) const {
        check_now(true);
      }
    };
    [[nodiscard]] state start(const toy::zeros& /*problem*/, const ev::context& /*run*/) const {
      check_now(in_start);
      return {check_now};
    }
    static auto fields() { return std::tie(); }
  };
  const auto throws = [&](const auto& algorithm, const ev::stop_criterion& stop) {
    CHECK_THROWS_WITH(ev::solve(toy::zeros{}, algorithm, stop || ev::max_generations(5),
                                {.warm_starts = {ev::bit_string(40)}, .executor = cluster()}),
                      mentions("out of order"));
  };
  throws(toy::bit_algorithm(),
         ev::stop_when([&](const ev::progress& now) { return fail(now.generations == 2); }));
  for (const bool in_start : {true, false}) {
    throws(brittle{in_start, fail}, {});
    throws(ev::islands({.count = 4}, brittle{in_start, fail}), {});
  }
}

TEST_CASE("ranks that differ in seed, problem or algorithm are refused") {
  const std::size_t odd = cluster().rank() == 1 ? 1 : 0;
  ev::mpi_executor ranks;
  const auto run = [&](std::size_t size, std::size_t population, std::uint64_t seed) {
    ev::solve(toy::zeros{.size = size}, toy::bit_algorithm(population), ev::max_generations(2),
              {.seed = seed, .executor = ranks});
  };
  CHECK_THROWS_WITH(run(40, 20, 1 + odd), mentions("the seed") && mentions("2 on rank 1"));
  CHECK_THROWS_WITH(run(40 + 60 * odd, 20, 1), mentions("the problem"));
  CHECK_THROWS_WITH(run(40, 20 + odd, 1), mentions("the first generation"));
  CHECK_NOTHROW(run(40, 20, 1));
}

TEST_CASE("ranks whose data differs outside the problem are refused, and noise is not") {
  static std::size_t dear_item = 0;
  static ev::rng coin;
  static bool noisy = false;
  struct with_globals : toy::zeros {
    static double cost(const ev::bit_string& bits) {
      return (bits[dear_item] ? 5 : 0) + (noisy && coin.chance(0.5) ? 1 : 0);
    }
  };
  coin = ev::rng(cluster().rank());
  ev::mpi_executor ranks;
  const auto run = [&] {
    ev::solve(with_globals{}, toy::bit_algorithm(), ev::max_generations(2), {.executor = ranks});
  };
  // A single probe would miss about half of these differences.
  for (std::size_t item = 1; item <= 8; ++item) {
    noisy = false;
    dear_item = ranks.rank() == 1 ? item : 0;
    CHECK_THROWS_WITH(run(), mentions("the problem") && mentions("on rank 1"));
    dear_item = item;
    CHECK_NOTHROW(run());
    noisy = true;
    CHECK_NOTHROW(run());
  }
}

TEST_CASE("a time limit reaches a relaxation, and all ranks end with one result") {
  struct endless {
    double bound = 0;
    static void solve(double /*incumbent*/, std::vector<ev::bit_string>& seeds,
                      const ev::context& run) {
      for (int nap = 0; nap < 20'000 && !run.interrupted(); ++nap) {
        std::this_thread::sleep_for(std::chrono::milliseconds(1));
      }
      if (run.interrupted()) seeds.resize(1 + cluster().rank(), ev::bit_string(40));
    }
    [[nodiscard]] double lower_bound() const { return bound; }
    auto fields() { return std::tie(bound); }
  };
  const auto result =
      ev::solve(toy::zeros{}, ev::relaxation_search(endless{}),
                ev::time_limit(std::chrono::milliseconds(50)), {.executor = cluster()});
  CHECK(result.evaluations == 1);
  CHECK(result.stopped_by == ev::stop_reason::time);
}

TEST_CASE("the constraints' values travel with the scores") {
  std::atomic<std::uint64_t> calls = 0;
  const auto sum = [](const auto& x) { return x.sum(); };
  const auto length = [&](const auto& x) { return ++calls, x.squaredNorm(); };
  const auto problem = ev::continuous_problem(ev::box(6, -2, 3), sum, ev::equal_to(length, 1));
  const auto spread =
      ev::solve(problem, ev::sqp(), ev::max_evaluations(99), {.executor = cluster()});
  CHECK(total(calls) == 99);
  CHECK(contract::essence(spread) ==
        contract::essence(ev::solve(problem, ev::sqp(), ev::max_evaluations(99))));
}
