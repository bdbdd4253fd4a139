#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include <evolute/operators/policy.hpp>
#include <evolute/problems/tsp/instance.hpp>

namespace evolute::tsp {

namespace detail {

class fixed_paths {
 public:
  explicit fixed_paths(const instance& cities) : cities_(&cities) {
    if (cities.fixed_edges().empty()) return;
    partners_.assign(static_cast<std::size_t>(cities.size()), {-1, -1});
    for (const auto& [from, to] : cities.fixed_edges()) {
      partners_[detail::at(from)]
               [cities.symmetric() && partners_[detail::at(from)][0] >= 0 ? 1 : 0] = to;
      partners_[detail::at(to)][!cities.symmetric() || partners_[detail::at(to)][0] >= 0 ? 1 : 0] =
          from;
    }
  }

  void operator()(std::vector<int>& tour, rng& /*random*/) {
    if (cities_->violation(tour) == 0) return;
    order_.swap(tour);
    tour.clear();
    placed_.assign(order_.size(), 0);
    for (const int city : order_) {
      if (partners_[detail::at(city)][1] < 0) follow(city, tour);
    }
    follow(order_.front(), tour);  // does something only if the fixed edges are a whole tour
  }

 private:
  void follow(int city, std::vector<int>& tour) {
    while (city >= 0 && placed_[detail::at(city)] == 0) {
      placed_[detail::at(city)] = 1;
      tour.push_back(city);
      const auto [first, second] = partners_[detail::at(city)];
      city = first >= 0 && placed_[detail::at(first)] != 0 ? second : first;
    }
  }

  const instance* cities_;
  std::vector<std::array<int, 2>> partners_;
  std::vector<int> order_;
  std::vector<char> placed_;
};

}  // namespace detail

/// Puts each path of fixed edges, whole, where the tour first meets a city that can begin it.
struct fixed_edge_repair {
  static constexpr policy_role role = policy_role::repair;
  static detail::fixed_paths bind(const instance& cities) { return detail::fixed_paths(cities); }
};

}  // namespace evolute::tsp
