#pragma once

#include <cmath>

#include <evolute/core/error.hpp>
#include <evolute/problems/lirp/detail/supply_map.hpp>
#include <evolute/problems/lirp/plan.hpp>

namespace evolute::lirp {

/// The working days and the unit costs of the cost models with inventory.
struct inventory_settings {
  double days = 300;           ///< working days a year
  double holding_cost = 2;     ///< a unit and year
  double return_cost = 2;      ///< a returned unit
  double distance_cost = 0.7;  ///< a unit of travel
};

namespace detail {

/// Travel is paid on each trip, or else on each working day.
template <bool PerTrip>
struct inventory_model {
  static constexpr double first_leg_weight = PerTrip ? 1 : 0;
  inventory_settings settings{};

  static double leg_weight(const customer& stop) { return PerTrip ? 1 : stop.demand; }

  void check(const supply_map& data) const {
    evolute::detail::require_positive("days", settings.days);
    evolute::detail::require_positive("holding_cost", settings.holding_cost);
    evolute::detail::require_non_negative("return_cost", settings.return_cost);
    evolute::detail::require_non_negative("distance_cost", settings.distance_cost);
    for (const site& base : data.data().sites) {
      evolute::detail::require_positive("order_cost + dispatch_cost of site " + base.id,
                                        base.order_cost + base.dispatch_cost);
    }
  }

  /// At the economic order quantity, ordering and holding together cost sqrt(2 days h A F).
  [[nodiscard]] double route_cost(const supply_map& /*data*/, const site& base,
                                  const route_totals& totals) const {
    const double hauling = PerTrip ? 0 : settings.days * settings.distance_cost * totals.travel;
    return handling(base, totals) + hauling +
           std::sqrt(2 * settings.holding_cost * per_order(base, totals) * yearly_flow(totals));
  }

  [[nodiscard]] route_account account(const supply_map& /*data*/, const site& base,
                                      const route_totals& totals) const {
    const double flow = yearly_flow(totals);
    const double each = per_order(base, totals);
    const double orders = each > 0 ? std::sqrt(settings.holding_cost * flow / (2 * each)) : 0;
    const double size = orders > 0 ? flow / orders : 0;
    return {.costs = {.handling = handling(base, totals),
                      .transport = (PerTrip ? orders : settings.days) * settings.distance_cost *
                                   totals.travel,
                      .ordering = orders * (base.order_cost + base.dispatch_cost),
                      .holding = settings.holding_cost * size / 2},
            .orders_per_year = orders,
            .order_size = size};
  }

 private:
  [[nodiscard]] double yearly_flow(const route_totals& totals) const {
    // Sums that come from differences can be a rounding error below zero.
    return settings.days * std::abs(totals.demand + totals.good_returns + totals.defect_returns);
  }

  [[nodiscard]] double per_order(const site& base, const route_totals& totals) const {
    return base.order_cost + base.dispatch_cost +
           (PerTrip ? settings.distance_cost * totals.travel : 0);
  }

  [[nodiscard]] double handling(const site& base, const route_totals& totals) const {
    const auto& [demand, good, defect, travel] = totals;
    return settings.days * (base.supply_cost * (demand - good + defect) + base.repack_cost * good +
                            (settings.return_cost + base.inspect_cost) * (good + defect));
  }
};

}  // namespace detail

/// The model of Deng, Li, Guo and Liu (2016): each customer's demand pays, every day, for the leg
/// that leaves it. So direction matters, and the first leg is free.
using haul_model = detail::inventory_model<false>;

/// A variant of haul_model in which each order pays for the distance driven.
using trip_model = detail::inventory_model<true>;

}  // namespace evolute::lirp
