#include <evolute/core/solve.hpp>
#include <evolute/core/trace.hpp>

#include "support/catch.hpp"
#include "support/toy_problems.hpp"

#include <chrono>
#include <cmath>
#include <cstddef>
#include <span>
#include <sstream>
#include <thread>
#include <vector>

namespace ev = evolute;

namespace {

/// Offers 0, 1, 2 and so on, `batch` at a time, so that a test knows every evaluation.
struct counting {
  std::size_t batch = 10;

  struct state {
    std::size_t batch;
    int first = 0;
    [[nodiscard]] std::size_t ask(const ev::context& /*run*/) const { return batch; }
    [[nodiscard]] int candidate(std::size_t k) const { return first + static_cast<int>(k); }
    void tell(std::span<const ev::score> /*scores*/, const ev::context& /*run*/) {
      first += static_cast<int>(batch);
    }
    void receive(int /*solution*/, const ev::score& /*value*/) {}
  };
  template <class Problem>
  [[nodiscard]] state start(const Problem& /*instance*/, const ev::context& /*run*/) const {
    return {batch};
  }
};

struct valley {
  using solution_type = int;
  static double cost(int x) { return std::abs(x - 34); }
};

}  // namespace

TEST_CASE("each stop criterion ends the run where it says") {
  const auto end = [](const ev::stop_criterion& stop) {
    const ev::result<int> outcome = ev::solve(valley{}, counting{}, stop);
    return std::pair<int, std::string_view>(outcome.evaluations, to_string(outcome.stopped_by));
  };
  using ending = std::pair<int, std::string_view>;
  CHECK(end(ev::max_generations(2)) == ending(20, "generations"));
  CHECK(end(ev::max_evaluations(25)) == ending(25, "evaluations"));
  CHECK(end(ev::target(5)) == ending(30, "target"));
  CHECK(end(ev::stall(3)) == ending(70, "stall"));
  CHECK(end(ev::time_limit(std::chrono::seconds(0))).second == "time");
  CHECK(end(ev::stop_when([](const ev::progress& now) { return now.cost < 20; })) ==
        ending(20, "condition"));
  CHECK(end(ev::max_generations(9) || ev::target(0)) == ending(40, "target"));
  CHECK(end(ev::target(0) && ev::max_evaluations(55)).first == 60);
  CHECK(end((ev::target(0) && ev::max_generations(8)) || ev::max_evaluations(63)) ==
        ending(63, "evaluations"));
}

TEST_CASE("a stop reason prints by name") {
  CHECK((std::ostringstream() << ev::stop_reason::stall).str() == "stall");
}

TEST_CASE("a bad stop criterion is refused by name and value") {
  CHECK_THROWS_WITH(ev::max_generations(-1), "max_generations must be at least 1, but is -1");
  CHECK_THROWS_WITH(ev::target(std::nan("")), mentions("target must be a number"));
  CHECK_THROWS_WITH(ev::time_limit(std::chrono::duration<double>(std::nan(""))),
                    mentions("time_limit"));
}

TEST_CASE("a stop request ends a generation of costly evaluations", "[threads]") {
  struct cancelling : valley {
    ev::stop_flag flag;
    [[nodiscard]] double cost(int x) const {
      std::this_thread::sleep_for(std::chrono::milliseconds(2));
      if (x == 3) flag.request_stop();
      return x;
    }
  };
  const cancelling problem;
  const auto outcome =
      ev::solve(problem, counting{.batch = 5000}, ev::stop_requested(problem.flag), {.threads = 2});
  CHECK(outcome.stopped_by == ev::stop_reason::request);
  CHECK(outcome.evaluations < 5000);
  CHECK(outcome.best == 0);
}

#ifdef __cpp_lib_jthread
TEST_CASE("a std::stop_token cancels a run") {
  static const std::stop_source source;  // g++ 12 warns about its own constructor of a local one
  const ev::stop_criterion stop = ev::stop_requested(source.get_token()) || ev::max_generations(5);
  CHECK(ev::solve(valley{}, counting{}, stop).stopped_by == ev::stop_reason::generations);
  source.request_stop();
  CHECK(stop.requested());
  CHECK(ev::solve(valley{}, counting{}, stop).stopped_by == ev::stop_reason::request);
  CHECK_FALSE(ev::stop_requested({}).requested());
}
#endif

TEST_CASE("feasible beats infeasible, and NaN ranks last") {
  const double nan = std::nan("");
  const std::vector<ev::score> scores{{nan, 0}, {-9, 2}, {ev::infinity, 0},
                                      {0, nan}, {7, 1},  {3, 0}};
  std::vector<std::size_t> ranking;
  ev::rank_scores(scores, ev::feasibility_order{}, ranking);
  CHECK(ranking == std::vector<std::size_t>{5, 2, 4, 1, 0, 3});
}

TEST_CASE("an objective that is always NaN finds nothing") {
  struct broken : valley {
    static double cost(int /*x*/) { return std::nan(""); }
  };
  const auto outcome = ev::solve(broken{}, counting{}, ev::max_generations(2) || ev::target(0));
  CHECK_FALSE(outcome.found);
  CHECK(outcome.nan_evaluations == 20);
}

TEST_CASE("a problem can bring a constraint and an order of its own") {
  struct bounded : valley {
    static double violation(int x) { return x - 20; }
  };
  struct reversed : valley {
    static auto cost_order() {
      return [](const ev::score& a, const ev::score& b) { return a.cost > b.cost; };
    }
  };
  CHECK(ev::solve(bounded{}, counting{}, ev::max_generations(5)).best == 20);
  CHECK(ev::solve(reversed{}, counting{}, ev::max_generations(9)).best == 89);
}

TEST_CASE("a trace has each improvement and the end") {
  ev::trace history;
  ev::solve(valley{}, counting{}, ev::max_generations(7), {}, history);
  std::vector<double> costs;
  for (const ev::progress& now : history.points) costs.push_back(now.cost);
  CHECK(costs == std::vector<double>{25, 15, 5, 0, 0});
}

TEST_CASE("ask and tell out of turn are refused, and a finished search can go on") {
  const valley problem;
  ev::search run(problem, counting{.batch = 2}, ev::max_generations(1));
  CHECK_THROWS_WITH(run.tell(std::vector<double>{1, 2}), mentions("tell must follow ask"));
  CHECK(run.ask().size() == 2);
  CHECK_THROWS_WITH(run.tell(std::vector<double>{1}), mentions("2 asked"));
  run.tell(std::vector<double>{5, 4});
  CHECK(run.done());
  CHECK(run.best() == 1);
  run.continue_until(ev::max_generations(2));
  CHECK(run.ask().front() == 2);
}

TEST_CASE("another seed gives another run") {
  const auto best = [](std::uint64_t seed) {
    return ev::solve(toy::zeros{.size = 200}, toy::bit_algorithm(), ev::max_generations(3),
                     {.seed = seed})
        .best;
  };
  CHECK(best(1) == best(1));
  CHECK(best(1) != best(2));
}

TEST_CASE("of two NaN costs the one with less violation is better") {
  const double nan = std::nan("");
  const std::vector<ev::score> scores{{nan, nan}, {nan, 3}, {nan, 1}, {5, 9}};
  std::vector<std::size_t> ranking;
  ev::rank_scores(scores, ev::feasibility_order{}, ranking);
  CHECK(ranking == std::vector<std::size_t>{3, 2, 1, 0});
}

TEST_CASE("a bound proves optimality exactly on a grid, and a refuted one is an error") {
  struct flat {
    using solution_type = int;
    double value;
    double bound;
    double step = 0;
    [[nodiscard]] double cost(int /*x*/) const { return value; }
    [[nodiscard]] double cost_bound() const { return bound; }
    [[nodiscard]] double cost_step() const { return step; }
  };
  const auto proved = [](const flat& problem) {
    return ev::solve(problem, counting{}, ev::max_generations(1)).stopped_by ==
           ev::stop_reason::optimal;
  };
  CHECK(proved({8e14 + 413, 8e14 + 413}));
  CHECK_FALSE(proved({8e14 + 414, 8e14 + 413}));
  CHECK_FALSE(proved({8e12 + 0.14, 8e12 + 0.13, 0.01}));
  CHECK(proved({0.3, 0.1 + 0.2}));
  CHECK_FALSE(proved({2e-9, 1e-9}));
  CHECK_FALSE(proved({ev::infinity, 0}));
  CHECK_THROWS_AS(proved({8e9 + 413, 8e9 + 414}), ev::bound_error);
  CHECK_THROWS_WITH(proved({5, ev::infinity}), mentions("a feasible solution costs 5"));
}

TEST_CASE("costs that are told get the problem's own violation") {
  struct bounded : valley {
    static double violation(int x) { return 3 - x; }
  };
  const bounded problem;
  ev::search run(problem, counting{.batch = 5}, ev::max_generations(1));
  run.ask();
  run.tell(std::vector<double>{0, 1, 2, 3, 4});
  CHECK(run.best() == 3);
}

TEST_CASE("settings and observers go with the method's own budget") {
  int steps = 0;
  const auto outcome =
      ev::solve(valley{}, counting{}, {.seed = 7}, [&](const ev::progress& /*now*/) { ++steps; });
  CHECK(outcome.generations == 1000);
  CHECK(steps == 1000);
  struct bounded : valley {
    static double cost_bound() { return 0; }
  };
  CHECK(ev::solve(bounded{}, counting{}, {}).stopped_by == ev::stop_reason::optimal);
}

TEST_CASE("a stall can have a tolerance, and a condition a state") {
  const auto generations = [](const ev::stop_criterion& stop) {
    return ev::solve(valley{}, counting{.batch = 1}, stop).generations;
  };
  CHECK(generations(ev::stall(4, 4.5)) == 5);  // each generation gains 1, until the 35th
  CHECK(generations(ev::stall(4, 3.5)) == 37);
  CHECK(generations(ev::stall(4, 3.5) || ev::stall(9, 20)) == 10);
  const auto seventh =
      ev::stop_when([calls = 0](const ev::progress& /*now*/) mutable { return ++calls >= 7; });
  CHECK(generations(seventh) == 7);
  CHECK(generations(ev::max_generations(5) && seventh) == 7);
}
