#include "problems.hpp"
#include "support/same_run.hpp"

TEST_CASE("the default for a box runs as it does when it is named") {
  const auto bounds = evolute::box(4, -3.0, 3.0).with_integers({1});
  check_default_is(costly::plain(bounds, costly::valley).maximized(), evolute::portfolio());
  check_default_is(costly::hock_schittkowski(), evolute::portfolio());
}

TEST_CASE("solve takes a stop that is empty braces, and has an address") {
  using problem = decltype(costly::plain({1, 0, 0}, {}));
  const problem grid = costly::plain(evolute::box(2, 0.0, 3.0).with_integers({0, 1}), costly::bowl);
  const evolute::run_settings<costly::point> settings{.seed = 3};
  CHECK(evolute::solve(grid, {}, settings).stopped_by == evolute::stop_reason::finished);

  evolute::result<costly::point> (*const solver)(const problem&) = &evolute::solve;
  CHECK(solver(grid).cost == 0.125);
}
