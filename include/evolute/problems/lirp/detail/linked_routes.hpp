#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include <evolute/problems/lirp/problem.hpp>

namespace evolute::lirp::detail {

/// Holds the routes of one site under the classic model, as rings of linked stops. A customer goes
/// in or out in constant time, every change can be undone, and vehicles may be overloaded. The
/// stops are the customers and then one copy of the site for each route.
class linked_routes {
 public:
  struct stop {
    int before = 0;
    int after = 0;
    int route = -1;  ///< -1 for a customer that is not served
    int node = 0;
    double leg = 0;  ///< the distance to `after`
  };

  /// A state to return to.
  struct mark {
    std::size_t changes = 0;
    score value{};
  };

  explicit linked_routes(const instance& data)
      : data_(&data),
        customers_(data.customer_count()),
        capacity_(data.data().vehicle_capacity + load_tolerance / 2) {
    for (const customer& each : data.data().customers) demands_.push_back(each.demand);
  }

  [[nodiscard]] const stop& operator[](int index) const { return stops_[at(index)]; }
  [[nodiscard]] int routes() const { return static_cast<int>(loads_.size()); }
  /// Returns the copy of the site at which a route begins and ends.
  [[nodiscard]] int home(int route) const { return customers_ + route; }
  [[nodiscard]] bool is_home(int index) const { return index >= customers_; }
  [[nodiscard]] int size(int route) const { return sizes_[at(route)]; }
  [[nodiscard]] double demand(int index) const { return demands_[at(index)]; }
  /// Returns the demand that still fits; negative if the vehicle is overloaded.
  [[nodiscard]] double room(int route) const { return capacity_ - loads_[at(route)]; }
  /// Returns the length and the route costs, and the demand beyond the vehicles' capacity.
  [[nodiscard]] score value() const {
    return {value_.cost, overloaded_ > 0 ? (std::max)(value_.violation, load_tolerance) : 0};
  }

  void load(const plan& given) {
    stops_.resize(at(customers_));
    for (int index = 0; index < customers_; ++index) stops_[at(index)] = {.node = index};
    loads_.clear();
    sizes_.clear();
    value_ = {0, 0};
    overloaded_ = 0;
    for (const route& tour : given) {
      int last = home(vacancy());
      for (const int index : tour.customers) link(index, std::exchange(last, index));
    }
    changes_.clear();
  }

  void store(plan& result) const {
    std::size_t count = 0;
    for (int index = 0; index < routes(); ++index) {
      if (size(index) == 0) continue;
      if (count == result.size()) result.emplace_back();
      std::vector<int>& customers = result[count++].customers;
      customers.clear();
      for (int next = (*this)[home(index)].after; !is_home(next); next = (*this)[next].after)
        customers.push_back(next);
    }
    result.resize(count);
  }

  /// Returns an empty route.
  int vacancy() {
    const auto index = static_cast<int>(std::ranges::find(sizes_, 0) - sizes_.begin());
    if (index == routes()) {
      stops_.push_back({home(index), home(index), index, customers_, 0});
      loads_.push_back(0);
      sizes_.push_back(0);
    }
    return index;
  }

  void insert(int index, int before) {
    changes_.push_back({index, -1});
    link(index, before);
  }

  void remove(int index) {
    changes_.push_back({index, (*this)[index].before});
    unlink(index);
  }

  [[nodiscard]] mark now() const { return {changes_.size(), value_}; }

  void return_to(const mark& earlier) {
    for (; changes_.size() > earlier.changes; changes_.pop_back()) {
      const auto [index, before] = changes_.back();
      before < 0 ? unlink(index) : link(index, before);
    }
    value_ = earlier.value;
  }

  /// Gives up the way back, and with it all earlier marks.
  void commit() { changes_.clear(); }

 private:
  /// Records a customer that was taken out behind `before`, or put in if that is -1.
  struct change {
    int index;
    int before;
  };

  void join(int from, int to) {
    stop& first = stops_[at(from)];
    value_.cost -= first.leg;
    first.after = to;
    first.leg = data_->distance(first.node, stops_[at(to)].node);
    stops_[at(to)].before = from;
    value_.cost += first.leg;
  }

  void book(int route, int index, int sign) {
    const double before = (std::max)(-room(route), 0.0);
    int& count = sizes_[at(route)];
    if (count == (sign > 0 ? 0 : 1)) value_.cost += sign * data_->data().route_cost;
    count += sign;
    loads_[at(route)] = count == 0 ? 0 : loads_[at(route)] + sign * demand(index);
    const double after = (std::max)(-room(route), 0.0);
    value_.violation += after - before;
    overloaded_ += (after > 0 ? 1 : 0) - (before > 0 ? 1 : 0);
  }

  void link(int index, int before) {
    stops_[at(index)].route = (*this)[before].route;
    join(index, (*this)[before].after);
    join(before, index);
    book((*this)[index].route, index, 1);
  }

  void unlink(int index) {
    stop& leaving = stops_[at(index)];
    join(leaving.before, leaving.after);
    value_.cost -= std::exchange(leaving.leg, 0);
    book(std::exchange(leaving.route, -1), index, -1);
  }

  const instance* data_;
  int customers_;
  double capacity_;
  std::vector<double> demands_;
  std::vector<stop> stops_;
  std::vector<double> loads_;
  std::vector<int> sizes_;
  score value_{0, 0};
  int overloaded_ = 0;
  std::vector<change> changes_;
};

}  // namespace evolute::lirp::detail
