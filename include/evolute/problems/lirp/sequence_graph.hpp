#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <span>
#include <vector>

#include <evolute/core/random.hpp>
#include <evolute/numerics/neighbor_lists.hpp>
#include <evolute/problems/lirp/problem.hpp>

namespace evolute::lirp {

namespace detail {

template <class Problem>
class sequence_walker {
 public:
  explicit sequence_walker(const Problem& given) : problem_(&given), finder_(given.points()) {
    // No site can use more than the whole demand, and finite amounts can be subtracted.
    for (const site& base : given.data().sites) {
      capacities_.push_back((std::min)(base.capacity, given.total_demand()));
      all_capacity_ += capacities_.back();
    }
  }

  [[nodiscard]] int nodes() const { return problem_->nodes(); }
  [[nodiscard]] double step_cost(int from, int to) const { return problem_->distance(from, to); }
  static bool closed() { return true; }

  /// Leaves the list empty where the distances come from a matrix.
  void nearest(int from, std::size_t count, std::vector<int>& list) {
    if (!problem_->has_matrix()) finder_.append_nearest(from, count, list);
  }

  int start(rng& random) {
    demand_left_ = problem_->total_demand();
    capacity_left_ = all_capacity_;
    sites_left_ = problem_->site_count();
    fitting_ = 0;
    waiting_.assign(at(problem_->customer_count()), true);
    return problem_->node_of_site(random.below(sites_left_));
  }

  void enter(int node) {
    if (is_site(node)) {
      room_ = capacities_[at(node - problem_->customer_count())];
      capacity_left_ -= room_;
      --sites_left_;
    } else {
      room_ -= problem_->customer_at(node).demand;
      demand_left_ -= problem_->customer_at(node).demand;
      waiting_[at(node)] = false;
    }
    must_stay_ = capacity_left_ + load_tolerance < demand_left_ && any_fits();
  }

  /// A site takes customers while they fit, and is not left while the others lack room for the
  /// rest.
  [[nodiscard]] bool admits(int node) const {
    return is_site(node) ? !must_stay_ : sites_left_ == 0 || fits(node);
  }

  /// The walk is a cycle: customers before the first site belong to the last.
  void decode(std::span<const int> walk, plan& routes) {
    const auto a_site = [this](int node) { return is_site(node); };
    order_.resize(walk.size());
    std::rotate_copy(walk.begin(), std::find_if(walk.begin(), walk.end(), a_site), walk.end(),
                     order_.begin());
    std::size_t count = 0;
    for (auto base = order_.begin(); base != order_.end();) {
      const auto next = std::find_if(base + 1, order_.end(), a_site);
      split(*base, {base + 1, next}, routes, count);
      base = next;
    }
    routes.resize(count);
  }

  void encode(const plan& routes, std::vector<int>& walk) const {
    walk.clear();
    for (int base = 0; base < problem_->site_count(); ++base) {
      walk.push_back(problem_->node_of_site(base));
      for (const route& tour : routes) {
        if (tour.site == base)
          walk.insert(walk.end(), tour.customers.begin(), tour.customers.end());
      }
    }
  }

 private:
  [[nodiscard]] bool is_site(int node) const { return node >= problem_->customer_count(); }
  [[nodiscard]] bool fits(int stop) const {
    return problem_->customer_at(stop).demand <= room_ + load_tolerance;
  }

  /// Starts at the customer that fitted last time, which mostly still does.
  bool any_fits() {
    for (int tried = 0; tried < problem_->customer_count(); ++tried) {
      if (waiting_[at(fitting_)] && fits(fitting_)) return true;
      fitting_ = (fitting_ + 1) % problem_->customer_count();
    }
    return false;
  }

  /// Cuts a site's customers into the cheapest routes that keep their order: a shortest path.
  void split(int home, std::span<const int> stops, plan& routes, std::size_t& count) {
    const int base = home - problem_->customer_count();
    least_.assign(stops.size() + 1, infinity);
    least_.back() = 0;
    cut_.resize(stops.size());
    for (std::size_t first = stops.size(); first-- > 0;) {
      route_totals sums;
      int previous = home;
      for (std::size_t last = first; last < stops.size(); ++last) {
        sums += problem_->customer_at(stops[last]);
        if (sums.demand > problem_->data().vehicle_capacity + load_tolerance) break;
        sums.travel += problem_->travel(previous, stops[last]);
        previous = stops[last];
        route_totals whole = sums;
        whole.travel += problem_->travel(previous, home);
        const double cost = problem_->route_cost(base, whole) + least_[last + 1];
        if (cost < least_[first] || last == first) {
          least_[first] = cost;
          cut_[first] = last + 1;
        }
      }
    }
    for (std::size_t first = 0; first < stops.size(); first = cut_[first], ++count) {
      if (count == routes.size()) routes.emplace_back();
      routes[count].site = base;
      routes[count].customers.assign(stops.data() + first, stops.data() + cut_[first]);
    }
  }

  const Problem* problem_;
  evolute::detail::neighbor_finder<2> finder_;
  std::vector<double> capacities_;
  double all_capacity_ = 0;

  double demand_left_ = 0;
  double capacity_left_ = 0;  ///< of the sites not yet entered
  double room_ = 0;           ///< of the current site
  int sites_left_ = 0;
  int fitting_ = 0;
  bool must_stay_ = false;
  std::vector<bool> waiting_;

  std::vector<int> order_;
  std::vector<double> least_;
  std::vector<std::size_t> cut_;
};

}  // namespace detail

/// In this construction graph an ant walks one sequence of all nodes, in which each site is
/// followed by its customers. A site with none is closed; each other's customers are split into
/// routes optimally.
struct sequence_graph {
  template <std::derived_from<instance> Problem>
  static detail::sequence_walker<Problem> bind(const Problem& given) {
    return detail::sequence_walker<Problem>(given);
  }
};

}  // namespace evolute::lirp
