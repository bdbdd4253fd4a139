#include <evolute/operators/pareto/reference_directions.hpp>

#include "support/catch.hpp"

#include <cstddef>
#include <cstdint>
#include <numeric>
#include <set>
#include <vector>

namespace ev = evolute;

namespace {

using outcomes = std::set<std::set<std::size_t>>;

/// Returns every choice that NSGA-III's niching makes over many seeds. The points have two
/// objectives. The first `kept` have survived, and `size` of the others are to join them.
outcomes niching_choices(const std::vector<double>& values, std::size_t kept, std::size_t size) {
  const ev::detail::point_set points{values, 2};
  std::vector<std::size_t> survivors(kept);
  std::iota(survivors.begin(), survivors.end(), std::size_t{0});
  outcomes seen;
  for (std::uint64_t seed = 1; seed <= 100; ++seed) {
    std::vector<std::size_t> front(points.size() - kept);
    std::iota(front.begin(), front.end(), kept);
    ev::rng random(seed);
    ev::detail::direction_niching().cut(points, survivors, front, size, random);
    REQUIRE(front.size() == size);
    seen.emplace(front.begin(), front.end());
  }
  return seen;
}

}  // namespace

// Three survivors have three directions: the two axes and the diagonal.
TEST_CASE("niching gives each empty direction its nearest point, in any units") {
  std::vector<double> front{1, 9, 0, 10, 4, 7, 5, 5.5, 6, 4, 9, 1, 10, 0};
  CHECK(niching_choices(front, 0, 3) == outcomes{{1, 3, 6}});
  for (std::size_t k = 1; k < front.size(); k += 2) front[k] = (1000 * front[k]) - 70'000;
  CHECK(niching_choices(front, 0, 3) == outcomes{{1, 3, 6}});
}

TEST_CASE("niching counts the survivors of earlier fronts") {
  // The two survivors hold the axes, so the diagonal gets the last place.
  CHECK(niching_choices({0, 8, 8, 0, 1, 10, 6, 9, 10, 1}, 2, 1) == outcomes{{3}});
  // They hold one axis and the diagonal, so the other axis gets it.
  CHECK(niching_choices({0, 8, 4, 4, 1, 10, 7, 7, 10, 0}, 2, 1) == outcomes{{4}});
}

TEST_CASE("niching gives a direction that has a survivor any of its points") {
  // No point is near the diagonal. Each axis gets its nearest, and then either gets one more.
  const std::vector<double> front{0, 10, 1, 9, 2, 8, 8, 2, 10, 0};
  CHECK(niching_choices(front, 0, 3) == outcomes{{0, 1, 4}, {0, 2, 4}, {0, 3, 4}});
}

// Four survivors have the directions (0, 1), (1, 2), (2, 1) and (1, 0).
TEST_CASE("niching prefers the direction with fewer survivors") {
  // Two survivors lie by the second objective's axis and one on the first's.
  const std::vector<double> points{0, 9, 0.5, 8, 9, 0, 1, 10, 10, 1};
  CHECK(niching_choices(points, 3, 1) == outcomes{{4}});
}
