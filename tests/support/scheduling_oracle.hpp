#pragma once

#include <algorithm>
#include <cstdint>
#include <vector>

#include <evolute/problems/scheduling/generate.hpp>

// Brute force for small scheduling instances, from the jobs' own numbers.
namespace oracle {

namespace scheduling = evolute::scheduling;

/// Seven jobs, about 40% of type B, with varied spacing, load and windows, and some barred lines.
inline scheduling::instance small_instance(std::uint64_t seed) {
  evolute::rng random(seed);
  const auto drawn = scheduling::generate({.jobs = 7,
                                           .lines = random.between(2, 3),
                                           .spacing = random.between(0, 3),
                                           .share_b = 0.4,
                                           .pace = random.uniform(20, 90),
                                           .most_window = random.uniform(2, 6),
                                           .seed = seed});
  std::vector<scheduling::job> jobs(drawn.jobs().begin(), drawn.jobs().end());
  for (auto& each : jobs) {
    if (random.chance(0.15)) each.lines[random.below(each.lines.size())].reset();
    for (auto& option : each.lines) {
      if (option && seed % 3 == 0)
        option->cost = option->cost / 7 - 5;  // on no grid, and at times negative
    }
  }
  return scheduling::instance(jobs, drawn.spacing());
}

/// For each set of jobs, as bits, whether some order of it fits the line.
inline std::vector<bool> feasible_sets(const scheduling::instance& data, int line) {
  std::vector<bool> feasible(1U << data.size());
  const auto extend = [&](const auto& self, unsigned set, double free, int since_b) -> void {
    feasible[set] = true;
    for (int index = 0; index < data.size(); ++index) {
      const scheduling::job& next = data.job_at(index);
      const auto& option = next.lines[static_cast<std::size_t>(line)];
      const bool is_b = next.type == scheduling::job_type::b;
      if ((set >> index & 1U) != 0 || !option || (is_b && since_b < data.spacing())) continue;
      if (const double end = std::max(free, next.release) + option->time; end <= next.due) {
        self(self, set | 1U << index, end, is_b ? 0 : since_b + 1);
      }
    }
  };
  extend(extend, 0, -evolute::infinity, data.spacing());
  return feasible;
}

inline std::vector<int> members(unsigned set) {
  std::vector<int> jobs;
  for (int index = 0; set >> index != 0; ++index) {
    if ((set >> index & 1U) != 0) jobs.push_back(index);
  }
  return jobs;
}

/// For each set of jobs, the least cost of scheduling just those; infinity if they cannot be.
inline std::vector<double> least_costs(const scheduling::instance& data) {
  std::vector<double> least(1U << data.size(), evolute::infinity);
  least[0] = 0;
  for (int line = 0; line < data.lines(); ++line) {
    const std::vector<bool> feasible = feasible_sets(data, line);
    const std::vector<double> before = least;
    for (unsigned here = 1; here < least.size(); ++here) {
      if (!feasible[here]) continue;
      double cost = 0;
      for (const int index : members(here))
        cost += data.job_at(index).lines[static_cast<std::size_t>(line)]->cost;
      for (unsigned rest = 0; rest < least.size(); ++rest) {
        if ((rest & here) == 0)
          least[rest | here] = std::min(least[rest | here], before[rest] + cost);
      }
    }
  }
  return least;
}

}  // namespace oracle
