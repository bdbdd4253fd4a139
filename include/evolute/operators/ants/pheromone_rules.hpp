#pragma once

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <span>

#include <evolute/core/error.hpp>
#include <evolute/operators/ants/pheromone_table.hpp>

namespace evolute {

/// Holds what a generation of the colony has found.
struct colony_report {
  std::span<const int> best;             ///< the best walk of the run
  std::span<const int> generation_best;  ///< the best of this generation
  /// The gain is the first generation's best cost divided by the run's, so it starts at 1 and has
  /// no unit.
  double gain = 1;
  std::uint64_t generation = 0;
  std::uint64_t stalled = 0;  ///< generations since `best` changed
};

/// A pheromone rule has `initial()`, the level of all trails at the start, and `reinforce`, the
/// global pheromone update after a generation. An optional `double wear(double trail)` is the local
/// pheromone update, which is applied to each edge that an ant takes.
template <class Rule>
concept pheromone_rule =
    requires(const Rule& rule, pheromone_table& trails, const colony_report& report) {
      { rule.initial() } -> std::convertible_to<double>;
      rule.reinforce(trails, report);
    };

/// The ant colony system of Dorigo and Gambardella (1997), in units of the initial trail. The
/// global update moves the best walk's edges towards `deposit * gain`, and the local update moves
/// each edge that an ant takes back towards 1.
struct colony_system_rule {
  double evaporation = 0.1;
  double local_evaporation = 0.01;
  double deposit = 100;

  void check() const {
    detail::require_probability("colony_system_rule.evaporation", evaporation);
    detail::require_probability("colony_system_rule.local_evaporation", local_evaporation);
    detail::require_positive("colony_system_rule.deposit", deposit);
  }

  static double initial() { return 1; }
  [[nodiscard]] double wear(double trail) const { return trail + local_evaporation * (1 - trail); }

  void reinforce(pheromone_table& trails, const colony_report& report) const {
    trails.update(report.best, [&](double trail) {
      return trail + evaporation * (deposit * report.gain - trail);
    });
  }
};

/// The MAX-MIN ant system of Stützle and Hoos (2000), in units of the upper limit. All trails
/// evaporate, one walk is reinforced, and the lower limit keeps every edge possible.
struct max_min_rule {
  double evaporation = 0.2;
  /// The lower limit of a trail is this value divided by the number of nodes.
  double floor = 0.5;
  /// The run's best walk is reinforced once in `best_every` generations. In the others the
  /// generation's best walk is.
  std::uint64_t best_every = 10;
  /// The trails are reset each time this number of generations have stalled; with 0 they never are.
  std::uint64_t restart_after = 250;

  void check() const {
    detail::require_probability("max_min_rule.evaporation", evaporation);
    detail::require_probability("max_min_rule.floor", floor);
    detail::require_at_least("max_min_rule.best_every", best_every, 1);
  }

  static double initial() { return 1; }

  void reinforce(pheromone_table& trails, const colony_report& report) const {
    const bool restarted = restart_after > 0 && report.stalled >= restart_after;
    if (restarted && report.stalled % restart_after == 0) {
      trails.update_all([](double) { return initial(); });
      return;
    }
    const double least = floor / static_cast<double>(trails.nodes());
    trails.update_all([&](double trail) { return (std::max)(least, (1 - evaporation) * trail); });
    // After a restart the old best stays out, or it would draw the colony straight back.
    const bool use_best = !restarted && report.generation % best_every == 0;
    trails.update(use_best ? report.best : report.generation_best,
                  [&](double trail) { return (std::min)(1.0, trail + evaporation); });
  }
};

}  // namespace evolute
