#pragma once

#include <evolute/problems/lirp/detail/supply_map.hpp>
#include <evolute/problems/lirp/plan.hpp>

namespace evolute::lirp {

/// In capacitated location-routing a route costs its length and the supply chain's `route_cost`.
struct classic_model {
  static constexpr double first_leg_weight = 1;
  static double leg_weight(const customer& /*stop*/) { return 1; }

  static double route_cost(const detail::supply_map& data, const site& /*base*/,
                           const route_totals& totals) {
    return data.data().route_cost + totals.travel;
  }

  static route_account account(const detail::supply_map& data, const site& /*base*/,
                               const route_totals& totals) {
    return {.costs = {.transport = totals.travel, .ordering = data.data().route_cost}};
  }
};

}  // namespace evolute::lirp
