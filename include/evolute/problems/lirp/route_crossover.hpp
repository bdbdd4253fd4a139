#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <utility>
#include <vector>

#include <evolute/operators/policy.hpp>
#include <evolute/problems/lirp/detail/rebuilder.hpp>
#include <evolute/problems/lirp/plan_distance.hpp>  // Release 1.0 declared it here.

namespace evolute::lirp {

namespace detail {

template <class Problem>
class route_grafter {
 public:
  explicit route_grafter(const Problem& given) : work_(given), donor_(given) {}

  void operator()(const plan& first, const plan& second, plan& child, rng& random) {
    work_.load(first);
    donor_.load(second);
    work_.list_open_sites(sites_);
    const double penalty = work_.usual_penalty();
    choose_grafts(random);
    const auto grafted = [&](int stop) { return static_cast<bool>(taken_[at(stop)]); };
    for (int index = 0; index < work_.size(); ++index) {
      const auto lost =
          static_cast<std::size_t>(std::ranges::count_if(work_.stops(index), grafted));
      const bool dissolves = 2 * lost >= work_.stops(index).size();
      if (lost > 0)
        work_.remove_if(index, [&](int stop, std::size_t) { return dissolves || grafted(stop); });
    }
    std::erase_if(work_.unserved, grafted);
    const bool with_sites = random.chance(donor_sites_rate);
    for (const auto& [apart, index] : grafts_) {
      work_.edit(work_.vacancy(), [&, from = index](route& tour) {
        tour = donor_[from].tour;
        if (!with_sites && std::ranges::find(sites_, tour.site) == sites_.end()) rebase(tour);
      });
    }
    if (with_sites) work_.list_open_sites(sites_);
    work_.recreate(sites_, false, penalty, random);
    work_.store(child);
  }

 private:
  /// In this share of the children the grafts keep their sites, which may open a new one. In the
  /// others they move to the first parent's sites, which is the safer change.
  static constexpr double donor_sites_rate = 0.2;

  /// Chooses up to half of the donor's routes: those that pass nearest to a random customer.
  void choose_grafts(rng& random) {
    const int seed = random.below(work_.given().customer_count());
    grafts_.clear();
    for (int index = 0; index < donor_.size(); ++index) {
      double apart = infinity;
      for (const int stop : donor_.stops(index))
        apart = (std::min)(apart, work_.given().distance(seed, stop));
      grafts_.emplace_back(apart, index);
    }
    std::sort(grafts_.begin(), grafts_.end());
    grafts_.resize(1 + random.below((grafts_.size() + 1) / 2));
    taken_.assign(at(work_.given().customer_count()), false);
    for (const auto& [apart, index] : grafts_) {
      for (const int stop : donor_.stops(index)) taken_[at(stop)] = true;
    }
  }

  /// Moves a route to the child's site that serves it for least.
  void rebase(route& tour) const {
    std::pair best{infinity, sites_.front()};
    for (const int base : sites_) {
      tour.site = base;
      best = (std::min)(best, {work_.given().route_cost(base, work_.given().totals(tour)), base});
    }
    tour.site = best.second;
  }

  rebuilder<Problem> work_;
  workspace<Problem> donor_;
  std::vector<int> sites_;
  std::vector<std::pair<double, int>> grafts_;
  std::vector<bool> taken_;
};

}  // namespace detail

/// Grafts the second parent's routes of one region into the first. Routes that lose half of their
/// customers are dissolved, and the rest of those reinserted.
struct route_crossover {
  static constexpr policy_role role = policy_role::crossover;

  template <std::derived_from<instance> Problem>
  static detail::route_grafter<Problem> bind(const Problem& given) {
    return detail::route_grafter<Problem>(given);
  }
};

}  // namespace evolute::lirp
