#pragma once

#include <cstddef>
#include <span>

namespace evolute {

/// What the policies of an annealing are told between two rounds. A round is a stretch of steps at
/// one temperature and one price.
struct annealing_round {
  /// The most temperatures in `critical`.
  static constexpr std::size_t most_critical = 16;

  /// The share of the annealing that is done, and the share that the last round took.
  double position = 0;
  double share = 0;
  /// The number of evaluations in the whole annealing.
  double steps = 1;
  /// The numbers of moves in a sweep of the neighbourhoods, and of items in a solution. They are
  /// equal where no neighbourhood states its size.
  double moves = 1;
  double items = 1;
  /// How hot this annealing should start, relative to the usual one.
  double heat = 1;

  /// The last round's temperature, which is 0 before the first, and its number of drawn moves.
  double temperature = 0;
  double draws = 0;
  /// The median of the recently accepted losses; 0 before the first.
  double usual_loss = 0;
  /// A move that makes a loss would be accepted from some temperature up. If the last round was a
  /// gauge, these are its lowest such temperatures, in rising order.
  std::span<const double> critical{};

  /// The price of a unit of violation: the last round's for the penalty, and the next round's for
  /// the schedule. It is 0 before the first round, and without constraints.
  double price = 0;
  /// The median price at which a move changes cost and violation alike.
  double fair_price = 1;
  /// The share of the last round's steps that ended on a feasible solution.
  double feasible_share = 0;
  /// Whether this annealing has met a feasible solution.
  bool found_feasible = false;

  /// Returns the last round's share of what was left of the annealing when it began.
  [[nodiscard]] double share_of_rest() const {
    return share > 0 ? share / (1 - position + share) : 0;
  }
};

}  // namespace evolute
