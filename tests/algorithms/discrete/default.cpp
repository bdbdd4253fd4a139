#include <evolute/algorithms/islands.hpp>

#include "samples.hpp"
#include "support/contract.hpp"

#include <chrono>
#include <cmath>
#include <stdexcept>

namespace ev = evolute;
using samples::subset_problem;

TEST_CASE("the discrete default keeps the contract", "[threads]") {
  const ev::memetic_annealing three({.chains = 3});
  contract::check(samples::order_problem(5), three, 20'001);
  contract::check(samples::order_problem(12), ev::memetic_annealing());
  contract::check(samples::order_problem(1), three);
  contract::check(ev::checked_changes(samples::knapsack::random(12, 1)), three, 20'001);
}

TEST_CASE("the default finds the optimum of brute force on every space") {
  const auto stop = ev::max_evaluations(30'000);
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    const samples::pair_costs cost{seed};
    const auto order = samples::order_problem(7, seed);
    CHECK(ev::solve(order, stop).cost ==
          samples::least_feasible_cost(order, samples::all_permutations(7)));

    const std::vector<int> labels{3, 1, 4, 2, 5, 3, 2};
    const auto roster = ev::discrete_problem(ev::labelings(labels), cost).maximized();
    const auto most = ev::solve(roster, stop);
    CHECK(most.objective == -samples::least_feasible_cost(roster, samples::all_labelings(labels)));
    CHECK_NOTHROW(roster.check(most.best));

    const auto four = subset_problem(
        12, cost, [](const auto& x) { return std::abs(static_cast<double>(x.count()) - 4); });
    const double least = samples::least_feasible_cost(four, samples::all_subsets(12));
    CHECK(ev::solve(four, stop).cost == least);
    CHECK(ev::solve(ev::discrete_problem(ev::subsets(12, 4), cost), stop).cost == least);

    const auto cargo = samples::knapsack::random(14, seed);
    CHECK(ev::solve(cargo, ev::max_evaluations(200'000)).cost ==
          Approx(samples::least_feasible_cost(cargo, samples::all_subsets(14))));
  }
}

TEST_CASE("the default takes the same path in any unit of cost") {
  const auto best_in = [](double unit) {
    return ev::solve(subset_problem(40, samples::pair_costs{.scale = unit}),
                     ev::max_evaluations(600))
        .best;
  };
  CHECK(best_in(0x1p-300) == best_in(1));
  CHECK(best_in(0x1p300) == best_in(1));
}

TEST_CASE("the default crosses plateaus, and regions that are infeasible or undefined") {
  const auto stop = ev::max_evaluations(100'000) || ev::target(0);
  // Only a whole block of five ones pays.
  const auto blocks = [](const ev::bit_string& x) {
    double open = 0;
    for (std::size_t i = 0; i < x.size(); i += 5)
      open += x[i] && x[i + 1] && x[i + 2] && x[i + 3] && x[i + 4] ? 0 : 1;
    return open;
  };
  const auto nothing = [](const ev::bit_string&) { return 0.0; };
  CHECK(ev::solve(subset_problem(40, blocks), stop).cost == 0);
  CHECK(ev::solve(subset_problem(40, nothing, blocks), stop).feasible);
  const auto against = [](const ev::bit_string& x) { return 1e6 * static_cast<double>(x.count()); };
  CHECK(ev::solve(subset_problem(40, against, blocks), stop).feasible);
  for (const double undefined : {std::nan(""), ev::infinity}) {
    const auto few = [&](const ev::bit_string& x) {
      return x.count() > 3 ? undefined : static_cast<double>(x.count());
    };
    const auto excess = [](const ev::bit_string& x) { return static_cast<double>(x.count()) - 3; };
    CHECK(ev::solve(subset_problem(60, few, excess), stop).cost == 0);
  }
}

TEST_CASE("the default chooses 20 items of 3,000") {
  const auto sum = [](const ev::bit_string& x) {
    double total = 0;
    x.for_each_one([&](std::size_t item) { total += static_cast<double>(item * 7 % 3000); });
    return total;
  };
  const auto too_few = [](const ev::bit_string& x) { return 20 - static_cast<double>(x.count()); };
  const auto end = ev::solve(subset_problem(3000, sum, too_few), ev::max_evaluations(150'000));
  CHECK(end.feasible);
  CHECK(end.cost < 1000);  // The optimum is 190, and 20 random items cost 30,000.
}

TEST_CASE("the default learns which move pays") {
  const auto share_of = [](std::size_t arm, std::function<double(const ev::permutation&)> cost) {
    const auto problem = ev::discrete_problem(ev::permutations(40), std::move(cost));
    ev::search run(problem, ev::memetic_annealing({.chains = 1}), ev::max_evaluations(30'000));
    while (run.progress().evaluations < 15'000) run.step();
    return run.state().neighborhood_shares()[arm];
  };
  const auto by_place = [](const ev::permutation& x) {
    double sum = 0;
    for (std::size_t i = 0; i < x.size(); ++i) sum += samples::pair_costs{}.entry(i, x[i], 0, 0);
    return sum;
  };
  const auto by_link = [](const ev::permutation& x) {
    double sum = 0;
    for (std::size_t i = 1; i < x.size(); ++i)
      sum += samples::pair_costs{}.entry(0, std::min(x[i - 1], x[i]), 0, std::max(x[i - 1], x[i]));
    return sum;
  };
  CHECK(share_of(0, by_place) > 0.7);
  CHECK(share_of(2, by_link) > 0.5);
}

TEST_CASE("the default runs under a time limit, in generations, and with no budget", "[threads]") {
  const auto problem = samples::order_problem(6);
  const double least = samples::least_feasible_cost(problem, samples::all_permutations(6));
  const auto hour = ev::time_limit(std::chrono::hours(1));
  CHECK(ev::solve(problem, hour || ev::target(least), {.threads = 2}).cost == least);
  CHECK(ev::solve(problem, ev::stall(40)).cost == least);
  const auto large = samples::order_problem(10);
  CHECK(ev::solve(large, ev::max_generations(8)).generations == 8);
  CHECK(ev::solve(large, {.seed = 2}).evaluations == 100'000);
  CHECK(ev::solve(large, ev::time_limit(std::chrono::milliseconds(20))).stopped_by ==
        ev::stop_reason::time);
  CHECK(ev::solve(samples::order_problem(1), hour).stopped_by == ev::stop_reason::finished);
  CHECK(contract::essence(ev::solve(large, ev::max_evaluations(5000) || hour)) ==
        contract::essence(ev::solve(large, ev::max_evaluations(5000))));
}

TEST_CASE("by hand, a discrete search never calls the cost") {
  const samples::pair_costs cost;
  const auto elsewhere =
      subset_problem(30, [](const auto&) -> double { throw std::logic_error("called"); });
  ev::search run(elsewhere, ev::memetic_annealing(), ev::max_evaluations(3000));
  while (!run.done()) {
    std::vector<ev::score> scores;
    for (const ev::bit_string& x : run.ask()) scores.push_back({cost(x), 0});
    run.tell(scores);
  }
  CHECK(run.best() == ev::solve(subset_problem(30, cost), ev::max_evaluations(3000)).best);
}

TEST_CASE("chains run in any_algorithm and on islands", "[threads]") {
  const auto problem = samples::order_problem(8);
  const ev::memetic_annealing algorithm({.chains = 2});
  const auto stop = ev::max_evaluations(4001);
  CHECK(contract::essence(ev::solve(
            problem, ev::any_algorithm<std::remove_const_t<decltype(problem)>>(algorithm), stop)) ==
        contract::essence(ev::solve(problem, algorithm, stop)));
  contract::check(problem, ev::islands({.count = 2}, algorithm), 1001);
}

TEST_CASE("a warm start is improved, not melted") {
  const auto problem = samples::order_problem(30);
  const auto good = ev::solve(problem, ev::max_evaluations(1200));
  const auto cold = ev::solve(problem, ev::max_evaluations(600), {.seed = 2});
  const auto warm =
      ev::solve(problem, ev::max_evaluations(600), {.seed = 2, .warm_starts = {good.best}});
  CHECK(good.cost < cold.cost);
  CHECK(warm.cost < good.cost);
  CHECK_THROWS_WITH(
      ev::solve(problem, ev::max_evaluations(9), {.warm_starts = {ev::permutation(30)}}),
      mentions("occur only once"));
}
