#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include <evolute/core/error.hpp>
#include <evolute/core/random.hpp>
#include <evolute/problems/scheduling/instance.hpp>

namespace evolute::scheduling {

/// The shape of the random jobs that `generate` makes. Each is of type B with the probability
/// `share_b`.
struct generator_settings {
  int jobs = 60;
  int lines = 4;
  int spacing = 3;
  double share_b = 0.15;
  /// Releases lie in [0, pace * jobs / lines]. A job takes 45 on average, so less is tighter.
  double pace = 65;
  /// A window is this multiple of the job's longest time, drawn between the two.
  double least_window = 1.5;
  double most_window = 3.5;
  std::uint64_t seed = 1;
};

/// Returns random jobs with whole costs of 20 to 100 and times of 30 to 60. The instance may be
/// infeasible.
inline instance generate(const generator_settings& settings = {}) {
  evolute::detail::require_at_least("jobs", settings.jobs, 1);
  evolute::detail::require_at_least("lines", settings.lines, 1);
  evolute::detail::require_probability("share_b", settings.share_b);
  evolute::detail::require_non_negative("pace", settings.pace);
  evolute::detail::require_non_negative("least_window", settings.least_window);
  evolute::detail::require_at_least("most_window", settings.most_window, settings.least_window);
  rng random(settings.seed);
  std::vector<job> jobs(detail::at(settings.jobs));
  for (job& each : jobs) {
    double longest = 0;
    for (int line = 0; line < settings.lines; ++line) {
      const run_option option{1.0 * random.between(20, 100), 1.0 * random.between(30, 60)};
      each.lines.emplace_back(option);
      longest = (std::max)(longest, option.time);
    }
    each.type = random.chance(settings.share_b) ? job_type::b : job_type::a;
    each.release = std::round(random.uniform(0, settings.pace * settings.jobs / settings.lines));
    each.due = each.release +
               std::round(longest * random.uniform(settings.least_window, settings.most_window));
  }
  return instance(std::move(jobs), settings.spacing,
                  "random" + std::to_string(settings.jobs) + "x" + std::to_string(settings.lines));
}

}  // namespace evolute::scheduling
