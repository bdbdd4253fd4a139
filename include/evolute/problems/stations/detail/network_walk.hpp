#pragma once

#include <evolute/operators/local/annealing.hpp>
#include <evolute/problems/stations/detail/moves.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

namespace evolute::stations::detail {

template <class Ledger>
double built_count(const Ledger& ledger) {
  return static_cast<double>((std::max<std::size_t>)(ledger.stations().size(), 1));
}

/// Returns the mean cost of a station, which is the unit of temperatures and prices.
template <class Ledger>
double station_cost(const instance& problem, Ledger& ledger) {
  if (problem.maximizes()) return 1;
  return (ledger.cost() / built_count(ledger)) + problem.settings().radio.min_watts;
}

/// The walk through the networks of a ledger, and the tariff on their coverage. It keeps the best
/// network that it has accepted.
template <class Ledger>
class network_walk {
 public:
  network_walk(const instance& problem, Ledger& ledger, std::size_t moves_per_station, rng& random)
      : ledger_(ledger),
        mover_(problem, ledger, random),
        best_(ledger.stations()),
        best_value_(value()) {
    const double required = (std::max)(problem.required_weight(), 1e-9 * problem.total_weight());
    const double needed = (std::min)(required / problem.settings().capacity,
                                     static_cast<double>(problem.settings().max_stations));
    const double size = spare_stations + (std::max)(built_count(ledger), needed);
    steps_ = std::floor(size) * static_cast<double>(moves_per_station);
    swing_ = narrowest_swing * std::pow(widest_swing / narrowest_swing, random.uniform()) / size;
    refund_ = random.uniform(0, most_refund);
    const double fair = station_cost(problem, ledger) * size / required;
    penalty_ = {
        .price = first_price * fair, .least = least_price * fair, .most = most_price * fair};
  }

  [[nodiscard]] double steps() const { return steps_; }
  [[nodiscard]] network best() const {
    network built = best_;
    std::erase_if(built, [](const station& one) { return one.watts == 0; });
    return built;
  }

  score value() { return {.cost = ledger_.cost(), .violation = ledger_.missing()}; }
  bool propose(rng& /*random*/) {
    charge_ = {penalty_.price, penalty_.price * (std::min)(refund_, left() / refund_fade)};
    energy_ = ledger_.energy(charge_);
    mover_.make_one(charge_);
    return true;
  }
  score trial() { return value(); }
  void accept(const score& next) {
    ledger_.commit();
    if (feasibility_order{}(next, best_value_)) {
      best_value_ = next;
      best_ = ledger_.stations();
    }
  }
  void reject() {
    ledger_.undo();
    ledger_.commit();
  }

  /// The tariff refunds surplus coverage, which scores do not show, so the ledger is asked.
  double loss(const score& /*now*/, const score& /*next*/) {
    return ledger_.energy(charge_) - energy_;
  }
  void update(const score& now) {
    const double factor = 1 + (swing_ * ((left() * left()) + last_swing));
    penalty_.scale(now.violation > 0 ? factor : 1 / factor);
    taken_ += 1;
  }

 private:
  /// A search has moves for this number of stations more than it starts with.
  static constexpr double spare_stations = 2;
  /// The price of a missing user, relative to what a connected one costs on average.
  static constexpr double first_price = 2;
  static constexpr double least_price = 0.01;
  static constexpr double most_price = 1e6;
  /// Says how far the price moves in one move for each station. Wide swings shake the choice of
  /// sites and narrow ones fit the powers, so each search draws its own.
  static constexpr double narrowest_swing = 0.1;
  static constexpr double widest_swing = 0.6;
  /// The share of its swing that the price keeps at the end, when the powers must settle.
  static constexpr double last_swing = 0.03;
  /// The greatest refund, as a share of the price. A full one would make surplus users an end.
  static constexpr double most_refund = 0.8;
  /// The refund fades out in this last share of the search, so that no surplus is left.
  static constexpr double refund_fade = 1.0 / 3;

  [[nodiscard]] double left() const { return 1 - (taken_ / steps_); }

  Ledger& ledger_;
  moves<Ledger> mover_;
  network best_;
  score best_value_;
  adaptive_penalty penalty_;
  tariff charge_;
  /// The energy before the move on trial.
  double energy_ = 0;
  double swing_ = 0;
  double refund_ = 0;
  double steps_ = 0;
  double taken_ = 0;
};

}  // namespace evolute::stations::detail
