#pragma once

#include <evolute/core/error.hpp>
#include <evolute/core/score.hpp>
#include <evolute/operators/local/annealing_round.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>

namespace evolute {

/// A penalty control chooses each round's price for a unit of violation from the summary of the
/// round before. At an infinite price the violation alone is annealed. It has no state, and may
/// have `check()`.
template <class Penalty>
concept penalty_control = std::copy_constructible<Penalty> &&
                          requires(const Penalty& penalty, const annealing_round& round) {
                            { penalty.next(round) } -> std::convertible_to<double>;
                          };

/// Keeps a walk at the border of the feasible region. The price rises while too few steps are
/// feasible, and falls otherwise. Until a feasible solution is known, and whenever the price has
/// risen in vain, the cost is set aside.
struct border_penalty {
  /// The share of feasible steps to aim at. A low price leaves the landscape smooth, and a few
  /// visits to the feasible side are enough.
  double feasible_share = 0.01;
  /// While the walk is infeasible the price grows by a factor e in `rise_sweeps` sweeps, or in
  /// `rise_share` of the annealing if that is shorter.
  double rise_sweeps = 60;
  double rise_share = 0.1;
  /// The first, least and highest price, as multiples of the fair price.
  double first_price = 3;
  double least_price = 1e-4;
  double most_price = 1000;

  void check() const {
    require(feasible_share > 0 && feasible_share < 1, "feasible_share", "lie in (0, 1)",
            feasible_share);
    detail::require_positive("rise_sweeps", rise_sweeps);
    detail::require_positive("rise_share", rise_share);
    detail::require_positive("least_price", least_price);
    require(first_price >= least_price && first_price <= most_price, "first_price",
            "lie between least_price and most_price", first_price);
  }

  [[nodiscard]] double next(const annealing_round& round) const {
    if (!round.found_feasible) return infinity;
    if (round.price == infinity && round.feasible_share == 0) return infinity;
    if (round.price == 0 || round.price == infinity) return first_price * round.fair_price;
    const double rise =
        round.share / (std::min)(rise_sweeps * round.moves / round.steps, rise_share);
    const double change = rise * (1 - (round.feasible_share / feasible_share));
    const double price =
        round.price * std::exp(std::clamp(change, -steepest_change, steepest_change));
    if (price > most_price * round.fair_price) return infinity;
    return (std::max)(price, least_price * round.fair_price);
  }

 private:
  /// The most that one round changes the logarithm of the price.
  static constexpr double steepest_change = 0.5;
};

/// One price for each unit of violation, throughout.
struct fixed_penalty {
  double price = 1;

  void check() const { detail::require_positive("price", price); }
  [[nodiscard]] double next(const annealing_round& /*round*/) const { return price; }
};

}  // namespace evolute
