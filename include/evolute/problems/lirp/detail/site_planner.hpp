#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

#include <evolute/problems/lirp/detail/rebuilder.hpp>
#include <evolute/problems/lirp/detail/site_estimate.hpp>

namespace evolute::lirp::detail {

/// Chooses a set of sites, and fits a plan to it.
template <class Problem>
class site_planner {
 public:
  explicit site_planner(const Problem& given) : work_(given), estimate_(given) {}

  /// Opens just enough random sites, and at times more. In most calls the estimate then improves on
  /// them.
  void create(plan& routes, rng& random) {
    work_.load({});
    list_sites(random);
    const int extra =
        random.chance(fewest_sites_rate) ? 0 : random.below((given().site_count() + 1) / 2);
    open_enough();
    for (int k = 0; k < extra && !closed_.empty(); ++k) open_one();
    if (random.chance(estimate_rate)) estimate_.improve(open_, closed_, random);
    work_.unserved.resize(at(given().customer_count()));
    std::iota(work_.unserved.begin(), work_.unserved.end(), 0);
    work_.recreate(open_, false, 1e100, random);
    work_.store(routes);
  }

  void mutate(plan& routes, rng& random) {
    if (given().site_count() == 1) return;
    work_.load(routes);
    list_sites(random);
    const change& kind = changes[random.below(changes.size())];
    const std::size_t closing = (std::min)(open_.size(), kind.closes);
    const std::vector<int> leaving(open_.end() - static_cast<std::ptrdiff_t>(closing), open_.end());
    open_.resize(open_.size() - closing);
    if (kind.prefers_near) put_near_site_last(leaving.front(), random);
    if (kind.opens && !closed_.empty()) open_one();
    closed_.insert(closed_.begin(), leaving.begin(), leaving.end());  // the last resort
    open_enough();
    refit(random);
    work_.store(routes);
  }

 private:
  /// A mutation closes some sites and may open one.
  struct change {
    std::size_t closes;
    bool opens;
    bool prefers_near;
  };
  static constexpr std::array<change, 5> changes{{
      {.closes = 0, .opens = true, .prefers_near = false},
      {.closes = 1, .opens = false, .prefers_near = false},
      {.closes = 1, .opens = true, .prefers_near = true},
      {.closes = 1, .opens = true, .prefers_near = false},
      {.closes = 2, .opens = true, .prefers_near = false},
  }};
  /// The shares of the new plans that open no spare site, and that follow the estimate. The others
  /// are worse on average, but reach sets of sites that the estimate misjudges.
  static constexpr double fewest_sites_rate = 0.5;
  static constexpr double estimate_rate = 0.75;

  [[nodiscard]] const Problem& given() const { return work_.given(); }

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

  rebuilder<Problem> work_;
  site_estimate<Problem> estimate_;
  std::vector<int> open_;
  std::vector<int> closed_;
};

}  // namespace evolute::lirp::detail
