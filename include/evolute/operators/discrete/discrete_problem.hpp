#pragma once

#include <evolute/core/constraint.hpp>
#include <evolute/core/detail/erased_problem.hpp>
#include <evolute/core/detail/stated_problem.hpp>
#include <evolute/operators/discrete/spaces.hpp>
#include <evolute/operators/local/changes.hpp>

#include <concepts>
#include <span>
#include <tuple>
#include <utility>

namespace evolute {

namespace detail {

/// Holds an objective with the tracker of its changes.
template <class Objective, class Tracker>
struct tracked_objective {
  Objective objective;
  Tracker tracker;

  template <class Solution>
    requires std::invocable<const Objective&, const Solution&>
  decltype(auto) operator()(const Solution& x) const {
    return objective(x);
  }
  auto fields() { return std::tie(objective); }
};

}  // namespace detail

/// A function to minimise over a discrete space, under any number of constraints:
///
///     discrete_problem(subsets(100), profit, at_most(weight, 500)).maximized()
///
/// Each function takes a solution of the space, as `const auto&` or by its type.
template <discrete_space Space, class Objective, class... Functions>
class discrete_problem
    : public detail::stated_problem<discrete_problem<Space, Objective, Functions...>, Objective,
                                    Functions...> {
  using base = detail::stated_problem<discrete_problem, Objective, Functions...>;
  using base::constraints_;
  using base::objective_;
  using base::options_;
  using base::sign_;

 public:
  using solution_type = typename Space::solution_type;

  static_assert(((detail::objective_set<Objective> ||
                  std::invocable<const Objective&, const solution_type&>) &&
                 ... && std::invocable<const Functions&, const solution_type&>),
                "evolute: a cost or constraint must be callable as const on the space's solution: "
                "a permutation, a bit_string or a std::vector<int>");

  discrete_problem(Space space, Objective objective, constraint<Functions>... constraints)
      : base(std::move(objective), std::move(constraints)...), space_(std::move(space)) {}

  /// The same problem with a tracker of the objective's changes, for a local search.
  /// operators/local/changes.hpp describes it.
  template <std::copy_constructible Tracker>
  [[nodiscard]] auto with_changes(Tracker tracker) const& {
    return discrete_problem(*this).with_changes(std::move(tracker));
  }
  template <std::copy_constructible Tracker>
  [[nodiscard]] auto with_changes(Tracker tracker) && {
    static_assert(!detail::objective_set<Objective>, "evolute: cost changes are for one objective");
    using tracked = detail::tracked_objective<Objective, Tracker>;
    return discrete_problem<Space, tracked, Functions...>(
        std::move(space_), tracked{std::move(objective_), std::move(tracker)},
        std::move(constraints_), sign_, options_);
  }

  [[nodiscard]] const Space& space() const { return space_; }

  [[nodiscard]] double cost(const solution_type& x) const
    requires(!detail::objective_set<Objective>)
  {
    return sign_ * static_cast<double>(objective_(x));
  }

  /// Computes the values of several `objectives`, as they are stated.
  void objectives(const solution_type& x, std::span<double> values) const
    requires detail::objective_set<Objective>
  {
    objective_.evaluate([&](const auto& function, const auto& use) { return use(function(x)); },
                        values);
  }

  /// Returns the summed excess of the constraints.
  [[nodiscard]] double violation(const solution_type& x) const
    requires(sizeof...(Functions) > 0)
  {
    return std::apply(
        [&](const auto&... each) { return (0.0 + ... + each.excess(each.function(x))); },
        constraints_);
  }

  [[nodiscard]] auto changes() const
    requires requires(const Objective& given) { given.tracker; }
  {
    return detail::signed_changes<decltype(Objective::tracker)>{objective_.tracker, sign_};
  }

  [[nodiscard]] solution_type random_solution(rng& random) const { return space_.sample(random); }
  void repair(solution_type& x, rng& random) const { space_.repair(x, random); }
  /// Tells a local search that a move which stays in the space needs no repair.
  using domain_repair_type = void (discrete_problem::*)(solution_type&, rng&) const;
  void check(const solution_type& x) const { space_.check(x); }
  auto fields() { return std::tie(space_, objective_, constraints_, sign_); }

 private:
  template <discrete_space, class, class...>
  friend class discrete_problem;

  discrete_problem(Space space, Objective objective,
                   std::tuple<constraint<Functions>...> constraints, double sign,
                   evaluation_options options)
      : discrete_problem(std::apply(
            [&](auto&... each) {
              return discrete_problem(std::move(space), std::move(objective), std::move(each)...);
            },
            constraints)) {
    sign_ = sign;
    options_ = options;
  }

  Space space_;
};

namespace detail {

/// Cost changes stay bound at compile time. A front is searched alike with and without constraints.
template <class Space, class Objective, class... Functions>
  requires(!has_changes<discrete_problem<Space, Objective, Functions...>>)
struct erasure<discrete_problem<Space, Objective, Functions...>> {
  static constexpr bool several = objective_set<Objective>;
  static erased_problem<Space, (sizeof...(Functions) > 0 || several), several> of(
      const discrete_problem<Space, Objective, Functions...>& instance) {
    return {instance, instance.space()};
  }
};

}  // namespace detail

}  // namespace evolute
