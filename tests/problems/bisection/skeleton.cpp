#include <evolute/problems/bisection.hpp>

#include "support/skeleton.hpp"

TEST_CASE("the bisection folder has the common skeleton") {
  namespace folder = evolute::bisection;
  skeleton::check(
      folder::instance(folder::generate({.vertices = 30})),
      [](const auto&... arguments) { folder::write_partition(arguments...); },
      [](const auto& path, const auto& instance) {
        return folder::read_partition(path, instance);
      });
}
