#include "samples.hpp"
#include "support/same_run.hpp"

#include <stdexcept>

namespace ev = evolute;

TEST_CASE("the discrete default runs as it does when it is named") {
  const samples::pair_costs cost{3};
  check_default_is(samples::order_problem(9), ev::memetic_annealing());

  const auto fragile = [cost](const auto& x) {
    if (x[0] && x[1]) throw std::runtime_error("no cost");
    return cost(x);
  };
  const auto excess = [](const auto& x) { return static_cast<double>(x.count()) - 8; };
  const auto problem = samples::subset_problem(20, fragile, excess);
  check_default_is(problem.maximized().tolerating_failures(), ev::memetic_annealing());
  check_default_is(problem.with_constraints_first().tolerating_failures(), ev::memetic_annealing());
  CHECK_THROWS_WITH(ev::solve(problem, ev::max_evaluations(3000)), "no cost");
}
