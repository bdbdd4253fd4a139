#pragma once

#include <concepts>

#include <evolute/core/error.hpp>
#include <evolute/operators/policy.hpp>
#include <evolute/problems/lirp/detail/site_planner.hpp>

namespace evolute::lirp {

/// Opens, closes or swaps sites, keeping room for the demand, and rebuilds the routes affected.
struct site_mutation {
  static constexpr policy_role role = policy_role::mutation;
  double rate = 0.4;

  void check() const { evolute::detail::require_probability("site_mutation.rate", rate); }

  template <std::derived_from<instance> Problem>
  [[nodiscard]] auto bind(const Problem& given) const {
    return [chance = rate, planner = detail::site_planner<Problem>(given)](plan& routes,
                                                                           rng& random) mutable {
      if (random.chance(chance)) planner.mutate(routes, random);
    };
  }
};

}  // namespace evolute::lirp
