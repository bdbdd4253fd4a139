#pragma once

#include <cstddef>
#include <numeric>
#include <vector>

#include <evolute/operators/policy.hpp>
#include <evolute/problems/stations/detail/disc_ledger.hpp>

namespace evolute::stations {

/// Takes the users in random order, and builds at full power at, or nearest to, each that is not
/// yet reached, until the coverage is met.
struct covering_initializer {
  static constexpr policy_role role = policy_role::initializer;

  static auto bind(const instance& problem) {
    return [&problem](Eigen::VectorXd& x, rng& random) {
      const detail::user_blocks& users = detail::access::blocks(problem);
      std::vector<std::size_t> order(users.source.size());
      std::iota(order.begin(), order.end(), std::size_t{0});
      shuffle(order, random);
      detail::disc_ledger ledger(problem, {});
      std::vector<bool> used(problem.area().sites.size());
      for (const std::size_t user : order) {
        const std::size_t built = ledger.stations().size();
        if (built > 0 && (ledger.missing() == 0 || built == problem.settings().max_stations)) break;
        if (!ledger.may_lack(user)) continue;
        station one{.at = {users.x[user], users.y[user]},
                    .watts = problem.settings().radio.max_watts};
        if (problem.has_sites()) {
          one.site = detail::access::site_index(problem).nearest(one.at);
          const auto site = static_cast<std::size_t>(one.site);
          if (used[site]) continue;
          used[site] = true;
          one.at = problem.area().sites[site].at;
        }
        ledger.set(built, one);
      }
      x = problem.encode(ledger.stations());
    };
  }
};

}  // namespace evolute::stations
