#pragma once

#include <evolute/core/box.hpp>
#include <evolute/core/detail/problem_members.hpp>
#include <evolute/operators/policy.hpp>

// With these two the genetic algorithm needs nothing of a problem but its box and its cost.
namespace evolute {

namespace detail {

/// Applies the problem's own repair, if it has one, and then keeps the point in the box.
template <box_problem Problem>
void repair_in_box(const Problem& instance, solution_t<Problem>& x, rng& random) {
  if constexpr (has_own_repair<Problem>) {
    instance.repair(x, random);
    require(x.size() == instance.bounds().size(), "the size of a repaired point",
            "be that of the box", x.size());
    instance.bounds().repair(x, random);
  }
}

}  // namespace detail

/// Draws uniformly random points.
struct box_initializer {
  static constexpr policy_role role = policy_role::initializer;

  template <box_problem Problem>
  static auto bind(const Problem& instance) {
    return [&instance](solution_t<Problem>& x, rng& random) {
      x = instance.bounds().sample(random);
      detail::repair_in_box(instance, x, random);
    };
  }
};

/// Clamps to the bounds, rounds the integer variables, and applies the problem's own repair.
struct box_repair {
  static constexpr policy_role role = policy_role::repair;

  template <box_problem Problem>
  static auto bind(const Problem& instance) {
    return [&instance](solution_t<Problem>& x, rng& random) {
      instance.bounds().repair(x, random);
      detail::repair_in_box(instance, x, random);
    };
  }
};

}  // namespace evolute
