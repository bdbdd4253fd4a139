#include <evolute/algorithms/islands.hpp>
#include <evolute/algorithms/local_search.hpp>
#include <evolute/experiment/experiment.hpp>
#include <evolute/pareto.hpp>
#include <evolute/problems/functions/pareto_instance.hpp>

#include "algorithms/discrete/samples.hpp"
#include "algorithms/pareto/problems.hpp"
#include "support/contract.hpp"

#include <atomic>
#include <cmath>
#include <functional>
#include <set>

namespace ev = evolute;

namespace {

using namespace front_problems;

box_problem_type test_function(const std::string& name, double unit = 1) {
  const ev::functions::pareto_instance function(name, {.dimensions = 5});
  return box_problem(function.bounds(), function.objective_count(), [=](const Eigen::VectorXd& x) {
    point values(function.objective_count());
    function.objectives(x, values);
    values.back() *= unit;
    return values;
  });
}

/// The promises of contract::check, for a front.
void check_front_contract(const box_algorithm& algorithm, const ev::box<>& bounds) {
  std::atomic<std::uint64_t> calls = 0;
  std::uint64_t throws_from = ev::unlimited;
  const auto objectives = [](const Eigen::VectorXd& x) {
    return point{x.squaredNorm(), x.sum() < -3 ? std::nan("") : (x.array() - 2).square().sum()};
  };
  const auto problem = box_problem(
      bounds, 2,
      [&](const Eigen::VectorXd& x) {
        if (++calls >= throws_from) throw std::runtime_error("the objective failed");
        bounds.check(x);
        return objectives(x);
      },
      1.5);
  const auto stop = ev::max_evaluations(457);
  const ev::run_settings<Eigen::VectorXd> settings{.seed = 7, .front_size = 4};
  const auto whole = ev::solve(problem, algorithm, stop, settings);
  const auto same = [&](const auto& end) {
    return end.front == whole.front && contract::essence(end) == contract::essence(whole);
  };
  CHECK((whole.evaluations == 457 ||
         (whole.stopped_by == ev::stop_reason::finished && bounds.size() == 1)));
  CHECK(calls == whole.evaluations);
  REQUIRE(!whole.front.empty());
  CHECK(whole.front.size() <= 4);
  CHECK(ev::nondominated_sort(ev::detail::points_of(whole.front)).size() == 1);
  for (const auto& each : whole.front)
    CHECK((each.objectives == objectives(each.solution) && each.solution[0] <= 1.5));

  contract::splitting_executor splitter;
  const ev::run_settings<Eigen::VectorXd> split{.seed = 7, .executor = splitter, .front_size = 4};
  CHECK(same(ev::solve(problem, algorithm, stop, split)));

  ev::search by_hand(problem, algorithm, stop, settings);
  while (!by_hand.done()) {
    std::vector<point> told;
    for (const auto& x : by_hand.ask()) told.push_back(objectives(x));
    if (by_hand.progress().generations == 4) {
      ev::search resumed(problem, algorithm, stop, settings);
      ev::restore(resumed, ev::snapshot(by_hand));
      while (!resumed.done()) resumed.step();
      CHECK(same(resumed.result()));
    }
    by_hand.tell(told);
  }
  CHECK(same(by_hand.result()));

  const auto warm = ev::solve(problem, algorithm, ev::max_evaluations(1),
                              {.warm_starts = {whole.front[0].solution}});
  CHECK(warm.front.at(0) == whole.front[0]);
  throws_from = calls + (whole.evaluations + 3) / 4;
  CHECK_THROWS_WITH(ev::solve(problem, algorithm, stop, split), "the objective failed");
}

}  // namespace

TEST_CASE("the algorithms for several objectives keep the contract", "[threads]") {
  std::vector<box_algorithm> algorithms = each_algorithm(12);
  algorithms.emplace_back(
      ev::islands({.count = 2}, algorithms[0], algorithms[1]).migrating(ev::best_migration{2}));
  for (const box_algorithm& algorithm : algorithms) {
    check_front_contract(
        algorithm,
        ev::box({-3, 2, -4.5, 0.01}, {3, 2, 7, 9}).with_integers({2}).with_log_scale({3}));
    check_front_contract(algorithm, ev::box(1, 1.0, 1.0));
  }
}

TEST_CASE("each algorithm nears the known fronts, in any units") {
  for (const box_algorithm& algorithm : each_algorithm(36)) {
    const auto stop = ev::max_evaluations(4000);
    // The fronts are 1 - sqrt(x), and an eighth of the unit sphere.
    const auto curve = ev::solve(test_function("zdt1"), algorithm, stop).front;
    CHECK(curve.size() == 100);
    CHECK(ev::hypervolume(curve, {1, 1}) == Approx(2.0 / 3).margin(0.012));
    const auto sphere = ev::solve(test_function("dtlz2"), algorithm, stop).front;
    CHECK(sphere.size() == 120);
    CHECK(ev::hypervolume(sphere, {1, 1, 1}) == Approx(1 - (std::numbers::pi / 6)).margin(0.075));
    const auto scaled = ev::solve(test_function("dtlz2", 0x1p40), algorithm, stop).front;
    CHECK(std::ranges::equal(
        scaled, sphere, [](const auto& a, const auto& b) { return a.solution == b.solution; }));
  }
}

TEST_CASE("the test functions have their published fronts") {
  const auto at = [](const std::string& name, double first, double rest) {
    const ev::functions::pareto_instance function(name);
    Eigen::VectorXd x = Eigen::VectorXd::Constant(function.bounds().size(), rest);
    x[0] = first;
    point values(function.objective_count());
    function.objectives(x, values);
    return values;
  };
  CHECK(at("zdt1", 0.25, 0)[1] == 0.5);
  CHECK(at("zdt2", 0.5, 0)[1] == 0.75);
  CHECK(at("zdt3", 0.25, 0)[1] == Approx(0.25));
  CHECK(at("zdt4", 0.25, 0)[1] == 0.5);
  CHECK(at("zdt6", 0.0815, 0)[0] == Approx(0.2808).margin(1e-4));
  CHECK(at("dtlz1", 0.2, 0.5) == point{0.05, 0.05, 0.4});
  for (const char* name : {"dtlz2", "dtlz3", "dtlz4", "dtlz5"}) {
    const point f = at(name, 0.3, 0.5);
    CHECK(std::hypot(f[0], f[1], f[2]) == Approx(1));
  }
  CHECK(at("dtlz7", 0, 0)[2] == 6);
}

TEST_CASE("small knapsacks give the exact front of brute force") {
  for (std::uint64_t seed = 1; seed <= 4; ++seed) {
    const auto first = samples::knapsack::random(14, seed);
    const auto second = samples::knapsack::random(14, seed + 100);
    const auto value = [](const samples::knapsack& of) {
      return [&of](const ev::bit_string& x) { return std::round(-10 * of.cost(x)); };
    };
    const auto problem =
        ev::discrete_problem(first.space(), ev::objectives(value(first), value(second)),
                             ev::at_most([&](const auto& x) { return first.violation(x); }, 0))
            .maximized();
    std::set<point> all;
    for (const ev::bit_string& x : samples::all_subsets(14)) {
      if (first.violation(x) <= 0) all.insert({-value(first)(x), -value(second)(x)});
    }
    std::vector<point> exact;
    for (const point& each : all) {
      if (exact.empty() || -each[1] > exact.back()[1]) exact.push_back({-each[0], -each[1]});
    }
    std::vector<point> found;
    for (const auto& each : ev::solve(problem, ev::max_evaluations(25'000), {.seed = seed}).front)
      found.push_back(each.objectives);
    CHECK(found == exact);
  }
}

TEST_CASE("NSGA-II takes a problem type, any encoding and a local search") {
  struct two_orders {
    using solution_type = ev::permutation;
    static auto space() { return ev::permutations(12); }
    static std::array<double, 2> objectives(const ev::permutation& x) {
      return {samples::pair_costs{1}(x), samples::pair_costs{2}(x)};
    }
  };
  const two_orders problem;
  const auto stop = ev::max_generations(10);
  const auto plain = ev::solve(problem, ev::nsga2({.population = 10}, ev::order_crossover{}), stop);
  const auto memetic = ev::solve(
      problem, ev::nsga2({.population = 10}, ev::order_crossover{}, ev::descent({}, ev::swaps{})),
      stop);
  CHECK(memetic.evaluations > 20 * plain.evaluations);
  CHECK(memetic.front.front().objectives[0] < plain.front.front().objectives[0]);
  CHECK(memetic.front.back().objectives[1] < plain.front.back().objectives[1]);
}

TEST_CASE("stall follows the front") {
  // The first objective is at its best at once, and the rest of the front takes long.
  const auto problem = test_function("zdt1");
  const box_algorithm algorithm = ev::pareto_search();
  for (const auto& stop : {ev::stall(20), ev::stall(20, 0.01)}) {
    const auto end = ev::solve(problem, algorithm, stop || ev::max_evaluations(200'000),
                               {.warm_starts = {Eigen::VectorXd::Zero(5)}});
    CHECK(end.stopped_by == ev::stop_reason::stall);
    CHECK(ev::hypervolume(end.front, {1, 1}) > 0.655);
  }
}

TEST_CASE("an experiment compares fronts by hypervolume") {
  const box_algorithm algorithm = ev::pareto_search();
  const auto results =
      ev::experiment({.runs = 3, .threads = 1})
          .add("zdt1", "brief", test_function("zdt1"), algorithm, ev::max_evaluations(150))
          .add("zdt1", "long", test_function("zdt1"), algorithm, ev::max_evaluations(3000))
          .run();
  CHECK(results.ranking("zdt1").front()->algorithm == "long");
  CHECK(results.at("zdt1", "long").objectives()[0] == Approx(0.21 + (2.0 / 3)).margin(0.02));
}

TEST_CASE("an infeasible problem has no front, and a wrong count is named") {
  const box_algorithm algorithm = ev::pareto_search();
  const auto pair = [](const Eigen::VectorXd& x) { return point{x[0], -x[0]}; };
  const auto end =
      ev::solve(box_problem({1, 1.0, 2.0}, 2, pair, 0), algorithm, ev::max_evaluations(500));
  CHECK((end.front.empty() && !end.feasible && end.violation == 1));
  CHECK_THROWS_WITH(
      ev::solve(box_problem({1, 1.0, 2.0}, 3, pair), algorithm, ev::max_evaluations(9)),
      mentions("the number of objective values must be 3, but is 2"));
}
