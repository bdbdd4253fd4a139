#pragma once

#include <evolute/core/context.hpp>
#include <evolute/operators/local/settings.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>

namespace evolute::detail {

/// Divides a budget of any kind into rounds, in each of which every chain goes once through its
/// schedule, and the rounds into generations.
struct walk_pace {
  /// The run had made this number of evaluations when this round began.
  double round_start = 0;
  /// Says whether the generation under way ends its round.
  bool round_ends = false;

  /// Returns how many evaluations the run will make in all, or infinity if that is not known.
  /// `most` is the size of a full generation.
  static double expected_total(const context& run, double most) {
    const budget& limits = run.limits();
    const progress& now = run.progress();
    const auto spent = static_cast<double>(now.evaluations);
    double total =
        limits.evaluations == unlimited ? infinity : static_cast<double>(limits.evaluations);
    if (limits.generations != unlimited) {
      total = (std::min)(
          total, spent + (most * static_cast<double>(limits.generations - now.generations)));
    }
    // A time limit that is there for safety must leave a seeded run as it was.
    const double time_used = now.seconds / limits.seconds;
    if (limits.seconds < infinity && (total == infinity || time_used > binding_time)) {
      total = (std::min)(total, spent / (std::max)(time_used, 1e-12));
    }
    return total;
  }

  void begin_round(const context& run) {
    round_start = static_cast<double>(run.progress().evaluations);
    round_ends = false;
  }

  /// Plans the next generation of each of `chains` chains, at most `longest` steps, in a round that
  /// should have `length` steps for each. The last round is fitted to the budget.
  stretch next(const context& run, std::size_t chains, double length, double longest) {
    const auto count = static_cast<double>(chains);
    const auto spent = static_cast<double>(run.progress().evaluations);
    const double total = expected_total(run, count * longest);
    const double room = (total - round_start) / count;
    const bool last = room < last_round_stretch * length;
    const double span = (std::max)(last ? room : length, 1.0);
    const double done = (spent - round_start) / count;
    double steps = longest;
    if (run.limits().generations == unlimited) {
      steps = (std::min)({steps, spent / count / 2, total / count / least_generations});
    }
    steps = std::ceil((std::max)((std::min)(steps, span - done), shortest_generation));
    round_ends = done + steps >= span && !last;
    return {.from = (std::min)(done / span, 1.0),
            .to = (std::min)((done + steps) / span, 1.0),
            .steps = steps};
  }

 private:
  /// Beside a limit in evaluations, time sets the pace once this share of it has gone.
  static constexpr double binding_time = 0.25;
  /// A round takes all that is left if that is less than its length times this factor.
  static constexpr double last_round_stretch = 1.7;
  /// Stop criteria and observers get at least this number of turns in a budget.
  static constexpr double least_generations = 64;
  static constexpr double shortest_generation = 8;
};

}  // namespace evolute::detail
