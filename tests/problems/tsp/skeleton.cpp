#include <evolute/problems/tsp.hpp>

#include "support/skeleton.hpp"

TEST_CASE("the tsp folder has the common skeleton") {
  namespace folder = evolute::tsp;
  skeleton::check(
      folder::instance(folder::generate({.cities = 12})),
      [](const auto&... arguments) { folder::write_tour(arguments...); },
      [](const auto& path, const auto& instance) { return folder::read_tour(path, instance); });
}
