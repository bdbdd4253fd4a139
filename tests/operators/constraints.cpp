#include <evolute/core/constraint.hpp>
#include <evolute/operators/discrete/discrete_problem.hpp>

#include "support/catch.hpp"

#include <array>
#include <cmath>
#include <cstddef>
#include <functional>
#include <vector>

TEST_CASE("a constraint's excess is the distance from its limits, summed over a range") {
  const auto ceiling = evolute::at_most(std::identity{}, 5);
  CHECK(ceiling.excess(5) == 0);
  CHECK(ceiling.excess(7.5) == 2.5);
  CHECK(ceiling.excess(-evolute::infinity) == 0);
  CHECK(std::isnan(ceiling.excess(std::nan(""))));
  std::vector<evolute::constraint_value> values;
  CHECK(ceiling.excess(std::array{6, -20, 9}, &values) == 1 + 0 + 4);
  REQUIRE(values.size() == 3);
  CHECK((values[1].value == -20 && values[1].upper == 5));
  CHECK(evolute::at_most(std::identity{}, evolute::infinity).excess(evolute::infinity) == 0);
  CHECK(evolute::at_least(std::identity{}, 5).excess(std::vector{3, 8}) == 2);
  CHECK(evolute::equal_to(std::identity{}, 5, 0.5).excess(std::array{4.0, 5.5, 7.0}) == 2);
  CHECK_THROWS_WITH(evolute::at_most(std::identity{}, std::nan("")), mentions("limit"));
}

TEST_CASE("a problem's violation adds up the excesses of its at_most constraints") {
  // Item k weighs 2^k, so a subset weighs what its bits spell.
  const auto weight = [](const auto& x) { return x[0] + 2 * x[1] + 4 * x[2]; };
  const auto count = [](const auto& x) { return x[0] + x[1] + x[2]; };
  const auto problem = evolute::discrete_problem(
      evolute::subsets(3), count, evolute::at_most(weight, 4), evolute::at_most(count, 1));
  const std::array<double, 8> violations{0, 0, 0, 1, 0, 2, 3, 5};
  evolute::bit_string chosen(3);
  for (unsigned bits = 0; bits < 8; ++bits) {
    chosen.assign_words([&](std::size_t /*word*/) { return bits; });
    CHECK(problem.violation(chosen) == violations[bits]);
  }
}
