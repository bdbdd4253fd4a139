#include "problems.hpp"
#include "support/same_run.hpp"

TEST_CASE("the default for a box runs as it does when it is named") {
  const auto bounds = evolute::box(4, -3.0, 3.0).with_integers({1});
  check_default_is(costly::plain(bounds, costly::valley).maximized(), evolute::portfolio());
  check_default_is(costly::hock_schittkowski(), evolute::portfolio());
}
