#include <evolute/operators/real/parameter_control.hpp>

#include "support/catch.hpp"

#include <cmath>
#include <numbers>
#include <vector>

namespace {

using successes = std::vector<evolute::differential_success>;

/// Returns the shares of the draws whose weight, and whose crossover rate, is below `limit`.
template <class Control>
evolute::differential_parameters shares_below(const Control& control, double limit) {
  constexpr int draws = 20'000;
  evolute::rng random(1);
  evolute::differential_parameters shares{0, 0};
  for (int k = 0; k < draws; ++k) {
    const evolute::differential_parameters drawn = control(random);
    shares.weight += drawn.weight < limit ? 1.0 / draws : 0;
    shares.crossover_rate += drawn.crossover_rate < limit ? 1.0 / draws : 0;
  }
  return shares;
}

/// In L-SHADE (Tanabe and Fukunaga, 2014), F is a Cauchy draw that is repeated until it is positive
/// and then capped at 1, and CR is a normal draw clamped to [0, 1]. Both have the scale 0.1.
template <class Control>
void check_centres(const Control& control, double weight, double crossover_rate) {
  const auto cauchy = [&](double x) {
    return 0.5 + std::atan((x - weight) / 0.1) / std::numbers::pi;
  };
  for (const double x : {1e-9, 0.2, 0.45, 0.55, 0.7, 0.8, 1.0}) {
    CAPTURE(x);
    const evolute::differential_parameters shares = shares_below(control, x);
    CHECK(shares.weight == Approx((cauchy(x) - cauchy(0)) / (1 - cauchy(0))).margin(0.012));
    CHECK(shares.crossover_rate ==
          Approx(std::erfc((crossover_rate - x) / 0.1 / std::numbers::sqrt2) / 2).margin(0.012));
  }
  CHECK(shares_below(control, 1 + 1e-9).weight == Approx(1));
}

}  // namespace

TEST_CASE("success_history draws around the gain-weighted Lehmer means of the successes") {
  auto control = evolute::success_history{.memory = 1}.start();
  check_centres(control, 0.5, 0.5);
  control.learn(successes{{{0.2, 0.1}, 1}, {{0.8, 0.6}, 3}});
  control.learn({});
  check_centres(control, (0.04 + 3 * 0.64) / (0.2 + 3 * 0.8), (0.01 + 3 * 0.36) / (0.1 + 3 * 0.6));
}

TEST_CASE("success_history overwrites its oldest memory, and shrinks the population linearly") {
  auto control = evolute::success_history{.memory = 3, .final_population = 10}.start();
  for (const double rate : {0.0, 0.0, 0.0, 1.0, 1.0}) control.learn(successes{{{0.5, rate}, 1}});
  CHECK(shares_below(control, 0.75).crossover_rate == Approx(1.0 / 3).margin(0.012));
  CHECK(control.population(90, 0) == 90);
  CHECK(control.population(90, 0.25) == 70);
  CHECK(control.population(90, 1) == 10);
  CHECK(control.population(6, 1) == 6);
  CHECK_THROWS_WITH(evolute::success_history{.memory = 0}.start(), mentions("memory"));
}
