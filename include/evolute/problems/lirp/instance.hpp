#pragma once

#include <concepts>
#include <utility>

#include <evolute/problems/lirp/classic_model.hpp>
#include <evolute/problems/lirp/detail/priced.hpp>
#include <evolute/problems/lirp/inventory_models.hpp>

namespace evolute::lirp {

namespace detail {

/// The choice of haul_model if the supply chain has inventory costs, and classic_model otherwise.
struct usual_model {
  bool has_inventory = false;
  double first_leg_weight =
      has_inventory ? haul_model::first_leg_weight : classic_model::first_leg_weight;

  [[nodiscard]] double leg_weight(const customer& stop) const {
    return has_inventory ? haul_model::leg_weight(stop) : classic_model::leg_weight(stop);
  }
  [[nodiscard]] double route_cost(const supply_map& data, const site& base,
                                  const route_totals& totals) const {
    return has_inventory ? haul_model{}.route_cost(data, base, totals)
                         : classic_model::route_cost(data, base, totals);
  }
  [[nodiscard]] route_account account(const supply_map& data, const site& base,
                                      const route_totals& totals) const {
    return has_inventory ? haul_model{}.account(data, base, totals)
                         : classic_model::account(data, base, totals);
  }
};

/// Returns whether a model prices a route by its length alone.
template <class Model>
bool is_classic(const Model& /*model*/) {
  return std::same_as<Model, classic_model>;
}
inline bool is_classic(const usual_model& model) { return !model.has_inventory; }

}  // namespace detail

/// The problem of opening sites and routing vehicles in a supply chain. Plans are priced by
/// haul_model with its default settings if the supply chain has inventory costs, and by
/// classic_model otherwise; planning_problem takes another model. The nodes are the customers, from
/// 0, and then the sites.
class instance : public detail::priced<detail::supply_map, detail::usual_model> {
 public:
  /// Throws setting_error for a negative amount, a customer too large for a vehicle or for every
  /// site, and too little site capacity in all.
  explicit instance(supply_chain chain)
      : instance(detail::usual_model{chain.has_inventory()}, chain) {}

 private:
  instance(detail::usual_model usual, supply_chain& chain)
      : priced(usual, detail::supply_map(std::move(chain))) {}

  // The driver prefers `evaluate` to `cost`, so a derived class with its own cost must not get it.
  using priced::evaluate;
};

}  // namespace evolute::lirp
