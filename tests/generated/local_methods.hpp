#pragma once

#include <evolute/discrete.hpp>

#include "generated/spaces.hpp"

#include <type_traits>

// The stated discrete problems, and the algorithms that walk them.
namespace generated {

template <space_kind Kind>
auto unconstrained(witness& seen) {
  const trial& given = seen.subject();
  return with_options(ev::discrete_problem(space_of<Kind>(given.space), one_objective{&seen}),
                      given);
}

template <space_kind Kind>
auto constrained(witness& seen) {
  const trial& given = seen.subject();
  return with_options(
      ev::discrete_problem(space_of<Kind>(given.space), one_objective{&seen}, constraint_of(seen)),
      given);
}

inline const auto default_alone =
    []<class Problem>(std::type_identity<Problem>) -> methods<Problem> {
  return {
      named<Problem>("memetic_annealing", [](ev::rng&) { return ev::memetic_annealing(); }),
      named<Problem>(
          "memetic_annealing with chains",
          [](ev::rng& r) { return ev::memetic_annealing({.chains = some_population(r, 1)}); }),
  };
};

inline const auto local_searches = []<class Problem>(std::type_identity<Problem> type) {
  using ev::rng;
  methods<Problem> list = default_alone(type);
  list.insert(
      list.end(),
      {
          named<Problem>("descent", [](rng&) { return ev::descent(); }),
          named<Problem>("simulated_annealing",
                         [](rng& r) {
                           return ev::simulated_annealing(
                               {.first_temperature = one_of(r, {0.0, 0.0, 5.0}),
                                .penalty = one_of(r, {0.0, 0.0, 10.0})});
                         }),
          named<Problem>("late_acceptance",
                         [](rng& r) { return ev::late_acceptance({.history = r.below(5U)}); }),
          named<Problem>("tabu_local_search",
                         [](rng& r) { return ev::tabu_local_search({.tenure = r.below(5U)}); }),
          named<Problem>("iterated_local_search", [](rng&) { return ev::iterated_local_search(); }),
      });
  return list;
};

}  // namespace generated
