#pragma once

#include <evolute/core/box.hpp>
#include <evolute/operators/discrete/spaces.hpp>

#include "generated/runner.hpp"

#include <cstddef>
#include <utility>
#include <vector>

// A domain as the library's space, and a random edit that suits any discrete one.
namespace generated {

inline ev::box<> box_of(const domain& space) {
  point lower;
  point upper;
  for (const variable& each : space.variables) {
    lower.push_back(each.lower);
    upper.push_back(each.upper);
  }
  ev::box<> bounds(lower, upper);
  for (Eigen::Index i = 0; i < bounds.size(); ++i) {
    const variable& each = space.variables[static_cast<std::size_t>(i)];
    if (each.whole) bounds = bounds.with_integers({i});
    if (each.logarithmic) bounds = bounds.with_log_scale({i});
    if (each.step > 0) bounds = bounds.with_step(i, each.step);
    if (!each.categories.empty()) bounds = bounds.with_categories(i, each.categories);
    if (each.started) bounds = bounds.with_start(i, each.start, each.scale);
  }
  return bounds;
}

template <space_kind Kind>
auto space_of(const domain& space) {
  if constexpr (Kind == space_kind::permutations) {
    return ev::permutations(space.size());
  } else if constexpr (Kind == space_kind::subsets) {
    return ev::subsets(space.size());
  } else if constexpr (Kind == space_kind::fixed_subsets) {
    return ev::subsets(space.size(), space.chosen);
  } else {
    std::vector<int> labels;
    for (const variable& each : space.variables) labels.push_back(static_cast<int>(each.levels()));
    return ev::labelings(labels);
  }
}

/// Takes one item from a random solution, and lets the space repair the result.
struct random_edit {
  static constexpr ev::policy_role role = ev::policy_role::mutation;

  template <class Problem>
  static auto bind(const Problem& problem) {
    return [&problem](ev::solution_t<Problem>& x, ev::rng& random) {
      point values = to_point(x);
      const std::size_t item = random.below(values.size());
      values[item] = problem.space().sample(random)[item];
      x = to_solution<ev::solution_t<Problem>>(values);
      problem.space().repair(x, random);
    };
  }
};

}  // namespace generated
