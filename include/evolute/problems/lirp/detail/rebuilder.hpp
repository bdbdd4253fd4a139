#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include <evolute/core/random.hpp>
#include <evolute/problems/lirp/detail/string_removal.hpp>
#include <evolute/problems/lirp/detail/workspace.hpp>

namespace evolute::lirp::detail {

/// Takes customers out of a plan and puts each back where it is cheapest. Every operator that
/// rebuilds a part of a plan is made of these steps.
template <class Problem>
class rebuilder : public workspace<Problem> {
 public:
  explicit rebuilder(const Problem& data)
      : workspace<Problem>(data),
        neighbors(nearest_nodes(data, data.customer_count(), neighbor_count)) {}

  using workspace<Problem>::given;

  /// Lists the sites that have a route.
  void list_open_sites(std::vector<int>& sites) const {
    sites.clear();
    for (int base = 0; base < given().site_count(); ++base) {
      if (this->routes_at(base) > 0) sites.push_back(base);
    }
  }

  /// Takes out the customers of a route for which `leaves(customer, position)` holds.
  template <class Leaves>
  void remove_if(int index, const Leaves& leaves) {
    this->edit(index, [&](route& tour) {
      std::size_t kept = 0;
      for (std::size_t k = 0; k < tour.customers.size(); ++k) {
        const int stop = tour.customers[k];
        if (leaves(stop, k)) {
          unserved.push_back(stop);
        } else {
          tour.customers[kept++] = stop;
        }
      }
      tour.customers.resize(kept);
    });
  }

  /// Serves the unserved customers, in one of several orders. New routes start at `sites`, whose
  /// fixed costs count if `charge_opening`. A unit beyond a site's capacity costs `penalty`.
  void recreate(const std::vector<int>& sites, bool charge_opening, double penalty, rng& random) {
    order_unserved(sites, random);
    for (const int stop : unserved) {
      insertion best;
      try_routes(stop, penalty, random, best);
      route_totals alone;
      alone += given().customer_at(stop);
      for (const int base : sites) {
        const int home = given().node_of_site(base);
        alone.travel = given().travel(home, stop) + given().travel(stop, home);
        const bool opens = charge_opening && this->routes_at(base) == 0;
        const double cost = given().route_cost(base, alone) +
                            overload(base, alone.demand, penalty) +
                            (opens ? given().site_at(base).fixed_cost : 0);
        if (cost < best.cost || (best.index < 0 && best.site < 0))
          best = {.cost = cost, .site = base};
      }
      if (best.index >= 0) {
        this->insert(best.index, best.position, stop, best.travel);
      } else {
        this->edit(this->vacancy(), [&](route& tour) {
          tour.site = best.site;
          tour.customers.assign(1, stop);
        });
      }
    }
    unserved.clear();
  }

  /// Returns what travel costs a customer on average: the scale of the moves' gains and losses.
  [[nodiscard]] double usual_step() const {
    double sum = 0;
    for (int index = 0; index < this->size(); ++index) {
      auto [demand, good, defect, travel] = (*this)[index].totals;
      if (this->stops(index).empty()) continue;
      sum += (*this)[index].cost -
             given().route_cost((*this)[index].tour.site, {demand, good, defect, 0});
    }
    return sum / given().customer_count();
  }

  /// Returns a penalty at which overloading a site with an average customer costs about two steps.
  [[nodiscard]] double usual_penalty() const {
    const double step = (std::max)({usual_step(), 1e-6 * std::abs(this->cost()), 1e-9});
    return 2 * step * given().customer_count() / (std::max)(given().total_demand(), 1e-9);
  }

  neighbor_lists neighbors;
  std::vector<int> unserved;

 private:
  /// Ruins spread over this number of neighbours, and insertions try their routes. More find a few
  /// more places, and take longer.
  static constexpr int neighbor_count = 40;
  /// One position in `blink_period` is overlooked, so that the same ruin can end differently.
  static constexpr std::size_t blink_period = 100;

  struct insertion {
    double cost = infinity;
    int site = -1;   ///< of a new route
    int index = -1;  ///< of an old one
    std::size_t position = 0;
    double travel = 0;
  };

  [[nodiscard]] double overload(int base, double demand, double penalty) const {
    return penalty * (std::min)(demand, this->excess(base, demand));
  }

  /// Tries the customer in every route, or, if there are many, only in those of its neighbours.
  void try_routes(int stop, double penalty, rng& random, insertion& best) {
    if (this->size() <= neighbor_count) {
      for (int index = 0; index < this->size(); ++index)
        try_route(index, stop, penalty, random, best);
      return;
    }
    tried_.clear();
    for (const int other : neighbors.of(stop)) {
      const int index = this->route_of(other);
      if (index >= 0 && std::find(tried_.begin(), tried_.end(), index) == tried_.end()) {
        tried_.push_back(index);
        try_route(index, stop, penalty, random, best);
      }
    }
  }

  void try_route(int index, int stop, double penalty, rng& random, insertion& best) const {
    const auto& [tour, totals, cost] = (*this)[index];
    const customer& newcomer = given().customer_at(stop);
    if (!this->fits_vehicle(totals.demand + newcomer.demand) || tour.customers.empty()) return;
    const int home = given().node_of_site(tour.site);
    const double weight = given().leg_weight(stop);
    const std::size_t overlooked = random.below(blink_period);
    double least = infinity;
    std::size_t position = 0;
    int previous = home;
    const bool symmetric = given().symmetric();
    double from_previous = given().distance(home, stop);
    for (std::size_t k = 0; k <= tour.customers.size(); ++k) {
      const int next = k < tour.customers.size() ? tour.customers[k] : home;
      const double to_next = given().distance(stop, next);
      const double detour =
          given().leg_weight(previous) * (from_previous - given().distance(previous, next)) +
          weight * to_next;
      const bool closer = detour < least && k != overlooked;
      least = closer ? detour : least;
      position = closer ? k : position;
      previous = next;
      from_previous = symmetric ? to_next : given().distance(next, stop);
    }
    route_totals grown = totals;
    grown += newcomer;
    grown.travel += least;
    const double added =
        given().route_cost(tour.site, grown) - cost + overload(tour.site, newcomer.demand, penalty);
    if (added < best.cost)
      best = {.cost = added, .index = index, .position = position, .travel = least};
  }

  void order_unserved(const std::vector<int>& sites, rng& random) {
    const insertion_order order = draw_insertion_order(random);
    keyed_.clear();
    for (const int stop : unserved) {
      const auto from_site = [&] {
        double least = infinity;
        for (const int base : sites)
          least = (std::min)(least, given().distance(stop, given().node_of_site(base)));
        return least;
      };
      keyed_.emplace_back(insertion_key(order, given().customer_at(stop).demand, from_site, random),
                          stop);
    }
    std::sort(keyed_.begin(), keyed_.end());
    for (std::size_t k = 0; k < keyed_.size(); ++k) unserved[k] = keyed_[k].second;
  }

  std::vector<int> tried_;
  std::vector<std::pair<double, int>> keyed_;
};

}  // namespace evolute::lirp::detail
