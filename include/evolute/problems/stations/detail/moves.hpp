#pragma once

#include <evolute/problems/stations/detail/tariff.hpp>
#include <evolute/problems/stations/instance.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>
#include <vector>

namespace evolute::stations::detail {

/// Makes random changes to the network in a ledger. After each, the nearest stations adjust their
/// powers.
template <class Ledger>
class moves {
 public:
  moves(const instance& problem, Ledger& ledger, rng& random)
      : problem_(problem),
        ledger_(ledger),
        random_(random),
        reach_(problem.settings().radio.reach_km(problem.settings().radio.max_watts)) {}

  void make_one(const tariff& charge) {
    charge_ = charge;
    built_.clear();
    for (std::size_t slot = 0; slot < stations().size(); ++slot) {
      if (stations()[slot].watts > 0) built_.push_back(slot);
    }
    const bool room = built_.size() < problem_.settings().max_stations;
    const double draw = random_.uniform();
    if (built_.empty() || (draw < up_to_add && room)) {
      add();
      return;
    }
    const std::size_t slot = any_station();
    if (draw < up_to_drop) {
      drop(slot);
    } else if (draw < up_to_replace) {
      drop(slot);
      add();
    } else if (draw < up_to_merge) {
      merge(slot);
    } else if (draw < (problem_.has_sites() ? up_to_move_on_sites : up_to_move)) {
      move(slot);
    } else {
      trim(slot);
    }
  }

 private:
  /// The kinds of move as cumulative shares; trims of power take the rest. Moves that change the
  /// number of stations are seldom accepted, so most effort goes to fitting those that stand. A
  /// move between sites is coarse, which leaves more to the trims.
  static constexpr double up_to_add = 0.06;
  static constexpr double up_to_drop = 0.10;
  static constexpr double up_to_replace = 0.16;
  static constexpr double up_to_merge = 0.20;
  static constexpr double up_to_move_on_sites = 0.55;
  static constexpr double up_to_move = 0.85;
  /// How many neighbours adjust their powers. More make a move likelier to pay, and slower.
  static constexpr std::size_t adjusted_after_arrival = 3;
  static constexpr std::size_t adjusted_after_loss = 4;
  /// The draws spent on finding a user who is left out; any user will do after that.
  static constexpr int user_draws = 60;
  /// The shortest move, as a share of a station's reach. Lengths are uniform in their logarithm, so
  /// that coarse and fine moves are both tried at every temperature.
  static constexpr double shortest_move = 0.005;
  static constexpr double shortest_move_on_sites = 0.1;
  /// The longest move is the shortest to this power.
  static constexpr double longest_move_exponent = 0.1;
  /// The least deviation of a trim, in the logarithm of the power. The greatest is 1.
  static constexpr double finest_trim = 0.03;
  /// The mean number of nearer unused sites that a station passes over.
  static constexpr double sites_passed = 2;

  [[nodiscard]] const network& stations() const { return ledger_.stations(); }
  std::size_t any_station() { return built_[random_.below(built_.size())]; }

  /// Returns a station without power at `at`, or at an unused site near it.
  std::optional<station> station_near(place at) {
    if (!problem_.has_sites()) {
      const box<>& bounds = problem_.bounds();
      return station{.at = {bounds.clamp(1, at[0]), bounds.clamp(2, at[1])}};
    }
    const auto count = static_cast<std::size_t>(1 + sites_passed * random_.exponential());
    access::site_index(problem_).nearest(at, count, near_sites_, [&](int site) {
      return std::none_of(stations().begin(), stations().end(),
                          [&](const station& one) { return one.site == site && one.watts > 0; });
    });
    if (near_sites_.empty()) return std::nullopt;
    const int site = near_sites_.back().index;
    return station{.at = problem_.area().sites[static_cast<std::size_t>(site)].at, .site = site};
  }

  place around(const place& at, double deviation) {
    return {random_.normal(at[0], deviation), random_.normal(at[1], deviation)};
  }

  /// Lists the built slots nearest to `at`, nearest first, other than `slot`.
  void find_neighbors(const place& at, std::size_t slot, std::size_t count) {
    neighbors_.clear();
    for (const std::size_t other : built_) {
      const double apart = squared_distance(at, stations()[other].at);
      if (other != slot && stations()[other].watts > 0 && apart < 4 * reach_ * reach_) {
        neighbors_.emplace_back(apart, other);
      }
    }
    std::sort(neighbors_.begin(), neighbors_.end());
    neighbors_.resize((std::min)(count, neighbors_.size()));
  }

  void adjust(std::size_t slot) {
    if (stations()[slot].watts > 0) ledger_.settle(slot, stations()[slot], charge_, true, random_);
  }

  void adjust_around(place at, std::size_t slot, std::size_t count) {
    find_neighbors(at, slot, count);
    for (const auto& neighbor : neighbors_) adjust(neighbor.second);
  }

  /// Near a user who is left out, if a few draws find one.
  void add() {
    const user_blocks& users = access::blocks(problem_);
    std::size_t user = 0;
    for (int tries = 0; tries == 0 || (tries < user_draws && !ledger_.may_lack(user)); ++tries) {
      user = random_.below(users.source.size());
    }
    auto one = station_near(around({users.x[user], users.y[user]}, reach_ * random_.uniform() / 2));
    if (!one) return;
    std::size_t slot = 0;
    while (slot < stations().size() && stations()[slot].watts > 0) ++slot;
    if (random_.chance(0.5)) {
      ledger_.settle(slot, *one, charge_, false, random_);
    } else {  // It takes over first, so that its neighbours can shrink or go.
      const link_budget& radio = problem_.settings().radio;
      one->watts = random_.uniform(radio.min_watts, radio.max_watts);
      ledger_.set(slot, *one);
    }
    adjust_around(one->at, slot, adjusted_after_arrival);
    adjust(slot);
  }

  void drop(std::size_t slot) {
    const place at = stations()[slot].at;
    ledger_.set(slot, {.at = at});
    adjust_around(at, slot, adjusted_after_loss);
  }

  void shift(std::size_t slot, const place& to, std::size_t neighbors) {
    auto one = station_near(to);
    if (!one) return;
    one->watts = stations()[slot].watts;
    ledger_.settle(slot, *one, charge_, false, random_);
    adjust_around(one->at, slot, neighbors);
  }

  void move(std::size_t slot) {
    const double length =
        reach_ * std::pow(problem_.has_sites() ? shortest_move_on_sites : shortest_move,
                          random_.uniform(longest_move_exponent, 1));
    shift(slot, around(stations()[slot].at, length),
          problem_.has_sites() ? adjusted_after_arrival : random_.below(std::size_t{2}));
  }

  /// One station between two neighbours replaces both.
  void merge(std::size_t slot) {
    const place at = stations()[slot].at;
    find_neighbors(at, slot, 1 + random_.below(std::size_t{3}));
    if (neighbors_.empty()) return;
    const std::size_t other = neighbors_.back().second;
    const place from = stations()[other].at;
    ledger_.set(other, {.at = from});
    shift(slot, {(at[0] + from[0]) / 2, (at[1] + from[1]) / 2}, adjusted_after_loss);
  }

  /// One station's power changes, and others, near or far, make up for it.
  void trim(std::size_t slot) {
    const link_budget& radio = problem_.settings().radio;
    station one = stations()[slot];
    one.watts = std::clamp(
        one.watts * std::exp(random_.normal() * std::pow(finest_trim, random_.uniform())),
        radio.min_watts, radio.max_watts);
    ledger_.set(slot, one);
    if (random_.chance(0.5)) adjust_around(one.at, slot, 1 + random_.below(std::size_t{2}));
    adjust(any_station());
    adjust(slot);
  }

  const instance& problem_;
  Ledger& ledger_;
  rng& random_;
  double reach_;
  tariff charge_;
  std::vector<std::size_t> built_;
  std::vector<std::pair<double, std::size_t>> neighbors_;
  std::vector<kd_tree<2>::neighbor> near_sites_;
};

}  // namespace evolute::stations::detail
