// A full evaluation of 100 stations beside the loop over all pairs, and its growth with the users.
#include <evolute/problems/stations.hpp>

#include "support/allocations.hpp"
#include "support/plain_radio.hpp"
#include "support/timing.hpp"

#include <fmt/core.h>

namespace stations = evolute::stations;

int main() {
  fmt::print(
      "| Users | Interference | us | All pairs, us | Ratio | Allocated, kB "
      "|\n|--:|--:|--:|--:|--:|--:|\n");
  for (const double interference : {0.0, 0.3}) {
    for (const std::size_t users : {10'000, 100'000}) {
      const std::size_t before = allocated_bytes;
      const stations::instance problem(
          stations::generate({.users = users}),
          {.max_stations = 100, .radio = {.interference = interference}});
      const std::size_t bytes = allocated_bytes - before;
      // Every station stands among the users: the costliest case for the index.
      evolute::rng random(1);
      stations::network built;
      for (int s = 0; s < 100; ++s) {
        built.push_back({problem.area().users[random.below(10'000)].at, random.uniform(0.1, 10)});
      }
      const auto fast = problem.assess(built);
      const auto plain = assess_all_pairs(problem, built);
      if (fast.connected != plain.connected || fast.active_watts != plain.active_watts) return 1;
      const double ours = least_seconds(100, [&] { return problem.assess(built).connected; });
      const double theirs =
          least_seconds(5, [&] { return assess_all_pairs(problem, built).connected; });
      fmt::print("| {} | {} | {:.0f} | {:.0f} | {:.0f}x | {} |\n", users, interference, ours * 1e6,
                 theirs * 1e6, theirs / ours, bytes / 1000);
    }
  }
}
