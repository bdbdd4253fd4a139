#pragma once

#include <evolute/core/error.hpp>
#include <evolute/core/rounding.hpp>
#include <evolute/problems/stations/region.hpp>

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

namespace evolute::stations {

/// The shape of the random region that `generate` makes.
struct generator_settings {
  std::size_t users = 10'000;
  std::size_t towns = 8;
  /// The number of candidate sites, which cost from 5 to 15. With 0, stations may stand anywhere.
  std::size_t sites = 0;
  /// The side of the square, and the least and most side of a town, in km.
  double side = 200;
  double least_town = 6;
  double most_town = 20;
  std::uint64_t seed = 1;
  rounding_rule rounding = rounding_rule::as_compiled;
};

/// Makes a region as in Sachan, Choi and Ahn (2016): users spread evenly over rectangular towns, in
/// a square about the origin. Each town gets about the same number.
inline region generate(const generator_settings& settings = {}) {
  require(settings.users >= 1 && settings.users <= 50'000'000, "users", "lie in [1, 50000000]",
          settings.users);
  require(settings.towns >= 1 && settings.towns <= 1'000'000, "towns", "lie in [1, 1000000]",
          settings.towns);
  require(settings.sites <= 1'000'000, "sites", "be at most 1000000", settings.sites);
  evolute::detail::require_positive("least_town", settings.least_town);
  evolute::detail::require_at_least("most_town", settings.most_town, settings.least_town);
  evolute::detail::require_at_least("side", settings.side, settings.most_town);

  evolute::detail::data_rng random(settings.seed, settings.rounding);
  struct town {
    place corner;
    place size;
  };
  std::vector<town> towns(settings.towns);
  for (auto& [corner, size] : towns) {
    for (std::size_t axis = 0; axis < 2; ++axis) {
      size[axis] = random.uniform(settings.least_town, settings.most_town);
      corner[axis] = random.uniform(-settings.side / 2, settings.side / 2 - size[axis]);
    }
  }
  const auto somewhere = [&] {
    const auto& [corner, size] = towns[random.below(towns.size())];
    return place{corner[0] + random.uniform(0, size[0]), corner[1] + random.uniform(0, size[1])};
  };
  region area;
  for (std::size_t i = 0; i < settings.users; ++i) area.users.push_back({.at = somewhere()});
  for (std::size_t i = 1; i <= settings.sites; ++i) {
    area.sites.push_back({std::to_string(i), somewhere(), random.between(5, 15)});
  }
  return area;
}

}  // namespace evolute::stations
