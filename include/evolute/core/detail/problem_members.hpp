#pragma once

#include <evolute/core/detail/optional_members.hpp>
#include <evolute/core/problem.hpp>

#include <concepts>
#include <type_traits>
#include <utility>

namespace evolute::detail {

template <class Problem, class Solution = solution_t<Problem>>
concept has_repair = requires(const Problem& instance, Solution& solution, rng& random) {
  instance.repair(solution, random);
};

/// Says whether the problem has a repair that does more than keep to its box or its discrete space.
/// A problem whose repair does no more names that member's type `domain_repair_type`. A derived
/// type inherits the name, but a repair of its own has another type.
template <class Problem>
concept has_own_repair = has_repair<Problem> && !requires {
  requires std::same_as<decltype(&Problem::repair), typename Problem::domain_repair_type>;
};

/// A repair that takes its solution by value or as const changes nothing.
template <class Problem, class Solution = solution_t<Problem>>
concept repairs_a_copy =
    requires { &Problem::repair; } && requires(const Problem& instance, const Solution& solution,
                                               rng& random) { instance.repair(solution, random); };

template <class Problem, class Solution = solution_t<Problem>>
concept has_check =
    requires(const Problem& instance, const Solution& solution) { instance.check(solution); };

/// A `check` or an `evaluate` that is about something other than a solution is the user's own.
template <class Problem, class Solution = solution_t<Problem>>
concept misdeclares_check =
    requires(Problem& instance, Solution& solution) {
      { instance.check(solution) } -> std::convertible_to<bool>;
    } || (!has_check<Problem> && (requires(Problem& instance, Solution& solution) {
      instance.check(solution);
    } || (EVOLUTE_DETAIL_NAMES(Problem, check) &&
          !requires(Problem& instance) { instance.check(); })));

template <class Problem, class Solution = solution_t<Problem>>
concept misdeclares_evaluate = requires(Problem& instance, Solution& solution) {
  { instance.evaluate(solution) } -> std::convertible_to<score>;
} && !requires(const Problem& instance, const Solution& solution) { instance.evaluate(solution); };

/// Declared only, to find what a member gives, whatever its parameters.
template <class Value, class Class>
  requires(!std::is_function_v<Value>)
Value result_of_member(Value Class::*);
template <class Result, class Class, class... Parameters>
Result result_of_member(Result (Class::*)(Parameters...));
template <class Result, class Class, class... Parameters>
Result result_of_member(Result (Class::*)(Parameters...) const);
template <class Value>
Value result_of_member(const Value*);

/// An `options` that gives something other than evaluation_options is the user's own.
template <class Problem>
concept misdeclares_options = !has_options<Problem> && (requires(Problem& instance) {
  { instance.options() } -> std::convertible_to<evaluation_options>;
} || requires {
  { detail::result_of_member(&Problem::options) } -> std::convertible_to<evaluation_options>;
});

/// Refuses to compile for a problem whose optional members would be passed over.
template <problem Problem>
constexpr bool check_problem_members() {
  using Solution = solution_t<Problem>;
  EVOLUTE_DETAIL_CHECK_MEMBER(Problem, violation, has_violation<Problem>,
                              "double violation(const solution_type&) const", lvalue<Solution>());
  EVOLUTE_DETAIL_CHECK_MEMBER(Problem, repair, has_repair<Problem> && !repairs_a_copy<Problem>,
                              "void repair(solution_type&, rng&) const", lvalue<Solution>(),
                              lvalue<rng>());
  EVOLUTE_DETAIL_CHECK_MEMBER(Problem, repair, has_repair<Problem>,
                              "void repair(solution_type&, rng&) const", lvalue<Solution>());
  EVOLUTE_DETAIL_CHECK_CONST(Problem, maximizes, "bool maximizes() const");
  static_assert(
      !requires { &Problem::maximizes; } || requires(Problem& instance) { instance.maximizes(); },
      "evolute: the optional member `maximizes` must be `bool maximizes() const`");
  EVOLUTE_DETAIL_CHECK_CONST(Problem, maximizes_objective,
                             "bool maximizes_objective(std::size_t) const", std::size_t{0});
  EVOLUTE_DETAIL_CHECK_CONST(Problem, cost_order, "Order cost_order() const");
  EVOLUTE_DETAIL_CHECK_CONST(Problem, cost_bound, "double cost_bound() const");
  EVOLUTE_DETAIL_CHECK_CONST(Problem, cost_step, "double cost_step() const");
  EVOLUTE_DETAIL_CHECK_CONST(Problem, usual_evaluations, "std::uint64_t usual_evaluations() const");
  static_assert(!misdeclares_options<Problem>,
                "evolute: the optional member `options` cannot be used as it is declared, and "
                "would be ignored. It must be `evaluation_options options() const`");
  static_assert(!misdeclares_check<Problem>,
                "evolute: the optional member `check` cannot be used as it is declared, and would "
                "be ignored. It must be `void check(const solution_type&) const`, and throw");
  static_assert(!misdeclares_evaluate<Problem>,
                "evolute: the optional member `evaluate` cannot be used as it is declared, and "
                "would be ignored. It must be `score evaluate(const solution_type&) const`");
  return true;
}

}  // namespace evolute::detail
