#pragma once

#include <evolute/core/around.hpp>
#include <evolute/core/box.hpp>
#include <evolute/core/constraint.hpp>
#include <evolute/core/detail/erased_problem.hpp>
#include <evolute/core/detail/stated_problem.hpp>

#include <concepts>
#include <cstddef>
#include <functional>
#include <span>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

namespace evolute {

/// Marks `function(points, costs)` as scoring many points in one call. `points` is an Eigen matrix
/// with one point a column, and `costs` a `std::span<double>` to fill.
template <class Function>
struct batch_objective {
  Function function;
  auto fields() { return std::tie(); }
};
template <class Function>
batch_objective(Function) -> batch_objective<Function>;

namespace detail {

template <class Objective>
inline constexpr bool is_batch_objective = false;
template <class Function>
inline constexpr bool is_batch_objective<batch_objective<Function>> = true;

template <class Result, class Parameter>
std::remove_cvref_t<Parameter> parameter_of(const std::function<Result(Parameter)>&);

/// Says whether `Function` is no template, and its one parameter is a `Parameter`.
template <class Function, class Parameter>
concept takes_exactly = requires(Function function) {
  { detail::parameter_of(std::function(std::move(function))) } -> std::same_as<Parameter>;
};

template <class Function, class Parameter>
concept takes_as_const =
    takes_exactly<Function, Parameter> && std::invocable<const Function&, const Parameter&>;

/// Calls `function` on a copy of `values`, in storage that this thread reuses. The storage is taken
/// for the length of the call, so the function may itself run a search.
template <class Vector, class Function, class Scalar, class Use>
double call_on_copy(const Function& function, std::span<const Scalar> values, const Use& use) {
  thread_local Vector spare{};
  Vector copy = std::move(spare);
  copy.resize(static_cast<decltype(copy.size())>(values.size()));
  std::copy(values.begin(), values.end(), copy.data());
  const double result = use(function(std::as_const(copy)));
  spare = std::move(copy);
  return result;
}

/// Passes a point to a user's function in the form that it takes, without allocating, and the
/// result to `use`. That happens while the argument lives, since the result may be an Eigen
/// expression that refers to it.
template <class Function, class Vector, class Use>
double call_on_point(const Function& function, const Eigen::Map<const Vector>& point,
                     const Use& use) {
  using scalar = typename Vector::Scalar;
  using span = std::span<const scalar>;
  const span values(point.data(), static_cast<std::size_t>(point.size()));
  constexpr bool dynamic = Vector::SizeAtCompileTime == Eigen::Dynamic;
  if constexpr (dynamic && takes_as_const<Function, Vector>) {
    return call_on_copy<Vector>(function, values, use);
  } else if constexpr (takes_as_const<Function, std::vector<scalar>>) {
    return call_on_copy<std::vector<scalar>>(function, values, use);
  } else if constexpr (takes_as_const<Function, span>) {
    return use(function(values));
  } else if constexpr (std::invocable<const Function&, decltype(point)>) {
    return use(function(point));
  } else if constexpr (std::invocable<Function&, decltype(point)> ||
                       takes_exactly<Function, std::vector<scalar>> ||
                       takes_exactly<Function, span>) {
    static_assert(
        std::is_const_v<Function>,
        "evolute: an objective or constraint must be callable as const, on a const point, "
        "since threads share it. Drop `mutable`, and capture what changes by reference");
    return 0;
  } else {
    static_assert(std::invocable<const Function&, decltype(values)>,
                  "evolute: an objective or constraint must be callable as const, on an Eigen "
                  "vector, a std::span<const T> or a std::vector<T> of the box's scalar type");
    return use(function(values));
  }
}

}  // namespace detail

/// A function to minimise over a box, under any number of constraints:
///
///     continuous_problem(box(2, 0.0, 1.0), objective, at_most(weight, 10), equal_to(volume, 1))
///
/// Each function takes an Eigen vector (or `const auto&`), a std::span or a std::vector. The
/// objective may also be a batch_objective, or several `objectives`.
template <class Box, class Objective, class... Functions>
class continuous_problem
    : public detail::stated_problem<continuous_problem<Box, Objective, Functions...>, Objective,
                                    Functions...> {
  using base = detail::stated_problem<continuous_problem, Objective, Functions...>;
  using base::constraints_;
  using base::objective_;
  using base::sign_;

 public:
  using solution_type = typename Box::vector_type;

  continuous_problem(Box bounds, Objective objective, constraint<Functions>... constraints)
      : base(std::move(objective), std::move(constraints)...), bounds_(std::move(bounds)) {}

  [[nodiscard]] const Box& bounds() const { return bounds_; }

  [[nodiscard]] double cost(const solution_type& x) const
    requires(!detail::objective_set<Objective>)
  {
    return cost(view(x));
  }
  [[nodiscard]] double cost(const typename Box::view_type& x) const
    requires(!detail::objective_set<Objective>)
  {
    if constexpr (detail::is_batch_objective<Objective>) {
      double result = 0;
      cost_batch({x.data(), x.size(), 1, Eigen::OuterStride<>(x.size())}, {&result, 1});
      return result;
    } else {
      return sign_ * detail::call_on_point(objective_, x, [](const auto& value) {
               return static_cast<double>(value);
             });
    }
  }

  /// Computes the values of several `objectives`, as they are stated.
  void objectives(const solution_type& x, std::span<double> values) const
    requires detail::objective_set<Objective>
  {
    objective_.evaluate(
        [&](const auto& function, const auto& use) {
          return detail::call_on_point(function, view(x), use);
        },
        values);
  }

  void cost_batch(const typename Box::batch_type& points, std::span<double> costs) const
    requires detail::is_batch_objective<Objective>
  {
    static_assert(
        requires { objective_.function(points, costs); },
        "evolute: a batch objective must be callable as const, on a matrix of points and "
        "a std::span<double>");
    objective_.function(points, costs);
    for (double& value : costs) value *= sign_;
  }

  /// Returns the summed excess of the constraints.
  [[nodiscard]] double violation(const solution_type& x) const { return violation(view(x)); }
  [[nodiscard]] double violation(const typename Box::view_type& x) const {
    return excess(x, nullptr);
  }
  /// Returns the same, and appends each constraint's own value to `values`.
  double violation(const typename Box::view_type& x, std::vector<constraint_value>& values) const
    requires(sizeof...(Functions) > 0)
  {
    return excess(x, &values);
  }

  /// Returns whether a constraint has two finite limits.
  [[nodiscard]] bool has_equalities() const
    requires(sizeof...(Functions) > 0)
  {
    return std::apply(
        [](const auto&... each) { return (detail::is_finite(each.upper - each.lower) || ...); },
        constraints_);
  }

  [[nodiscard]] solution_type random_solution(rng& random) const { return bounds_.sample(random); }
  void repair(solution_type& x, rng& random) const { bounds_.repair(x, random); }
  /// Tells the algorithms that this repair does no more than they do themselves.
  using domain_repair_type = void (continuous_problem::*)(solution_type&, rng&) const;
  void check(const solution_type& x) const { bounds_.check(x); }
  auto fields() { return std::tie(bounds_, objective_, constraints_, sign_); }

 private:
  static typename Box::view_type view(const solution_type& x) { return {x.data(), x.size()}; }

  double excess([[maybe_unused]] const typename Box::view_type& x,
                [[maybe_unused]] std::vector<constraint_value>* values) const {
    double sum = 0;
    [[maybe_unused]] const auto add = [&](const auto& each) {
      sum += detail::call_on_point(each.function, x,
                                   [&](const auto& value) { return each.excess(value, values); });
    };
    std::apply([&](const auto&... each) { (add(each), ...); }, constraints_);
    return sum;
  }

  Box bounds_;
};

namespace detail {

template <class Box, class Objective, class... Functions>
  requires(!is_batch_objective<Objective>)
struct erasure<continuous_problem<Box, Objective, Functions...>> {
  static erased_problem<Box, (sizeof...(Functions) > 0), objective_set<Objective>> of(
      const continuous_problem<Box, Objective, Functions...>& instance) {
    return {instance, instance.bounds()};
  }
};

}  // namespace detail

}  // namespace evolute
