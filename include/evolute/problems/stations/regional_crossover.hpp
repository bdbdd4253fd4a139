#pragma once

#include <vector>

#include <evolute/operators/policy.hpp>
#include <evolute/problems/stations/instance.hpp>

namespace evolute::stations {

/// The child takes the second parent's stations within a random disc, and the first parent's
/// outside it.
struct regional_crossover {
  static constexpr policy_role role = policy_role::crossover;

  static auto bind(const instance& problem) {
    return [&problem](const Eigen::VectorXd& first, const Eigen::VectorXd& second,
                      Eigen::VectorXd& child, rng& random) {
      const std::vector<user>& users = problem.area().users;
      const place centre = users[random.below(users.size())].at;
      const double radius = squared_distance(centre, users[random.below(users.size())].at);
      const auto inside = [&](const station& one) {
        return squared_distance(one.at, centre) < radius;
      };
      network stations = problem.decode(first);
      std::erase_if(stations, inside);
      for (const station& one : problem.decode(second)) {
        if (inside(one) && stations.size() < problem.settings().max_stations)
          stations.push_back(one);
      }
      child = problem.encode(stations);
    };
  }
};

}  // namespace evolute::stations
