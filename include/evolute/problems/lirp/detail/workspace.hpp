#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include <evolute/numerics/neighbor_lists.hpp>
#include <evolute/problems/lirp/problem.hpp>

namespace evolute::lirp::detail {

/// Returns the nearest others of each of the first `nodes` nodes. With a matrix, the shorter
/// direction counts.
inline neighbor_lists nearest_nodes(const instance& data, int nodes, int count) {
  if (!data.has_matrix()) return {data.points().first(at(nodes)), at(count)};
  return {nodes, at(count), [&](int from, int to) {
            return (std::min)(data.distance(from, to), data.distance(to, from));
          }};
}

/// Holds a plan being edited, with its running totals and an undo log. Routes may be empty, and
/// customers unserved. Vehicle capacities are for the editors to keep; site capacities may be
/// exceeded.
template <class Problem>
class workspace {
 public:
  struct slot {
    route tour;
    route_totals totals;
    double cost = 0;
  };

  explicit workspace(const Problem& given) : problem_(&given) {}

  [[nodiscard]] const Problem& given() const { return *problem_; }
  [[nodiscard]] int size() const { return static_cast<int>(slots_.size()); }
  [[nodiscard]] const slot& operator[](int index) const { return slots_[at(index)]; }
  [[nodiscard]] const std::vector<int>& stops(int index) const {
    return slots_[at(index)].tour.customers;
  }

  /// Returns the customer's route, or -1 if it is not served.
  [[nodiscard]] int route_of(int stop) const { return route_of_[at(stop)]; }
  [[nodiscard]] int routes_at(int base) const { return site_routes_[at(base)]; }
  [[nodiscard]] double cost() const { return cost_; }

  [[nodiscard]] bool fits_vehicle(double demand) const {
    return demand <= problem_->data().vehicle_capacity + load_tolerance / 2;
  }

  /// Returns the demand beyond a site's capacity, if it had `more`.
  [[nodiscard]] double excess(int base, double more = 0) const {
    const double over = site_loads_[at(base)] + more - problem_->site_at(base).capacity;
    return over > load_tolerance / 2 ? over : 0;
  }

  [[nodiscard]] double excess() const {
    double sum = 0;
    for (int base = 0; base < problem_->site_count(); ++base) sum += excess(base);
    return sum;
  }

  /// An overloaded vehicle, as a warm start may have, passes its last customers to a new route.
  void load(const plan& routes) {
    slots_.clear();
    route_of_.assign(at(problem_->customer_count()), -1);
    site_loads_.assign(at(problem_->site_count()), 0);
    site_routes_.assign(at(problem_->site_count()), 0);
    cost_ = 0;
    commit();
    for (const route& tour : routes) {
      for (auto first = tour.customers.begin(); first != tour.customers.end();) {
        auto last = first;
        for (double demand = 0; last != tour.customers.end(); ++last) {
          demand += problem_->customer_at(*last).demand;
          if (!fits_vehicle(demand)) break;
        }
        slots_.emplace_back();
        edit(size() - 1, [&](route& into) { into = {tour.site, {first, last}}; });
        first = last;
      }
    }
    commit();
  }

  void store(plan& routes) const {
    std::size_t count = 0;
    for (const slot& each : slots_) {
      if (each.tour.customers.empty()) continue;
      if (count == routes.size()) routes.emplace_back();
      routes[count++] = each.tour;
    }
    routes.resize(count);
  }

  /// Returns the index of an empty route.
  int vacancy() {
    int index = 0;
    while (index < size() && !stops(index).empty()) ++index;
    if (index == size()) slots_.emplace_back();
    return index;
  }

  /// Applies `change(route&)` to a route, and recomputes its totals.
  template <class Change>
  void edit(int index, const Change& change) {
    slot& target = withdraw(index);
    release(index);
    change(target.tour);
    target.totals = problem_->totals(target.tour);
    enlist(target);
    claim(index);
  }

  /// Adds an unserved customer, whose detour adds `travel`, to a route that has others.
  void insert(int index, std::size_t position, int stop, double travel) {
    slot& target = withdraw(index);
    target.tour.customers.insert(
        target.tour.customers.begin() + static_cast<std::ptrdiff_t>(position), stop);
    target.totals += problem_->customer_at(stop);
    target.totals.travel += travel;
    route_of_[at(stop)] = index;
    enlist(target);
  }

  /// Makes the edits so far final.
  void commit() {
    changed_.clear();
    committed_cost_ = cost_;
  }

  /// Undoes the edits since the last commit.
  void roll_back() {
    for (std::size_t k = 0; k < changed_.size(); ++k) {
      slot& target = slots_[at(changed_[k])];
      book(target, -1);
      release(changed_[k]);
      std::swap(target, saved_[k]);
      book(target, 1);
      claim(changed_[k]);
    }
    cost_ = committed_cost_;
    changed_.clear();
  }

 private:
  slot& withdraw(int index) {
    slot& target = slots_[at(index)];
    if (std::find(changed_.begin(), changed_.end(), index) == changed_.end()) {
      if (changed_.size() == saved_.size()) saved_.emplace_back();
      saved_[changed_.size()] = target;
      changed_.push_back(index);
    }
    book(target, -1);
    return target;
  }

  void enlist(slot& target) {
    target.cost =
        target.tour.customers.empty() ? 0 : problem_->route_cost(target.tour.site, target.totals);
    book(target, 1);
  }

  /// Adds a route to the running totals, or with `sign` -1 takes it out.
  void book(const slot& target, int sign) {
    if (target.tour.customers.empty()) return;
    const int base = target.tour.site;
    int& routes = site_routes_[at(base)];
    const bool only = routes == (sign > 0 ? 0 : 1);
    routes += sign;
    site_loads_[at(base)] = routes == 0 ? 0 : site_loads_[at(base)] + sign * target.totals.demand;
    cost_ += sign * (target.cost + (only ? problem_->site_at(base).fixed_cost : 0));
  }

  void release(int index) {
    for (const int stop : stops(index)) {
      if (route_of_[at(stop)] == index) route_of_[at(stop)] = -1;
    }
  }

  void claim(int index) {
    for (const int stop : stops(index)) route_of_[at(stop)] = index;
  }

  const Problem* problem_;
  std::vector<slot> slots_;
  std::vector<int> route_of_;
  std::vector<double> site_loads_;
  std::vector<int> site_routes_;
  double cost_ = 0;
  double committed_cost_ = 0;
  std::vector<int> changed_;
  std::vector<slot> saved_;
};

}  // namespace evolute::lirp::detail
