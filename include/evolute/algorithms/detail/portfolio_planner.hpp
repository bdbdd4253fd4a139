#pragma once

#include <evolute/algorithms/detail/nudge_round.hpp>
#include <evolute/algorithms/detail/portfolio_schedule.hpp>
#include <evolute/core/context.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

namespace evolute::detail {

/// Follows portfolio_schedule, and shares the budget between its stages.
struct portfolio_planner {
  /// A run counts as costly if its budget is within these limits. A model's own work then takes a
  /// few seconds at most.
  static constexpr double costly_evaluations_a_variable = 1000;
  static constexpr double most_costly_evaluations = 20'000;
  static constexpr double most_modelled_variables = 60;
  /// Models see little in variables with this number of values at most, and get fewer of them.
  static constexpr double few_levels = 5;
  static constexpr double most_modelled_with_few_levels = 20;
  /// CMA-ES from a random point needs this number of evaluations a variable to beat a descent.
  static constexpr double least_global_evaluations_a_variable = 12;

  double dimension = 1;
  unsigned traits = 0;
  bool opened = false;
  std::array<int, stage_count> due{};
  stage current = stage::look;
  /// Which of `descend` and `evolve` ran last, and whether `evolve` was the last of them to gain.
  stage last_global = stage::evolve;
  bool evolution_leads = false;
  /// The evaluations in the run, and the candidates in this stage.
  double total = 0;
  double spent = 0;
  /// The last population of `descend`, or 0, and the last budget of `evolve`.
  double population = 0;
  double evolution_budget = 0;
  /// The runs of `neighbours` since the last run of CMA-ES.
  int neighbour_runs = 0;
  nudge_round nudges{};

  [[nodiscard]] bool has(trait one) const { return (traits & set_of(one)) != 0; }
  [[nodiscard]] bool is(manner one) const { return (rule_of(current).manners & set_of(one)) != 0; }
  /// Returns whether this stage is a climb, with longer steps and moves across plateaus.
  [[nodiscard]] bool is_climbing() const { return has(trait::climbing) && is(manner::stepwise); }
  /// Returns a climb's shortest step as a share of each range, which halves with each round.
  [[nodiscard]] double least_stride() const { return std::ldexp(first_step(), -neighbour_runs); }
  /// Returns the current stage's first step, as a share of each range.
  [[nodiscard]] double first_step() const {
    return rule_of(current).step[has(trait::started) ? 1 : 0];
  }
  int& runs_due(stage name) { return due[static_cast<std::size_t>(name)]; }

  /// Returns the evaluations that are left. A limit on time or generations is converted by the pace
  /// so far, and without a limit the result is infinity.
  [[nodiscard]] double evaluations_left(const context& run) const {
    const double used = run.budget_used();
    return used > 0 ? total * (1 - used) / used : infinity;
  }

  /// Returns whether the current stage has had its candidates. Spare workers shorten it, but not in
  /// proportion.
  [[nodiscard]] bool is_spent(double least_batch) const {
    if (current == stage::evolve) return spent >= evolution_budget;
    return spent >
           rule_of(current).effort[has(trait::discrete) ? 1 : 0] * (dimension + least_batch);
  }

  /// Returns whether the budget is so near its end that CMA-ES should go on with a small
  /// population, which reaches the bottom of a basin far sooner.
  [[nodiscard]] bool is_ending(const context& run) const {
    return evaluations_left(run) < (std::min)(300 * dimension, total / 10);
  }

  /// Returns whether the number of evaluations is known only once one of them has been timed.
  static bool is_timed(const budget& limits) {
    return limits.evaluations == unlimited && limits.generations == unlimited &&
           limits.seconds < infinity;
  }

  /// Settles whether the run is costly, and makes the opening stages due.
  [[gnu::cold]] void open(const context& run, std::uint64_t expected_evaluations) {
    constexpr double slow_evaluation = 2e-3;
    const progress& now = run.progress();
    auto evaluations = static_cast<double>(expected_evaluations > 0 ? expected_evaluations
                                                                    : run.limits().evaluations);
    if (expected_evaluations == 0 && is_timed(run.limits()) && now.seconds > slow_evaluation) {
      evaluations = evaluations_left(run);
    }
    const bool brief = evaluations <= (std::min)(costly_evaluations_a_variable * dimension,
                                                 most_costly_evaluations);
    const bool climbable = has(trait::plain) && has(trait::discrete) && !has(trait::continuous);
    if (dimension <= (climbable && has(trait::few_levels) ? most_modelled_with_few_levels
                                                          : most_modelled_variables)) {
      if (brief) traits |= set_of(trait::costly, trait::brief);
    } else if (climbable) {
      if (brief) traits |= set_of(trait::climbing, trait::brief);
    } else if (has(trait::plain) &&
               evaluations <= least_global_evaluations_a_variable * dimension) {
      traits |= set_of(trait::large);
    }
    opened = true;
    for (const stage_rule& rule : portfolio_schedule)
      runs_due(rule.name) = (rule.opens & traits) != 0 ? 1 : 0;
    if (has(trait::constrained)) runs_due(stage::multistart) = stage_patience;
    if (has(trait::climbing)) runs_due(stage::neighbours) = stage_patience;
    if (total > 0) runs_due(stage::look) = 0;
  }

  /// Draws the consequences of the current stage, which has ended with this set of events.
  [[gnu::cold]] void close(unsigned events, const context& run) {
    const auto has_shown = [=](event one) { return (events & set_of(one)) != 0; };
    for (const follow_up& follow : portfolio_follow_ups) {
      if ((follow.after & set_of(current)) == 0 || !has_shown(follow.when) ||
          (follow.needs & ~traits) != 0)
        continue;
      for (const stage_rule& rule : portfolio_schedule) {
        if ((follow.then & set_of(rule.name)) != 0)
          runs_due(rule.name) = (std::max)(runs_due(rule.name), follow.runs);
      }
    }
    if (is(manner::global)) {
      last_global = current == stage::evolve ? stage::evolve : stage::descend;
      if (has_shown(event::gained)) evolution_leads = current == stage::evolve;
    }
    nudges.close(has_shown(event::gained) && !has_shown(event::repeated));
    // After a few rounds, steps of one are given up, since they cover a long way too slowly.
    neighbour_runs = current == stage::neighbours                  ? neighbour_runs + 1
                     : rule_of(current).engine == engine::gaussian ? 0
                                                                   : neighbour_runs;
    if (neighbour_runs >= most_neighbour_runs && !has(trait::climbing))
      runs_due(stage::neighbours) = 0;
    if (current == stage::multistart && population == 0) {
      const bool affordable =
          run.budget_used() < multistart_share && total < multistart_evaluations;
      if (!has_shown(event::repeated) || !affordable)
        runs_due(stage::multistart) = affordable ? stage_patience : 0;
    }
  }

  /// Chooses the next stage.
  [[gnu::cold]] void advance() {
    spent = 0;
    current = last_global == stage::descend ? stage::evolve : stage::descend;
    for (const stage_rule& rule : portfolio_schedule) {
      if (runs_due(rule.name) > 0 && (rule.needs & ~traits) == 0) {
        --runs_due(rule.name);
        current = rule.name;
        return;
      }
    }
  }

  /// L-SHADE gets three times its last budget while it leads, and little otherwise. Returns its
  /// population.
  [[gnu::cold]] std::size_t plan_evolution(double left) {
    const double wanted = evolution_leads ? 3 * (std::max)(evolution_budget, 1000 * dimension)
                                          : (std::max)(evolution_budget, 200 * dimension);
    evolution_budget = (std::max)(1.0, (std::min)(wanted, 0.95 * left));
    const double most = std::clamp(18 * dimension, 40.0, 2000.0);
    return static_cast<std::size_t>(std::clamp(evolution_budget / 300, 20.0, most));
  }

  /// The population grows fourfold from `first`. The last CMA-ES run that fits takes all that is
  /// left, since one large population sees more of the global structure than two smaller ones.
  [[gnu::cold]] std::size_t plan_descent(double left, double first) {
    const double affordable = left / (100 + 7 * dimension);
    population = population > 0 && 16 * population > affordable ? affordable : 4 * population;
    population = std::clamp(population, first, (evolution_leads ? 8 : 512) * first);
    return static_cast<std::size_t>(population);
  }

 private:
  /// SQP starts anew only within this share of the budget and this number of evaluations.
  static constexpr double multistart_share = 0.85;
  static constexpr double multistart_evaluations = 5000;
  static constexpr int most_neighbour_runs = 4;
};

}  // namespace evolute::detail
