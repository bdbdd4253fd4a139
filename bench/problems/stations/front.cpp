// The curve of cost against coverage on towns-300x40, beside a separate run for each of its levels.
#include <evolute/problems/stations.hpp>

#include "support/data.hpp"
#include "support/timing.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>

int main() {
  namespace stations = evolute::stations;
  const auto users = data_file("stations/towns-300x40-users.csv");
  const auto sites = data_file("stations/towns-300x40-sites.csv");
  if (!users || !sites) return 0;
  const stations::instance problem(stations::read(*users, *sites));
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    stations::coverage_curve curve;
    const double together = least_seconds(
        1, [&] { return (curve = stations::coverage_front(problem, {.seed = seed})).evaluations; });
    double apart = 0;
    double worst = -1;
    for (const stations::coverage_level& level : curve.levels) {
      const stations::instance alone(problem.area(), {.coverage = level.coverage});
      const auto end = evolute::solve(alone, stations::automatic(alone), {.seed = seed});
      apart += end.seconds;
      worst = std::max(worst, (level.value.cost / end.cost) - 1);
    }
    fmt::print(
        "seed {}: {} levels, at most {:.2f}% above a single run (target 1%), in {:.2f} s against "
        "{:.2f} s: {:.2f} (target 0.33)\n",
        seed, curve.levels.size(), 100 * worst, together, apart, together / apart);
  }
}
