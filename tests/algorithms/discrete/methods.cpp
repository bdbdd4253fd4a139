#include <evolute/algorithms/ant_colony.hpp>
#include <evolute/algorithms/genetic_algorithm.hpp>
#include <evolute/algorithms/ip_seeded.hpp>
#include <evolute/algorithms/islands.hpp>

#include "samples.hpp"
#include "support/contract.hpp"

#include <set>

namespace ev = evolute;

namespace {

using order_problem = contract::watched<decltype(samples::order_problem(1))>;

/// Takes three items out of an order, and puts them back at random places.
auto scatter() {
  return ev::rebuilds(
      [](ev::permutation& x, ev::rng& random) {
        std::vector<int> out;
        while (out.size() < 3 && !x.empty()) {
          const auto chosen = x.begin() + random.below(std::ssize(x));
          out.push_back(*chosen);
          x.erase(chosen);
        }
        return out;
      },
      [](ev::permutation& x, const std::vector<int>& out, ev::rng& random) {
        for (const int item : out) x.insert(x.begin() + random.below(std::ssize(x) + 1), item);
      });
}

std::vector<ev::any_algorithm<order_problem>> each_method() {
  return {ev::descent({}, ev::swaps{}), ev::simulated_annealing(),
          ev::late_acceptance(),        ev::tabu_local_search(),
          ev::iterated_local_search(),  ev::large_neighborhood_search({}, scatter())};
}

struct any_order {
  static int nodes() { return 7; }
  static double step_cost(int /*from*/, int /*to*/) { return 1; }
  static void decode(std::span<const int> walk, ev::permutation& x) {
    x.assign(walk.begin(), walk.end());
  }
  static void encode(const ev::permutation& x, std::vector<int>& walk) { walk = x; }
};

struct sorted_seeds {
  static void solve(double /*incumbent*/, std::vector<ev::permutation>& seeds,
                    const ev::context& /*run*/) {
    seeds.assign(2, {0, 1, 2, 3, 4, 5, 6});
  }
  static double lower_bound() { return 0; }
};

}  // namespace

TEST_CASE("each local search keeps the contract", "[threads]") {
  for (const auto& method : each_method()) {
    contract::check(samples::order_problem(9), method, 701);
    contract::check(samples::order_problem(1), method);
  }
}

TEST_CASE("each local search but descent escapes from local optima") {
  const auto methods = each_method();
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    const order_problem problem(samples::order_problem(7, seed));
    const double least = samples::least_feasible_cost(problem, samples::all_permutations(7));
    for (std::size_t k = 1; k < methods.size(); ++k) {
      CAPTURE(seed, k);
      CHECK(ev::solve(problem, methods[k], ev::max_evaluations(k == 2 ? 60'000 : 20'000)).cost ==
            least);
    }
  }
}

TEST_CASE("a descent ends where no move improves") {
  for (std::uint64_t seed = 1; seed <= 20; ++seed) {
    const auto problem = samples::subset_problem(15, samples::pair_costs{seed});
    const auto end = ev::solve(problem, ev::descent(), {.seed = seed});
    CHECK(end.stopped_by == ev::stop_reason::finished);
    double nearby = ev::infinity;
    for (std::size_t a = 0; a < 15; ++a) {
      for (std::size_t b = 0; b <= a; ++b) {
        ev::bit_string x = end.best;
        x.flip(a);
        if (end.best[a] != end.best[b]) x.flip(b);
        nearby = std::min(nearby, problem.cost(x));
      }
    }
    CHECK(nearby >= end.cost);
  }
}

TEST_CASE("a local search as a policy counts its evaluations and keeps the budget", "[threads]") {
  const auto with = [](auto policy) {
    return ev::genetic_algorithm({.population = 4}, ev::order_crossover{}, policy);
  };
  const auto memetic = with(ev::tabu_local_search({.steps = 60}));
  const auto descent = ev::descent({.steps = 40});
  const std::vector<ev::any_algorithm<order_problem>> hosts{
      memetic,
      with(ev::simulated_annealing({.steps = 100})),
      with(ev::late_acceptance({.steps = 50})),
      with(ev::iterated_local_search({.steps = 200})),
      with(ev::large_neighborhood_search({.steps = 50}, scatter())),
      ev::ant_colony({.ants = 3}, any_order{}, ev::max_min_rule{}, ev::proportional_choice{},
                     descent),
      ev::ip_seeded({}, sorted_seeds{}, memetic, descent),
      ev::islands({.count = 3}, memetic)};
  const order_problem problem(samples::order_problem(7));
  for (const auto& host : hosts) {
    contract::splitting_executor splitter;
    problem.calls = 0;
    const auto end = ev::solve(problem, host, ev::max_evaluations(1501));
    CHECK(end.evaluations == 1501);
    CHECK(problem.calls == 1501);
    CHECK(end.generations < 30);
    CHECK(contract::essence(end) ==
          contract::essence(
              ev::solve(problem, host, ev::max_evaluations(1501), {.executor = splitter})));
  }
  contract::check(samples::order_problem(7), hosts.front(), 1501);
}

TEST_CASE("cost changes give the same run on any threads and after resuming", "[threads]") {
  const auto cargo = samples::knapsack::random(40, 2);
  const ev::memetic_annealing algorithm({.chains = 3});
  const auto stop = ev::max_evaluations(100'001);
  const auto whole = ev::solve(cargo, algorithm, stop);
  CHECK(whole.evaluations == 100'001);
  CHECK(whole.cost == cargo.cost(whole.best));
  contract::splitting_executor splitter;
  ev::search first(cargo, algorithm, stop, {.executor = splitter});
  while (first.progress().evaluations < 20'000) first.step();
  (void)first.ask();
  ev::search second(cargo, algorithm, stop);
  ev::restore(second, ev::snapshot(first));
  while (!second.done()) second.step();
  CHECK(contract::essence(second.result()) == contract::essence(whole));
}

TEST_CASE("a change of the objective alone leaves the constraints in force") {
  const auto cargo = samples::knapsack::random(14, 5);
  int full_costs = 0;
  const auto value = [&](const ev::bit_string& x) { return ++full_costs, -cargo.cost(x); };
  const auto gain = [&](const ev::bit_string& x, ev::flip_move move) {
    return (x[move.item] ? -1 : 1) * cargo.values[move.item];
  };
  const auto problem =
      ev::discrete_problem(cargo.space(), value,
                           ev::at_most([&](const auto& x) { return cargo.violation(x); }, 0))
          .with_changes(gain)
          .maximized();
  const auto end = ev::solve(problem, ev::max_evaluations(200'000));
  CHECK(end.feasible);
  CHECK(end.cost == Approx(samples::least_feasible_cost(cargo, samples::all_subsets(14))));
  CHECK(full_costs < 4000);
}

TEST_CASE("the check mode names a wrong change") {
  const samples::knapsack cargo{.values = {7}, .weights = {1}, .capacity = 5, .error = 0.5};
  const auto solve = [&] {
    return ev::solve(ev::checked_changes(cargo), ev::max_evaluations(100), {.warm_starts = {}});
  };
  CHECK_THROWS_AS(solve(), ev::change_error);
  CHECK_THROWS_WITH(solve(),
                    mentions("flip_move{0} is given as 7.5, but the cost changes by 7,") ||
                        mentions("flip_move{0} is given as -6.5, but the cost changes by -7,"));
  // Without the check the search is misled, but what it reports is still a full cost.
  const auto end = ev::solve(cargo, ev::max_evaluations(1000));
  CHECK(end.cost == cargo.cost(end.best));
}

namespace {

/// A solution type, a move and a repair of the user's own: the even number nearest to 41.4.
struct dial {
  using solution_type = int;
  struct turns {
    static int draw(int /*x*/, ev::rng& random) { return random.between(-3, 3); }
    static void apply(int& x, int turn) { x += turn; }
  };
  static double cost(int x) { return x % 2 != 0 ? -1 : std::abs(x - 41.4); }
  static int random_solution(ev::rng& random) { return random.between(-500, 500); }
  static void repair(int& x, ev::rng& /*random*/) { x -= x % 2; }
  static turns neighborhoods() { return {}; }
};

}  // namespace

TEST_CASE("the default takes a problem's own moves, and repairs what they make") {
  CHECK(ev::solve(dial{}, ev::max_evaluations(5000)).best == 42);
  CHECK(
      ev::solve(dial{}, ev::tabu_local_search({.candidates = 5}), ev::max_evaluations(5000)).best ==
      42);
}

TEST_CASE("a local search uses the repair of a type derived from discrete_problem") {
  using labels = std::vector<int>;
  using cost_function = double (*)(const labels&);
  struct pinned : ev::discrete_problem<ev::labelings, cost_function> {
    using discrete_problem::discrete_problem;
    static void repair(labels& x, ev::rng& /*random*/) { x[0] = 2; }
  };
  const pinned problem(ev::labelings(2, 3), [](const labels& x) { return 0.0 + x[0] + x[1]; });
  CHECK(ev::solve(problem, ev::late_acceptance(), ev::max_evaluations(300)).best == labels{2, 0});
}

TEST_CASE("bad spaces and settings are named") {
  CHECK_THROWS_WITH(ev::permutations(0), mentions("the number of items"));
  CHECK_THROWS_WITH(ev::subsets(5, 6), mentions("must lie in [0, 5], but is 6"));
  CHECK_THROWS_WITH(ev::labelings({2, 0, 3}), mentions("the number of labels"));
  CHECK_THROWS_WITH(ev::labelings(2, 3).check({0, 3}), mentions("the label of item 1"));
  CHECK_THROWS_WITH(ev::simulated_annealing({.first_temperature = 1, .last_temperature = 2}),
                    mentions("last_temperature"));
  CHECK_THROWS_WITH(ev::iterated_local_search({.kick = 0}), mentions("kick"));
}
