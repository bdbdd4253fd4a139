#pragma once

#include <evolute/core/detail/problem_members.hpp>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <numbers>
#include <span>
#include <vector>

// A fingerprint cannot see private members or what a lambda captures. Seeded solutions can: two
// problems that score them differently are different problems.
namespace evolute::detail {

template <class Problem>
concept can_probe = sampled_problem<Problem> || requires(const Problem& instance, rng& random) {
  { instance.bounds().sample(random) } -> std::convertible_to<solution_t<Problem>>;
} || samples_its_space<Problem>;

template <can_probe Problem>
solution_t<Problem> probe_solution(const Problem& instance, std::uint64_t index) {
  rng random(index);
  if constexpr (sampled_problem<Problem>) {
    return instance.random_solution(random);
  } else if constexpr (samples_its_space<Problem>) {
    return instance.space().sample(random);
  } else {
    solution_t<Problem> solution = instance.bounds().sample(random);
    if constexpr (has_repair<Problem>) instance.repair(solution, random);
    return solution;
  }
}

/// Returns the score, or NaN if the problem throws, since the run itself might never have met that
/// solution.
template <problem Problem>
score probe_score(const Problem& instance, const solution_t<Problem>& solution) {
  try {
    if constexpr (multi_objective_problem<Problem>) {
      std::vector<double> point(objective_count_of(instance));
      score value = evaluate_point(instance, solution, point);
      for (const double each : std::span(point).subspan(1))
        value.cost = (value.cost * std::numbers::e) + each;
      return value;
    } else {
      return evolute::evaluate(instance, solution);
    }
  } catch (const std::exception&) {
    return {std::numeric_limits<double>::quiet_NaN(), 0};
  }
}

/// Returns whether two results of one computation agree, given that another build may round
/// differently.
inline bool nearly_equal(double a, double b) {
  if (is_nan(a) || is_nan(b)) return is_nan(a) && is_nan(b);
  const double size = (std::min)(std::abs(a), std::abs(b));
  const bool whole = a == std::round(a) && b == std::round(b) && size < 1e6;
  return a == b || (!whole && std::abs(a - b) <= 1e-6 * size);
}
inline bool nearly_equal(const score& a, const score& b) {
  return nearly_equal(a.cost, b.cost) && nearly_equal(a.violation, b.violation);
}

}  // namespace evolute::detail
