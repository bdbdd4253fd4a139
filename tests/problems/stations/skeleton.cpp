#include <evolute/problems/stations.hpp>

#include "support/skeleton.hpp"

TEST_CASE("the stations folder has the common skeleton") {
  namespace folder = evolute::stations;
  skeleton::check(
      folder::instance(folder::generate({.users = 40, .towns = 2, .side = 40})),
      [](const auto&... arguments) { folder::write_network(arguments...); },
      [](const auto& path, const auto& instance) {
        return instance.encode(folder::read_network(path, instance));
      });
}
