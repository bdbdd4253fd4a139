#include <evolute/core/snapshot.hpp>

#include "algorithms/pareto/problems.hpp"
#include "support/contract.hpp"

#include <atomic>
#include <cmath>
#include <numbers>
#include <stdexcept>

namespace front_problems {

namespace {

/// The squared distances from `centre` in every variable, and from the point 2 further in the
/// first. Up to (4, 4) the front dominates an area of 40/3.
point_function two_bowls(double centre) {
  return [centre](const Eigen::VectorXd& x) {
    const double rest = (x.array() - centre).square().sum();
    return point{rest, rest - (4 * (x[0] - centre)) + 4};
  };
}

point first_two(const Eigen::VectorXd& x) { return {x[0], x[1]}; }

auto front_of(const box_problem_type& problem, std::uint64_t evaluations) {
  return ev::solve(problem, box_algorithm(ev::pareto_search()), ev::max_evaluations(evaluations))
      .front;
}

}  // namespace

TEST_CASE("a handful of feasible members is enough for each algorithm") {
  const point_function distance = [](const auto& x) { return point{x.norm()}; };
  const auto problem = box_problem({2, -1.0, 1.0}, 2, first_two, ev::at_most(distance, 0.15));
  for (const box_algorithm& algorithm : each_algorithm(40)) {
    for (std::uint64_t seed = 1; seed <= 12; ++seed) {
      CHECK(ev::solve(problem, algorithm, ev::max_evaluations(400), {.seed = seed}).feasible);
    }
  }
}

TEST_CASE("mates are among the usable members, however few") {
  ev::rng random(1);
  ev::detail::parent_chooser choose;
  ev::detail::parent_chooser::neighbor_list nearest;
  std::vector<ev::individual<int>> members(100);
  std::vector<double> points(200);
  for (std::size_t usable = 5; usable <= 20; ++usable) {
    for (std::size_t i = 0; i < usable; ++i)
      members[i].score = {points[2 * i] = random.uniform(), 0};
    choose.prepare<int>(members, {points, 2}, 0);
    bool within = true;
    for (int draw = 0; draw < 200; ++draw) {
      const auto [parent, mate, other] = choose(true, nearest, random);
      within = within && (parent >= usable || (mate < usable && other < usable && mate != parent));
    }
    CHECK(within);
  }
}

TEST_CASE("a front is found without bounds, and from a start") {
  const auto area = [](const ev::box<>& bounds, double centre) {
    return ev::hypervolume(front_of(box_problem(bounds, 2, two_bowls(centre)), 9000), {4, 4});
  };
  CHECK(area({3, -1e20, 1e20}, 0) > 13.2);
  CHECK(area({3, 0.0, ev::unbounded}, 300) > 13.2);
  CHECK(area(ev::around({0, 0, 0}, 0.01), -40) > 13.2);
  CHECK(area(ev::box(3, -1e12, 1e12).with_start({700, 700, 700}), 701) > 13.2);

  const auto started = ev::box(2, 1.0, 9.0).with_log_scale({1}).with_start({2, 3});
  CHECK(front_of(box_problem(started, 2, first_two), 1).at(0).objectives == point{2, 3});
}

TEST_CASE("a front is found within generous bounds, near 0 or far from it") {
  const auto area = [](const ev::box<>& bounds, double centre) {
    return ev::hypervolume(front_of(box_problem(bounds, 2, two_bowls(centre)), 25'000), {4, 4});
  };
  CHECK(area({10, -1e9, 1e9}, 0) > 13.2);
  CHECK(area({10, 0.0, 1e9}, 300) > 13.2);
  CHECK(area({10, -1e5, 1e5}, 60'000) > 13.2);
}

TEST_CASE("linear equalities cost a front few evaluations") {
  // Shares that sum to 1, of which the first three have half. The least risk is 1 / (4 sum(1 /
  // i^2)) over each of the two groups, and the most yield (3 + 8) / 2.
  const Eigen::ArrayXd rate = Eigen::ArrayXd::LinSpaced(8, 1, 8);
  int calls = 0;
  const auto risk_and_loss = [&](const Eigen::VectorXd& x) {
    ++calls;
    return point{(rate * x.array()).square().sum(), -(rate * x.array()).sum()};
  };
  const point_function sums = [](const auto& x) {
    return point{x.sum() - 1, x.head(3).sum() - 0.5, x.tail(5).sum() - 0.5};
  };
  const auto front =
      front_of(box_problem({8, 0.0, 1.0}, 2, risk_and_loss, ev::equal_to(sums, 0)), 6000);
  const Eigen::ArrayXd inverse = rate.square().inverse();
  REQUIRE(front.size() == 100);
  CHECK(front.front().objectives[0] ==
        Approx((0.25 / inverse.head(3).sum()) + (0.25 / inverse.tail(5).sum())).epsilon(0.01));
  CHECK(front.back().objectives[1] == Approx(-5.5).epsilon(0.01));
  CHECK(calls > 5400);
}

TEST_CASE("a front follows curved equalities, within the budget and on any threads", "[threads]") {
  std::atomic<std::uint64_t> calls = 0;
  const point_function on_sphere = [&](const auto& x) {
    ++calls;
    return point{x.head(4).squaredNorm() - 1, 100 * (x[2] - (x[3] * x[4]))};
  };
  const auto problem = box_problem(ev::box(5, -2.0, 2.0).with_integers({4}), 2, first_two,
                                   ev::equal_to(on_sphere, 0));
  const box_algorithm algorithm = ev::pareto_search();
  const auto stop = ev::max_evaluations(10'000);
  const auto whole = ev::solve(problem, algorithm, stop);
  CHECK(calls == 10'000);
  CHECK(ev::hypervolume(whole.front, {0, 0}) == Approx(std::numbers::pi / 4).margin(0.01));

  contract::splitting_executor splitter;
  ev::search first(problem, algorithm, stop, {.executor = splitter});
  while (first.progress().evaluations < 3000) first.step();
  (void)first.ask();
  ev::search resumed(problem, algorithm, stop, {.executor = splitter});
  ev::restore(resumed, ev::snapshot(first));
  while (!resumed.done()) resumed.step();
  CHECK(resumed.result().front == whole.front);
}

TEST_CASE("a front whose violations are told never calls the problem's constraints") {
  const point_function elsewhere = [](const auto&) -> point { throw std::logic_error("called"); };
  const auto problem = box_problem({3, 0.0, 1.0}, 2, elsewhere, ev::equal_to(elsewhere, 1));
  ev::search run(problem, box_algorithm(ev::pareto_search()), ev::max_evaluations(500));
  while (!run.done()) {
    std::vector<point> objectives;
    std::vector<double> violations;
    for (const auto& x : run.ask()) {
      objectives.push_back(first_two(x));
      violations.push_back(std::abs(x.sum() - 1) - 0.05);
    }
    run.tell(objectives, violations);
  }
  CHECK(!run.result().front.empty());
}

TEST_CASE("an equality that is impossible, or undefined in places, keeps a run sound") {
  const auto solved = [](const point_function& rule) {
    const auto problem =
        box_problem({3, -2.0, 2.0}, 2, first_two, ev::equal_to(rule, 0)).tolerating_failures();
    return ev::solve(problem, box_algorithm(ev::pareto_search()), ev::max_evaluations(3000));
  };
  const auto impossible = solved([](const auto& x) { return point{x.squaredNorm() + 1}; });
  CHECK((impossible.front.empty() && impossible.violation < 1.05));
  const auto patchy = solved([](const auto& x) {
    if (x[2] > 1) throw std::runtime_error("no value here");
    return point{std::sqrt(x[0]) + x[1]};
  });
  CHECK(patchy.nan_evaluations > 0);
  CHECK(patchy.front.size() > 50);
}

}  // namespace front_problems
