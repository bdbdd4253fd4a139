#pragma once

#include <evolute/algorithms/detail/memetic_director.hpp>
#include <evolute/core/solve.hpp>
#include <evolute/operators/local/detail/annealer.hpp>
#include <evolute/operators/local/detail/usual_neighborhoods.hpp>

#include <algorithm>
#include <concepts>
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

/// The settings of memetic_annealing.
struct memetic_annealing_settings {
  /// The number of chains that anneal side by side. No more candidates can be evaluated at once.
  /// With 0, a time limit alone gives one for each thread. Any other budget gives up to 8, by its
  /// size and not by the threads, so that the seed fixes the run.
  std::size_t chains = 0;
};

/// memetic_annealing with any policies. Make one with its `with_` members.
template <annealing_schedule Schedule, penalty_control Penalty, screening_rule Screening>
class basic_memetic_annealing {
 public:
  /// Tells noise_tolerant that it may make the same moves.
  using walks_usual_neighborhoods = void;

  basic_memetic_annealing(memetic_annealing_settings settings, Schedule schedule, Penalty penalty,
                          Screening screening)
      : settings_(settings),
        schedule_(std::move(schedule)),
        penalty_(std::move(penalty)),
        screening_(std::move(screening)) {
    require(settings.chains <= most_chains, "chains", "be at most 4096", settings.chains);
    detail::check_policy(schedule_);
    detail::check_policy(penalty_);
    detail::check_policy(screening_);
  }

  /// Each of these returns the same algorithm with one policy replaced.
  template <annealing_schedule Other>
  [[nodiscard]] basic_memetic_annealing<Other, Penalty, Screening> with_schedule(
      Other other) const {
    return {settings_, std::move(other), penalty_, screening_};
  }
  template <penalty_control Other>
  [[nodiscard]] basic_memetic_annealing<Schedule, Other, Screening> with_penalty(
      Other other) const {
    return {settings_, schedule_, std::move(other), screening_};
  }
  template <screening_rule Other>
  [[nodiscard]] basic_memetic_annealing<Schedule, Penalty, Other> with_screening(
      Other other) const {
    return {settings_, schedule_, penalty_, std::move(other)};
  }

  template <walkable_problem Problem>
  [[nodiscard]] auto start(const Problem& instance, const context& run) const {
    using method = detail::annealer<detail::walk_t<Problem>, Schedule, Penalty, Screening>;
    const detail::walker model(detail::make_walk(instance, {}, run),
                               method(schedule_, penalty_, screening_));
    const std::size_t count =
        settings_.chains > 0 ? settings_.chains : chains(instance, model.path(), run);
    return detail::walker_team(instance, model, count, detail::memetic_director<Problem>(instance),
                               detail::chain_memory<Problem>(instance, count, run));
  }

  /// The default budget is 10,000 evaluations for each item and at most 2,000,000, or with cost
  /// changes 100,000 and at most 200,000,000.
  template <walkable_problem Problem>
  [[nodiscard]] static stop_criterion default_stop(const Problem& instance) {
    return max_evaluations(detail::usual_steps(instance));
  }

  [[nodiscard]] const memetic_annealing_settings& settings() const { return settings_; }
  [[nodiscard]] auto fields() const { return std::tie(settings_, schedule_, penalty_, screening_); }

 private:
  static constexpr std::size_t most_chains = 4096;
  /// Two chains need this many evaluations for each item, and this many sweeps. Each further
  /// doubling multiplies both by the factor below. More chains use more threads, but each cools
  /// faster.
  static constexpr double evaluations_for_two = 500;
  static constexpr double sweeps_for_two = 40;
  static constexpr double growth_for_doubling = 32;
  static constexpr std::size_t most_usual_chains = 8;
  /// Without a budget, the chains give threads something to do and delay the first result little.
  static constexpr std::size_t chains_without_budget = 4;

  template <class Problem, class Walk>
  static std::size_t chains(const Problem& instance, Walk path, const context& run) {
    const budget& limits = run.limits();
    if (limits.evaluations == unlimited) {
      if (limits.generations != unlimited || !detail::is_finite(limits.seconds)) {
        return chains_without_budget;
      }
      return run.processes() != nullptr ? run.processes()->size() : run.workers();
    }
    rng random;
    path.place(detail::draw_solution(instance, random));
    path.measure();
    double needed = (std::max)(evaluations_for_two * (std::max)(path.length(), 1.0),
                               sweeps_for_two * path.sizes().front());
    std::size_t count = 1;
    while (static_cast<double>(limits.evaluations) >= needed && count < most_usual_chains) {
      count *= 2;
      needed *= growth_for_doubling;
    }
    return count;
  }

  memetic_annealing_settings settings_;
  Schedule schedule_;
  Penalty penalty_;
  Screening screening_;
};

/// The default for a discrete problem, with nothing to tune. Each chain climbs until it stalls, and
/// then anneals as far as the budget pays for. A large budget is shared between a small population
/// of short annealings that recombine, and a slow annealing of the best. On a small space or a
/// small budget no solution is evaluated twice, and an exhausted space finishes the run.
class memetic_annealing
    : public basic_memetic_annealing<quantile_schedule, border_penalty, learned_screening> {
 public:
  explicit memetic_annealing(memetic_annealing_settings given = {})
      : basic_memetic_annealing(given, {}, {}, {}) {}

  [[nodiscard]] auto fields() const { return std::tie(settings()); }
};

namespace detail {

template <walkable_problem Problem>
  requires(!multi_objective_problem<Problem>)
memetic_annealing default_algorithm(default_lookup, const Problem&);

#define EVOLUTE_DETAIL_DISCRETE_ENGINES(ENGINE)                \
  ENGINE(memetic_annealing, permutations, false, false)        \
  ENGINE(memetic_annealing, permutations, true, false)         \
  ENGINE(memetic_annealing, subset_space<false>, false, false) \
  ENGINE(memetic_annealing, subset_space<false>, true, false)  \
  ENGINE(memetic_annealing, subset_space<true>, false, false)  \
  ENGINE(memetic_annealing, subset_space<true>, true, false)   \
  ENGINE(memetic_annealing, labelings, false, false)           \
  ENGINE(memetic_annealing, labelings, true, false)
#ifdef EVOLUTE_COMPILED
EVOLUTE_DETAIL_DISCRETE_ENGINES(EVOLUTE_DETAIL_DECLARE_ENGINE)
#endif

}  // namespace detail

}  // namespace evolute
