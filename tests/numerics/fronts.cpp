#include <evolute/core/pareto_archive.hpp>
#include <evolute/core/random.hpp>
#include <evolute/io/front_output.hpp>
#include <evolute/numerics/front_measures.hpp>

#include "support/catch.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <vector>

namespace ev = evolute;

namespace {

using point = std::vector<double>;

/// Whole numbers below `side`, so that many tie.
std::vector<point> grid_points(std::size_t count, std::size_t dimensions, int side,
                               ev::rng& random) {
  std::vector<point> points(count, point(dimensions));
  for (point& each : points) std::ranges::generate(each, [&] { return random.below(side); });
  return points;
}

bool no_worse(const point& a, const point& b) {
  return std::ranges::equal(a, b, std::less_equal<>());
}

}  // namespace

TEST_CASE("the hypervolume is the number of dominated cells of a grid") {
  ev::rng random(1);
  constexpr int side = 5;
  for (std::size_t dimensions = 1; dimensions <= 5; ++dimensions) {
    for (int round = 0; round < 10; ++round) {
      const auto points = grid_points(random.below(15U), dimensions, side + 2, random);
      double cells = 0;
      for (int number = 0; number < std::pow(side, dimensions); ++number) {
        point cell;
        for (int rest = number; cell.size() < dimensions; rest /= side) cell.push_back(rest % side);
        cells +=
            std::ranges::any_of(points, [&](const point& each) { return no_worse(each, cell); })
                ? 1
                : 0;
      }
      CHECK(ev::hypervolume(points, point(dimensions, side)) == cells);
    }
  }
  CHECK_THROWS_WITH(ev::hypervolume(std::vector<point>{{1, 2, 3}}, {4, 4}),
                    mentions("size of a point"));
}

TEST_CASE("the non-dominated sort and the archive agree with peeling by brute force") {
  ev::rng random(2);
  for (std::size_t dimensions = 2; dimensions <= 4; ++dimensions) {
    for (int round = 0; round < 20; ++round) {
      const auto points = grid_points(60, dimensions, 7, random);
      std::vector<point> left = points;
      const auto fronts = ev::nondominated_sort(points);
      for (const auto& front : fronts) {
        std::multiset<point> expected;
        for (const point& each : left) {
          const auto dominates = [&](const point& other) {
            return other != each && no_worse(other, each);
          };
          if (std::ranges::none_of(left, dominates)) expected.insert(each);
        }
        std::multiset<point> found;
        for (const std::size_t i : front) found.insert(points[i]);
        REQUIRE(found == expected);
        std::erase_if(left, [&](const point& each) { return expected.contains(each); });
      }
      CHECK(left.empty());

      ev::pareto_archive<point> archive(dimensions, 100);
      for (const point& each : points) {
        if (point* place = archive.offer(each)) *place = each;
      }
      std::set<point> first;
      for (const std::size_t i : fronts.front()) first.insert(points[i]);
      CHECK(archive.size() == first.size());
      for (const auto& kept : archive.front())
        CHECK((kept.solution == kept.objectives && first.contains(kept.solution)));
    }
  }
}

TEST_CASE("a full archive keeps the ends of a line, and spreads the rest evenly") {
  ev::rng random(3);
  ev::pareto_archive<int> archive(2, 11);
  for (int k = 0; k < 5000; ++k) {
    const double x = k < 2 ? k : random.uniform();
    archive.offer(point{x, 1e6 * (1 - x)});
  }
  const auto front = archive.front();
  REQUIRE(front.size() == 11);
  CHECK(archive.has_overflowed());
  CHECK(front.front().objectives[0] == 0);
  CHECK(front.back().objectives[0] == 1);
  CHECK(ev::hypervolume(front, {1, 1e6}) > 0.44e6);  // Even spacing gives 0.45e6.
}

TEST_CASE("a front is measured and chosen from in the user's own terms") {
  const ev::pareto_front<int> front{{{1, {0, 0}}, {2, {1, 700}}, {3, {5, 900}}, {4, {10, 1000}}},
                                    {false, true}};
  CHECK(ev::hypervolume(front, {10, 0}) == (4 * 700) + (5 * 900));
  CHECK(ev::igd_plus(front, {{1, 704}, {7, 800}}) == 2);
  CHECK(ev::choose_knee(front).solution == 2);
  CHECK(ev::choose_by_weights(front, {1, 0}).solution == 1);
  CHECK(ev::choose_by_weights(front, {1, 5}).solution == 3);
  CHECK_THROWS_WITH(ev::choose_by_weights(front, {1}), mentions("number of weights"));
}

TEST_CASE("a front's table needs a name for each objective and each cell") {
  evolute::pareto_front<std::vector<int>> front;
  front.push_back({.solution = {7}, .objectives = {1.5, 2}});
  const auto table = [&](const std::vector<std::string>& names) {
    return evolute::io::format_front(front, names, std::identity{});
  };
  CHECK(table({"mass", "sag", "ribs"}) == "mass,sag,ribs\n1.5,2,7\n");
  CHECK_THROWS_WITH(table({"ribs"}), mentions("must be 3, for the objectives"));
}
