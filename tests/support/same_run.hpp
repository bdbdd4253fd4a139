#pragma once

#include <evolute/core/solve.hpp>

#include "support/catch.hpp"

#include <cstddef>

/// Checks that a default, which reaches the problem without the types of its functions, gives the
/// run of the algorithm that is bound to them.
template <class Problem, class Algorithm>
void check_default_is(const Problem& problem, const Algorithm& named) {
  STATIC_REQUIRE(evolute::detail::erasable_problem<Problem>);
  const auto stop = evolute::max_evaluations(1500);
  const auto erased = evolute::solve(problem, stop, {.seed = 5});
  const auto typed = evolute::solve(problem, named, stop, {.seed = 5});
  REQUIRE(typed.found);
  CHECK((erased.best == typed.best));
  CHECK(erased.objective == typed.objective);
  CHECK(erased.violation == typed.violation);
  CHECK(erased.generations == typed.generations);
  CHECK(erased.nan_evaluations == typed.nan_evaluations);
  REQUIRE(erased.front.size() == typed.front.size());
  for (std::size_t i = 0; i < typed.front.size(); ++i)
    CHECK(erased.front[i].objectives == typed.front[i].objectives);
}
