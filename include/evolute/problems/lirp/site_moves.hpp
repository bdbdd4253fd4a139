#pragma once

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <vector>

#include <evolute/core/error.hpp>
#include <evolute/operators/policy.hpp>
#include <evolute/problems/lirp/detail/rebuilder.hpp>
#include <evolute/problems/lirp/detail/site_estimate.hpp>

namespace evolute::lirp {

namespace detail {

/// Chooses a set of sites, and fits a plan to it.
template <class Model>
class site_planner {
 public:
  explicit site_planner(const planning_problem<Model>& given) : work_(given), estimate_(given) {}

  /// Just enough random sites, and at times more; mostly, the estimate then improves on them.
  void create(plan& routes, rng& random) {
    work_.load({});
    list_sites(random);
    const int extra = random.chance(0.5) ? 0 : random.below((given().site_count() + 1) / 2);
    open_enough();
    for (int k = 0; k < extra && !closed_.empty(); ++k) open_one();
    if (random.chance(0.75)) estimate_.improve(open_, closed_, random);
    work_.unserved.resize(at(given().customer_count()));
    std::iota(work_.unserved.begin(), work_.unserved.end(), 0);
    work_.recreate(open_, false, 1e100, random);
    work_.store(routes);
  }

  void mutate(plan& routes, rng& random) {
    if (given().site_count() == 1) return;
    work_.load(routes);
    list_sites(random);
    const int kind = random.below(5);  // open, close, or swap: with a near site, any site, or two
    const std::size_t closing = (std::min)(open_.size(), kind == 0   ? 0
                                                         : kind == 4 ? std::size_t{2}
                                                                     : 1);
    const std::vector<int> leaving(open_.end() - static_cast<std::ptrdiff_t>(closing), open_.end());
    open_.resize(open_.size() - closing);
    if (kind == 2) put_near_site_last(leaving.front(), random);
    if (kind != 1 && !closed_.empty()) open_one();
    closed_.insert(closed_.begin(), leaving.begin(), leaving.end());  // the last resort
    open_enough();
    refit(random);
    work_.store(routes);
  }

 private:
  [[nodiscard]] const planning_problem<Model>& given() const { return work_.given(); }

  void list_sites(rng& random) {
    open_.clear();
    closed_.clear();
    for (int base = 0; base < given().site_count(); ++base) {
      (work_.routes_at(base) > 0 ? open_ : closed_).push_back(base);
    }
    evolute::shuffle(open_, random);
    evolute::shuffle(closed_, random);
  }

  void open_one() {
    open_.push_back(closed_.back());
    closed_.pop_back();
  }

  void open_enough() {
    double room = 0;
    for (const int base : open_) room += given().site_at(base).capacity;
    while (!closed_.empty() && (open_.empty() || room + load_tolerance < given().total_demand())) {
      open_one();
      room += given().site_at(open_.back()).capacity;
    }
  }

  void put_near_site_last(int base, rng& random) {
    if (closed_.empty()) return;
    const auto apart = [&](int other) {
      return std::pair(given().distance(given().node_of_site(base), given().node_of_site(other)),
                       other);
    };
    std::ranges::sort(closed_, [&](int a, int b) { return apart(a) > apart(b); });
    std::swap(
        closed_.back(),
        closed_[closed_.size() - 1 - random.below((std::min)(closed_.size(), std::size_t{3}))]);
  }

  /// Rebuilds the routes of the sites that close, and those that a new site would serve for less or
  /// that pass nearer to it.
  void refit(rng& random) {
    const double penalty = 5 * work_.usual_penalty();
    std::vector<int> opened = open_;
    std::erase_if(opened, [&](int base) { return work_.routes_at(base) > 0; });
    for (int index = 0; index < work_.size(); ++index) {
      route moved = work_[index].tour;
      const int home = given().node_of_site(moved.site);
      bool rebuild = std::ranges::find(open_, moved.site) == open_.end();
      for (const int base : opened) {
        moved.site = base;
        rebuild = rebuild || given().route_cost(base, given().totals(moved)) < work_[index].cost ||
                  std::ranges::any_of(
                      moved.customers,
                      [&](int stop) {
                        return given().distance(stop, given().node_of_site(base)) <
                               given().distance(stop, home);
                      });
      }
      if (rebuild) work_.remove_if(index, [](int, std::size_t) { return true; });
    }
    work_.recreate(open_, false, penalty, random);
  }

  rebuilder<Model> work_;
  site_estimate<Model> estimate_;
  std::vector<int> open_;
  std::vector<int> closed_;
};

}  // namespace detail

/// Opens a set of sites with room for the demand, mostly one that a rough estimate of the costs
/// favours, and inserts the customers greedily.
struct greedy_plan {
  static constexpr policy_role role = policy_role::initializer;

  template <class Model>
  static auto bind(const planning_problem<Model>& given) {
    return [planner = detail::site_planner<Model>(given)](plan& routes, rng& random) mutable {
      planner.create(routes, random);
    };
  }
};

/// Opens, closes or swaps sites, keeping room for the demand, and rebuilds the routes affected.
struct site_mutation {
  static constexpr policy_role role = policy_role::mutation;
  double rate = 0.4;

  void check() const { evolute::detail::require_probability("site_mutation.rate", rate); }

  template <class Model>
  [[nodiscard]] auto bind(const planning_problem<Model>& given) const {
    return [chance = rate, planner = detail::site_planner<Model>(given)](plan& routes,
                                                                         rng& random) mutable {
      if (random.chance(chance)) planner.mutate(routes, random);
    };
  }
};

}  // namespace evolute::lirp
