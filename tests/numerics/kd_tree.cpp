#include <algorithm>
#include <array>
#include <cstddef>
#include <vector>

#include <evolute/core/random.hpp>
#include <evolute/numerics/geography.hpp>
#include <evolute/numerics/kd_tree.hpp>

#include "support/catch.hpp"

TEST_CASE("the k-d tree agrees with a scan, on a lattice full of ties") {
  using tree_type = evolute::kd_tree<3>;
  evolute::rng random(5);
  const auto draw = [&] {
    return tree_type::point{1.0 * random.below(9), 1.0 * random.below(9), 1.0 * random.below(2)};
  };
  std::vector<tree_type::point> points(GENERATE(1U, 9U, 400U));
  std::generate(points.begin(), points.end(), draw);
  const tree_type tree(points);
  std::vector<tree_type::neighbor> found;
  for (int trial = 0; trial < 50; ++trial) {
    const auto query = draw();
    std::vector<double> squares;
    for (const auto& point : points) {
      squares.push_back(0);
      for (std::size_t d = 0; d < 3; ++d)
        squares.back() += (point[d] - query[d]) * (point[d] - query[d]);
    }
    auto sorted = squares;
    std::sort(sorted.begin(), sorted.end());
    CHECK(squares[static_cast<std::size_t>(tree.nearest(query))] == sorted[0]);
    tree.nearest(query, 12, found);
    REQUIRE(found.size() == std::min<std::size_t>(12, points.size()));
    for (std::size_t k = 0; k < found.size(); ++k) {
      CHECK(squares[static_cast<std::size_t>(found[k].index)] == sorted[k]);
    }
    int within = 0;
    tree.for_each_within(query, 2, [&](int, double) { ++within; });
    CHECK(within == std::upper_bound(sorted.begin(), sorted.end(), 4.0) - sorted.begin());
  }
  CHECK(tree_type().nearest({}) == -1);
}

TEST_CASE("distances on the globe") {
  CHECK(evolute::great_circle_km({0, 0}, {0, 90}) == Approx(10007.557));
  const std::vector<std::array<double, 2>> fiji{{179.9, -17}, {-179.9, -17.1}};
  const evolute::local_map map(fiji);
  const auto a = map.to_km(fiji[0]);
  const auto b = map.to_km(fiji[1]);
  CHECK(std::hypot(a[0] - b[0], a[1] - b[1]) ==
        Approx(evolute::great_circle_km(fiji[0], fiji[1])).epsilon(1e-4));
  CHECK(map.to_degrees(b)[0] == Approx(-179.9));
}
