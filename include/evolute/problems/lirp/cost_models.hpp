#pragma once

#include <concepts>

#include <evolute/problems/lirp/classic_model.hpp>
#include <evolute/problems/lirp/instance.hpp>
#include <evolute/problems/lirp/inventory_models.hpp>

namespace evolute::lirp {

/// Prices routes. The leg that leaves a site has the weight `first_leg_weight`, and one that leaves
/// a customer `leg_weight(customer)`. `route_cost` must not fall as travel grows. A model may have
/// `check(instance)`, and `account(instance, site, totals)` for an itemised route_account.
template <class Model>
concept cost_model = requires(const Model& model, const instance& data, const customer& stop,
                              const site& base, const route_totals& totals) {
  { Model::first_leg_weight } -> std::convertible_to<double>;
  { model.leg_weight(stop) } -> std::convertible_to<double>;
  { model.route_cost(data, base, totals) } -> std::convertible_to<double>;
};

}  // namespace evolute::lirp
