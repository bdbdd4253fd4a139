#pragma once

#include <evolute/core/box.hpp>
#include <evolute/core/constraint.hpp>

#include <concepts>
#include <vector>

namespace evolute {

/// An itemized problem is one over a box that can show each constraint's own value: `violation(x,
/// values)` appends them to a vector of constraint_value, and returns what `violation(x)` would. An
/// optional `bool has_constraints()`, asked after the first evaluation, may say that there are
/// none, and an optional `bool has_equalities()` that none has two finite limits.
template <class Problem>
concept itemized_problem =
    box_problem<Problem> && requires(const Problem& instance, typename box_t<Problem>::view_type x,
                                     std::vector<constraint_value>& values) {
      { instance.violation(x, values) } -> std::convertible_to<double>;
    };

}  // namespace evolute
