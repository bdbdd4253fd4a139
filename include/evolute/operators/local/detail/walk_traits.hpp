#pragma once

#include <evolute/core/detail/problem_members.hpp>
#include <evolute/core/problem.hpp>
#include <evolute/operators/discrete/spaces.hpp>
#include <evolute/operators/policy.hpp>

#include <iterator>

// What a local search needs to know of a problem and its solutions.
namespace evolute::detail {

/// Whether no move of a bound neighbourhood leads out of a space. It is specialised beside
/// `neighborhoods_of`.
template <class Neighborhood, class Space>
inline constexpr bool stays_in = false;

template <class Problem, class Neighborhood>
concept may_leave_space =
    problem_with_space<Problem> &&
    !stays_in<Neighborhood, std::remove_cvref_t<decltype(std::declval<const Problem&>().space())>>;

template <class Problem>
void repair_start([[maybe_unused]] const Problem& instance, [[maybe_unused]] solution_t<Problem>& x,
                  [[maybe_unused]] rng& random) {
  if constexpr (has_own_repair<Problem>) instance.repair(x, random);
}

template <class Problem>
solution_t<Problem> draw_repaired(const Problem& instance, rng& random) {
  solution_t<Problem> x = draw_solution(instance, random);
  repair_start(instance, x, random);
  return x;
}

/// Returns the number of items in a solution, or a usual number where it has none.
template <class Solution>
double length_of([[maybe_unused]] const Solution& x) {
  if constexpr (requires { std::size(x); }) {
    return static_cast<double>(std::size(x));
  } else {
    return 100;
  }
}

inline bool is_finite(const score& value) {
  return is_finite(value.cost) && is_finite(value.violation);
}

}  // namespace evolute::detail
