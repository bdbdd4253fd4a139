#pragma once

#include <evolute/algorithms/islands.hpp>
#include <evolute/algorithms/noise_tolerant.hpp>
#include <evolute/core/any_algorithm.hpp>
#include <evolute/core/constraint.hpp>
#include <evolute/core/objectives.hpp>
#include <evolute/core/search.hpp>
#include <evolute/core/snapshot.hpp>
#include <evolute/operators/binary/bit_string.hpp>

#include "generated/witness.hpp"

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

// Joins a trial to the library. Each type of problem has one search, over any_algorithm.
namespace generated {

template <class Solution>
point to_point(const Solution& x) {
  point values(static_cast<std::size_t>(x.size()));
  for (decltype(x.size()) i = 0; i < x.size(); ++i) values[static_cast<std::size_t>(i)] = x[i];
  return values;
}

template <class Solution>
Solution to_solution(const point& values) {
  using index = decltype(Solution().size());
  Solution x(static_cast<index>(values.size()));
  for (index i = 0; i < x.size(); ++i) {
    const double value = values[static_cast<std::size_t>(i)];
    if constexpr (std::is_same_v<Solution, ev::bit_string>) {
      x.set(i, value != 0);
    } else {
      x[i] = static_cast<std::remove_reference_t<decltype(x[i])>>(value);
    }
  }
  return x;
}

struct one_objective {
  witness* seen;
  double operator()(const auto& x) const {
    seen->note_call();
    return seen->objective(to_point(x));
  }
};

struct all_objectives {
  witness* seen;
  std::vector<double> operator()(const auto& x) const {
    const landscape& land = seen->subject().land;
    std::vector<double> values{one_objective{seen}(x)};
    for (std::size_t k = 1; k < land.objectives(); ++k)
      values.push_back(land.stated(k, to_point(x)));
    return values;
  }
};

struct constrained_value {
  witness* seen;
  double operator()(const auto& x) const { return seen->constraint(to_point(x)); }
};

inline auto objectives_of(witness& seen) {
  const landscape& land = seen.subject().land;
  std::vector<std::size_t> maximized;
  for (std::size_t k = 0; k < land.objectives(); ++k) {
    if (land.maximizes(k)) maximized.push_back(k);
  }
  return ev::objectives(land.objectives(), all_objectives{&seen}).maximizing(maximized);
}

inline ev::constraint<constrained_value> constraint_of(witness& seen) {
  const landscape& land = seen.subject().land;
  return {{&seen}, land.lower_limit(), land.upper_limit()};
}

/// Gives a stated problem the trial's direction and options.
template <class Problem>
Problem with_options(Problem problem, const trial& given) {
  if (given.land.objectives() == 1 && given.land.maximizes(0)) problem = problem.maximized();
  if (given.constraints_first) problem = problem.with_constraints_first();
  if (given.land.region() == region_kind::tolerated_throw) problem = problem.tolerating_failures();
  return problem;
}

/// Adds the domain's repair to a stated problem.
template <class Stated>
struct repaired : Stated {
  repaired(Stated stated, witness& given) : Stated(std::move(stated)), seen(&given) {}

  void repair(typename Stated::solution_type& x, ev::rng& random) const {
    seen->note_light_call();
    Stated::repair(x, random);
    point values = to_point(x);
    if (seen->subject().space.repair(values))
      x = to_solution<typename Stated::solution_type>(values);
  }

  witness* seen;
};

/// An algorithm by name. `make` draws its settings.
template <class Problem>
struct method {
  const char* name;
  ev::any_algorithm<Problem> (*make)(ev::rng&);
};
template <class Problem>
using methods = std::vector<method<Problem>>;

/// Makes a method of a function that returns an algorithm.
template <class Problem, class Make>
method<Problem> named(const char* name, Make /*make*/) {
  return {name, [](ev::rng& random) { return ev::any_algorithm<Problem>(Make()(random)); }};
}

/// A population from `least` up, which is now and then larger than most budgets.
inline std::size_t some_population(ev::rng& random, std::size_t least) {
  return least + random.below(random.chance(0.05) ? 300U : 12U);
}

template <bool Wrapped, class Problem>
ev::any_algorithm<Problem> algorithm_of(const trial& given, const methods<Problem>& all) {
  ev::rng random(~given.seed);
  const ev::any_algorithm<Problem> inner = all[given.algorithm].make(random);
  if constexpr (Wrapped) {
    if (given.wrapper == wrapper_kind::islands) {
      const std::size_t count = random.between(2U, 4U);
      return ev::islands({.count = count}, inner, all[given.partner].make(random))
          .migrating(ev::best_migration{random.between(1U, 5U)});
    }
    if constexpr (!ev::multi_objective_problem<Problem>) {
      if (given.wrapper == wrapper_kind::noise_tolerant) return ev::noise_tolerant(inner);
    }
  }
  return inner;
}

template <class Problem>
outcome run_trial(const Problem& problem, const ev::any_algorithm<Problem>& algorithm,
                  witness& seen) {
  using solution = ev::solution_t<Problem>;
  const trial& given = seen.subject();
  ev::stop_criterion stop = ev::max_evaluations(given.budget);
  if (given.request_at > 0) stop = stop || ev::stop_requested(witness::token{&seen});
  ev::run_settings<solution> settings{
      .seed = given.seed, .threads = given.how.threads, .front_size = given.front_size};
  for (const point& x : given.warm_starts) settings.warm_starts.push_back(to_solution<solution>(x));

  std::optional<ev::search<Problem, ev::any_algorithm<Problem>>> run;
  run.emplace(problem, algorithm, stop, settings);
  for (std::uint64_t steps = 1; !run->done(); ++steps) {
    try {
      run->step();
      if (steps != given.how.resume_after) continue;
      if (given.how.asks_first) run->ask();
    } catch (const objective_failure&) {
      if (given.fails_at > 0) continue;
      throw;
    }
    const std::string saved = ev::snapshot(*run);
    ev::restore(run.emplace(problem, algorithm, stop, settings), saved);
  }

  if (run->progress().stopped_by == ev::stop_reason::request) {
    // An interruption must leave a state that can go on.
    seen.released = true;
    run->continue_until(
        ev::max_evaluations(std::min(given.budget, run->progress().evaluations + 40)));
    while (!run->done()) run->step();
  }

  const ev::result<solution> result = run->result();
  outcome end{result, to_point(result.best)};
  for (const auto& each : result.front) {
    end.front.push_back(to_point(each.solution));
    end.front_values.push_back(each.objectives);
  }
  return end;
}

/// Adds the kind of problem that `make(witness)` returns, with the algorithms of `list(problem)`.
template <problem_traits Traits, class Make, class List>
void enrol(family own, Make make, List list) {
  using problem = decltype(make(std::declval<witness&>()));
  const methods<problem> all = list(std::type_identity<problem>());
  problem_kind kind{Traits, {}, [=](const trial& given, witness& seen) {
                      return run_trial(make(seen), algorithm_of<Traits.wrapped>(given, all), seen);
                    }};
  for (const method<problem>& each : all) kind.algorithms.emplace_back(each.name);
  families[static_cast<std::size_t>(own)].push_back(kind);
}

}  // namespace generated
