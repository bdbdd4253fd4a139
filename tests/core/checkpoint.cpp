#include <evolute/algorithms/differential_evolution.hpp>
#include <evolute/core/continuous_problem.hpp>
#include <evolute/core/solve.hpp>
#include <evolute/io/checkpoint.hpp>

#include "support/catch.hpp"
#include "support/contract.hpp"
#include "support/files.hpp"
#include "support/toy_problems.hpp"

#include <sys/resource.h>

#include <algorithm>
#include <chrono>
#include <csignal>
#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <thread>
#include <tuple>
#include <vector>

namespace ev = evolute;

namespace {

template <class... Observers>
ev::result<ev::bit_string> run_until(int generations, Observers&&... observers) {
  return ev::solve(toy::zeros{.size = 100}, toy::bit_algorithm(6), ev::max_generations(generations),
                   {.seed = 5}, observers...);
}

class private_route {
 public:
  void extend(int stop) { ++visits_["stop " + std::to_string(last_.emplace(stop))]; }
  [[nodiscard]] std::size_t variety() const { return visits_.size(); }
  auto fields() { return std::tie(visits_, last_); }

 private:
  std::map<std::string, int> visits_;
  std::optional<int> last_;
};

}  // namespace

TEST_CASE("a run resumed from its file equals an uninterrupted one") {
  const scratch_folder folder;
  run_until(7, ev::checkpoint(folder / "run"));
  std::uint64_t steps = 0;
  const auto resumed =
      run_until(20, ev::checkpoint(folder / "run"), [&](const ev::progress&) { ++steps; });
  CHECK(steps == 13);
  CHECK(contract::essence(resumed) == contract::essence(run_until(20)));
  CHECK(run_until(20, ev::checkpoint(folder / "run")).generations == 20);  // and not one more
}

TEST_CASE("when the time limit cuts a generation short, the one before it is saved") {
  const auto stuck = ev::as<ev::policy_role::local_search>(
      [](ev::bit_string& /*bits*/, ev::rng& /*random*/, const ev::context& task) {
        while (task.progress().generations == 2 && !task.interrupted()) std::this_thread::yield();
      });
  const toy::zeros problem{.size = 10};
  const ev::genetic_algorithm algorithm({.population = 4}, stuck);
  const scratch_folder folder;
  const ev::checkpoint rarely(folder / "run", {.interval = std::chrono::hours(1)});
  const auto limit = ev::time_limit(std::chrono::milliseconds(100));
  const auto ended = ev::solve(problem, algorithm, limit, {}, ev::checkpoint(rarely));
  const auto saved =
      ev::solve(problem, algorithm, ev::max_generations(1), {}, ev::checkpoint(rarely));
  CHECK(saved.generations + 1 >= ended.generations);
  CHECK(saved.generations <= 2);
}

TEST_CASE("a checkpoint of format 1 still resumes") {
  const scratch_folder folder;
  std::filesystem::copy_file(EVOLUTE_SOURCE_DIR "/tests/core/format_1.checkpoint", folder / "run");
  CHECK(run_until(1, ev::checkpoint(folder / "run")).generations == 7);
  CHECK(contract::essence(run_until(20, ev::checkpoint(folder / "run"))) ==
        contract::essence(run_until(20)));
}

TEST_CASE("a damaged, foreign or newer checkpoint is refused and left as it is") {
  const scratch_folder folder;
  const std::filesystem::path path = folder / "run";
  run_until(3, ev::checkpoint(path));
  const std::string good = file_bytes(path);
  const auto refused = [&](const std::string& bytes, const std::string& cause) {
    std::ofstream(path, std::ios::binary) << bytes;
    CHECK_THROWS_WITH(run_until(9, ev::checkpoint(path)),
                      mentions(path.string()) && mentions(cause));
    CHECK(file_bytes(path) == bytes);
  };
  refused("", "not an Evolute checkpoint");
  refused("my only copy of the results", "not an Evolute checkpoint");
  refused(std::string(good).replace(19, 1, "\4"), "has format 4");
  for (std::size_t place = 23; place < good.size(); place += 29) {
    refused(good.substr(0, place), "damaged");
    refused(std::string(good).replace(place, 1, 1, static_cast<char>(good[place] ^ 4)), "damaged");
  }

  std::ofstream(path, std::ios::binary) << good;
  const auto other = [&](std::size_t size, std::size_t population, std::uint64_t seed,
                         const std::string& tag) {
    ev::solve(toy::zeros{.size = size}, toy::bit_algorithm(population), ev::max_generations(3),
              {.seed = seed}, ev::checkpoint(path, {.tag = tag}));
  };
  CHECK_THROWS_WITH(other(101, 6, 5, ""), mentions("another problem"));
  CHECK_THROWS_AS(other(100, 8, 5, ""), ev::checkpoint_error);
  CHECK_THROWS_AS(other(100, 6, 6, ""), ev::checkpoint_error);
  CHECK_THROWS_AS(other(100, 6, 5, "tag"), ev::checkpoint_error);
  CHECK(file_bytes(path) == good);
  CHECK_NOTHROW(other(100, 6, 5, ""));
}

TEST_CASE("a checkpoint is refused if data that its fingerprint cannot see has changed") {
  struct shifted {
    using solution_type = ev::bit_string;
    const double* offset;
    [[nodiscard]] double cost(const ev::bit_string& bits) const {
      return *offset + static_cast<double>(bits.count());
    }
    static ev::bit_string random_solution(ev::rng& random) { return ev::random_bits(20, random); }
  };
  const scratch_folder folder;
  double offset = 0;
  const auto run = [&](bool recheck) {
    ev::solve(shifted{&offset}, toy::bit_algorithm(), ev::max_generations(3), {},
              ev::checkpoint(folder / "run", {.recheck = recheck}));
  };
  run(true);
  CHECK_NOTHROW(run(true));
  offset = 0.5;
  CHECK_THROWS_WITH(run(true), mentions("another objective") && mentions("recheck"));
  CHECK_NOTHROW(run(false));
}

TEST_CASE("a full disk keeps the previous save, and the run goes on") {
  const scratch_folder folder;
  rlimit usual{};
  ::getrlimit(RLIMIT_FSIZE, &usual);
  std::signal(SIGXFSZ, SIG_IGN);
  const auto fill_disk = [&](const ev::progress& now) {
    const rlimit tight{100, usual.rlim_max};
    if (now.generations == 4) ::setrlimit(RLIMIT_FSIZE, &tight);
  };
  int failures = 0;
  const auto end = run_until(
      9,
      ev::checkpoint(folder / "run",
                     {.interval = {}, .on_failure = [&](const std::exception&) { ++failures; }}),
      fill_disk);
  ::setrlimit(RLIMIT_FSIZE, &usual);
  CHECK(end.generations == 9);
  CHECK(failures >= 1);
  CHECK(run_until(1, ev::checkpoint(folder / "run")).generations <= 4);
  CHECK(std::distance(std::filesystem::directory_iterator(folder / ""), {}) == 1);
}

TEST_CASE("a user's own class opts in with fields()") {
  struct touring {
    using solution_type = private_route;
    static double cost(const private_route& route) { return -static_cast<double>(route.variety()); }
    static private_route random_solution(ev::rng& /*random*/) { return {}; }
  };
  const auto algorithm = ev::genetic_algorithm(
      {.population = 4},
      [](private_route& route, ev::rng& random) { route.extend(random.below(50)); });
  const touring problem;
  ev::search first(problem, algorithm, ev::max_generations(9));
  for (int k = 0; k < 5; ++k) first.step();
  ev::search second(problem, algorithm, ev::max_generations(9));
  ev::restore(second, ev::snapshot(first));
  CHECK(second.best().variety() == 4);
  first.step();
  second.step();
  CHECK(contract::essence(first.result()) == contract::essence(second.result()));
}

TEST_CASE("seeded solutions tell instances apart that the fingerprint cannot") {
  class hidden {
   public:
    using solution_type = ev::bit_string;
    hidden(std::size_t size, double weight) : size_(size), weight_(weight) {}
    [[nodiscard]] double cost(const ev::bit_string& bits) const {
      return weight_ * static_cast<double>(bits.count());
    }
    ev::bit_string random_solution(ev::rng& random) const { return ev::random_bits(size_, random); }

   private:
    std::size_t size_;
    double weight_;
  };
  const scratch_folder folder;
  const auto run = [&](const hidden& problem) {
    return ev::solve(problem, toy::bit_algorithm(), ev::max_generations(30), {},
                     ev::checkpoint(folder / "run"));
  };
  REQUIRE(run({8, 1}).cost == 0);  // so the best solution costs the same in all three
  CHECK_THROWS_WITH(run({500, 1}), mentions("another size"));
  CHECK_THROWS_WITH(run({8, 2}), mentions("another objective"));
  CHECK_NOTHROW(run({8, 1}));
}

TEST_CASE("a checkpoint is refused once a constraint has changed, even a slack one") {
  const scratch_folder folder;
  const auto run = [&](double limit) {
    const auto sum = [](const auto& x) { return x.sum(); };
    const auto excess = [limit](const auto& x) { return x.sum() - limit; };
    ev::solve(ev::continuous_problem(ev::box(3, 0.0, 10.0), sum, ev::at_most(excess, 0)),
              ev::differential_evolution(), ev::max_generations(20), {},
              ev::checkpoint(folder / "run"));
  };
  run(20);
  CHECK_THROWS_WITH(run(12), mentions("other constraints"));
  CHECK_NOTHROW(run(20));
}

TEST_CASE("warm starts join a resumed run, wherever it was saved") {
  const toy::zeros problem{.size = 100};
  ev::bit_string ones(100);
  for (std::size_t k = 0; k < 100; ++k) ones.flip(k);
  ev::search first(problem, toy::bit_algorithm(6), ev::max_evaluations(15));
  while (!first.done()) first.step();
  for (const std::uint64_t budget : {15U, 40U}) {
    ev::search second(problem, toy::bit_algorithm(6), ev::max_evaluations(budget),
                      {.warm_starts = {ones}});
    ev::restore(second, ev::snapshot(first));
    while (!second.done()) second.step();
    CHECK(second.best() == ones);
    CHECK(second.progress().evaluations == budget);
    CHECK((budget == 15 || std::ranges::count(second.state().members(), ones,
                                              &ev::individual<ev::bit_string>::solution) > 0));
  }
}

TEST_CASE("a stall with a tolerance resumes where it stood") {
  const toy::zeros problem{.size = 400};
  const auto stop = ev::max_generations(500) || ev::stall(12, 3.5);
  const auto whole = ev::solve(problem, toy::bit_algorithm(6), stop);
  REQUIRE(whole.stopped_by == ev::stop_reason::stall);
  ev::search first(problem, toy::bit_algorithm(6), stop);
  while (first.progress().generations + 2 < whole.generations) first.step();
  ev::search second(problem, toy::bit_algorithm(6), stop);
  ev::restore(second, ev::snapshot(first));
  while (!second.done()) second.step();
  CHECK(second.progress().generations == whole.generations);
}

TEST_CASE("a checkpoint is refused if only its best solution's score has changed") {
  const scratch_folder folder;
  const auto run = [&](double floor) {
    const auto cost = [floor](const auto& x) { return std::max(x.squaredNorm(), floor); };
    ev::solve(ev::continuous_problem(ev::box(3, -9.0, 9.0), cost), ev::differential_evolution(),
              ev::max_generations(60), {}, ev::checkpoint(folder / "run"));
  };
  run(0);
  CHECK_THROWS_WITH(run(0.01), mentions("its best cost"));
}
