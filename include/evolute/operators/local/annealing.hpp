#pragma once

#include <evolute/operators/local/walk.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstdint>

namespace evolute {

/// The Metropolis rule at a temperature that falls geometrically.
struct metropolis {
  double temperature = 0;
  /// The factor by which each step lowers the temperature.
  double cooling = 1;

  /// Returns the schedule that leads from `first` to `last` in `steps` steps.
  static metropolis between(double first, double last, double steps) {
    return {.temperature = first, .cooling = std::pow(last / first, 1 / steps)};
  }

  /// Returns true with probability exp(-loss / temperature).
  [[gnu::always_inline]] bool accepts(double loss, rng& random) const {
    // u <= -log(1 - u) <= u / (1 - u), so the logarithm is seldom needed.
    const double u = random.uniform();
    if (loss * (1 - u) > temperature * u) return false;
    return loss <= temperature * u || loss <= -temperature * std::log(1 - u);
  }
  void cool() { temperature *= cooling; }
};

/// Weighs cost against violation. `loss(now, next)` is how much worse `next` is, as one number,
/// and `update(now)` follows each step.
template <class Penalty>
concept penalty_rule = requires(Penalty& penalty, const score& value) {
  { penalty.loss(value, value) } -> std::convertible_to<double>;
  penalty.update(value);
};

/// A price for each unit of violation that rises while the walk is infeasible and falls
/// while it is feasible. The walk then crosses the border of the feasible region often.
struct adaptive_penalty {
  double price = 1;
  /// The factors by which an infeasible and a feasible step change the price.
  double rise = 1.01;
  double fall = 0.99;
  double least = 0;
  double most = infinity;

  [[nodiscard]] double loss(const score& now, const score& next) const {
    return next.cost - now.cost + (price * (next.violation - now.violation));
  }
  void update(const score& now) { scale(now.violation > 0 ? rise : fall); }
  void scale(double factor) { price = std::clamp(price * factor, least, most); }
};

namespace detail {

template <class Penalty>
struct scheduled_annealing {
  metropolis rule;
  Penalty* penalty;

  template <class Walk>
  static bool propose(Walk& path, rng& random) {
    return path.propose(random);
  }
  template <class Walk>
  void judge(Walk& path, const score& next, rng& random) {
    if (rule.accepts(penalty->loss(path.value(), next), random)) {
      path.accept(next);
    } else {
      path.reject();
    }
    penalty->update(path.value());
    rule.cool();
  }
};

}  // namespace detail

/// A temperature that falls geometrically from `first * unit` to `last * unit`.
struct cooling_schedule {
  double first = 1;
  double last = 1;
  double unit = 1;
  double steps = 0;
};

/// Anneals a walk, on a schedule that the caller has chosen. The walk may read the penalty, to
/// build its moves with the current price in mind.
template <walk Walk, penalty_rule Penalty>
void anneal(Walk& path, const cooling_schedule& schedule, Penalty& penalty, rng& random,
            const context& run) {
  detail::scheduled_annealing<Penalty> method{
      metropolis::between(schedule.first, schedule.last, schedule.steps), &penalty};
  method.rule.temperature *= schedule.unit;
  evolute::run_walk(method, path, static_cast<std::uint64_t>(schedule.steps), random, run);
}

}  // namespace evolute
