#include <evolute/algorithms/bee_colony.hpp>
#include <evolute/algorithms/particle_swarm.hpp>

#include "problems.hpp"
#include "support/catch.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <set>
#include <vector>

namespace costly {

TEST_CASE("curved equalities and narrow regions are solved at the default tolerance") {
  const auto sum = [](const point& x) { return x.sum(); };
  const auto on_sphere = [](const point& x) { return one(x.squaredNorm() - 1); };
  const auto in_speck = [](const point& x) { return one((x.array() - 1.5).square().sum() - 5e-8); };
  const auto stop = ev::max_evaluations(400);
  const auto check = [&](const auto& problem, double least) {
    const auto result = ev::solve(problem, stop);
    CHECK(result.feasible);
    CHECK(result.cost == Approx(least).epsilon(2e-6));
  };
  check(hock_schittkowski(), 17.0140173);
  check(constrained(ev::box(5, -2.0, 2.0), sum, on_sphere, none), -std::sqrt(5.0));
  check(constrained(ev::box(5, -2.0, 2.0), sum, none, in_speck), 7.5 - 5e-4);
}

TEST_CASE("each constraint is called once for each evaluation") {
  std::uint64_t calls = 0;
  const auto counted = [&](const point& x) { return ++calls, one(x.squaredNorm() - 1); };
  const auto result =
      ev::solve(constrained(ev::box(3, -2, 2), bowl, none, counted), ev::max_evaluations(300));
  CHECK(calls == result.evaluations);
}

TEST_CASE("an objective that is undefined outside its constraint is solved") {
  const auto barrier = [](const point& x) {
    return -x.array().log().sum() - std::log(1 - x.sum());
  };
  const auto problem = constrained(ev::box(6, 0.0, 1.0), barrier, none,
                                   [](const point& x) { return one(x.sum() - 1); });
  CHECK(ev::solve(problem, ev::max_evaluations(4000)).cost == Approx(7 * std::log(7.0)));
  CHECK(ev::solve(problem, ev::lshade(), ev::max_evaluations(20'000)).cost ==
        Approx(7 * std::log(7.0)));
  const auto screened = hock_schittkowski().with_constraints_first();
  CHECK(ev::solve(screened, ev::max_evaluations(2000)).cost == Approx(17.0140173).epsilon(1e-4));
}

TEST_CASE("a warm start is improved at once") {
  const point start = point::Constant(10, 1.05);
  const auto problem = plain(ev::box(10, -5.0, 10.0), valley);
  for (const auto& stop : {ev::max_evaluations(80), ev::max_generations(12)}) {
    CHECK(ev::solve(problem, stop, {.warm_starts = {start}}).cost < valley(start) / 10);
  }
}

TEST_CASE("a start can replace bounds, and vast bounds cost no precision") {
  const auto moved = [](const point& x) { return bowl(x.array() - 500); };
  for (const ev::box<>& bounds :
       {ev::around({0, 0, 0}, 1), ev::box(3, -1e20, 1e20), ev::box(3, 0.0, 1e20)}) {
    for (const int budget : {300, 30'000}) {
      CHECK(ev::solve(plain(bounds, moved), ev::max_evaluations(budget)).cost < 1e-12);
    }
    CHECK(ev::solve(plain(bounds, moved), ev::cma_es(), ev::max_evaluations(9000)).cost < 1e-20);
  }
  const auto given = plain(ev::around({3, 4}, {1e-3, 2}), bowl);
  CHECK(ev::solve(given, ev::max_evaluations(1)).best == point{{3, 4}});
}

TEST_CASE("the run does not depend on the unit of the cost") {
  const auto rugged = [](const point& x) {
    return valley(x) + 9 * (1 - (5 * x.array()).cos()).sum();
  };
  for (const int budget : {900, 20'000}) {
    const auto best_in = [&](double unit) {
      const auto scaled = [&](const point& x) { return unit * rugged(x); };
      return ev::solve(plain(ev::box(4, -5.0, 5.0), scaled), ev::max_evaluations(budget)).best;
    };
    CHECK(best_in(0x1p-80) == best_in(1));
    CHECK(best_in(0x1p80) == best_in(1));
  }
}

TEST_CASE("many variables make progress on any budget") {
  const auto problem = plain(ev::box(600, -5.0, 5.0), bowl);
  const double centre = bowl(point::Zero(600));
  CHECK(ev::solve(problem, ev::max_evaluations(300)).cost < 0.7 * centre);
  CHECK(ev::solve(problem, ev::max_evaluations(1500)).cost < 1e-6 * centre);
}

TEST_CASE("a rounded cost falls on a small budget") {
  const auto share_left = [](int size, int budget, const scalar_function& cost) {
    const auto result =
        ev::solve(plain(ev::box(size, -5.0, 5.0), cost), ev::max_evaluations(budget));
    return result.cost / cost(point::Zero(size));
  };
  CHECK(share_left(250, 1000, [](const point& x) { return std::floor(bowl(x)); }) < 0.2);
  CHECK(share_left(90, 400, [](const point& x) { return static_cast<float>(bowl(x)); }) < 0.2);
}

TEST_CASE("many integers climb, also across plateaus") {
  const auto least = [](int size, double top, int budget, const scalar_function& cost) {
    auto bounds = ev::box(size, 0.0, top);
    for (int k = 0; k < size; ++k) bounds = bounds.with_integers({k});
    return ev::solve(plain(bounds, cost), ev::max_evaluations(budget)).cost;
  };
  const auto off_pattern = [](int period) {
    return [period](const point& x) {
      double sum = 0;
      for (int k = 0; k < x.size(); ++k) sum += std::abs(x[k] - k % period);
      return sum;
    };
  };
  CHECK(least(90, 1, 200, off_pattern(2)) == 0);
  CHECK(least(90, 7, 2500, off_pattern(8)) == 0);
  // Each pair pays only once both of its bits have changed.
  const auto pairs = [](const point& x) {
    const double first = ev::box(1, 0.0, 1.0).with_integers({0}).value_at(0, 0.5);
    return static_cast<double>(
        (x.head(40).array() == first || x.tail(40).array() == first).count());
  };
  CHECK(least(80, 1, 200, pairs) == 0);
}

TEST_CASE("log scales, steps and categories reach the objective as their own values") {
  const auto bounds = ev::box({1e-9, 0, 0}, {1e3, 1, 0})
                          .with_log_scale({0})
                          .with_step(1, 0.1)
                          .with_categories(2, {40, 5, 17, 2});
  std::set<double> steps;
  int tiny = 0;
  const auto problem = plain(bounds, [&](const point& x) {
    steps.insert(x[1]);
    tiny += x[0] < 1e-3 ? 1 : 0;
    return std::pow(std::log10(x[0]) + 7, 2) + std::pow(x[1] - 0.33, 2) + (x[2] == 40 ? 0 : 1);
  });
  ev::solve(problem, ev::particle_swarm({.particles = 400}), ev::max_generations(1));
  CHECK(std::abs(tiny - 200) < 40);
  CHECK(steps == std::set{0.0, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0});
  const point best = ev::solve(problem, ev::max_evaluations(90)).best;
  CHECK(best[0] == Approx(1e-7).epsilon(1e-3));
  CHECK(best.tail(2) == point{{0.3, 40}});
  CHECK_THROWS_WITH(bounds.check(point{{1, 0.35, 5}}), mentions("x[1] must be one of its steps"));
  CHECK_THROWS_WITH(ev::box(2, 0, 1).with_log_scale({1}),
                    mentions("box.lower[1] must be positive"));
  CHECK_THROWS_WITH(ev::box(2, 0, 1).with_start({0, 2}), mentions("start[1] must lie in [0, 1]"));
}

TEST_CASE("no point of a discrete box is evaluated twice, and the run ends with the last") {
  const auto bounds = ev::box({0, 1, 0, 2}, {9, 8, 1, 2})
                          .with_integers({0, 1})
                          .with_log_scale({1})
                          .with_step(2, 0.25);
  for (const std::size_t batch : {1U, 32U}) {
    std::set<std::vector<double>> seen;
    const auto problem = plain(bounds, [&](const point& x) {
      seen.emplace(x.begin(), x.end());
      return bowl(x);
    });
    const auto result =
        ev::solve(problem, ev::portfolio{batch}, {.warm_starts = {point{{5, 4, 0.5, 2}}}});
    CHECK(result.stopped_by == ev::stop_reason::finished);
    CHECK(result.evaluations == 10 * 8 * 5);
    CHECK(seen.size() == result.evaluations);
  }
}

TEST_CASE("a least batch keeps the workers busy, and shortens the run in generations") {
  const auto problem = plain(ev::box(5, -5.0, 5.0), valley);
  const auto stop = ev::target(1e-6) || ev::max_evaluations(5000);
  ev::search run(problem, ev::portfolio{.least_batch = 32}, stop);
  for (; !run.done(); run.step()) REQUIRE(run.ask().size() >= 32);
  CHECK(run.progress().stopped_by == ev::stop_reason::target);
  CHECK(run.progress().generations < ev::solve(problem, stop).generations);
}

TEST_CASE("every population shows its members with their scores") {
  const auto problem = plain(ev::box(3, 1e-3, 5.0).with_log_scale({0}), bowl);
  const auto check = [&](const auto& algorithm) {
    ev::search run(problem, algorithm, ev::max_generations(5));
    while (!run.done()) run.step();
    CHECK(run.state().members().size() >= 7);
    for (const auto& member : run.state().members())
      CHECK(member.score.cost == bowl(member.solution));
  };
  check(ev::portfolio{});
  check(ev::cma_es());
  check(ev::lshade());
  check(ev::particle_swarm());
}

TEST_CASE("integers go a long way, and move under an equality") {
  const auto distant = [](const point& x) { return bowl(x.array() - 1000); };
  const auto wide = ev::box(3, -1e15, 1e15).with_integers({0, 1, 2});
  CHECK(ev::solve(plain(wide, distant), ev::max_evaluations(400)).cost == 3 * 0.25 * 0.25);
  const auto ring = [](const point& x) { return one(x.tail(2).squaredNorm() - 3 * x[0]); };
  const auto problem = constrained(ev::box(4, -20, 20).with_integers({0, 1}), bowl, ring, none);
  const double least = bowl(point{{1, 1, std::sqrt(1.5), std::sqrt(1.5)}});
  CHECK(ev::solve(problem, ev::max_evaluations(1000)).cost == Approx(least));
}

TEST_CASE("a constrained search walks its integers and categories to the optimum") {
  // `count` bars of a material carry a load. For each choice the least section is known, so the
  // least cost is that of one bar of the second material: 2 * 6 / 3 + 0.3.
  const auto bounds =
      ev::box({0.01, 1, 0}, {50, 40, 2}).with_integers({1}).with_categories(2, {0, 1, 2});
  const auto cost = [](const point& x) {
    return point{{7, 2, 5}}[static_cast<int>(x[2])] * x[0] * x[1] + 0.3 * x[1];
  };
  const auto overload = [](const point& x) {
    return one(6 / (x[0] * x[1]) - point{{9, 3, 2}}[static_cast<int>(x[2])]);
  };
  const auto problem = constrained(bounds, cost, none, overload);
  for (std::uint64_t seed = 1; seed <= 3; ++seed)
    CHECK(ev::solve(problem, ev::max_evaluations(600), {.seed = seed}).cost ==
          Approx(4.3).epsilon(1e-4));
}

TEST_CASE("a small budget gets the models, and a large one does not") {
  const auto problem = plain(ev::box(8, -5.0, 5.0), bowl);
  const auto within = [&](const ev::portfolio& algorithm, int budget) {
    return ev::solve(problem, algorithm, ev::max_evaluations(budget) || ev::target(1e-8))
        .evaluations;
  };
  CHECK(within({}, 800) < 40);
  CHECK(within({}, 800'000) > 400);
  CHECK(within({.expected_evaluations = 800}, 800'000) < 40);
}

TEST_CASE("SQP restarts find the best of several constrained minima") {
  const auto wavy = [](const point& x) {
    return std::cos(3 * x[0]) + std::cos(3 * x[1]) - x[0] / 10;
  };
  const auto circle = [](const point& x) { return one(x.squaredNorm() - 10); };
  double least = ev::infinity;
  for (int k = 0; k < 200'000; ++k) {
    const double angle = 3.2e-5 * k;
    least = std::min(least, wavy(std::sqrt(10.0) * point{{std::cos(angle), std::sin(angle)}}));
  }
  const auto problem = constrained(ev::box(2, -5.0, 4.0), wavy, circle, none);
  CHECK(ev::solve(problem, ev::max_evaluations(1500)).cost == Approx(least));
}

TEST_CASE("a population takes up a warm start, and CMA-ES moves to it") {
  const point needle = point::Constant(3, 4.5);
  const auto problem =
      plain(ev::box(3, -5.0, 5.0), [&](const point& x) { return x == needle ? -1 : 0; });
  const auto after_one = [&](const auto& algorithm) {
    ev::search run(problem, algorithm, ev::max_generations(1), {.warm_starts = {needle}});
    while (!run.done()) run.step();
    return run.state();
  };
  CHECK(std::ranges::count(after_one(ev::lshade()).members(), needle,
                           &ev::individual<point>::solution) == 1);
  CHECK(after_one(ev::cma_es()).centre().isApprox(needle));
}

TEST_CASE("L-SHADE's population shrinks, and bees abandon a spent source") {
  const auto problem = plain(ev::box(3, -5.0, 5.0), bowl);
  ev::search shrinking(problem, ev::lshade({.population = 44}), ev::max_evaluations(2000));
  while (shrinking.progress().evaluations < 1000) shrinking.step();
  CHECK(shrinking.state().members().size() == Approx(24).margin(2));
  ev::search colony(problem, ev::bee_colony({.sources = 4, .patience = 3}),
                    ev::max_generations(200));
  bool worsened = false;
  for (double before = ev::infinity; !colony.done();) {
    colony.step();
    double total = 0;
    for (const auto& member : colony.state().members()) total += member.score.cost;
    worsened = worsened || total > before;
    before = total;
  }
  CHECK(worsened);
}

}  // namespace costly
