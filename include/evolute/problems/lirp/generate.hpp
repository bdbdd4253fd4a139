#pragma once

#include <cmath>
#include <cstdint>
#include <string>
#include <utility>

#include <evolute/core/error.hpp>
#include <evolute/core/rounding.hpp>
#include <evolute/problems/lirp/instance.hpp>

namespace evolute::lirp {

/// A classic supply chain with returns and inventory costs drawn uniformly: good returns 12 to 25%
/// of demand and defective ones 2 to 5%; an order 16 to 20, a dispatch 21 to 25, supply 6 to 10,
/// inspection 16 to 20, repacking 2 to 4. Fixed costs become 60 to 120 times the total daily
/// demand, which puts them on the scale of a year. Capacities stay.
inline supply_chain with_inventory(supply_chain data, std::uint64_t seed = 1,
                                   rounding_rule rounding = rounding_rule::as_compiled) {
  evolute::detail::data_rng random(seed, rounding);
  double demand = 0;
  for (customer& each : data.customers) {
    each.good_returns = each.demand * random.uniform(0.12, 0.25);
    each.defect_returns = each.demand * random.uniform(0.02, 0.05);
    demand += each.demand;
  }
  for (site& each : data.sites) {
    each.fixed_cost = demand * random.uniform(60, 120);
    each.order_cost = random.uniform(16, 20);
    each.dispatch_cost = random.uniform(21, 25);
    each.supply_cost = random.uniform(6, 10);
    each.inspect_cost = random.uniform(16, 20);
    each.repack_cost = random.uniform(2, 4);
  }
  return data;
}

/// The shape of the random supply chain that `generate` makes.
struct generator_settings {
  int customers = 100;
  int sites = 10;
  double vehicle_capacity = 200;
  /// The sites' capacity in all, over the total demand; infinity for none.
  double capacity_ratio = infinity;
  std::uint64_t seed = 1;
  rounding_rule rounding = rounding_rule::as_compiled;
};

/// Returns customers with demands of 10 to 30, and sites, spread over a square of side 100.
inline supply_chain generate(const generator_settings& settings = {}) {
  evolute::detail::require_at_least("customers", settings.customers, 1);
  evolute::detail::require_at_least("sites", settings.sites, 1);
  evolute::detail::require_at_least("capacity_ratio", settings.capacity_ratio, 1);
  evolute::detail::data_rng random(settings.seed, settings.rounding);
  supply_chain data{
      .name = "random" + std::to_string(settings.customers) + "x" + std::to_string(settings.sites),
      .vehicle_capacity = settings.vehicle_capacity};
  double demand = 0;
  for (int k = 0; k < settings.customers; ++k) {
    data.customers.push_back({.position = {random.uniform(0, 100), random.uniform(0, 100)},
                              .demand = static_cast<double>(random.between(10, 30))});
    demand += data.customers.back().demand;
  }
  for (int k = 0; k < settings.sites; ++k) {
    data.sites.push_back(
        {.position = {random.uniform(0, 100), random.uniform(0, 100)},
         .capacity = std::ceil(settings.capacity_ratio * demand / settings.sites)});
  }
  return with_inventory(std::move(data), random(), settings.rounding);
}

}  // namespace evolute::lirp
