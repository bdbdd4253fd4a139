#include <evolute/operators/binary/mutation.hpp>

#include "samples.hpp"
#include "support/contract.hpp"

#include <mutex>
#include <set>

namespace ev = evolute;
using samples::subset_problem;

namespace {

double weight_of(const ev::bit_string& x) {
  double sum = 0;
  x.for_each_one([&](std::size_t item) { sum += static_cast<double>(1 + (item * 611 % 997)); });
  return sum;
}

/// A tracker of weight_of, under a limit on the same sum in tenths, which round.
struct scales {
  const std::function<void()>* on_call;
  double limit;
  double load = 0;

  static double step(const ev::bit_string& x, ev::flip_move move) {
    return (x[move.item] ? -1 : 1) * static_cast<double>(1 + (move.item * 611 % 997));
  }
  void reset(const ev::bit_string& x) { load = weight_of(x) / 10; }
  [[nodiscard]] ev::score_change change(const ev::bit_string& x, ev::flip_move move) const {
    (*on_call)();
    const double after = load + (step(x, move) / 10);
    return {step(x, move), std::max(0.0, after - limit) - std::max(0.0, load - limit)};
  }
  void apply(const ev::bit_string& x, ev::flip_move move) {
    (*on_call)();
    load += step(x, move) / 10;
  }
};

auto tracked_load(const std::function<void()>& on_call, double limit) {
  return subset_problem(60, weight_of, [limit](const auto& x) { return weight_of(x) / 10 - limit; })
      .maximized()
      .with_changes(scales{&on_call, limit});
}

}  // namespace

TEST_CASE("the default fills a limit that is also its objective") {
  const auto over = [](const ev::bit_string& x) { return weight_of(x) - 7777; };
  const auto end =
      ev::solve(subset_problem(150, weight_of, over).maximized(), ev::max_evaluations(10'000));
  CHECK(end.feasible);
  CHECK(end.objective == 7777);
}

TEST_CASE("the default finds the feasible size of a subset in a few evaluations") {
  for (const bool sparse : {true, false}) {
    const auto size_of = [=](const ev::bit_string& x) {
      return sparse ? x.count() : 5000 - x.count();
    };
    // Nothing says how far a subset is from the valid ones.
    const auto cost = [&](const ev::bit_string& x) {
      return size_of(x) > 12 ? ev::infinity : -static_cast<double>(size_of(x));
    };
    CHECK(ev::solve(subset_problem(5000, cost), ev::max_evaluations(80)).cost == -12);
  }
}

TEST_CASE("the default improves a valid start, whatever marks the invalid solutions") {
  // One of each pair is chosen, so a random subset is all but surely invalid.
  constexpr std::size_t items = 40;
  const samples::pair_costs costs;
  ev::bit_string start(items);
  for (std::size_t i = 0; i < items; i += 2) start.flip(i);
  const auto solved = [&](double invalid, int budget) {
    const auto cost = [&](const ev::bit_string& x) {
      double sum = 0;
      for (std::size_t i = 0; i < items; i += 2) {
        if (x[i] == x[i + 1]) return invalid;
        sum += costs.entry(i, x[i], 0, 0);
      }
      return sum;
    };
    return ev::solve(subset_problem(items, cost), ev::max_evaluations(budget),
                     {.warm_starts = {start}})
        .cost;
  };
  double least = 0;
  for (std::size_t i = 0; i < items; i += 2)
    least += std::min(costs.entry(i, 0, 0, 0), costs.entry(i, 1, 0, 0));
  for (const double invalid : {ev::infinity, std::nan(""), 1e9, 1e300})
    for (const int budget : {10'000, 40'000}) CHECK(solved(invalid, budget) == least);
}

TEST_CASE("the default mends a start that breaks one rule, and keeps the rest of it") {
  ev::rng random(1);
  const ev::bit_string plan = ev::random_bits(600, random);
  // Only the plan and its neighbours show the way to it.
  const auto changes = [&](const ev::bit_string& x) {
    double count = 0;
    for (std::size_t i = 0; i < x.size(); ++i) count += x[i] != plan[i] ? 1 : 0;
    return std::min(count, 4.0);
  };
  const auto broken = [&](const ev::bit_string& x) { return x[7] == plan[7] ? 1.0 : 0.0; };
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    CHECK(ev::solve(subset_problem(600, changes, broken), ev::max_evaluations(12'000),
                    {.seed = seed, .warm_starts = {plan}})
              .cost == 1);
  }
}

TEST_CASE("a run that is given more budget anneals again") {
  int gains = 0;
  for (std::uint64_t seed = 1; seed <= 4; ++seed) {
    const auto problem = samples::order_problem(14, seed);
    ev::search run(problem, ev::memetic_annealing(), ev::max_evaluations(1500));
    while (!run.done()) run.step();
    const double before = run.progress().cost;
    run.continue_until(ev::max_evaluations(15'000));
    while (!run.done()) run.step();
    gains += run.progress().cost < before ? 1 : 0;
  }
  CHECK(gains >= 3);
}

TEST_CASE("the default evaluates nothing twice, and finishes a small space", "[threads]") {
  for (const std::size_t chains : {1U, 5U}) {
    for (const std::size_t items : {1U, 9U, 18U}) {
      std::mutex mutex;
      std::set<std::uint64_t> seen;
      const auto cost = [&](const ev::bit_string& x) {
        const std::scoped_lock lock(mutex);
        seen.insert(x.words().front());
        return weight_of(x);
      };
      contract::splitting_executor splitter;
      const auto end = ev::solve(subset_problem(items, cost), ev::memetic_annealing({chains}),
                                 ev::max_evaluations(2000),
                                 {.warm_starts = {ev::bit_string(items)}, .executor = splitter});
      CHECK(end.evaluations == seen.size());
      CHECK(end.evaluations == std::min(2000U, 1U << items));
      CHECK((end.stopped_by == ev::stop_reason::finished) == (items < 18));
    }
  }
}

TEST_CASE("cost changes that throw are tolerated, or their step is taken again") {
  int calls = 0;
  const std::function<void()> flaky = [&] {
    if (++calls % 499 == 0) throw std::runtime_error("busy");
  };
  const auto problem = tracked_load(flaky, 500.05);
  const auto stop = ev::max_evaluations(30'000);
  const auto tolerant = ev::solve(problem.tolerating_failures(), stop);
  CHECK(tolerant.objective == 5000);
  CHECK(tolerant.nan_evaluations > 20);

  ev::search run(problem, ev::memetic_annealing({.chains = 2}), stop);
  int failures = 0;
  while (!run.done() && failures < 1000) {
    try {
      run.step();
    } catch (const std::runtime_error&) {
      ++failures;
    }
  }
  CHECK(failures > 20);
  CHECK(run.progress().evaluations == 30'000);
  CHECK(run.progress().objective == 5000);
}

TEST_CASE("the check of changes allows for rounding near 0, and no more") {
  ev::detail::change_auditor at_a_limit;
  const ev::flip_move move;
  CHECK_NOTHROW(at_a_limit.verify(move, "violation", 1, 0, 7e-15, 0));
  for (int k = 0; k < 100; ++k) at_a_limit.verify(move, "violation", 1, 0, 30, 30);
  CHECK_NOTHROW(at_a_limit.verify(move, "violation", 1, 0, 0, 2e-13));
  CHECK_THROWS_AS(at_a_limit.verify(move, "violation", 1, 0, 0, 1e-7), ev::change_error);

  ev::detail::change_auditor in_tiny_units;
  for (int k = 0; k < 100; ++k) in_tiny_units.verify(move, "cost", 1, 1e-20, 1e-20, 2e-20);
  CHECK_THROWS_AS(in_tiny_units.verify(move, "cost", 1, 1e-20, 2e-20, 2e-20), ev::change_error);
}

TEST_CASE("moves that would leave the space are repaired, or refused if they have a change") {
  const auto problem = ev::discrete_problem(ev::subsets(25, 4), weight_of);
  const auto stop = ev::max_evaluations(3000);
  const auto repaired = ev::solve(
      problem, ev::late_acceptance({}, ev::flips{}, ev::edits{ev::bit_flip_mutation{}}), stop);
  CHECK(repaired.best.count() == 4);
  CHECK_THROWS_WITH(
      ev::solve(problem.with_changes(scales::step), ev::descent({}, ev::flips{}), stop),
      mentions("must stay in the space") && mentions("chosen items must be 4"));
}

TEST_CASE("the default's schedule, penalty and screening can be replaced") {
  struct frozen {
    int* rounds;
    [[nodiscard]] ev::cooling_step next(const ev::annealing_round& round) const {
      *rounds += round.price == 123 ? 1 : 0;
      return {.temperature = 1e-9};
    }
  };
  int rounds = 0;
  const auto composed = ev::memetic_annealing()
                            .with_schedule(frozen{&rounds})
                            .with_penalty(ev::fixed_penalty{123})
                            .with_screening(ev::no_screening{});
  CHECK(ev::solve(subset_problem(30, weight_of), composed, ev::max_evaluations(2000)).cost == 0);
  CHECK(rounds > 10);
  CHECK_THROWS_WITH(composed.with_penalty(ev::fixed_penalty{0}), mentions("price"));
}
