#include <evolute/core/snapshot.hpp>

#include "algorithms/discrete/samples.hpp"
#include "algorithms/pareto/problems.hpp"
#include "support/catch.hpp"

#include <set>
#include <stdexcept>
#include <string>

namespace front_problems {

namespace {

/// Runs the default with objectives that are a hash of the solution, so that no search helps.
/// Checks that it finishes with the exact front, after one evaluation of each repaired solution.
template <class Space>
void check_exhausts(space_problem<Space> problem, std::vector<typename Space::solution_type> all) {
  const auto hashed = [](const auto& x) {
    const std::uint64_t key = ev::detail::solution_key(x);
    return point{static_cast<double>(key % 1000), static_cast<double>(key / 1000 % 1000)};
  };
  std::set<std::string> distinct;
  std::vector<point> feasible;
  for (auto& x : all) {
    problem.mend(x);
    distinct.insert(ev::detail::to_bytes(x));
    if (problem.excess(x) <= 0) feasible.push_back(hashed(x));
  }
  std::multiset<std::string> seen;
  problem.values = [&](const auto& x) {
    seen.insert(ev::detail::to_bytes(x));
    return hashed(x);
  };
  const auto end =
      ev::solve(problem, ev::max_evaluations(distinct.size() + 1), {.warm_starts = {all.back()}});
  CHECK(end.stopped_by == ev::stop_reason::finished);
  CHECK(std::ranges::equal(seen, distinct));
  CHECK(objectives_of(end.front) == exact_front(feasible));
}

}  // namespace

TEST_CASE("a small space is evaluated once, and gives the exact front") {
  for (const std::size_t items : {1U, 2U, 6U, 11U}) {
    subset_problem problem{ev::subsets(items), {}};
    check_exhausts(problem, samples::all_subsets(items));
    problem.excess = [](const ev::bit_string& x) { return static_cast<double>(x.count() % 3); };
    problem.mend = [](ev::bit_string& x) { x.set(0, x[x.size() / 2]); };
    check_exhausts(problem, samples::all_subsets(items));
  }
  check_exhausts<ev::labelings>({ev::labelings({3, 1, 7, 20}), {}},
                                samples::all_labelings({3, 1, 7, 20}));
}

TEST_CASE("a step that is taken again after a repair has thrown skips no solution") {
  std::set<std::uint64_t> seen;
  subset_problem problem{ev::subsets(7), [&](const ev::bit_string& x) {
                           seen.insert(x.words()[0]);
                           return point{1.0 * x[0] + x[1], 1.0 * x[2] - x[0]};
                         }};
  int repairs_left = 0;
  problem.mend = [&](ev::bit_string&) {
    if (--repairs_left == 0) throw std::runtime_error("not now");
  };
  for (int failing = 1; failing < 400; failing += 13) {
    seen.clear();
    repairs_left = 0;
    ev::search run(problem, ev::pareto_search(), ev::max_evaluations(5000));
    for (repairs_left = failing; !run.done();) {
      try {
        run.step();
      } catch (const std::runtime_error&) {
        CHECK(repairs_left == 0);
      }
    }
    CHECK((seen.size() == 128 && run.progress().evaluations == 128));
  }
}

TEST_CASE("a space that is derived from the library's is sampled, and never listed") {
  struct pinned : ev::labelings {
    using labelings::labelings;
  };
  struct sampler {
    static void create(std::vector<int>& x, double /*share*/, ev::rng& /*random*/) { x = {1, 1}; }
    static void repair(std::vector<int>& /*x*/, ev::rng& /*random*/) {}
  } variation;
  const space_problem<pinned> problem{pinned(2, 2), {}};
  ev::detail::solution_ledger ledger(problem);
  ev::rng random(1);
  std::vector<int> x;
  for (int draw = 0; draw < 5; ++draw) {
    ledger.draw(x, variation, random);
    CHECK(x == std::vector{1, 1});
  }
  CHECK(!ledger.exhausted());
}

TEST_CASE("a small budget goes to converging") {
  // The least sum of the objectives is 100, and that of a random labeling about 400.
  const space_problem<ev::labelings> problem{ev::labelings(100, 5), [](const std::vector<int>& x) {
                                               point sums{0, 0};
                                               for (const int label : x) {
                                                 sums[0] += label;
                                                 sums[1] += label == 0 ? 1 : label;
                                               }
                                               return sums;
                                             }};
  const auto least_sum = [&](const ev::pareto_search& algorithm) {
    const point best =
        ev::solve(problem, algorithm, ev::max_evaluations(1000)).front.at(0).objectives;
    return best[0] + best[1];
  };
  CHECK(least_sum(ev::pareto_search()) < 0.8 * least_sum(ev::pareto_search({.population = 40})));
}

TEST_CASE("a stop request cuts the first population short") {
  ev::stop_flag flag;
  int repairs = 0;
  subset_problem problem{ev::subsets(60), [](const ev::bit_string&) { return point{0, 0}; }};
  ev::search run(problem, ev::pareto_search(), ev::stop_requested(flag));
  problem.mend = [&](ev::bit_string&) {
    if (++repairs == 3) flag.request_stop();
  };
  run.step();
  CHECK((run.done() && repairs < 6 && run.result().front.size() == 1));
}

TEST_CASE("a box without continuous variables is evaluated once") {
  const auto bounds = ev::box({-3, 1, 0, 0, 5}, {3, 9, 1, 0, 5})
                          .with_integers({0, 1})
                          .with_log_scale({1})
                          .with_step(2, 0.1)
                          .with_categories(3, {4, -1, 2});
  std::set<point> seen;
  std::vector<point> all;
  const auto problem = box_problem(bounds, 2, [&](const Eigen::VectorXd& x) {
    bounds.check(x);
    seen.emplace(x.begin(), x.end());
    return all.emplace_back(point{std::sin(99 * x.sum()), std::sin(77 * x.norm())});
  });
  const auto end = ev::solve(problem, box_algorithm(ev::pareto_search()));
  CHECK(end.stopped_by == ev::stop_reason::finished);
  CHECK(seen.size() == 7 * 9 * 11 * 3);
  CHECK(end.evaluations == seen.size());
  CHECK(objectives_of(end.front) == exact_front(all));
}

TEST_CASE("a large space has no repeats, also across a snapshot") {
  std::set<std::uint64_t> seen;
  const subset_problem problem{ev::subsets(24), [&](const ev::bit_string& x) {
                                 seen.insert(x.words()[0]);
                                 const auto count = static_cast<double>(x.count());
                                 return point{count + x[0], count - (2 * x[0])};
                               }};
  ev::search first(problem, ev::pareto_search(), ev::max_evaluations(3000));
  while (first.progress().evaluations < 1500) first.step();
  ev::search resumed(problem, ev::pareto_search(), ev::max_evaluations(3000));
  ev::restore(resumed, ev::snapshot(first));
  while (!resumed.done()) resumed.step();
  CHECK(seen.size() == 3000);
}

TEST_CASE("a repair that leaves few of a vast space ends the run, and hears a stop request") {
  ev::stop_flag flag;
  int repairs = 0;
  int stops_at = -1;
  subset_problem problem{ev::subsets(60),
                         [](const ev::bit_string& x) { return point{1.0 * x[0], 1.0 * x[1]}; }};
  problem.mend = [&](ev::bit_string& x) {
    if (++repairs == stops_at) flag.request_stop();
    x.assign_words([&](std::size_t) { return x.words()[0] % 8; });
  };
  const auto end = ev::solve(problem);
  CHECK((end.stopped_by == ev::stop_reason::finished && end.evaluations == 8));
  stops_at = repairs + 2000;
  (void)ev::solve(problem, ev::stop_requested(flag));
  CHECK(repairs < stops_at + 100);
}

TEST_CASE("a front of subsets finds the density that is feasible") {
  const auto sum = [](const ev::bit_string& x, bool side, std::uint64_t seed) {
    double total = 0;
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (x[i] == side) total += static_cast<double>(10 + (ev::detail::derive_seed(seed, i) % 90));
    }
    return total;
  };
  for (const bool side : {true, false}) {
    for (const double least : {0.0, 3000.0}) {
      subset_problem problem{ev::subsets(1000), [&](const auto& x) {
                               return point{-sum(x, side, 1), -sum(x, side, 2)};
                             }};
      problem.excess = [&](const auto& x) { return std::abs(sum(x, side, 3) - least - 150) - 150; };
      const auto front = ev::solve(problem, ev::max_evaluations(600)).front;
      REQUIRE(!front.empty());
      // A random subset that fills the limit has a profit of as much.
      CHECK(-front[0].objectives[0] > least + 300);
    }
  }
}

TEST_CASE("a front of subsets advances although few children meet an equality") {
  // Item i weighs 10 + i % 90. The most items of a weight of 600 are 41: four of each weight from
  // 10 to 19, and one of 20.
  const auto weight = [](const ev::bit_string& x) {
    double total = 0;
    x.for_each_one([&](std::size_t i) { total += static_cast<double>(10 + (i % 90)); });
    return total;
  };
  subset_problem problem{ev::subsets(360), [](const ev::bit_string& x) {
                           return point{-static_cast<double>(x.count()), 1.0 * x[0]};
                         }};
  problem.excess = [&](const auto& x) { return std::abs(weight(x) - 600); };
  CHECK(ev::solve(problem, ev::max_evaluations(20'000)).cost <= -38);
}

}  // namespace front_problems
