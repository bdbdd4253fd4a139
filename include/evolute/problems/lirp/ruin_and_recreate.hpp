#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <numeric>
#include <optional>
#include <span>
#include <vector>

#include <evolute/core/error.hpp>
#include <evolute/operators/local/annealing.hpp>
#include <evolute/operators/policy.hpp>
#include <evolute/problems/lirp/detail/fleet_annealer.hpp>
#include <evolute/problems/lirp/detail/rebuilder.hpp>

namespace evolute::lirp {

namespace detail {
template <class Problem>
class annealer;
}  // namespace detail

/// A short simulated annealing. Each step removes strings of customers from routes near each other
/// and reinserts them greedily, after Christiaens and Vanden Berghe (2020). Sites may be overloaded
/// at a price that adapts, and so may the vehicles in plain vehicle routing. The result is the best
/// plan seen, so never worse than the start.
///
/// In plain vehicle routing a customer is inserted only next to its neighbours or the site. Each
/// step removes fewer customers, there are four times as many steps, and the temperatures fall over
/// the run's whole budget.
struct ruin_and_recreate {
  static constexpr policy_role role = policy_role::local_search;
  double steps_per_customer = 20;
  /// The mean number of customers that a step removes.
  double removed = 10;
  /// Temperatures are relative to what travel costs a customer on average.
  double first_temperature = 0.3;
  double last_temperature = 0.02;
  /// A plan with more customers is annealed one region at a time, each from the best plan so far,
  /// so that a gain in one region is not lost to bad luck in another.
  int whole_up_to = 120;

  void check() const {
    require(steps_per_customer >= 0 && steps_per_customer <= 1e9,
            "ruin_and_recreate.steps_per_customer", "lie in [0, 1e9]", steps_per_customer);
    require(removed >= 1 && removed <= 1e6, "ruin_and_recreate.removed", "lie in [1, 1e6]",
            removed);
    evolute::detail::require_positive("ruin_and_recreate.first_temperature", first_temperature);
    evolute::detail::require_positive("ruin_and_recreate.last_temperature", last_temperature);
  }

  template <std::derived_from<instance> Problem>
  [[nodiscard]] detail::annealer<Problem> bind(const Problem& given) const {
    return {given, *this};
  }
};

namespace detail {

template <class Problem>
class annealer {
 public:
  annealer(const Problem& given, const ruin_and_recreate& settings)
      : settings_(settings),
        work_(given),
        all_customers_(at(given.customer_count())),
        all_sites_(at(given.site_count())) {
    std::iota(all_customers_.begin(), all_customers_.end(), 0);
    std::iota(all_sites_.begin(), all_sites_.end(), 0);
    if (is_classic(given.model()) && given.site_count() == 1)
      fleet_.emplace(given, work_.neighbors, settings.removed);
  }

  void operator()(plan& routes, rng& random, const context& run) {
    work_.load(routes);
    work_.store(routes);
    const int customers = work_.given().customer_count();
    longest_ = (std::min)(longest_string, customers / static_cast<double>(routes.size()));
    if (fleet_) fleet_->load(routes);
    const bool whole = customers <= settings_.whole_up_to;
    if (whole) anneal(routes, all_customers_, random, run);
    for (int done = 0; !whole && done < customers && !run.interrupted();) {
      const int centre = random.below(customers);
      const std::span<const int> nearby = work_.neighbors.of(centre);
      region_.assign(nearby.begin(), nearby.end());
      region_.push_back(centre);
      anneal(routes, region_, random, run);
      done += static_cast<int>(region_.size());
    }
    if (fleet_) fleet_->store(routes);
  }

 private:
  /// The share of steps in which a closed site may open.
  static constexpr double opening_rate = 0.05;
  /// The range of the price of an overload, relative to its first value.
  static constexpr double least_price = 0.01;
  static constexpr double most_price = 1e6;

  /// The walk through the plans of the workspace. Ruins start at the customers `seeds`.
  struct plan_walk {
    annealer& owner;
    const std::vector<int>& seeds;
    const adaptive_penalty& penalty;
    plan& best;
    score now = owner.value();
    score best_value = now;

    [[nodiscard]] score value() const { return now; }
    bool propose(rng& random) {
      owner.ruin(seeds[random.below(seeds.size())], random);
      owner.work_.recreate(random.chance(opening_rate) ? owner.all_sites_ : owner.open_sites_, true,
                           penalty.price, random);
      return true;
    }
    score trial() {
      const score next = owner.value();
      if (feasibility_order{}(next, best_value)) {
        best_value = next;
        owner.work_.store(best);
      }
      return next;
    }
    void accept(const score& next) {
      now = next;
      owner.work_.commit();
      owner.work_.list_open_sites(owner.open_sites_);
    }
    void reject() { owner.work_.roll_back(); }
  };

  [[nodiscard]] score value() const { return {.cost = work_.cost(), .violation = work_.excess()}; }

  void anneal(plan& routes, const std::vector<int>& seeds, rng& random, const context& run) {
    cooling_schedule schedule{
        .first = settings_.first_temperature,
        .last = settings_.last_temperature,
        .steps = std::ceil(settings_.steps_per_customer * static_cast<double>(seeds.size()))};
    if (fleet_) return fleet_->anneal(seeds, schedule, random, run);
    work_.load(routes);
    work_.list_open_sites(open_sites_);
    schedule.unit = work_.usual_step();
    const double price = work_.usual_penalty();
    adaptive_penalty penalty{
        .price = price, .least = least_price * price, .most = most_price * price};
    plan_walk path{.owner = *this, .seeds = seeds, .penalty = penalty, .best = routes};
    penalty.update(path.now);
    evolute::anneal(path, schedule, penalty, random, run);
  }

  void ruin(int seed, rng& random) {
    const std::size_t strings = draw_string_count(settings_.removed, longest_, random);
    ruined_.clear();
    remove_string(seed, random);
    for (const int stop : work_.neighbors.of(seed)) {
      if (ruined_.size() >= strings) break;
      remove_string(stop, random);
    }
  }

  /// Removes a string through `stop`, unless its route is ruined already. Half of the strings spare
  /// some customers in their middle.
  void remove_string(int stop, rng& random) {
    const int index = work_.route_of(stop);
    if (index < 0 || std::find(ruined_.begin(), ruined_.end(), index) != ruined_.end()) return;
    ruined_.push_back(index);
    const std::vector<int>& stops = work_.stops(index);
    const std::size_t size = stops.size();
    const std::size_t length =
        1 + random.below((std::min)(size, static_cast<std::size_t>(longest_) + 2));
    const bool splits = length > 1 && length < size && random.chance(0.5);
    const std::size_t spared = splits ? 1 + random.below(size - length) : 0;
    const std::size_t span = length + spared;
    const auto place =
        static_cast<std::size_t>(std::find(stops.begin(), stops.end(), stop) - stops.begin());
    const std::size_t first =
        random.between(place + 1 > span ? place + 1 - span : 0, (std::min)(place, size - span));
    const std::size_t gap = first + (splits ? 1 + random.below(length - 1) : 0);
    work_.remove_if(index, [&](int, std::size_t k) {
      return k >= first && k < first + span && (k < gap || k >= gap + spared);
    });
  }

  ruin_and_recreate settings_;
  rebuilder<Problem> work_;
  std::optional<fleet_annealer> fleet_;
  double longest_ = 1;
  std::vector<int> all_customers_;
  std::vector<int> region_;
  std::vector<int> all_sites_;
  std::vector<int> open_sites_;
  std::vector<int> ruined_;
};

}  // namespace detail

}  // namespace evolute::lirp
