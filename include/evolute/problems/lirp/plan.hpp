#pragma once

#include <vector>

#include <evolute/problems/lirp/supply_chain.hpp>

namespace evolute::lirp {

/// A vehicle leaves `site`, visits `customers` in order and returns. Both count from 0.
struct route {
  int site = 0;
  std::vector<int> customers{};
  friend bool operator==(const route&, const route&) = default;
};

/// A plan lists the routes. A site is open if a route starts there.
using plan = std::vector<route>;

/// The cost of a route depends only on its site and on these totals. Each is a sum along the route,
/// which is what lets a move be priced in constant time.
struct route_totals {
  double demand = 0;
  double good_returns = 0;
  double defect_returns = 0;
  /// The sum over the legs of distance times the model's weight.
  double travel = 0;

  route_totals& operator+=(const customer& stop) {
    demand += stop.demand;
    good_returns += stop.good_returns;
    defect_returns += stop.defect_returns;
    return *this;
  }
};

/// The yearly costs of a route or of a plan.
struct cost_breakdown {
  double sites = 0;      ///< the fixed costs of the open sites
  double handling = 0;   ///< supply, inspection, repacking and returns
  double transport = 0;  ///< all that grows with distance
  double ordering = 0;   ///< orders and dispatches; in the classic model, the cost of the routes
  double holding = 0;

  [[nodiscard]] double total() const { return sites + handling + transport + ordering + holding; }
};

/// Itemises the cost of one route, and says how often and how much it orders.
struct route_account {
  cost_breakdown costs;
  /// Both are 0 in a model without inventory.
  double orders_per_year = 0;
  double order_size = 0;  ///< units an order, deliveries and returns together
};

}  // namespace evolute::lirp
