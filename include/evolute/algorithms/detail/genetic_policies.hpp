#pragma once

#include <evolute/core/algorithm.hpp>
#include <evolute/core/detail/fields.hpp>
#include <evolute/operators/policy.hpp>

#include <cstddef>
#include <span>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

namespace evolute::detail {

template <class Operator, class Solution>
concept varies = callable_policy<Operator, Solution&, rng&>;

template <class Operator, class Solution>
concept recombines = callable_policy<Operator, const Solution&, const Solution&, Solution&, rng&>;

/// A crossover that has studied the members in `prepare` can take their places instead.
template <class Operator, class Solution>
concept recombines_places =
    requires(Operator& call, couple parents, Solution& child, rng& random, const context& task) {
      call.cross(parents, child, random, task);
    };

template <class Policy, class Problem>
constexpr policy_role role_of() {
  static_assert(
      !requires { &Policy::role; } ||
          requires { std::integral_constant<policy_role, Policy::role>{}; },
      "evolute: the optional member `role` must be `static constexpr policy_role role`");
  if constexpr (requires { policy_role{Policy::role}; }) {
    return Policy::role;
  } else if constexpr (recombines<bound_t<Policy, Problem>, solution_t<Problem>>) {
    return policy_role::crossover;
  } else {
    return policy_role::mutation;
  }
}

/// Holds a policy bound to a problem, with a copy for each worker where it needs one.
template <class Policy, class Problem>
class working_policy {
  using solution_type = solution_t<Problem>;
  using members_type = std::span<const individual<solution_type>>;

 public:
  using operator_type = bound_t<Policy, Problem>;
  static constexpr policy_role role = role_of<Policy, Problem>();
  static constexpr bool prepares = requires(operator_type& call, members_type members,
                                            const context& run) { call.prepare(members, run); };
  static constexpr bool shared = prepares || role == policy_role::selection ||
                                 role == policy_role::mating || role == policy_role::replacement;
  static constexpr bool edits = role == policy_role::initializer || role == policy_role::mutation ||
                                role == policy_role::repair || role == policy_role::local_search;

  EVOLUTE_DETAIL_CHECK_CALL(
      operator_type, prepare,
      "void prepare(std::span<const individual<solution_type>>, const context&)", members_type{},
      lvalue<const context>());
  EVOLUTE_DETAIL_CHECK_CALL(operator_type, observe,
                            "void observe(members, couples, children, const context&)",
                            members_type{}, lvalue<std::vector<couple>>(), members_type{},
                            lvalue<const context>());
  static_assert(!edits || varies<operator_type, solution_type>,
                "evolute: a mutation, repair, local search or initializer must be callable as "
                "(solution_type&, rng&), and a crossover as (const solution_type&, const "
                "solution_type&, solution_type& child, rng&); this policy fits neither on this "
                "problem. If it is the library's, see which solution types it takes");
  static_assert(role != policy_role::crossover || recombines<operator_type, solution_type> ||
                    recombines_places<operator_type, solution_type>,
                "evolute: this crossover cannot be called as (const solution_type&, const "
                "solution_type&, solution_type& child, rng&) on this problem");

  working_policy(const Policy& policy, const Problem& instance, const context& run)
      : copies_(shared ? 1 : run.workers(), copy{bind_policy(policy, instance, run)}) {}

  operator_type& get() { return copies_.front().call; }
  [[nodiscard]] const operator_type& get() const { return copies_.front().call; }

  template <class... Arguments>
  void operator()(const context& task, Arguments&&... arguments) {
    call_policy(copies_[shared ? 0 : task.worker()].call, task,
                std::forward<Arguments>(arguments)...);
  }

  auto fields() {
    if constexpr (shared && lists_fields<operator_type>) {
      return get().fields();
    } else {
      return std::tuple<>();
    }
  }

 private:
  /// Each copy has a cache line of its own, since the workers write to their copies.
  struct alignas(64) alignas(operator_type) copy {
    operator_type call;
  };
  std::vector<copy> copies_;
};

/// Holds the bound policies of one genetic algorithm, and looks them up by role.
template <class Problem, class... Policies>
class policy_set {
 public:
  template <policy_role Role>
  static constexpr std::size_t count =
      (std::size_t{role_of<Policies, Problem>() == Role} + ... + 0);

  policy_set(const std::tuple<Policies...>& policies, const Problem& instance, const context& run)
      : all_(std::apply(
            [&](const Policies&... given) {
              return tuple_type{working_policy<Policies, Problem>(given, instance, run)...};
            },
            policies)) {}

  /// Calls the policies that have the role, in the order given.
  template <policy_role Role, class... Arguments>
  void call(const context& task, Arguments&&... arguments) {
    each([&]<class Working>([[maybe_unused]] Working& policy) {
      if constexpr (Working::role == Role) {
        policy(task, arguments...);
      }
    });
  }

  void cross([[maybe_unused]] const context& task,
             [[maybe_unused]] std::span<const individual<solution_t<Problem>>> members,
             [[maybe_unused]] couple parents, [[maybe_unused]] solution_t<Problem>& child,
             [[maybe_unused]] rng& random) {
    if constexpr (count<policy_role::crossover> > 0) {
      auto& policy = first<policy_role::crossover>();
      if constexpr (recombines_places<decltype(policy.get()), solution_t<Problem>>) {
        policy.get().cross(parents, child, random, task);
      } else {
        policy(task, members[parents.mother].solution, members[parents.father].solution, child,
               random);
      }
    }
  }

  /// Returns the first policy that has the role.
  template <policy_role Role>
  auto& first() {
    return std::get<index_of(Role)>(all_);
  }
  template <policy_role Role>
  [[nodiscard]] const auto& first() const {
    return std::get<index_of(Role)>(all_);
  }

  void prepare(std::span<const individual<solution_t<Problem>>> members, const context& run) {
    each([&]<class Working>([[maybe_unused]] Working& policy) {
      if constexpr (Working::prepares) {
        policy.get().prepare(members, run);
      }
    });
  }

  /// Returns whether a policy with a `finished()` member says that the search is over.
  [[nodiscard]] bool finished() const {
    return std::apply([](const auto&... policy) { return (has_finished(policy.get()) || ...); },
                      all_);
  }

  auto fields() { return std::tie(all_); }

 private:
  static constexpr std::size_t index_of(policy_role role) {
    std::size_t index = 0;
    (void)((role_of<Policies, Problem>() == role || (++index, false)) || ...);
    return index;
  }

  template <class Function>
  void each(const Function& function) {
    std::apply([&](auto&... policy) { (function(policy), ...); }, all_);
  }

  using tuple_type = std::tuple<working_policy<Policies, Problem>...>;
  tuple_type all_;
};

}  // namespace evolute::detail
