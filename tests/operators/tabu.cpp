#include <evolute/operators/local/detail/tabu_method.hpp>

#include "support/catch.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <set>

namespace ev = evolute;

namespace {

struct offered_move {
  double cost = 0;
  std::optional<std::size_t> item{};
};

/// A walk whose moves are dictated by the test. It starts at the cost 10.
struct dictated_walk {
  offered_move drawn;
  offered_move held;
  offered_move made{.cost = 10};
  double least = 10;

  static double length() { return 4; }
  static double size() { return 3; }
  static bool better(const ev::score& a, const ev::score& b) { return a.cost < b.cost; }
  static bool propose(ev::rng& /*random*/) { return true; }
  static void reject() {}
  [[nodiscard]] ev::score value() const { return {made.cost, 0}; }
  [[nodiscard]] ev::score best_value() const { return {least, 0}; }
  [[nodiscard]] std::optional<std::array<std::size_t, 2>> touched() const {
    if (!drawn.item) return std::nullopt;
    return std::array{*drawn.item, *drawn.item};
  }
  void hold() { held = drawn; }
  void recall() { drawn = held; }
  void accept(const ev::score& next, double /*reward*/) {
    REQUIRE(next.cost == drawn.cost);
    made = drawn;
    least = std::min(least, made.cost);
  }
};

struct dictated_search {
  dictated_walk path;
  ev::detail::tabu_method<dictated_walk> method;
  ev::rng random;

  explicit dictated_search(const ev::tabu_settings& settings, std::uint64_t seed = 1)
      : method(settings), random(seed) {
    method.begin(path, random);
  }

  /// Returns the walk's cost after these candidates.
  double offer(std::initializer_list<offered_move> moves) {
    for (const offered_move& move : moves) {
      path.drawn = move;
      REQUIRE(method.propose(path, random));
      method.judge(path, {move.cost, 0}, random);
    }
    return path.made.cost;
  }
};

}  // namespace

TEST_CASE("tabu search makes the best allowed move of a whole iteration, even uphill") {
  dictated_search tabu({.tenure = 1});  // an item rests for one iteration of three candidates
  CHECK(tabu.offer({{14, 0}, {12, 1}}) == 10);
  CHECK(tabu.offer({{13, 2}}) == 12);
  CHECK(tabu.offer({{10, 1}, {16, 0}, {15, 2}}) == 15);  // the way back is tabu
  CHECK(tabu.offer({{12, 2}, {13, 1}, {14, 0}}) == 13);  // item 1 is free again
  CHECK(tabu.offer({{11, 1}, {12, 1}, {14, 1}}) == 13);  // nothing is allowed
  CHECK(tabu.offer({{11, 1}, {12, 1}, {14, 1}}) == 11);
}

TEST_CASE("tabu search makes a move to a new best at once, even if it is tabu") {
  dictated_search tabu({.tenure = 20, .candidates = 2});
  CHECK(tabu.offer({{12, 0}, {13, 1}}) == 12);
  CHECK(tabu.offer({{9, 0}}) == 9);
  CHECK(tabu.offer({{9, 0}}) == 9);
  CHECK(tabu.offer({{11, 1}}) == 11);  // to equal the best was not enough
}

TEST_CASE("tabu search rests an item for a random time around the tenure") {
  std::set<int> rests;
  for (std::uint64_t seed = 1; seed <= 100; ++seed) {
    dictated_search tabu({.tenure = 4, .candidates = 1}, seed);
    REQUIRE(tabu.offer({{12, 0}}) == 12);
    int rest = 0;
    while (rest < 20 && tabu.offer({{11, 0}}) == 12) ++rest;
    rests.insert(rest);
  }
  CHECK(rests == std::set{3, 4, 5, 6});
}

TEST_CASE("tabu search forbids recent scores where moves name no items") {
  dictated_search tabu({.tenure = 2, .candidates = 2});
  CHECK(tabu.offer({{10}, {12}}) == 12);
  CHECK(tabu.offer({{10}, {13}}) == 13);
  CHECK(tabu.offer({{12}, {14}}) == 14);
  CHECK(tabu.offer({{12}, {15}}) == 12);  // only 13 and 14 are recent
}

TEST_CASE("tabu search draws evenly among equal moves") {
  std::array<int, 3> chosen{};
  for (std::uint64_t seed = 1; seed <= 900; ++seed) {
    dictated_search tabu({}, seed);
    tabu.offer({{12, 0}, {12, 1}, {12, 2}});
    ++chosen.at(tabu.path.made.item.value_or(chosen.size()));
  }
  for (const int count : chosen) CHECK(count == Approx(300).margin(60));  // four deviations
}
