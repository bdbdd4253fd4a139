#pragma once

#include <evolute/problems/stations/detail/tariff.hpp>
#include <evolute/problems/stations/instance.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

namespace evolute::stations::detail {

/// The ledger (see disc_ledger) for capacity, interference and the efficiency objective. It keeps
/// each user's station, and after a change connects again only the blocks in the station's reach;
/// under interference, all of them.
class signal_ledger {
 public:
  signal_ledger(const instance& problem, const network& stations)
      : problem_(&problem),
        stations_(stations),
        servers_(access::blocks(problem).x.size(), nobody),
        is_stale_(access::blocks(problem).count()) {
    resize();
    for (std::size_t b = 0; b < is_stale_.size(); ++b) mark(b);
    commit();
  }

  [[nodiscard]] const network& stations() const { return stations_; }
  /// Returns the cost, or minus the logarithm of the efficiency, which makes changes of any size
  /// comparable.
  double cost() {
    refresh();
    return problem_->maximizes() ? -std::log(now_.efficiency() + 1e-300) : now_.cost;
  }
  double missing() {
    refresh();
    return (std::max)(0.0, problem_->required_weight() - now_.connected);
  }
  double energy(const tariff& charge) { return cost() + charge(missing()); }
  [[nodiscard]] bool may_lack(std::size_t user) const {
    return servers_[user] == nobody || loads_[servers_[user]] > problem_->settings().capacity;
  }

  void set(std::size_t slot, const station& one) {
    if (slot == stations_.size()) {
      stations_.emplace_back();
      resize();
    }
    changed_stations_.emplace_back(slot, stations_[slot]);
    mark_around(stations_[slot]);
    mark_around(one);
    stations_[slot] = one;
    signals_.set(access::law(*problem_), slot, one);
    current_ = false;
  }

  void commit() {
    refresh();
    changed_stations_.clear();
    changed_users_.clear();
    committed_ = now_;
  }

  void undo() {
    for (; !changed_stations_.empty(); changed_stations_.pop_back()) {
      const auto& [slot, one] = changed_stations_.back();
      stations_[slot] = one;
      signals_.set(access::law(*problem_), slot, one);
    }
    for (; !changed_users_.empty(); changed_users_.pop_back()) {
      serve(changed_users_.back().first, changed_users_.back().second);
    }
    now_ = committed_;
  }

  /// Trying every power would cost too much here: a new station gets a random one, and a change of
  /// power is one guess among several.
  void settle(std::size_t slot, station one, const tariff& /*charge*/, bool may_drop, rng& random) {
    const link_budget& radio = problem_->settings().radio;
    if (may_drop && random.chance(0.7)) return;
    if (one.watts == 0) {
      one.watts =
          radio.min_watts * std::pow(radio.max_watts / radio.min_watts, random.uniform(0, 1.3));
    } else if (random.chance(0.5)) {
      one.watts *= std::exp(random.normal() * std::pow(0.02, random.uniform()));
    }
    one.watts = std::clamp(one.watts, radio.min_watts, radio.max_watts);
    set(slot, one);
  }

 private:
  static constexpr std::size_t nobody = ~std::size_t{0};

  void resize() {
    signals_.assign(access::law(*problem_), stations_);
    loads_.resize(stations_.size());
    clients_.resize(stations_.size());
  }

  void mark(std::size_t b) {
    if (!is_stale_[b]) stale_.push_back(b);
    is_stale_[b] = true;
  }

  void mark_around(const station& one) {
    if (one.watts <= 0) return;
    const double reach = access::law(*problem_).crosstalk > 0
                             ? 1e30
                             : access::law(*problem_).squared_reach(one.watts);
    access::blocks(*problem_).for_blocks_near(one.at, reach, [&](std::size_t b) { mark(b); });
  }

  void serve(std::size_t user, std::size_t server) {
    const double weight = access::blocks(*problem_).weight[user];
    if (const std::size_t old = servers_[user]; old != nobody) {
      loads_[old] =
          --clients_[old] == 0 ? 0 : loads_[old] - weight;  // Exactly 0, despite rounding.
    }
    servers_[user] = server;
    if (server != nobody) {
      loads_[server] += weight;
      ++clients_[server];
    }
  }

  void refresh() {
    if (current_) return;
    for (const std::size_t b : stale_) {
      const std::size_t first = b * user_blocks::block;
      std::array<std::size_t, user_blocks::block> found;
      found.fill(nobody);
      signals_.connect_block(access::law(*problem_), access::blocks(*problem_), b,
                             [&](std::size_t user, std::size_t s) { found[user - first] = s; });
      for (std::size_t user = first; user < first + found.size(); ++user) {
        if (found[user - first] == servers_[user]) continue;
        changed_users_.emplace_back(user, servers_[user]);
        serve(user, found[user - first]);
      }
      is_stale_[b] = false;
    }
    stale_.clear();
    now_ = problem_->summarize(stations_, loads_);
    current_ = true;
  }

  const instance* problem_;
  network stations_;
  reception signals_;
  std::vector<std::size_t> servers_;
  std::vector<double> loads_;
  std::vector<std::size_t> clients_;
  std::vector<bool> is_stale_;
  std::vector<std::size_t> stale_;
  std::vector<std::pair<std::size_t, station>> changed_stations_;
  std::vector<std::pair<std::size_t, std::size_t>> changed_users_;
  assessment now_;
  assessment committed_;
  bool current_ = false;
};

}  // namespace evolute::stations::detail
