#include <evolute/algorithms/islands.hpp>
#include <evolute/io/checkpoint.hpp>

#include "algorithms/pareto/problems.hpp"
#include "support/catch.hpp"
#include "support/files.hpp"

namespace front_problems {

TEST_CASE("a warm start of a front is evaluated once, and breeds") {
  // Only its neighbourhood is defined, so the rest of the front can come from nothing else.
  const Eigen::VectorXd start = Eigen::VectorXd::Constant(6, 0.25);
  int repeats = 0;
  const auto problem = box_problem({6, 0.0, 1.0}, 2, [&](const Eigen::VectorXd& x) {
    repeats += x == start ? 1 : 0;
    return point{x[0], (x - start).norm() < 0.05 ? -x[0] : std::nan("")};
  });
  const box_algorithm usual = ev::pareto_search();
  const auto stop = ev::max_evaluations(1500);
  for (const box_algorithm& algorithm :
       {usual, box_algorithm(
                   ev::islands({.count = 2}, usual, usual).migrating(ev::best_migration{1000}))}) {
    repeats = 0;
    CHECK(ev::solve(problem, algorithm, stop, {.warm_starts = {start}}).front.size() > 20);
    CHECK(repeats == 1);
  }

  for (const box_algorithm& algorithm : each_algorithm(8)) {
    repeats = 0;
    ev::search run(problem, algorithm, ev::max_generations(1), {.warm_starts = {start}});
    while (!run.done()) run.step();
    CHECK(std::ranges::count_if(run.state().members(),
                                [&](const auto& member) { return member.solution == start; }) > 0);
    CHECK(repeats == 1);
  }

  ev::search cold(problem, usual, stop);
  cold.step();
  ev::search joined(problem, usual, stop, {.warm_starts = {start}});
  ev::restore(joined, ev::snapshot(cold));
  for (repeats = 0; !joined.done();) joined.step();
  CHECK((repeats == 1 && joined.result().front.size() > 20));
}

TEST_CASE("a warm start is checked against the space of a type that has no check") {
  const subset_problem problem{
      ev::subsets(5), [](const ev::bit_string&) -> point { throw std::logic_error("evaluated"); }};
  CHECK_THROWS_WITH(ev::solve(problem, {.warm_starts = {ev::bit_string(4)}}),
                    mentions("a solution's size must be 5, but is 4"));
}

TEST_CASE("a checkpoint is refused if an objective has changed anywhere on its front") {
  // Seeded solutions have about 20 items, and the front at most 6.
  double surcharge = 0;
  subset_problem problem{ev::subsets(40), [&](const ev::bit_string& x) {
                           const auto count = static_cast<double>(x.count());
                           return point{-count, count + (count == 3 ? surcharge : 0)};
                         }};
  problem.excess = [](const ev::bit_string& x) { return static_cast<double>(x.count()) - 6; };
  const scratch_folder folder;
  const auto run = [&](std::uint64_t evaluations) {
    return ev::solve(problem, ev::max_evaluations(evaluations), {}, ev::checkpoint(folder / "run"));
  };
  CHECK(run(500).front.size() == 7);
  CHECK(run(600).evaluations == 600);
  surcharge = 0.5;
  CHECK_THROWS_WITH(run(700), mentions("objective 1 of a point of its front was 3 and is now 3.5"));
}

}  // namespace front_problems
