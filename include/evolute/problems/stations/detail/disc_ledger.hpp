#pragma once

#include <evolute/core/detail/index.hpp>
#include <evolute/problems/stations/detail/tariff.hpp>
#include <evolute/problems/stations/instance.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

namespace evolute::stations::detail {

/// Tracks a changing network in which a user connects if any station reaches it, so there is no
/// interference and no capacity. It counts the stations that reach each user, so a change costs
/// only the users nearby.
///
/// A ledger keeps stations in slots; one without watts is free. `set` changes a slot, `settle`
/// gives a station a good power, and `undo` takes back all since `commit`. The energy is the cost
/// plus a tariff on the coverage.
class disc_ledger {
 public:
  disc_ledger(const instance& problem, const network& stations)
      : problem_(&problem),
        most_(reach_of(problem.settings().radio.max_watts)),
        reached_(access::blocks(problem).x.size()) {
    for (std::size_t b = 0; b < rings; ++b) {
      ring_watts_[b] = watts_for(most_ * static_cast<double>(b + 1) / rings);
    }
    for (const station& one : stations) set(stations_.size(), one);
    commit();
  }

  [[nodiscard]] const network& stations() const { return stations_; }
  [[nodiscard]] double cost() const { return totals_.cost; }
  [[nodiscard]] double missing() const { return (std::max)(0.0, shortfall()); }
  [[nodiscard]] double energy(const tariff& charge) const { return cost() + charge(shortfall()); }
  /// Returns false if the user is known to be connected.
  [[nodiscard]] bool may_lack(std::size_t user) const { return reached_[user] == 0; }

  /// `slot` may be one past the last.
  void set(std::size_t slot, const station& one) {
    if (slot == stations_.size()) {
      stations_.emplace_back();
      reach_.push_back(-1);
    }
    journal_.push_back({slot, stations_[slot], reach_[slot]});
    apply({slot, one, reach_of(one.watts)});
  }

  void commit() {
    journal_.clear();
    committed_ = totals_;
  }

  void undo() {
    for (; !journal_.empty(); journal_.pop_back()) apply(journal_.back());
    totals_ = committed_;
  }

  /// Puts `one` in `slot` with the power of least energy; with none, if `may_drop` and that is
  /// less.
  void settle(std::size_t slot, station one, const tariff& charge, bool may_drop, rng& /*random*/) {
    gather(one.at, slot);
    // First the best ring, by the power for its outer edge; then user by user around that ring.
    std::size_t chosen = 0;
    double least = infinity;
    double gained = 0;
    const double without = shortfall() + own_weight_;
    const auto energy_of = [&](double watts, double gain) {
      return watts + charge(without - gain);
    };
    for (std::size_t b = 0; b < rings; ++b) {
      gained += ring_weight_[b];
      if (const double value = energy_of(ring_watts_[b], gained); value < least) {
        least = value;
        chosen = b;
      }
    }
    one.watts = ring_watts_[chosen];
    const std::size_t inner = chosen - (std::min<std::size_t>)(chosen, 2);
    gained = 0;
    for (std::size_t b = 0; b < inner; ++b) gained += ring_weight_[b];
    double edge = 0;
    std::erase_if(open_, [&](const open_user& user) {
      if (user.ring < inner) edge = (std::max)(edge, user.apart);
      return user.ring < inner || user.ring > chosen + 2;
    });
    open_.push_back({edge, 0, 0});
    std::sort(open_.begin(), open_.end(),
              [](const auto& a, const auto& b) { return a.apart < b.apart; });
    for (const open_user& user : open_) {
      gained += user.weight;
      const double watts = watts_for(user.apart);
      if (const double value = energy_of(watts, gained); value < least) {
        least = value;
        one.watts = watts;
      }
    }
    if (may_drop && energy_of(0, 0) < least + problem_->site_cost(one)) one.watts = 0;
    const bool known =
        slot < stations_.size() && stations_[slot].at == one.at && stations_[slot].site == one.site;
    if (!known || stations_[slot].watts != one.watts) set(slot, one);
  }

 private:
  static constexpr std::size_t rings = 48;

  struct entry {
    std::size_t slot;
    station one;
    double reach;
  };
  struct open_user {
    double apart;
    double weight;
    std::size_t ring;
  };
  struct sums {
    double cost = 0;
    double connected = 0;
  };

  /// Returns the squared reach. It is slightly less than an evaluation allows, so that the ledger
  /// never counts a user too many.
  [[nodiscard]] double reach_of(double watts) const {
    const double reach = watts > 0 ? access::law(*problem_).squared_reach(watts) * (1 + 1e-10) : 0;
    return reach >= access::law(*problem_).least_squared_km ? reach : -1;
  }
  [[nodiscard]] double watts_for(double squared_km) const {
    const link_budget& radio = problem_->settings().radio;
    return std::clamp(access::law(*problem_).watts_to_reach(squared_km), radio.min_watts,
                      radio.max_watts);
  }
  [[nodiscard]] double shortfall() const { return problem_->required_weight() - totals_.connected; }

  void apply(const entry& change) {
    count(change.slot, -1);
    stations_[change.slot] = change.one;
    reach_[change.slot] = change.reach;
    count(change.slot, 1);
  }

  void count(std::size_t slot, double sign) {
    const station& one = stations_[slot];
    if (one.watts <= 0) return;
    const user_blocks& users = access::blocks(*problem_);
    const double reach = reach_[slot];
    real_pack changed{};
    users.for_packs_near(one.at, reach, [&](std::size_t i, real_pack apart) {
      const real_pack before = load(&reached_[i]);
      const real_pack after = apart <= reach ? before + sign : before;
      store(&reached_[i], after);
      changed += before + after == 1.0 ? load(&users.weight[i]) : real_pack{};
    });
    totals_.connected += sign * sum(changed);
    totals_.cost += sign * (one.watts + problem_->site_cost(one));
  }

  /// Lists the users within the most reach of `at` that no station but that in `slot` reaches.
  void gather(const place& at, std::size_t slot) {
    const user_blocks& users = access::blocks(*problem_);
    const bool held = slot < stations_.size() && stations_[slot].watts > 0;
    if (held && stations_[slot].at != at) set(slot, {});
    const double reach = held ? reach_[slot] : -1;
    const double rings_a_square = rings / most_;
    open_.clear();
    ring_weight_.fill(0);
    own_weight_ = 0;
    users.for_packs_near(at, most_, [&](std::size_t first, real_pack apart) {
      const real_pack own = apart <= reach ? broadcast(1.0) : real_pack{};
      const auto distances = unpack<double>(apart);
      for_each_lane((apart <= most_) & (load(&reached_[first]) == own), first, [&](std::size_t i) {
        const double distance = distances[i - first];
        const auto ring =
            (std::min)(rings - 1, evolute::detail::at(static_cast<int>(distance * rings_a_square)));
        ring_weight_[ring] += users.weight[i];
        own_weight_ += reached_[i] * users.weight[i];
        open_.push_back({distance, users.weight[i], ring});
      });
    });
  }

  const instance* problem_;
  double most_;
  network stations_;
  std::vector<double> reach_;
  /// Counts, as doubles so that they share registers with the distances.
  std::vector<double> reached_;
  sums totals_;
  sums committed_;
  std::vector<entry> journal_;
  std::array<double, rings> ring_watts_{};
  std::array<double, rings> ring_weight_{};
  std::vector<open_user> open_;
  double own_weight_ = 0;
};

}  // namespace evolute::stations::detail
