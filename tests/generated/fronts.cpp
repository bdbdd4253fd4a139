// Problems with two or three objectives.
#include <evolute/pareto.hpp>

#include "generated/spaces.hpp"

#include <type_traits>

namespace generated::fronts {

using enum space_kind;

const auto default_alone = []<class Problem>(std::type_identity<Problem>) -> methods<Problem> {
  return {
      named<Problem>("pareto_search", [](ev::rng&) { return ev::pareto_search(); }),
      named<Problem>("pareto_search with settings",
                     [](ev::rng& random) {
                       return ev::pareto_search(
                           {some_population(random, 2), some_population(random, 1)});
                     }),
  };
};

/// The default, and the presets with these policies.
template <class... Policies>
const auto with_presets = []<class Problem>(std::type_identity<Problem> type) {
  using ev::rng;
  methods<Problem> list = default_alone(type);
  list.insert(
      list.end(),
      {
          named<Problem>("nsga2",
                         [](rng& r) {
                           return ev::nsga2({.population = some_population(r, 2)}, Policies{}...);
                         }),
          named<Problem>("nsga3",
                         [](rng& r) {
                           return ev::nsga3({.population = some_population(r, 3)}, Policies{}...);
                         }),
          named<Problem>("moead",
                         [](rng& r) {
                           return ev::moead({.population = some_population(r, 3)}, Policies{}...);
                         }),
      });
  return list;
};

auto over_box(witness& seen) {
  const trial& given = seen.subject();
  return with_options(
      ev::continuous_problem(box_of(given.space), objectives_of(seen), constraint_of(seen)), given);
}

template <space_kind Kind>
auto over(witness& seen) {
  const trial& given = seen.subject();
  return with_options(
      ev::discrete_problem(space_of<Kind>(given.space), objectives_of(seen), constraint_of(seen)),
      given);
}

constexpr problem_traits traits_of(space_kind space, bool wrapped = false) {
  return {.space = space, .constrained = true, .several_objectives = true, .wrapped = wrapped};
}

const bool enrolled = [] {
  constexpr family own = family::fronts;
  enrol<traits_of(box, true)>(own, over_box, with_presets<>);
  enrol<traits_of(subsets)>(own, over<subsets>, with_presets<random_edit>);
  enrol<traits_of(fixed_subsets)>(own, over<fixed_subsets>, default_alone);
  enrol<traits_of(permutations)>(own, over<permutations>, default_alone);
  enrol<traits_of(labelings)>(own, over<labelings>, default_alone);
  return true;
}();

}  // namespace generated::fronts
