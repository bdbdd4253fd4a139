#include <evolute/core/random.hpp>
#include <evolute/numerics/neighbor_lists.hpp>

#include "support/catch.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

TEST_CASE("neighbour lists from points and from distances equal a full sort") {
  evolute::rng random(1);
  for (const int size : {1, 3, 40}) {
    std::vector<std::array<double, 2>> points(static_cast<std::size_t>(size));
    for (auto& point : points) point = {random.uniform(), random.uniform()};
    const auto distance = [&](int a, int b) {
      return std::hypot(points[a][0] - points[b][0], points[a][1] - points[b][1]);
    };
    const evolute::neighbor_lists by_tree(std::span<const std::array<double, 2>>(points), 5);
    const evolute::neighbor_lists by_scan(size, 5, distance);
    for (int node = 0; node < size; ++node) {
      std::vector<int> others;
      for (int other = 0; other < size; ++other) {
        if (other != node) others.push_back(other);
      }
      std::ranges::sort(others, {}, [&](int other) { return distance(node, other); });
      others.resize(std::min<std::size_t>(others.size(), 5));
      CHECK(std::ranges::equal(by_tree.of(node), others));
      CHECK(std::ranges::equal(by_scan.of(node), others));
    }
  }
}
