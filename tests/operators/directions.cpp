#include <evolute/operators/pareto/detail/directions.hpp>

#include "support/catch.hpp"

#include <array>
#include <cstddef>
#include <set>
#include <vector>

TEST_CASE("any number of reference directions are distinct, sum to 1 and include the axes") {
  for (std::size_t count = 3; count <= 30; ++count) {
    CAPTURE(count);
    const std::vector<double> all = evolute::detail::spread_directions(3, count);
    REQUIRE(all.size() == 3 * count);
    std::set<std::array<double, 3>> distinct;
    for (std::size_t k = 0; k < all.size(); k += 3) {
      CHECK(all[k] + all[k + 1] + all[k + 2] == Approx(1));
      distinct.insert({all[k], all[k + 1], all[k + 2]});
    }
    CHECK(distinct.size() == count);
    CHECK(distinct.count({1, 0, 0}) + distinct.count({0, 1, 0}) + distinct.count({0, 0, 1}) == 3);
  }
}
