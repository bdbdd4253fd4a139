#include "problems.hpp"
#include "support/same_run.hpp"

TEST_CASE("the default for a front runs as it does when it is named") {
  using front_problems::point;
  const auto bounds = evolute::box(3, 0.0, 1.0);
  const auto values = [](const Eigen::VectorXd& x) { return point{x[0] + x[2], x[1] * x[2]}; };
  const front_problems::point_function sum = [](const auto& x) { return point{x.sum()}; };
  check_default_is(front_problems::box_problem(bounds, 2, values, evolute::equal_to(sum, 1)),
                   evolute::pareto_search());
  check_default_is(front_problems::box_problem(bounds, 2, values, 0.5).maximized(),
                   evolute::pareto_search());
}
