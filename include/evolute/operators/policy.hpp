#pragma once

#include <evolute/core/algorithm.hpp>
#include <evolute/core/context.hpp>
#include <evolute/core/problem.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <type_traits>
#include <utility>

namespace evolute {

/// A role says what a policy of the genetic algorithm does. A policy declares it with `static
/// constexpr policy_role role`. With `S` the solution type, the shapes are:
///
///   initializer    (S& solution, rng&)
///   selection      (span<const score>, span<size_t> chosen, better, rng&)
///   mating         (span<const individual<S>> members, span<couple>, better, context)
///   crossover      (const S& first, const S& second, S& child, rng&)
///   mutation, repair, local_search   (S& solution, rng&)
///   replacement    (span<individual<S>> members, span<individual<S>> children, better, rng&)
///
/// Any but mating may take the context as a last argument. A policy that needs the problem has
/// `bind(problem)` or `bind(problem, context)`, which checks its settings and returns the thing to
/// call; one that does not may have `check()`.
///
/// Initializers, crossovers, mutations, repairs and local searches are copied for each worker, so
/// they may keep scratch space but nothing that affects a later call. One with
/// `prepare(members, context)`, called before each generation, is shared by the workers instead;
/// such a crossover may have `cross(couple, S& child, rng&, context)`, which names the parents by
/// place. A replacement for several objectives also has `adopt(members, context)`, for the first
/// population. It reads the context's `objectives()`, and gives each member a score for selection.
enum class policy_role : std::uint8_t {
  initializer,
  selection,
  mating,
  crossover,
  mutation,
  repair,
  local_search,
  replacement,
};

/// A policy has a role if it can be copied and its static member `role` equals `Role`.
template <class Policy, policy_role Role>
concept policy_with_role = std::copy_constructible<Policy> && (Policy::role == Role);

/// A couple is two places among the members.
struct couple {
  std::size_t mother = 0;
  std::size_t father = 0;
  friend bool operator==(const couple&, const couple&) = default;
};

/// Gives a lambda its role. A bare lambda is a crossover or a mutation, by its number of arguments.
template <policy_role Role, class Function>
struct with_role : Function {
  static constexpr policy_role role = Role;
  explicit with_role(Function function) : Function(std::move(function)) {}
};

/// Makes a lambda or another function object a policy with the given role, as in
/// `as<policy_role::repair>(lambda)`.
template <policy_role Role, class Function>
  requires std::is_class_v<Function>
with_role<Role, Function> as(Function function) {
  return with_role<Role, Function>(std::move(function));
}

namespace detail {

template <class Policy>
void check_policy([[maybe_unused]] const Policy& policy) {
  EVOLUTE_DETAIL_CHECK_CONST(Policy, check, "void check() const");
  if constexpr (requires { policy.check(); }) {
    policy.check();
  }
}

template <class Policy, class Problem>
concept binds = requires(Policy& policy, Problem& instance, const context& run) {
  policy.bind(instance, run);
} || requires(Policy& policy, Problem& instance) { policy.bind(instance); };

template <class Policy, class Problem>
auto bind_policy(const Policy& policy, const Problem& instance, const context& run) {
  static_assert(binds<const Policy, const Problem> ||
                    !(binds<Policy, const Problem> || EVOLUTE_DETAIL_NAMES(Policy, bind)),
                "evolute: the optional member `bind` cannot be used as it is declared, or not on "
                "this problem. It must be `auto bind(const Problem&) const`, and may take a const "
                "context& too");
  check_policy(policy);
  if constexpr (requires { policy.bind(instance, run); }) {
    return policy.bind(instance, run);
  } else if constexpr (requires { policy.bind(instance); }) {
    return policy.bind(instance);
  } else {
    return policy;
  }
}

template <class Policy, class Problem>
using bound_t = decltype(bind_policy(std::declval<const Policy&>(), std::declval<const Problem&>(),
                                     std::declval<const context&>()));

/// Throws setting_error unless two solutions that are compared place by place are equally long.
template <class Solution>
void require_equal_lengths(const Solution& first, const Solution& second) {
  if (first.size() != second.size()) [[unlikely]] {
    throw setting_error("the length of the second solution",
                        "equal the first's, " + to_text(first.size()) + ", for this operator",
                        second.size());
  }
}

/// Returns a random solution of a problem that has `random_solution` or a space.
template <class Problem>
solution_t<Problem> draw_solution(const Problem& instance, rng& random) {
  static_assert(sampled_problem<Problem> || samples_its_space<Problem>,
                "evolute: this algorithm needs the problem's `solution_type random_solution(rng&) "
                "const` or `space() const`");
  if constexpr (sampled_problem<Problem>) {
    return instance.random_solution(random);
  } else {
    return instance.space().sample(random);
  }
}

template <class Operator, class... Arguments>
concept callable_policy = std::invocable<Operator&, Arguments...> ||
                          std::invocable<Operator&, Arguments..., const context&>;

/// Passes the context to operators that take it.
template <class Operator, class... Arguments>
decltype(auto) call_policy(Operator& call, const context& run, Arguments&&... arguments) {
  if constexpr (std::invocable<Operator&, Arguments..., const context&>) {
    return call(std::forward<Arguments>(arguments)..., run);
  } else {
    return call(std::forward<Arguments>(arguments)...);
  }
}

}  // namespace detail

}  // namespace evolute
