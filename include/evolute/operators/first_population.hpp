#pragma once

#include <tuple>
#include <utility>

#include <evolute/operators/policy.hpp>

namespace evolute {

/// Runs a repair or local search on new populations only, after the initializer given before it,
/// and not on children.
template <class Policy>
struct first_population_only {
  static constexpr policy_role role = policy_role::initializer;
  Policy policy{};

  template <problem Problem>
  [[nodiscard]] auto bind(const Problem& instance, const context& run) const {
    return detail::bind_policy(policy, instance, run);
  }
};

template <class Policy>
first_population_only(Policy) -> first_population_only<Policy>;

}  // namespace evolute
