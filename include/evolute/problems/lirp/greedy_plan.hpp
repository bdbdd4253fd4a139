#pragma once

#include <concepts>

#include <evolute/operators/policy.hpp>
#include <evolute/problems/lirp/detail/site_planner.hpp>

namespace evolute::lirp {

/// Opens a set of sites with room for the demand, mostly one that a rough estimate of the costs
/// favours, and inserts the customers greedily.
struct greedy_plan {
  static constexpr policy_role role = policy_role::initializer;

  template <std::derived_from<instance> Problem>
  static auto bind(const Problem& given) {
    return [planner = detail::site_planner<Problem>(given)](plan& routes, rng& random) mutable {
      planner.create(routes, random);
    };
  }
};

}  // namespace evolute::lirp
