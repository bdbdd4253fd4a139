#include <evolute/algorithms/detail/portfolio_planner.hpp>

#include "support/catch.hpp"

#include <cstddef>
#include <cstdint>
#include <vector>

namespace planning {

namespace ev = evolute;
using ev::detail::portfolio_planner;
using ev::detail::set_of;
using stages = std::vector<ev::detail::stage>;
using enum ev::detail::stage;
using enum ev::detail::trait;
using enum ev::detail::event;

constexpr std::uint64_t ample = 1'000'000;

/// Returns a planner at its first stage.
portfolio_planner opened(double dimension, unsigned traits, std::uint64_t evaluations) {
  portfolio_planner plan{.dimension = dimension, .traits = traits};
  plan.open(ev::context(), evaluations);
  plan.advance();
  return plan;
}

/// Ends the current stage with these events and others with none, and returns the stages that
/// begin.
stages following(portfolio_planner& plan, std::size_t count, unsigned events = 0) {
  stages begun;
  for (; begun.size() < count; events = 0) {
    plan.close(events | set_of(ended), ev::context());
    plan.advance();
    begun.push_back(plan.current);
  }
  return begun;
}

TEST_CASE("the planner opens by the budget and the kind of problem") {
  const auto opening = [](double dimension, unsigned traits, std::uint64_t evaluations) {
    portfolio_planner plan = opened(dimension, traits, evaluations);
    stages all{plan.current};
    for (const auto next : following(plan, 4)) all.push_back(next);
    return all;
  };
  const unsigned smooth = set_of(plain, continuous);
  CHECK(opening(10, smooth, 10'001) == stages{descend, evolve, descend, evolve, descend});
  CHECK(opening(10, smooth, 10'000) == stages{look, model, refine, surrogate, descend});
  CHECK(opening(10, smooth | set_of(started), ample) ==
        stages{look, refine, narrow, descend, evolve});
  CHECK(opening(100, smooth, 1200) == stages{look, blocks, refine, narrow, descend});
  CHECK(opening(100, smooth, 1201).front() == descend);
  CHECK(opening(10, set_of(plain, discrete), 500) ==
        stages{look, model, neighbours, surrogate, descend});
  CHECK(opening(10, set_of(constrained, continuous), ample) ==
        stages{look, refine, multistart, multistart, multistart});
}

TEST_CASE("the planner follows up what a stage has shown") {
  portfolio_planner plan = opened(10, set_of(plain, continuous), ample);
  SECTION("a gain is scanned, and a gain of the scan polished") {
    CHECK(following(plan, 1, set_of(gained)) == stages{scan});
    CHECK(following(plan, 2, set_of(gained)) == stages{polish, evolve});
  }
  SECTION("a scan that jumps is repeated twice") {
    following(plan, 1, set_of(gained));
    CHECK(following(plan, 4, set_of(gained, jumped)) == stages{scan, scan, polish, evolve});
  }
  SECTION("finding the best point again calls for narrow runs") {
    CHECK(following(plan, 5, set_of(repeated)) == stages{probe, probe, probe, probe, evolve});
  }
}

TEST_CASE("SQP and climbs go on until eight runs in a row bring nothing new") {
  portfolio_planner sqp = opened(10, set_of(constrained, continuous), ample);
  following(sqp, 20);
  int runs = 0;
  for (; sqp.current == multistart; ++runs) following(sqp, 1, set_of(repeated));
  CHECK(runs == 8);
  CHECK(following(sqp, 4, set_of(gained)) == stages{refine, scan, evolve, multistart});

  portfolio_planner climb = opened(100, set_of(plain, discrete), 5000);
  following(climb, 5);
  CHECK(climb.is_climbing());
  stages expected(8, neighbours);
  expected.push_back(descend);
  CHECK(following(climb, 9, set_of(gained)) == expected);
}

TEST_CASE("the planner gives more to the search that leads, within what is left") {
  portfolio_planner plan = opened(10, set_of(plain, continuous), ample);
  CHECK(plan.plan_descent(1e9, 10) == 10);
  CHECK(plan.plan_descent(1e9, 10) == 40);
  following(plan, 1);
  plan.plan_evolution(1e9);
  CHECK(plan.evolution_budget == 2000);
  plan.spent = 1999;
  CHECK_FALSE(plan.is_spent(1));
  plan.spent = 2000;
  CHECK(plan.is_spent(1));
  following(plan, 1, set_of(gained));
  plan.plan_evolution(1e9);
  CHECK(plan.evolution_budget == 30'000);
  CHECK(plan.plan_descent(1e9, 10) == 80);
  plan.plan_evolution(1000);
  CHECK(plan.evolution_budget == 950);
}

}  // namespace planning
