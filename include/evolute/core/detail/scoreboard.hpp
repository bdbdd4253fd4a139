#pragma once

#include <evolute/core/algorithm.hpp>
#include <evolute/core/run_settings.hpp>

#include <cstddef>
#include <span>
#include <type_traits>
#include <utility>

namespace evolute::detail {

/// Keeps a run's result: the best solution or the state's recommendation, and the front.
template <class Problem>
struct scoreboard {
  using solution_type = solution_t<Problem>;
  static constexpr bool has_front = multi_objective_problem<Problem>;

  scoreboard(const Problem& given, std::size_t front_size, progress& now)
      : instance(&given), front(given, front_size) {
    now.maximizing = maximizes(given);
    now.objective = now.maximizing ? -infinity : infinity;
  }

  /// Takes new scores, and their objectives if there are several. `copy(i, solution)` gives the
  /// solution of the i-th. A run that is `advised` reports its recommendation, whatever is seen.
  template <class Copy>
  void offer(std::span<const score> scores, [[maybe_unused]] std::span<const double> points,
             bool advised, progress& now, const Copy& copy) {
    const std::size_t index = find_leader(scores, now);
    if (index < scores.size() && !advised) {
      copy(index, best);
      lead(scores[index], now);
    }
    if constexpr (has_front) front.offer(scores, points, copy);
  }

  /// Records `value` as the score of `best`.
  void lead(const score& value, progress& now) {
    improved = now.found = true;
    now.cost = value.cost;
    now.violation = value.violation;
    now.feasible = value.feasible();
    now.objective = now.maximizing ? -value.cost : value.cost;
  }

  /// Takes the state's recommendation, if any, and counts the generation.
  void end_generation(const estimate<solution_type>* advice, progress& now) {
    if (advice != nullptr) {
      const bool gained = cost_order_of(*instance)(advice->mean, score{now.cost, now.violation});
      best = advice->solution;
      lead(advice->mean, now);
      improved = gained;
    }
    if constexpr (has_front) improved = now.feasible ? front.has_improved() : improved;
    ++now.generations;
    now.stalled_generations = std::exchange(improved, false) ? 0 : now.stalled_generations + 1;
  }

  const Problem* instance;
  std::conditional_t<has_front, front_keeper<Problem>, no_front> front;
  solution_type best{};
  /// Whether the open generation has improved on the result.
  bool improved = false;

 private:
  /// Counts the NaNs, and returns the index of the first best score if it beats the best so far.
  /// Otherwise it returns the number of scores.
  std::size_t find_leader(std::span<const score> scores, progress& now) const {
    const auto better = cost_order_of(*instance);
    score leader{.cost = now.cost, .violation = now.violation};
    std::size_t index = scores.size();
    for (std::size_t i = 0; i < scores.size(); ++i) {
      if (scores[i].is_nan()) {
        ++now.nan_evaluations;
      } else if (!now.found || better(scores[i], leader)) {
        now.found = true;
        leader = scores[i];
        index = i;
      }
    }
    return index;
  }
};

}  // namespace evolute::detail
