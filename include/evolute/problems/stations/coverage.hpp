#pragma once

#include <evolute/problems/stations/instance.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <tuple>
#include <vector>

namespace evolute::stations {

/// Says which station serves each user, and how much each station serves.
struct coverage_map {
  /// Holds, for each user, the index of its station, or -1 if it is left out.
  std::vector<int> server{};
  /// Each station's entry is the weight of the users that it serves.
  std::vector<double> served{};
};

/// Finds the station that each user connects to. A full station keeps its nearest users, the last
/// perhaps in part.
inline coverage_map coverage_of(const instance& problem, std::span<const station> stations) {
  const std::vector<user>& users = problem.area().users;
  const detail::user_blocks& blocks = detail::access::blocks(problem);
  std::vector<std::tuple<double, std::size_t, std::size_t>> links;
  detail::reception signals;
  signals.assign(detail::access::law(problem), stations);
  for (std::size_t b = 0; b < blocks.count(); ++b) {
    signals.connect_block(detail::access::law(problem), blocks, b,
                          [&](std::size_t i, std::size_t s) {
                            if (i >= users.size()) return;
                            const std::size_t u = blocks.source[i];
                            links.emplace_back(squared_distance(users[u].at, stations[s].at), u, s);
                          });
  }
  std::sort(links.begin(), links.end());
  coverage_map map{std::vector(users.size(), -1), std::vector(stations.size(), 0.0)};
  const double capacity = problem.settings().capacity;
  for (const auto& [apart, u, s] : links) {
    if (map.served[s] >= capacity) continue;
    map.server[u] = static_cast<int>(s);
    map.served[s] = (std::min)(capacity, map.served[s] + users[u].weight);
  }
  return map;
}

/// Returns a share of the users that no network exceeds: those within reach of a site at full
/// power, and no more than the stations can hold.
inline double coverage_limit(const instance& problem) {
  const instance_settings& settings = problem.settings();
  const double reach = detail::access::law(problem).squared_reach(settings.radio.max_watts) *
                       detail::radio_law::tolerance;
  double reachable = 0;
  for (const user& one : problem.area().users) {
    double apart = detail::access::law(problem).least_squared_km;
    if (problem.has_sites()) {
      const auto nearest =
          static_cast<std::size_t>(detail::access::site_index(problem).nearest(one.at));
      apart = (std::max)(apart, squared_distance(one.at, problem.area().sites[nearest].at));
    }
    reachable += apart < reach ? one.weight : 0;
  }
  const double room = settings.capacity * static_cast<double>(settings.max_stations);
  return (std::min)(reachable, room) / problem.total_weight();
}

}  // namespace evolute::stations
