#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include <evolute/core/error.hpp>
#include <evolute/core/random.hpp>
#include <evolute/problems/tsp/instance.hpp>

namespace evolute::tsp {

/// The number and layout of the random cities that `generate` places in a square of side `side`.
struct generator_settings {
  int cities = 200;
  /// 0 spreads the cities evenly; otherwise they scatter around this number of centres.
  int clusters = 0;
  double side = 10'000;
  weight_kind kind = weight_kind::rounded_euclidean;
  std::uint64_t seed = 1;
};

/// Returns random cities in a square.
inline instance generate(const generator_settings& settings = {}) {
  evolute::detail::require_at_least("cities", settings.cities, 1);
  evolute::detail::require_at_least("clusters", settings.clusters, 0);
  evolute::detail::require_positive("side", settings.side);
  rng random(settings.seed);
  const auto anywhere = [&] {
    return point{random.uniform(0, settings.side), random.uniform(0, settings.side), 0};
  };
  std::vector<point> centres(static_cast<std::size_t>(settings.clusters));
  for (point& centre : centres) centre = anywhere();
  std::vector<point> cities(static_cast<std::size_t>(settings.cities));
  for (point& city : cities) {
    if (centres.empty()) {
      city = anywhere();
    } else {
      const point& centre = centres[random.below(centres.size())];
      const double spread = settings.side / (8 * std::sqrt(settings.clusters));
      city = {random.normal(centre[0], spread), random.normal(centre[1], spread), 0};
    }
  }
  return instance(std::move(cities), settings.kind,
                  {.name = "random" + std::to_string(settings.cities)});
}

}  // namespace evolute::tsp
