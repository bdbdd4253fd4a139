#include <evolute/core/random.hpp>

#include "support/catch.hpp"

#include <array>
#include <cmath>
#include <cstdint>
#include <map>
#include <tuple>
#include <vector>

namespace ev = evolute;

TEST_CASE("the generator is xoshiro256++ seeded by SplitMix64") {
  ev::rng random(0);
  CHECK(std::get<0>(random.fields())[0] == 0xe220a8397b1dcdafU);
  // From the state 1, 2, 3, 4, the first output is ((1 + 4) << 23) + 1.
  std::get<0>(random.fields()) = {1, 2, 3, 4};
  for (const std::uint64_t expected : {41943041ULL, 58720359ULL, 3588806011781223ULL}) {
    CHECK(random() == expected);
  }
}

TEST_CASE("the distributions have their means and variances") {
  ev::rng random(3);
  const auto check = [&](double mean, double variance, auto draw) {
    constexpr int count = 100'000;
    double sum = 0;
    double squares = 0;
    for (int k = 0; k < count; ++k) {
      const double value = draw();
      sum += value;
      squares += (value - mean) * (value - mean);
    }
    CHECK(sum / count == Approx(mean).margin(4 * std::sqrt(variance / count)));
    CHECK(squares / count == Approx(variance).epsilon(0.04));
  };
  check(3, 1.0 / 3, [&] { return random.uniform(2, 4); });
  check(3.5, 35.0 / 12, [&] { return random.between(1, 6); });
  check(1, 1, [&] { return 2 * random.other_than(2, 3); });
  check(1, 1, [&] { return random.exponential(); });
  check(-2, 9, [&] { return random.normal(-2, 3); });
  check(0.5, 0.25, [&] { return std::abs(random.cauchy(5, 2) - 5) < 2; });  // its quartiles
}

TEST_CASE("a shuffle gives every order equally often") {
  ev::rng random(4);
  std::map<std::array<int, 4>, int> counts;
  for (int k = 0; k < 24'000; ++k) {
    std::array order{0, 1, 2, 3};
    ev::shuffle(order, random);
    ++counts[order];
  }
  CHECK(counts.size() == 24);
  for (const auto& [order, count] : counts) CHECK(count == Approx(1000).margin(130));
}

TEST_CASE("a shuffle is the same on every platform") {
  ev::rng random(1);
  std::vector order{0, 1, 2, 3, 4, 5, 6, 7};
  ev::shuffle(order, random);
  CHECK(order == std::vector{4, 2, 1, 7, 3, 0, 5, 6});
}
