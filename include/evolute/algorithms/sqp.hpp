#pragma once

#include <evolute/algorithms/detail/constrained_step.hpp>
#include <evolute/algorithms/detail/limited_memory.hpp>
#include <evolute/algorithms/detail/line_descent.hpp>
#include <evolute/algorithms/detail/local_state.hpp>

#include <tuple>
#include <type_traits>

namespace evolute {

namespace detail {

template <class Problem>
using descent_for =
    line_descent<std::conditional_t<itemized_problem<Problem>, constrained_step<>, limited_memory>>;

/// The quadratic programs are dense, and take time in the cube of this.
inline constexpr Eigen::Index most_constrained_variables = 1000;

}  // namespace detail

/// Sequential quadratic programming (Powell, 1978) with gradients by finite differences,
/// which count as evaluations, restarted from random points. It sees each constraint of an
/// itemized_problem, such as a continuous_problem, so it follows equalities and narrow regions.
/// Without such constraints it is L-BFGS within the bounds. It begins at the box's start or centre,
/// and leaves integer variables as each start has them. Throws setting_error for constraints on
/// more than 1,000 variables.
struct sqp {
  explicit sqp(local_settings given = {}) : settings(given) {}

  template <box_problem Problem>
  [[nodiscard]] auto start(const Problem& instance, const context& /*run*/) const {
    settings.check();
    require(!itemized_problem<Problem> ||
                instance.bounds().size() <= detail::most_constrained_variables,
            "the number of variables", "be at most 1000 for sqp with constraints",
            instance.bounds().size());
    return detail::restarted_state<Problem, detail::descent_for<Problem>>(instance, {settings.step},
                                                                          settings.restarts);
  }
  /// The default budget is 1,000 evaluations for each variable.
  template <box_problem Problem>
  [[nodiscard]] stop_criterion default_stop(const Problem& instance) const {
    return max_evaluations(1000 * instance.bounds().size());
  }
  auto fields() { return std::tie(settings); }

  local_settings settings;
};

}  // namespace evolute
