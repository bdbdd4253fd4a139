#pragma once

#include <evolute/algorithms/detail/local_state.hpp>
#include <evolute/algorithms/detail/trust_search.hpp>

#include <tuple>

namespace evolute {

/// A derivative-free trust-region method on quadratic models, in the manner of Powell's
/// BOBYQA (2009), restarted from random points. It begins at the box's start or centre, and suits
/// smooth objectives of up to a few dozen variables whose evaluations are costly: its own work is
/// far more than that of the other algorithms. Under constraints it lowers the violation first, and
/// then takes an infeasible point for a failed one. Throws setting_error above 1,000 variables.
struct trust_region {
  explicit trust_region(local_settings given = {}) : settings(given) {}

  template <box_problem Problem>
  [[nodiscard]] auto start(const Problem& instance, const context& /*run*/) const {
    settings.check();
    require(instance.bounds().size() <= 1000, "the number of variables",
            "be at most 1000 for trust_region", instance.bounds().size());
    return detail::restarted_state<Problem, detail::trust_search>(instance, {settings.step},
                                                                  settings.restarts);
  }
  /// The default budget is 100 evaluations for each variable.
  template <box_problem Problem>
  [[nodiscard]] stop_criterion default_stop(const Problem& instance) const {
    return max_evaluations(100 * instance.bounds().size());
  }
  auto fields() { return std::tie(settings); }

  local_settings settings;
};

}  // namespace evolute
