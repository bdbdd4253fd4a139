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

/// Random changes to the network in a ledger. After each, the nearest stations adjust their powers.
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
    if (built_.empty() || (draw < 0.06 && room)) {
      add();
      return;
    }
    const std::size_t slot = any_station();
    if (draw < 0.10) {
      drop(slot);
    } else if (draw < 0.16) {
      drop(slot);
      add();
    } else if (draw < 0.20) {
      merge(slot);
    } else if (draw < (problem_.has_sites() ? 0.55 : 0.85)) {
      move(slot);
    } else {
      trim(slot);
    }
  }

 private:
  [[nodiscard]] const network& stations() const { return ledger_.stations(); }
  std::size_t any_station() { return built_[random_.below(built_.size())]; }

  /// A station without power at `at`, or at an unused site near it.
  std::optional<station> station_near(place at) {
    if (!problem_.has_sites()) {
      const box<>& bounds = problem_.bounds();
      return station{.at = {bounds.clamp(1, at[0]), bounds.clamp(2, at[1])}};
    }
    const auto count = static_cast<std::size_t>(1 + 2 * random_.exponential());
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

  /// The built slots nearest to `at`, nearest first, other than `slot`.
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
    for (int tries = 0; tries == 0 || (tries < 60 && !ledger_.may_lack(user)); ++tries) {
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
    adjust_around(one->at, slot, 3);
    adjust(slot);
  }

  void drop(std::size_t slot) {
    const place at = stations()[slot].at;
    ledger_.set(slot, {.at = at});
    adjust_around(at, slot, 4);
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
        reach_ * std::pow(problem_.has_sites() ? 0.1 : 0.005, random_.uniform(0.1, 1));
    shift(slot, around(stations()[slot].at, length), problem_.has_sites() ? 3 : random_.below(2));
  }

  /// One station between two neighbours replaces both.
  void merge(std::size_t slot) {
    const place at = stations()[slot].at;
    find_neighbors(at, slot, 1 + random_.below(3));
    if (neighbors_.empty()) return;
    const std::size_t other = neighbors_.back().second;
    const place from = stations()[other].at;
    ledger_.set(other, {.at = from});
    shift(slot, {(at[0] + from[0]) / 2, (at[1] + from[1]) / 2}, 4);
  }

  /// One station's power changes, and others, near or far, make up for it.
  void trim(std::size_t slot) {
    const link_budget& radio = problem_.settings().radio;
    station one = stations()[slot];
    one.watts =
        std::clamp(one.watts * std::exp(random_.normal() * std::pow(0.03, random_.uniform())),
                   radio.min_watts, radio.max_watts);
    ledger_.set(slot, one);
    if (random_.chance(0.5)) adjust_around(one.at, slot, 1 + random_.below(2));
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
