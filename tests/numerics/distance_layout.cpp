#include <evolute/numerics/distance_layout.hpp>

#include "support/catch.hpp"

#include <cmath>
#include <cstddef>

TEST_CASE("a layout from the distances of a grid is that grid, up to a similarity") {
  const auto apart = [](int a, int b) {
    const int rows = a / 5 - b / 5;
    return std::hypot(a % 5 - b % 5, rows);
  };
  const auto points = evolute::matrix_layout(20, apart);
  const auto drawn = [&](std::size_t a, std::size_t b) {
    return std::hypot(points[a][0] - points[b][0], points[a][1] - points[b][1]);
  };
  for (int a = 0; a < 20; ++a) {
    for (int b = 0; b < a; ++b)
      CHECK(drawn(a, b) / drawn(0, 1) == Approx(apart(a, b)).epsilon(0.02));
  }
}
