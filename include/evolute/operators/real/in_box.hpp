#pragma once

#include <evolute/core/box.hpp>
#include <evolute/operators/policy.hpp>

// With these two the genetic algorithm needs nothing of a problem but its box and its cost.
namespace evolute {

/// Uniformly random points.
struct box_initializer {
  static constexpr policy_role role = policy_role::initializer;

  template <box_problem Problem>
  static auto bind(const Problem& instance) {
    return
        [&instance](solution_t<Problem>& x, rng& random) { x = instance.bounds().sample(random); };
  }
};

/// Clamps to the bounds and rounds the integer variables.
struct box_repair {
  static constexpr policy_role role = policy_role::repair;

  template <box_problem Problem>
  static auto bind(const Problem& instance) {
    return
        [&instance](solution_t<Problem>& x, rng& random) { instance.bounds().repair(x, random); };
  }
};

}  // namespace evolute
