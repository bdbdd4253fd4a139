#pragma once

#include <cmath>
#include <cstddef>

#include <evolute/operators/policy.hpp>
#include <evolute/problems/stations/detail/disc_ledger.hpp>
#include <evolute/problems/stations/detail/network_walk.hpp>
#include <evolute/problems/stations/detail/signal_ledger.hpp>

namespace evolute::stations {

/// A simulated annealing that adds, drops, moves and merges stations and trims their power. Missing
/// users have a price that rises while the coverage is short and falls while it is met, so the
/// search crosses that border often. The best network seen is kept.
struct network_annealing {
  static constexpr policy_role role = policy_role::local_search;
  std::size_t moves_per_station = 150;
  /// The first temperature is drawn between `mildest` and `hottest`, and the last is `coldest`. All
  /// are shares of a station's mean cost.
  double hottest = 0.1;
  double mildest = 0.005;
  double coldest = 0.0007;

  [[nodiscard]] auto bind(const instance& problem) const {
    detail::require_positive("coldest", coldest);
    detail::require_at_least("mildest", mildest, coldest);
    detail::require_at_least("hottest", hottest, mildest);
    return [&problem, *this](Eigen::VectorXd& x, rng& random, const context& run) {
      const bool discs = !problem.maximizes() && detail::access::law(problem).crosstalk == 0 &&
                         problem.settings().capacity >= problem.total_weight();
      const network start = problem.decode(x);
      if (start.size() > problem.settings().max_stations) return;
      x = problem.encode(discs
                             ? anneal(problem, detail::disc_ledger(problem, start), random, run)
                             : anneal(problem, detail::signal_ledger(problem, start), random, run));
    };
  }

 private:
  template <class Ledger>
  network anneal(const instance& problem, Ledger ledger, rng& random, const context& run) const {
    const double unit = detail::station_cost(problem, ledger);
    const double first = mildest * std::pow(hottest / mildest, random.uniform());
    detail::network_walk path(problem, ledger, moves_per_station, random);
    evolute::anneal(path, {.first = first, .last = coldest, .unit = unit, .steps = path.steps()},
                    path, random, run);
    return path.best();
  }
};

}  // namespace evolute::stations
