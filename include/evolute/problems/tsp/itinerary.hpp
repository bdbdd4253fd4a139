#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <evolute/core/error.hpp>
#include <evolute/io/unicode.hpp>
#include <evolute/problems/tsp/instance.hpp>

namespace evolute::tsp {

/// The ends of a route. Cities count from 0.
struct route_ends {
  /// Says whether the route ends at its last stop, with no leg back to the first.
  bool open = false;
  std::optional<int> first{};
  /// On a closed route, this is the stop before the return.
  std::optional<int> last{};
};

/// Returns the city with that id. Throws setting_error, which names `field`, if there is none.
[[gnu::cold]] inline int city_named(const instance& cities, std::string_view id,
                                    std::string_view field = "the city") {
  const std::string key = io::unicode_key(id);
  for (int city = 0; city < cities.size(); ++city) {
    if (io::unicode_key(cities.id(city)) == key) return city;
  }
  throw setting_error(field, "be the id of a city, such as " + cities.id(0), id);
}

/// A route through all cities that may be open, or have fixed ends. It is searched as a closed tour
/// of problem(), by any algorithm, and stops() turns that tour into the route. A route that must
/// end where it starts is closed.
class itinerary {
 public:
  /// Throws setting_error if an end is no city, or the cities' fixed edges rule the ends out.
  [[gnu::cold]] explicit itinerary(instance cities, route_ends ends = {})
      : cities_(std::move(cities)), ends_(ends) {
    for (const auto& end : {ends.first, ends.last}) {
      require(!end || (*end >= 0 && *end < cities_.size()), "an end of the route",
              "be a city, counted from 0", end.value_or(0));
    }
    if (ends.first && ends.first == ends.last) ends_ = {.first = ends.first};
    std::vector<std::array<int, 2>> edges;
    if (ends_.open) {
      if (ends_.first) edges.push_back({cities_.size(), *ends_.first});
      if (ends_.last) edges.push_back({*ends_.last, cities_.size()});
      changed_ = cities_.with_free_city(edges);
    } else if (ends_.first && ends_.last) {
      edges.push_back({*ends_.last, *ends_.first});
      changed_ = cities_.with_fixed_edges(edges);
    }
  }

  [[nodiscard]] const instance& cities() const { return cities_; }
  [[nodiscard]] const route_ends& ends() const { return ends_; }
  /// Returns the instance to solve. The cost of its tour is the length of the route.
  [[nodiscard]] const instance& problem() const { return changed_ ? *changed_ : cities_; }

  /// Returns the cities in the order of visit, from a tour of problem().
  [[nodiscard]] std::vector<int> stops(std::vector<int> tour) const {
    problem().check(tour);
    if (!ends_.open && !ends_.first && !ends_.last) return tour;
    const int anchor = ends_.open ? cities_.size() : ends_.first.value_or(ends_.last.value_or(0));
    const bool anchor_leads = !ends_.open && ends_.first;
    std::rotate(tour.begin(), std::ranges::find(tour, anchor) + (anchor_leads ? 0 : 1), tour.end());
    if (ends_.open) tour.pop_back();
    const bool in_order = tour.front() == ends_.first.value_or(tour.front()) &&
                          tour.back() == ends_.last.value_or(tour.back());
    if (!in_order && cities_.symmetric())
      std::reverse(tour.begin() + (anchor_leads ? 1 : 0), tour.end());
    return tour;
  }

  /// Returns a tour of problem() that visits the cities in this order, as for a warm start. Fixed
  /// ends are moved to their places.
  [[nodiscard]] std::vector<int> tour(std::vector<int> order) const {
    cities_.check(order);
    if (ends_.first) {
      const auto at = std::ranges::find(order, *ends_.first);
      std::rotate(order.begin(), at, ends_.open ? at + 1 : order.end());
    }
    if (ends_.last && changed_) {
      const auto at = std::ranges::find(order, *ends_.last);
      std::rotate(at, at + 1, order.end());
    }
    if (ends_.open) order.push_back(cities_.size());
    return order;
  }

  /// Returns the cities as they are passed: the stops, and the first again if the route is closed.
  [[nodiscard]] std::vector<int> passes(std::vector<int> order) const {
    cities_.check(order);
    if (!ends_.open) order.push_back(order.front());
    return order;
  }

 private:
  instance cities_;
  route_ends ends_;
  std::optional<instance> changed_;
};

}  // namespace evolute::tsp
