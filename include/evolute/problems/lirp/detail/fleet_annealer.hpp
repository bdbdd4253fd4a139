#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include <evolute/operators/local/annealing.hpp>
#include <evolute/problems/lirp/detail/linked_routes.hpp>
#include <evolute/problems/lirp/detail/string_removal.hpp>
#include <evolute/problems/lirp/detail/workspace.hpp>

namespace evolute::lirp::detail {

/// Runs ruin and recreate for plain vehicle routing, which is the classic model with one site.
/// There the difficulty is to pack the vehicles, so they may be overloaded at a price that adapts.
/// A customer is tried only beside its neighbours and beside the site, which makes a step's time
/// nearly independent of the size.
class fleet_annealer {
 public:
  fleet_annealer(const instance& data, neighbor_lists neighbors, double removed)
      : data_(&data),
        routes_(data),
        neighbors_(std::move(neighbors)),
        removed_(removed * ruin_share) {}

  void load(const plan& given) {
    routes_.load(given);
    const double customers = data_->customer_count();
    longest_ = (std::min)(longest_string, customers / static_cast<double>(given.size()));
    double between = 0;
    double length = 0;
    for (int index = 0; index < routes_.home(routes_.routes()); ++index) {
      length += routes_[index].leg;
      between +=
          routes_.is_home(index) || routes_.is_home(routes_[index].after) ? 0 : routes_[index].leg;
    }
    // The legs to the site are much of the length, but few moves change them by much.
    unit_ = (std::max)(std::sqrt((between > 0 ? between : length) * length) / customers, 1e-9);
    const double price =
        first_price * (std::max)(length, 1e-9) / (std::max)(data_->total_demand(), 1e-9);
    penalty_ = {.price = price,
                .rise = 1 + price_step,
                .fall = 1 - price_step,
                .least = price / 100,
                .most = price * 1e6};
  }

  void store(plan& result) const { routes_.store(result); }

  /// Anneals with ruins that start at `seeds`, and ends at the best plan seen.
  void anneal(std::span<const int> seeds, cooling_schedule schedule, rng& random,
              const context& run) {
    seeds_ = seeds;
    routes_.commit();
    accepted_ = best_ = routes_.now();
    now_ = best_value_ = routes_.value();
    schedule.unit = unit_ * first_heat * std::pow(last_heat / first_heat, run.budget_used());
    schedule.steps *= step_factor;
    evolute::anneal(*this, schedule, penalty_, random, run);
    routes_.return_to(best_);
  }

  // The members of a walk.
  [[nodiscard]] score value() const { return now_; }
  /// Half of the ruins of an overloaded plan start where the overload is.
  bool propose(rng& random) {
    ruin(now_.violation > 0 && random.chance(0.5) ? overloaded_customer(random)
                                                  : seeds_[random.below(seeds_.size())],
         random);
    order_unserved(random);
    for (const auto& [key, index] : unserved_) routes_.insert(index, best_place(index, random));
    return true;
  }
  [[nodiscard]] score trial() const { return routes_.value(); }
  void accept(const score& next) {
    now_ = next;
    if (feasibility_order{}(next, best_value_)) {
      best_value_ = next;
      routes_.commit();
      best_ = routes_.now();
    }
    accepted_ = routes_.now();
  }
  void reject() {
    // A feasible record is worth more than the overloaded plan that the walk would stay at.
    if (feasibility_order{}(trial(), best_value_)) return accept(trial());
    routes_.return_to(accepted_);
  }

 private:
  /// Against the settings of ruin_and_recreate, the ruins are smaller and more, as each is cheap.
  static constexpr double ruin_share = 0.65;
  static constexpr double step_factor = 4;
  /// Factors on the temperatures at the start and at the end of the run's budget. Heat finds other
  /// packings of the vehicles, and cold finishes them.
  static constexpr double first_heat = 3;
  static constexpr double last_heat = 0.45;
  /// The first price of a unit of overload, relative to what a unit of demand costs on average.
  /// Below about 1 it pays to drop vehicles, and far above it no customer can pass through a full
  /// one.
  static constexpr double first_price = 3;
  /// A faster change lets the price swing so low that the plan falls apart.
  static constexpr double price_step = 0.001;
  /// Between these counts, neighbours are tried until one is twice as far as the best detour is
  /// long.
  static constexpr std::size_t least_neighbors = 5;
  static constexpr std::size_t most_neighbors = 20;
  /// One neighbour in `blink_period` is overlooked, so that the same ruin can end differently.
  static constexpr std::size_t blink_period = 50;

  /// Returns a random customer of a vehicle that is overloaded.
  int overloaded_customer(rng& random) const {
    int route = random.below(routes_.routes());
    while (routes_.room(route) >= 0) route = route + 1 == routes_.routes() ? 0 : route + 1;
    int index = routes_.home(route);
    for (int steps = random.below(routes_.size(route)); steps >= 0; --steps)
      index = routes_[index].after;
    return index;
  }

  void ruin(int seed, rng& random) {
    const std::size_t strings = draw_string_count(removed_, longest_, random);
    ruined_.clear();
    unserved_.clear();
    remove_string(seed, random);
    for (const int index : neighbors_.of(seed)) {
      if (ruined_.size() >= strings) break;
      remove_string(index, random);
    }
  }

  /// Removes a string through a customer, unless its route is ruined already. Half of the strings
  /// spare some customers in their middle.
  void remove_string(int through, rng& random) {
    const int route = routes_[through].route;
    if (route < 0 || std::ranges::find(ruined_, route) != ruined_.end()) return;
    ruined_.push_back(route);
    const int size = routes_.size(route);
    const int length = 1 + random.below((std::min)(size, static_cast<int>(longest_) + 1));
    const bool splits = length > 1 && length < size && random.chance(0.5);
    const int spared = splits ? 1 + random.below(size - length) : 0;
    const int gap = splits ? 1 + random.below(length - 1) : 0;
    // The route is a ring, so a string may run through the site.
    const auto step = [&](int index, int linked_routes::stop::* way) {
      index = routes_[index].*way;
      return routes_.is_home(index) ? routes_[index].*way : index;
    };
    int index = through;
    for (int back = random.below(length + spared); back > 0; --back)
      index = step(index, &linked_routes::stop::before);
    for (int k = 0; k < length + spared; ++k) {
      const int next = step(index, &linked_routes::stop::after);
      if (k < gap || k >= gap + spared) {
        routes_.remove(index);
        unserved_.emplace_back(0, index);
      }
      index = next;
    }
  }

  void order_unserved(rng& random) {
    const insertion_order order = draw_insertion_order(random);
    for (auto& [key, index] : unserved_) {
      const auto from_site = [this, stop = index] {
        return data_->distance(data_->customer_count(), stop);
      };
      key = insertion_key(order, routes_.demand(index), from_site, random);
    }
    std::sort(unserved_.begin(), unserved_.end());
  }

  /// Returns the stop behind which a customer costs least.
  int best_place(int index, rng& random) {
    const int site = data_->customer_count();
    const double demand = routes_.demand(index);
    const bool symmetric = data_->symmetric();
    double least =
        data_->data().route_cost + data_->distance(site, index) + data_->distance(index, site);
    int place = -1;
    const auto try_beside = [&](int other, double overload) {
      for (const int before : {routes_[other].before, other}) {
        const linked_routes::stop& from = routes_[before];
        const double into =
            symmetric ? data_->distance(index, from.node) : data_->distance(from.node, index);
        const double cost =
            overload + into + data_->distance(index, routes_[from.after].node) - from.leg;
        place = cost < least ? before : place;
        least = (std::min)(cost, least);
      }
    };
    const std::span<const int> others = neighbors_.of(index);
    const std::size_t count = (std::min)(others.size(), most_neighbors);
    const std::size_t overlooked = random.below(blink_period);
    for (std::size_t k = 0; k < count; ++k) {
      if (k >= least_neighbors && data_->distance(index, others[k]) > 2 * least) break;
      const int route = routes_[others[k]].route;
      if (route < 0 || k == overlooked) continue;
      const double overload =
          penalty_.price * (std::min)((std::max)(demand - routes_.room(route), 0.0), demand);
      if (overload < least) try_beside(others[k], overload);
    }
    for (int route = 0; route < routes_.routes(); ++route) {
      if (routes_.room(route) >= demand && routes_.size(route) > 0)
        try_beside(routes_.home(route), 0);
    }
    return place >= 0 ? place : routes_.home(routes_.vacancy());
  }

  const instance* data_;
  linked_routes routes_;
  neighbor_lists neighbors_;
  double removed_;
  double longest_ = 1;
  /// The scale of the temperatures.
  double unit_ = 1;
  adaptive_penalty penalty_;
  std::span<const int> seeds_;
  score now_;
  score best_value_;
  linked_routes::mark accepted_;
  linked_routes::mark best_;
  std::vector<int> ruined_;
  std::vector<std::pair<double, int>> unserved_;
};

}  // namespace evolute::lirp::detail
