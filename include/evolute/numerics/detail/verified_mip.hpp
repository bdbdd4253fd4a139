#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include <evolute/core/error.hpp>
#include <evolute/numerics/detail/mip_conditioning.hpp>

namespace evolute::detail {

/// Throws setting_error for a term or a number that no solver can take.
inline void check_mip(const mip_model& model) {
  require_at_least("the number of variables", model.variables.size(), 1);
  for (const mip_variable& variable : model.variables) {
    require(std::abs(variable.cost) < 1e100, "a variable's cost", "be below 1e100 in size",
            variable.cost);
    require(variable.lower < infinity, "a variable's lower bound", "be below infinity",
            variable.lower);
    require(variable.upper > -infinity, "a variable's upper bound", "be above -infinity",
            variable.upper);
  }
  for (const mip_row& row : model.rows) {
    require(row.lower < infinity, "a row's lower limit", "be below infinity", row.lower);
    require(row.upper > -infinity, "a row's upper limit", "be above -infinity", row.upper);
    for (const auto& [variable, coefficient] : row.terms) {
      require(variable >= 0 && std::cmp_less(variable, model.variables.size()), "a term's variable",
              "be in the model", variable);
      require(std::isfinite(coefficient), "a coefficient", "be finite", coefficient);
    }
  }
}

/// Returns whether the values keep every row: to rounding, and to 1e-6 of a unit of each continuous
/// variable in it.
inline bool satisfies(const mip_model& model, std::span<const double> values,
                      std::span<const double> units) {
  return std::ranges::all_of(model.rows, [&](const mip_row& row) {
    double sum = 0;
    double slack = 0;
    for (const mip_term& term : row.terms) {
      const std::size_t k = index_of(term);
      const double product = term.coefficient * values[k];
      sum += product;
      if (!model.variables[k].integer) {
        slack += 1e-6 * std::abs(term.coefficient) * units[k] + 1e-9 * std::abs(product);
      } else if (product != std::round(product)) {
        slack += 1e-12 * std::abs(product);
      }
    }
    return sum >= row.lower - slack && sum <= row.upper + slack;
  });
}

/// Solves a model with `solver`, which is trusted only on conditioned models, and keeps the claims
/// that hold for the original.
template <std::invocable<const mip_model&> Solver>
class verified_mip {
 public:
  verified_mip(const mip_model& model, const Solver& solver) : model_(model), solver_(&solver) {}

  mip_result solve() {
    bool ended = attempt(true);
    if (ended && !settled() && relaxed_ && rejected_) attempt(false);
    while (ended && !settled() && fix_dear_variables()) ended = attempt(true);
    return std::move(best_);
  }

 private:
  [[nodiscard]] bool settled() const { return best_.status != mip_status::stopped; }

  /// Returns whether the solver came to its end.
  bool attempt(bool relaxing) {
    const conditioned_mip scaled(model_, relaxing);
    const mip_result found = (*solver_)(scaled.model);
    relaxed_ = scaled.relaxed;
    const double cost = found.values.empty() ? infinity : offer(scaled, found.values);
    rejected_ = !found.values.empty() && cost == infinity;
    if (relaxing) {
      const double bound = scaled.original_cost(found.lower_bound);
      if (found.status == mip_status::infeasible && best_.values.empty()) {
        best_ = {.status = mip_status::infeasible, .lower_bound = infinity};
      } else if (found.status != mip_status::infeasible) {
        best_.lower_bound = (std::max)(best_.lower_bound, bound - scaled.cost_error);
        exact_bound_ = found.status == mip_status::optimal && cost < infinity ? cost : bound;
        error_ = scaled.cost_error;
        resolved_ = found.status == mip_status::optimal && 10 * error_ < scaled.least_cost;
      }
    }
    if (closed()) best_ = {mip_status::optimal, std::move(best_.values), cost_};
    return found.status != mip_status::stopped;
  }

  /// Keeps a solution that is feasible and the best so far. Returns its cost, or infinity.
  double offer(const conditioned_mip& scaled, std::span<const double> solved) {
    std::vector<double> values = scaled.original_values(solved);
    if (!satisfies(model_, values, scaled.units)) return infinity;
    double cost = 0;
    double size = 0;
    for (std::size_t k = 0; k < values.size(); ++k) {
      cost += model_.variables[k].cost * values[k];
      size += std::abs(model_.variables[k].cost * values[k]);
    }
    if (cost < cost_) {
      cost_ = cost;
      size_ = size;
      best_.values = std::move(values);
    }
    return cost;
  }

  /// Returns the cost if every variable took its cheapest value.
  [[nodiscard]] double least_cost() const {
    double sum = 0;
    for (const mip_variable& variable : model_.variables)
      sum += least_product(variable.cost, variable);
    return sum;
  }

  /// Whole costs must leave no room for a cheaper whole number. Others are optimal to 1e-6.
  [[nodiscard]] bool closed() const {
    if (best_.values.empty()) return false;
    if (cost_ <= least_cost()) return true;
    const bool whole = std::ranges::all_of(model_.variables, [](const mip_variable& variable) {
      return variable.cost == 0 || (variable.integer && variable.cost == std::round(variable.cost));
    });
    const double doubt = std::abs(cost_ - exact_bound_) + error_;
    return resolved_ && doubt <= (whole ? 0.5 : size_ > 0 ? 1e-6 * size_ : 2 * error_);
  }

  /// An integer variable that costs more than the best solution can spare stays at its cheap bound.
  /// That takes costs which mean "never" out of the scale. Returns whether the largest was one.
  bool fix_dear_variables() {
    const double spare = 2 * (cost_ - least_cost());
    double largest_fixed = 0;
    double largest_left = 0;
    for (mip_variable& variable : model_.variables) {
      if (variable.lower == variable.upper) continue;
      const bool fixed = variable.integer && std::abs(variable.cost) > spare;
      if (fixed && variable.cost > 0) variable.upper = variable.lower = std::ceil(variable.lower);
      if (fixed && variable.cost < 0) variable.lower = variable.upper = std::floor(variable.upper);
      double& largest = fixed ? largest_fixed : largest_left;
      largest = (std::max)(largest, std::abs(variable.cost));
    }
    return largest_fixed > largest_left;
  }

  mip_model model_;
  const Solver* solver_;
  mip_result best_;
  double cost_ = infinity;
  double size_ = 0;  ///< the sum of the sizes of the terms of `cost_`
  /// The last conditioned solve: its optimum, the error of that, whether that error is small beside
  /// every cost, and whether its rows were relaxed.
  double exact_bound_ = -infinity;
  double error_ = infinity;
  bool resolved_ = false;
  bool relaxed_ = false;
  bool rejected_ = false;  ///< the last solution broke a row of the original
};

}  // namespace evolute::detail
