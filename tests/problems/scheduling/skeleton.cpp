#include <evolute/problems/scheduling.hpp>

#include "support/skeleton.hpp"

TEST_CASE("the scheduling folder has the common skeleton") {
  namespace folder = evolute::scheduling;
  skeleton::check(
      folder::instance(folder::generate({.jobs = 8})),
      [](const auto&... arguments) { folder::write_schedule(arguments...); },
      [](const auto& path, const auto& instance) { return folder::read_schedule(path, instance); });
}
