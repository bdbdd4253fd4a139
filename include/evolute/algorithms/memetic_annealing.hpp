#pragma once

#include <evolute/algorithms/detail/memetic_director.hpp>
#include <evolute/core/solve.hpp>
#include <evolute/operators/local/detail/tuned_annealing.hpp>
#include <evolute/operators/local/detail/usual_neighborhoods.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <tuple>
#include <utility>

namespace evolute {

/// A local search needs no configuration for a walkable problem, which has a `space()`, or its own
/// `neighborhoods()` and `random_solution`.
template <class Problem>
concept walkable_problem =
    problem_with_space<Problem> || (sampled_problem<Problem> && detail::has_neighborhoods<Problem>);

/// These are the settings of memetic_annealing.
struct memetic_annealing_settings {
  /// This number of chains anneal side by side, and no more candidates can be evaluated at once.
  /// With 0, a time limit alone gives one for each thread. Any other budget gives up to 8, by its
  /// size and not by the threads, so that the seed fixes the run.
  std::size_t chains = 0;
};

/// This is the default for a discrete problem, with nothing to tune. Chains of simulated annealing
/// find their own temperatures, moves and penalty. A large budget is shared between a small
/// population of short annealings that recombine, and a slow annealing of the best.
class memetic_annealing {
 public:
  explicit memetic_annealing(memetic_annealing_settings settings = {}) : settings_(settings) {
    require(settings.chains <= most_chains, "chains", "be at most 4096", settings.chains);
  }

  template <walkable_problem Problem>
  [[nodiscard]] auto start(const Problem& instance, const context& run) const {
    detail::walker model(detail::make_walk(instance, {}, run),
                         detail::tuned_annealing<detail::walk_t<Problem>>({}));
    model.method().remember_moves();
    return detail::walker_team(instance, model, chains(instance, run),
                               detail::memetic_director<Problem>(instance));
  }

  template <walkable_problem Problem>
  [[nodiscard]] static stop_criterion default_stop(const Problem& instance) {
    return max_evaluations(detail::usual_steps(instance));
  }

  [[nodiscard]] auto fields() const { return std::tie(settings_); }

 private:
  static constexpr std::size_t most_chains = 4096;
  /// Two chains need `evaluations_for_two` evaluations for each item, and each further doubling
  /// multiplies that by the factor below. More chains use more threads, but each cools faster.
  static constexpr double evaluations_for_two = 500;
  static constexpr double growth_for_doubling = 32;
  static constexpr std::size_t most_usual_chains = 8;
  /// Without a budget, the chains give threads something to do and delay the first result little.
  static constexpr std::size_t chains_without_budget = 4;

  template <class Problem>
  [[nodiscard]] std::size_t chains(const Problem& instance, const context& run) const {
    const budget& limits = run.limits();
    if (settings_.chains > 0) return settings_.chains;
    if (limits.evaluations == unlimited) {
      if (limits.generations != unlimited || !detail::is_finite(limits.seconds)) {
        return chains_without_budget;
      }
      return run.processes() != nullptr ? run.processes()->size() : run.workers();
    }
    const double each = static_cast<double>(limits.evaluations) / detail::usual_length(instance);
    std::size_t count = 1;
    for (double needed = evaluations_for_two; each >= needed && count < most_usual_chains;
         needed *= growth_for_doubling) {
      count *= 2;
    }
    return count;
  }

  memetic_annealing_settings settings_;
};

namespace detail {
template <class Problem>
concept scalar_walkable_problem = walkable_problem<Problem> && !multi_objective_problem<Problem>;
}  // namespace detail

/// Solves a discrete problem with the default algorithm.
template <detail::scalar_walkable_problem Problem,
          observer_of<search<Problem, memetic_annealing>>... Observers>
result<solution_t<Problem>> solve(const Problem& instance, stop_criterion stop,
                                  run_settings<solution_t<Problem>> settings = {},
                                  Observers&&... observers) {
  return evolute::solve(instance, memetic_annealing(), std::move(stop), std::move(settings),
                        std::forward<Observers>(observers)...);
}

/// Solves a discrete problem with the default algorithm and its own budget. That is 10,000
/// evaluations for each item and at most 2,000,000, or with cost changes 100,000 and at most
/// 200,000,000.
template <detail::scalar_walkable_problem Problem,
          observer_of<search<Problem, memetic_annealing>>... Observers>
result<solution_t<Problem>> solve(const Problem& instance,
                                  run_settings<solution_t<Problem>> settings = {},
                                  Observers&&... observers) {
  return evolute::solve(instance, memetic_annealing(), std::move(settings),
                        std::forward<Observers>(observers)...);
}

}  // namespace evolute
