#pragma once

#include <evolute/core/constraint.hpp>
#include <evolute/core/problem.hpp>

#include <tuple>
#include <utility>

namespace evolute::detail {

/// Holds what the problems that are stated by functions have in common: an objective, constraints,
/// a direction and the options of evaluation. Each option returns a changed copy of `Derived`, or
/// moves a temporary, so functions that cannot be copied work too.
template <class Derived, class Objective, class... Functions>
class stated_problem {
 public:
  /// Returns this problem with the objective maximised. A result's `objective` is then the
  /// function's value, and its `cost` the negative of that.
  [[nodiscard]] Derived maximized() const& { return Derived(self()).maximized(); }
  [[nodiscard]] Derived maximized() && {
    sign_ = -1;
    return static_cast<Derived&&>(*this);
  }

  /// Returns this problem with its constraints tested first. Where one is broken the objective is
  /// not called, and the cost is infinite.
  [[nodiscard]] Derived with_constraints_first() const& {
    return Derived(self()).with_constraints_first();
  }
  [[nodiscard]] Derived with_constraints_first() && {
    options_.constraints_first = true;
    return static_cast<Derived&&>(*this);
  }

  /// Returns this problem with an exception from one of its functions counted as a failed
  /// evaluation, like a NaN, so that the run goes on.
  [[nodiscard]] Derived tolerating_failures() const& {
    return Derived(self()).tolerating_failures();
  }
  [[nodiscard]] Derived tolerating_failures() && {
    options_.tolerates_failures = true;
    return static_cast<Derived&&>(*this);
  }

  [[nodiscard]] bool maximizes() const { return sign_ < 0; }
  [[nodiscard]] evaluation_options options() const { return options_; }

  [[nodiscard]] std::size_t objective_count() const
    requires objective_set<Objective>
  {
    return objective_.size();
  }
  /// Returns whether that objective is marked as maximised, or the whole problem is.
  [[nodiscard]] bool maximizes_objective(std::size_t k) const
    requires objective_set<Objective>
  {
    return maximizes() || objective_.maximizes(k);
  }

 private:
  friend Derived;

  stated_problem(Objective objective, constraint<Functions>... constraints)
      : objective_(std::move(objective)), constraints_(std::move(constraints)...) {}

  [[nodiscard]] const Derived& self() const { return static_cast<const Derived&>(*this); }

  Objective objective_;
  std::tuple<constraint<Functions>...> constraints_;
  double sign_ = 1;
  evaluation_options options_;
};

}  // namespace evolute::detail
