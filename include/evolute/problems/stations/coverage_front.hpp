#pragma once

#include <evolute/core/solve.hpp>
#include <evolute/io/csv_writer.hpp>
#include <evolute/problems/stations/coverage.hpp>
#include <evolute/problems/stations/presets.hpp>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace evolute::stations {

/// The settings of coverage_front.
struct front_settings {
  /// The levels are the multiples of this share of the users, and the instance's own coverage.
  double step = 0.05;
  /// Each of a level's two searches runs for this number of generations.
  std::uint64_t generations = 6;
  /// If finite, the searches share this number of seconds instead.
  double seconds = infinity;
  std::uint64_t seed = 1;
  std::size_t threads = 1;
  /// Ends every search early, such as `stop_requested`.
  stop_criterion interruption{};
};

/// The cheapest network that was found for one level of coverage.
struct coverage_level {
  double coverage = 0;
  network stations{};
  assessment value{};
};

/// Holds the levels that were reached, rising, and the effort that all searches took.
struct coverage_curve {
  std::vector<coverage_level> levels{};
  std::uint64_t evaluations = 0;
  std::uint64_t generations = 0;
};

namespace detail {

inline std::vector<double> coverage_levels(const instance& problem, double step) {
  require(step >= 0.001 && step <= 1, "the front's step", "lie in [0.001, 1]", step);
  require(!problem.maximizes(), "objective", "be cost for a front", "efficiency");
  const double limit = coverage_limit(problem);
  std::vector<double> levels{problem.settings().coverage};
  for (double k = 1; k * step < 1 + 1e-9; ++k) levels.push_back(std::round(k * step * 1e9) / 1e9);
  std::erase_if(levels, [&](double level) { return level > limit + 1e-12; });
  std::ranges::sort(levels);
  levels.erase(std::unique(levels.begin(), levels.end()), levels.end());
  return levels;
}

/// Returns the automatic preset, with most of its first population taken from `seeds`.
inline auto seeded_search(const instance& problem, const std::vector<network>& seeds) {
  constexpr double seeded_share = 0.7;
  const auto seeded = [&](Eigen::VectorXd& x, rng& random) {
    if (!seeds.empty() && random.chance(seeded_share))
      x = problem.encode(seeds[random.below(seeds.size())]);
  };
  return genetic_algorithm(automatic().settings(), covering_initializer{},
                           as<policy_role::initializer>(seeded), regional_crossover{},
                           network_annealing{}, box_repair{}, parent_replacement{});
}

}  // namespace detail

/// Returns the least cost for each level of coverage. The levels are searched from the highest down
/// and then up again, each starting from the networks of the levels around it. That takes a
/// fraction of the time of separate runs. Levels for which no network was found are left out.
inline coverage_curve coverage_front(const instance& problem, const front_settings& settings = {}) {
  constexpr std::size_t reach = 2;  // of the levels that lend their networks
  const auto started = std::chrono::steady_clock::now();
  const std::vector<double> levels = detail::coverage_levels(problem, settings.step);
  const std::size_t count = levels.size();
  std::vector<coverage_level> best(count);
  std::vector<bool> reached(count);
  coverage_curve curve;
  for (std::size_t turn = 0; turn < 2 * count && (turn == 0 || !settings.interruption.requested());
       ++turn) {
    const std::size_t at = turn < count ? count - 1 - turn : turn - count;
    instance_settings own = problem.settings();
    own.coverage = levels[at];
    const instance level(problem.area(), own);
    std::vector<network> seeds;
    for (std::size_t k = at - (std::min)(at, reach); k <= at + reach && k < count; ++k) {
      if (reached[k]) seeds.push_back(best[k].stations);
    }
    const auto left = std::chrono::duration<double>(settings.seconds) -
                      (std::chrono::steady_clock::now() - started);
    const stop_criterion budget = evolute::detail::is_finite(settings.seconds)
                                      ? time_limit((std::max)(left, decltype(left)::zero()) /
                                                   static_cast<double>((2 * count) - turn))
                                      : max_generations(settings.generations);
    const auto end = solve(
        level, detail::seeded_search(level, seeds), budget || settings.interruption,
        {.seed = evolute::detail::derive_seed(settings.seed, turn), .threads = settings.threads});
    curve.evaluations += end.evaluations;
    curve.generations += end.generations;
    if (!end.feasible) continue;
    // A network serves every level that it meets, so the cost never falls as the coverage rises.
    const network found = level.decode(end.best);
    const assessment value = level.assess(found);
    for (std::size_t k = 0; k < count; ++k) {
      const bool meets = k <= at || value.connected >= levels[k] * level.total_weight();
      if (!meets || (reached[k] && best[k].value.cost <= value.cost)) continue;
      best[k] = {levels[k], found, value};
      reached[k] = true;
    }
  }
  for (std::size_t k = 0; k < count; ++k) {
    if (reached[k]) curve.levels.push_back(std::move(best[k]));
  }
  return curve;
}

/// Returns the curve as CSV: the level, the share of users that its network connects, and that
/// network's cost, stations and watts.
inline std::string format_front(const instance& problem, const coverage_curve& curve) {
  io::csv_writer csv;
  csv.row("coverage", "connected", "cost", "stations", "watts");
  for (const auto& [coverage, stations, value] : curve.levels) {
    csv.row(coverage, value.connected / problem.total_weight(), value.cost, stations.size(),
            value.active_watts);
  }
  return csv.text();
}

}  // namespace evolute::stations
