#pragma once

#include <algorithm>
#include <concepts>
#include <utility>
#include <vector>

#include <evolute/core/error.hpp>
#include <evolute/core/score.hpp>
#include <evolute/problems/lirp/detail/supply_map.hpp>
#include <evolute/problems/lirp/plan.hpp>

namespace evolute::lirp::detail {

/// Gives a supply_map the costs of plans under a model. These members hide those of an earlier
/// model.
template <std::derived_from<supply_map> Base, class Model>
class priced : public Base {
 public:
  using solution_type = plan;
  using Base::customer_at, Base::customer_count, Base::data, Base::distance, Base::node_of_site,
      Base::site_at, Base::site_count;

  [[nodiscard]] const Model& model() const { return model_; }

  /// Returns the weight of the leg that leaves a node.
  [[nodiscard]] double leg_weight(int node) const { return leg_weights_[at(node)]; }

  /// Returns what the leg between two nodes adds to a route's travel.
  [[nodiscard]] double travel(int from, int to) const {
    return leg_weight(from) * distance(from, to);
  }

  [[nodiscard]] route_totals totals(const route& tour) const {
    route_totals sums;
    int previous = node_of_site(tour.site);
    for (const int stop : tour.customers) {
      sums += customer_at(stop);
      sums.travel += travel(std::exchange(previous, stop), stop);
    }
    sums.travel += travel(previous, node_of_site(tour.site));
    return sums;
  }

  [[nodiscard]] double route_cost(int base, const route_totals& sums) const {
    return model_.route_cost(*this, site_at(base), sums);
  }

  /// The violation is the demand beyond the capacities of vehicles and sites.
  [[nodiscard]] score evaluate(const plan& routes) const {
    const auto beyond = [](double load, double capacity) {
      return load > capacity + load_tolerance ? load - capacity : 0;
    };
    score value{.cost = 0, .violation = 0};
    thread_local std::vector<double> loads;
    loads.assign(at(site_count()), -1);  // below 0: closed
    for (const route& tour : routes) {
      const route_totals sums = totals(tour);
      double& load = loads[at(tour.site)];
      value.cost += route_cost(tour.site, sums) + (load < 0 ? site_at(tour.site).fixed_cost : 0);
      value.violation += beyond(sums.demand, data().vehicle_capacity);
      load = (std::max)(load, 0.0) + sums.demand;
    }
    for (int base = 0; base < site_count(); ++base) {
      value.violation += beyond(loads[at(base)], site_at(base).capacity);
    }
    return value;
  }

  [[nodiscard]] double cost(const plan& routes) const { return evaluate(routes).cost; }
  [[nodiscard]] double violation(const plan& routes) const { return evaluate(routes).violation; }

  /// Returns a route's costs by kind, its orders a year and their size.
  [[nodiscard]] route_account account(const route& tour) const {
    return model_.account(*this, site_at(tour.site), totals(tour));
  }

  [[nodiscard]] cost_breakdown breakdown(const plan& routes) const {
    cost_breakdown sum;
    std::vector<bool> open(at(site_count()));
    for (const route& tour : routes) {
      const cost_breakdown costs = account(tour).costs;
      sum.sites += open[at(tour.site)] ? 0 : site_at(tour.site).fixed_cost;
      open[at(tour.site)] = true;
      sum.handling += costs.handling;
      sum.transport += costs.transport;
      sum.ordering += costs.ordering;
      sum.holding += costs.holding;
    }
    return sum;
  }

  /// Throws setting_error unless the routes, none of them empty, serve each customer once.
  void check(const plan& routes) const {
    std::vector<int> visits(at(customer_count()));
    for (const route& tour : routes) {
      require(tour.site >= 0 && tour.site < site_count(), "a route's site",
              "be a site's position, from 0", tour.site);
      evolute::detail::require_at_least("the number of a route's customers", tour.customers.size(),
                                        1);
      for (const int stop : tour.customers) {
        require(stop >= 0 && stop < customer_count(), "a route's customer",
                "be a customer's position, from 0", stop);
        ++visits[at(stop)];
      }
    }
    for (int stop = 0; stop < customer_count(); ++stop) {
      if (const int count = visits[at(stop)]; count != 1) {
        throw setting_error("the number of visits to customer " + customer_at(stop).id, "be 1",
                            count);
      }
    }
  }

 protected:
  priced(Model model, Base base) : Base(std::move(base)), model_(std::move(model)) {
    if constexpr (requires { model_.check(*this); }) model_.check(*this);
    for (const customer& stop : data().customers) leg_weights_.push_back(model_.leg_weight(stop));
    leg_weights_.resize(at(this->nodes()), model_.first_leg_weight);
  }

 private:
  Model model_;
  std::vector<double> leg_weights_;
};

}  // namespace evolute::lirp::detail
