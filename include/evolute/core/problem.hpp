#pragma once

#include <evolute/core/detail/objective_values.hpp>
#include <evolute/core/random.hpp>
#include <evolute/core/score.hpp>

#include <concepts>
#include <cstddef>
#include <exception>
#include <limits>
#include <span>
#include <vector>

namespace evolute {

/// The type that a problem declares as its `solution_type`.
template <class Problem>
using solution_t = typename Problem::solution_type;

namespace detail {

template <class Problem>
concept has_solution_type = std::semiregular<solution_t<Problem>>;

template <class Problem>
concept has_cost = requires(const Problem& instance, const solution_t<Problem>& solution) {
  { instance.cost(solution) } -> std::convertible_to<double>;
};

template <class Problem, class Candidate = solution_t<Problem>>
concept has_violation = requires(const Problem& instance, const Candidate& candidate) {
  static_cast<double>(instance.violation(candidate));
};

}  // namespace detail

/// Says how a problem's solutions are evaluated.
struct evaluation_options {
  /// The cost is computed only where the violation is 0, and is infinite elsewhere.
  bool constraints_first = false;
  /// An exception from the problem counts as a failed evaluation, like a NaN.
  bool tolerates_failures = false;
};

/// A problem has a solution type and a cost to minimise. With several threads, members are called
/// concurrently. These const members are optional. One whose signature does not fit is a compile
/// error.
///
/// - `double violation(solution)` is 0 or less if it is feasible, else its distance from that.
/// - `score evaluate(solution)` gives cost and violation at once, where that is faster.
/// - `cost_batch(candidates, costs)` gives the costs of a contiguous block of candidates.
/// - `void check(solution)` throws if a warm start is malformed.
/// - `void repair(solution&, rng&)` makes a varied solution valid again.
/// - `bool maximizes()` says that the user's objective is -cost.
/// - `double cost_bound()` is a cost that no feasible solution is below.
/// - `double cost_step()` divides every cost, so that a bound must be met exactly.
/// - `Order cost_order()` replaces feasibility_order.
/// - `evaluation_options options()` says how to evaluate.
/// - `fields()` is a std::tie of the defining data, for checkpoint fingerprints.
///
/// A multi_objective_problem has objectives in place of the cost.
template <class Problem>
concept problem = detail::has_solution_type<Problem> &&
                  (detail::has_cost<Problem> || detail::fills_objectives<Problem> ||
                   detail::returns_objectives<Problem>);

/// Such a problem has no cost, but `objectives(solution)`, which returns a range of numbers, or
/// `objectives(solution, std::span<double>)`, which fills one. Unless the range is a std::array it
/// also has `objective_count()`. The objectives are minimised, but for those for which the optional
/// `bool maximizes_objective(k)` is true. Where one number must stand for a solution, as in a
/// result's `cost`, it is the first objective.
template <class Problem>
concept multi_objective_problem = problem<Problem> && !detail::has_cost<Problem>;

/// Such a problem can draw a solution at random.
template <class Problem>
concept sampled_problem = problem<Problem> && requires(const Problem& instance, rng& random) {
  { instance.random_solution(random) } -> std::convertible_to<solution_t<Problem>>;
};

namespace detail {

template <class Problem>
concept samples_its_space = requires(const Problem& instance, rng& random) {
  { instance.space().sample(random) } -> std::same_as<solution_t<Problem>>;
};

template <class Problem>
concept has_options = requires(const Problem& instance) {
  { instance.options() } -> std::convertible_to<evaluation_options>;
};

template <class Problem>
evaluation_options options_of([[maybe_unused]] const Problem& instance) {
  if constexpr (has_options<Problem>) return instance.options();
  return {};
}

template <class Problem, class Candidate = solution_t<Problem>>
concept has_evaluate = requires(const Problem& instance, const Candidate& candidate, score value) {
  value = instance.evaluate(candidate);
};

/// Returns the violation alone, for a cost that was computed in another way.
template <class Problem, class Candidate>
double violation_of([[maybe_unused]] const Problem& instance,
                    [[maybe_unused]] const Candidate& candidate) {
  if constexpr (has_violation<Problem, Candidate>) {
    return clamped_violation(static_cast<double>(instance.violation(candidate)));
  } else if constexpr (has_violation<Problem>) {
    solution_t<Problem> copy;
    copy = candidate;
    return violation_of(instance, copy);
  } else {
    return 0;
  }
}

inline constexpr score failed_score{std::numeric_limits<double>::quiet_NaN(),
                                    std::numeric_limits<double>::quiet_NaN()};

/// Calls `scored()`, and gives failed_score for an exception that the problem tolerates.
template <class Problem, class Scored>
score unless_failed([[maybe_unused]] const Problem& instance, const Scored& scored) {
  if constexpr (has_options<Problem>) {
    try {
      return scored();
    } catch (...) {
      if (!options_of(instance).tolerates_failures) throw;
      return failed_score;
    }
  } else {
    return scored();
  }
}

/// Joins the candidate's cost to `violation()`, in the order that the problem asks for.
template <class Problem, class Candidate, class Violation>
score score_with(const Problem& instance, const Candidate& candidate, const Violation& violation) {
  const bool screened = options_of(instance).constraints_first;
  score result{.cost = infinity, .violation = screened ? violation() : 0};
  if (!result.feasible()) return result;
  const auto costed = [&] { return score{static_cast<double>(instance.cost(candidate)), 0}; };
  // A failed objective leaves the violation, which still leads the search.
  result.cost = unless_failed(instance, costed).cost;
  if (!screened) result.violation = violation();
  return result;
}

/// Scores a candidate of a problem with several objectives, and fills `point` with them, each as
/// one to minimise. The point is infinite if it could not be found.
template <class Problem, class Candidate>
score evaluate_point(const Problem& instance, const Candidate& candidate, std::span<double> point) {
  struct first_objective {
    const Problem& whole;
    std::span<double> values;
    [[nodiscard]] evaluation_options options() const { return options_of(whole); }
    [[nodiscard]] double cost(const Candidate& x) const {
      read_objectives(whole, x, values);
      return to_point(whole, values);
    }
  };
  const score result = unless_failed(instance, [&] {
    return score_with(first_objective{instance, point}, candidate,
                      [&] { return violation_of(instance, candidate); });
  });
  if (!is_finite(result.cost)) std::fill(point.begin(), point.end(), infinity);
  return result;
}

}  // namespace detail

/// Scores a solution, or a view of one that the problem's members accept.
template <problem Problem, class Candidate>
score evaluate(const Problem& instance, const Candidate& candidate) {
  return detail::unless_failed(instance, [&] {
    [[maybe_unused]] const auto violation = [&] {
      return detail::violation_of(instance, candidate);
    };
    if constexpr (multi_objective_problem<Problem>) {
      std::vector<double> point(detail::objective_count_of(instance));
      return detail::evaluate_point(instance, candidate, point);
    } else if constexpr (detail::has_evaluate<Problem, Candidate>) {
      if (detail::options_of(instance).constraints_first) {
        if (const score screened{infinity, violation()}; !screened.feasible()) return screened;
      }
      score result;
      result = instance.evaluate(candidate);
      return score{result.cost, detail::clamped_violation(result.violation)};
    } else {
      return detail::score_with(instance, candidate, violation);
    }
  });
}

/// Returns the order in which every algorithm and policy compares this problem's scores.
template <problem Problem>
auto cost_order_of(const Problem& instance) {
  if constexpr (requires { instance.cost_order(); }) {
    return instance.cost_order();
  } else {
    return feasibility_order{};
  }
}

/// Returns whether the problem maximises its objective, or the first of several. A problem that
/// does not say so minimises.
template <problem Problem>
bool maximizes(const Problem& instance) {
  if constexpr (multi_objective_problem<Problem>) {
    return detail::maximizes_objective(instance, 0);
  } else if constexpr (requires { instance.maximizes(); }) {
    return instance.maximizes();
  } else {
    return false;
  }
}

namespace detail {

template <problem Problem>
double cost_bound_of([[maybe_unused]] const Problem& instance) {
  if constexpr (requires { instance.cost_bound(); }) {
    return static_cast<double>(instance.cost_bound());
  } else {
    return -infinity;
  }
}

template <problem Problem>
double cost_step_of([[maybe_unused]] const Problem& instance) {
  if constexpr (requires { instance.cost_step(); }) {
    return static_cast<double>(instance.cost_step());
  } else {
    return 0;
  }
}

}  // namespace detail

}  // namespace evolute
