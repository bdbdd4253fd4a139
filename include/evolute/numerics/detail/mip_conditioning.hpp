#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include <evolute/numerics/mip.hpp>

// A floating-point solver has absolute tolerances, so its answers are proofs only for a model whose
// numbers are of moderate size. These functions rewrite a model into such a one. Each step keeps
// every solution, so a bound on the result is a bound on the original.
namespace evolute::detail {

inline std::size_t index_of(const mip_term& term) {
  return static_cast<std::size_t>(term.variable);
}

/// A quantity that exceeds its rounding error by this factor is certainly not 0.
inline constexpr double clear_of_rounding = 1e3;

/// Returns the minimum of `coefficient` x over the variable's bounds.
inline double least_product(double coefficient, const mip_variable& variable) {
  return coefficient == 0 ? 0 : coefficient * (coefficient > 0 ? variable.lower : variable.upper);
}

/// Holds the minimum of `sign` times a row's sum, term by term.
struct least_activity {
  double finite = 0;
  double error = 0;  ///< more than the rounding error of that sum
  int unbounded = 0;

  least_activity(const mip_model& model, const mip_row& row, double sign, double limit) {
    double size = std::abs(limit);
    for (const mip_term& term : row.terms) {
      const double least = least_product(sign * term.coefficient, model.variables[index_of(term)]);
      unbounded += least == -infinity ? 1 : 0;
      finite += least == -infinity ? 0 : least;
      size += least == -infinity ? 0 : std::abs(least);
    }
    error = 1e-15 * static_cast<double>(row.terms.size() + 4) * size;
  }
};

/// Narrows the bounds of variables to what `sign` x sum <= `limit` leaves them. A continuous bound
/// moves only if it is far off, and stays loose, so that it adds no degeneracy.
inline void propagate(mip_model& model, const mip_row& row, double sign, double limit) {
  if (limit == infinity) return;
  const least_activity all(model, row, sign, limit);
  for (const mip_term& term : row.terms) {
    mip_variable& variable = model.variables[index_of(term)];
    const double coefficient = sign * term.coefficient;
    const double own = least_product(coefficient, variable);
    if (coefficient == 0 || all.unbounded > (own == -infinity ? 1 : 0)) continue;
    const double room = limit - all.finite + (own == -infinity ? 0 : own) + all.error;
    // The upper limit of x for a positive coefficient, and of -x for a negative one.
    double most = room / std::abs(coefficient);
    const double side = coefficient > 0 ? 1 : -1;
    double& bound = coefficient > 0 ? variable.upper : variable.lower;
    most = variable.integer ? std::floor(most + 1e-6) : most + std::abs(most);
    const bool worthwhile = variable.integer || (std::abs(bound) > 16 * std::abs(most) &&
                                                 std::abs(room) > clear_of_rounding * all.error);
    if (worthwhile && most < side * bound && most >= least_product(side, variable)) {
      bound = side * most;
    }
  }
}

/// Shrinks each big-M of a one-sided row to the least that switches the row off.
inline void tighten_switches(const mip_model& model, mip_row& row) {
  if ((row.lower == -infinity) == (row.upper == infinity)) return;
  const double sign = row.upper < infinity ? 1 : -1;
  double& limit = row.upper < infinity ? row.upper : row.lower;
  const auto is_binary = [&](const mip_term& term) {
    const mip_variable& variable = model.variables[index_of(term)];
    return variable.integer && variable.lower == 0 && variable.upper == 1;
  };
  const auto big = std::ranges::max_element(row.terms, {}, [&](const mip_term& term) {
    return is_binary(term) ? std::abs(term.coefficient) : 0;
  });
  if (big == row.terms.end() || !is_binary(*big)) return;
  const double coefficient = sign * std::exchange(big->coefficient, 0);
  const least_activity rest(model, row, -sign, 0);
  // The row reads rest <= `binding` at one value of the switch, and is looser at the other.
  const double binding = sign * limit - (std::max)(coefficient, 0.0);
  const double needed = 2 * (rest.error - rest.finite - binding);
  const bool shrinks = rest.unbounded == 0 && needed > clear_of_rounding * rest.error &&
                       16 * needed < std::abs(coefficient);
  const double chosen =
      shrinks ? std::copysign(std::exp2(std::ceil(std::log2(needed))), coefficient) : coefficient;
  big->coefficient = sign * chosen;
  if (shrinks) limit = sign * (binding + (std::max)(chosen, 0.0));
}

/// Holds a model in units that suit a solver, and converts its solutions back.
class conditioned_mip {
 public:
  /// A solver is trusted with a row whose largest and smallest coefficient differ by at most this
  /// ratio.
  static constexpr double widest_row = 1e6;

  /// With `relaxing`, terms too small for their row are replaced by their bounds. Without it the
  /// rows stay whole, which may find a solution but proves nothing.
  conditioned_mip(mip_model original, bool relaxing) : model(std::move(original)) {
    for (mip_variable& variable : model.variables) {
      if (!variable.integer) continue;
      variable.lower = std::ceil(variable.lower - 1e-9);
      variable.upper = std::floor(variable.upper + 1e-9);
    }
    for (int pass = 0; pass < 3; ++pass) {
      for (const mip_row& row : model.rows) {
        propagate(model, row, 1, row.upper);
        propagate(model, row, -1, -row.lower);
      }
    }
    for (mip_row& row : model.rows) {
      drop_terms(row, [&](const mip_term& term) {
        const mip_variable& variable = model.variables[index_of(term)];
        return term.coefficient == 0 || (variable.lower == 0 && variable.upper == 0);
      });
      tighten_switches(model, row);
    }
    scale_columns();
    for (mip_row& row : model.rows) scale_row(row, relaxing);
    scale_costs();
  }

  /// Returns a solution of `model` in the original's units, with its integers rounded.
  [[nodiscard]] std::vector<double> original_values(std::span<const double> values) const {
    std::vector<double> result;
    for (std::size_t k = 0; k < values.size(); ++k) {
      const mip_variable& variable = model.variables[k];
      const double value = variable.integer ? std::round(values[k]) + 0.0 : values[k];
      result.push_back(units[k] * (std::min)((std::max)(value, variable.lower), variable.upper));
    }
    return result;
  }
  [[nodiscard]] double original_cost(double cost) const { return fixed_cost_ + cost * cost_unit_; }

  mip_model model;
  /// A value of 1 of each variable stands for this value in the original.
  std::vector<double> units;
  /// Says whether a row admits more than it did.
  bool relaxed = false;
  /// How far the solver's tolerances can move the optimum, in the original's costs.
  double cost_error = 0;
  /// The smallest cost of a unit of a variable, other than 0.
  double least_cost = infinity;

 private:
  /// Scaling by a power of two rounds nothing.
  static double power_of_two(double size) { return std::exp2(std::floor(std::log2(size))); }

  template <class Predicate>
  void drop_terms(mip_row& row, const Predicate& dropped) const {
    for (const mip_term& term : row.terms) {
      if (!dropped(term)) continue;
      row.upper -= least_product(term.coefficient, model.variables[index_of(term)]);
      row.lower += least_product(-term.coefficient, model.variables[index_of(term)]);
    }
    std::erase_if(row.terms, dropped);
  }

  /// A continuous variable's unit is the least quantity that a bound or a row compares it with.
  void scale_columns() {
    units.assign(model.variables.size(), infinity);
    for (const mip_row& row : model.rows) {
      double largest = 0;
      for (const mip_term& term : row.terms) {
        if (model.variables[index_of(term)].integer)
          largest = (std::max)(largest, std::abs(term.coefficient));
      }
      double least = largest > 0 ? largest : infinity;
      for (const double limit : {std::abs(row.lower), std::abs(row.upper)}) {
        if (limit > 1e-12 * largest) least = (std::min)(least, limit);
      }
      for (const mip_term& term : row.terms) {
        units[index_of(term)] =
            (std::min)(units[index_of(term)], least / std::abs(term.coefficient));
      }
    }
    double usual = infinity;
    for (std::size_t k = 0; k < units.size(); ++k) {
      const mip_variable& variable = model.variables[k];
      for (const double bound : {std::abs(variable.lower), std::abs(variable.upper)}) {
        if (bound > 0) units[k] = (std::min)(units[k], bound);
      }
      if (!variable.integer) usual = (std::min)(usual, units[k]);
    }
    for (std::size_t k = 0; k < units.size(); ++k) {
      mip_variable& variable = model.variables[k];
      const double unit = units[k] < infinity ? units[k] : usual;
      units[k] = variable.integer || unit == infinity ? 1 : power_of_two(unit);
      variable = {variable.cost * units[k], variable.lower / units[k], variable.upper / units[k],
                  variable.integer};
    }
  }

  /// The largest coefficient becomes 8 to 16. Rounding a nearly whole variable then stays within
  /// the solver's tolerance for rows, so that it has no cause to discard a node.
  void scale_row(mip_row& row, bool relaxing) {
    double largest = 0;
    for (mip_term& term : row.terms) {
      term.coefficient *= units[index_of(term)];
      largest = (std::max)(largest, std::abs(term.coefficient));
    }
    const std::size_t before = row.terms.size();
    drop_terms(row, [&](const mip_term& term) {
      return relaxing && widest_row * std::abs(term.coefficient) < largest;
    });
    relaxed = relaxed || row.terms.size() < before;
    const double unit = largest > 0 ? power_of_two(largest) / 8 : 1;
    for (mip_term& term : row.terms) term.coefficient /= unit;
    row.lower /= unit;
    row.upper /= unit;
    if (relaxing) coarsen(row);
  }

  /// In a row of integers, coefficients and limits go onto a grid well above the solver's
  /// tolerances. Sums then meet a limit or miss it clearly, whatever the last digits were.
  void coarsen(mip_row& row) {
    constexpr double grid = 0x1p-17;
    const auto residue = [](const mip_term& term) {
      return term.coefficient - grid * std::round(term.coefficient / grid);
    };
    double lower = row.lower;
    double upper = row.upper;
    double blur = 0;
    for (const mip_term& term : row.terms) {
      const mip_variable& variable = model.variables[index_of(term)];
      if (!variable.integer) return;
      upper -= least_product(residue(term), variable);
      lower += least_product(-residue(term), variable);
      blur -= least_product(residue(term), variable) + least_product(-residue(term), variable);
    }
    if (!(blur <= grid * static_cast<double>(16 * row.terms.size()))) return;
    relaxed = relaxed || blur > 0;
    for (mip_term& term : row.terms) term.coefficient -= residue(term);
    row.lower = grid * std::ceil(lower / grid - 1e-3);
    row.upper = grid * std::floor(upper / grid + 1e-3);
  }

  /// The largest cost becomes about 1e6, which leaves eleven digits above the solver's tolerances.
  void scale_costs() {
    double largest = 0;
    for (mip_variable& variable : model.variables) {
      if (variable.lower == variable.upper) {
        fixed_cost_ += std::exchange(variable.cost, 0) * variable.lower;
      }
      largest = (std::max)(largest, std::abs(variable.cost));
      if (variable.cost != 0) least_cost = (std::min)(least_cost, std::abs(variable.cost));
    }
    cost_unit_ = largest > 0 ? power_of_two(largest) / 0x1p20 : 1;
    cost_error = 1e-11 * largest;
    for (mip_variable& variable : model.variables) variable.cost /= cost_unit_;
  }

  double fixed_cost_ = 0;
  double cost_unit_ = 1;
};

}  // namespace evolute::detail
