#pragma once

#include <evolute/core/error.hpp>
#include <evolute/core/random.hpp>
#include <evolute/problems/forecast/series.hpp>

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numbers>

namespace evolute::forecast {

/// The shape of the synthetic traffic series that `generate` makes.
struct generator_settings {
  std::size_t points = 1500;
  /// A day has this number of steps.
  double period = 96;
  /// The relative size of the random changes.
  double noise = 0.04;
  std::uint64_t seed = 1;
};

/// Generates traffic with a daily cycle, a slow drift and short bursts.
inline series generate(const generator_settings& settings = {}) {
  require(settings.points >= 1 && settings.points <= 50'000'000, "points", "lie in [1, 50000000]",
          settings.points);
  evolute::detail::require_positive("period", settings.period);
  evolute::detail::require_probability("noise", settings.noise);
  rng random(settings.seed);
  series result;
  double drift = 0;
  double burst = 0;
  for (std::size_t t = 0; t < settings.points; ++t) {
    const double angle = 2 * std::numbers::pi * static_cast<double>(t) / settings.period;
    drift = 0.98 * drift + settings.noise / 2 * random.normal();
    burst = 0.6 * burst + (random.chance(0.01) ? 5 * settings.noise * random.exponential() : 0);
    const double cycle = 0.6 * std::sin(angle) + 0.25 * std::sin(2 * angle + 1);
    result.values.push_back(100 *
                            std::exp(cycle + drift + burst + settings.noise * random.normal()));
  }
  return result;
}

}  // namespace evolute::forecast
