#pragma once

#include <evolute/core/box.hpp>
#include <evolute/core/constraint.hpp>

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

/// Whether `Function` is no template, and its one parameter is a `Parameter`.
template <class Function, class Parameter>
concept takes_exactly = requires(Function function) {
  { detail::parameter_of(std::function(function)) } -> std::same_as<Parameter>;
};

/// Calls `function` on a copy of `values`, in storage that this thread reuses. The storage is taken
/// for the length of the call, so the function may itself run a search.
template <class Vector, class Function, class Scalar>
auto call_on_copy(const Function& function, std::span<const Scalar> values) {
  thread_local Vector spare{};
  Vector copy = std::move(spare);
  copy.resize(static_cast<decltype(copy.size())>(values.size()));
  std::copy(values.begin(), values.end(), copy.data());
  auto result = function(std::as_const(copy));
  spare = std::move(copy);
  return result;
}

/// Passes a point to a user's function in the form that it takes, without allocating.
template <class Function, class Vector>
auto call_on_point(const Function& function, const Eigen::Map<const Vector>& point) {
  using scalar = typename Vector::Scalar;
  const std::span<const scalar> values(point.data(), static_cast<std::size_t>(point.size()));
  if constexpr (takes_exactly<Function, Vector> && Vector::SizeAtCompileTime == Eigen::Dynamic) {
    return call_on_copy<Vector>(function, values);
  } else if constexpr (takes_exactly<Function, std::vector<scalar>>) {
    return call_on_copy<std::vector<scalar>>(function, values);
  } else if constexpr (takes_exactly<Function, std::span<const scalar>>) {
    return function(values);
  } else if constexpr (std::invocable<const Function&, decltype(point)>) {
    return function(point);
  } else {
    static_assert(std::invocable<const Function&, decltype(values)>,
                  "evolute: an objective or constraint must be callable as const, on an Eigen "
                  "vector, a std::span<const T> or a std::vector<T> of the box's scalar type");
    return function(values);
  }
}

}  // namespace detail

/// A function to minimise over a box, under any number of constraints:
///
///     continuous_problem(box(2, 0.0, 1.0), objective, at_most(weight, 10), equal_to(volume, 1))
///
/// Each function takes an Eigen vector (or `const auto&`), a std::span or a std::vector. The
/// objective may also be a batch_objective.
template <class Box, class Objective, class... Functions>
class continuous_problem {
 public:
  using solution_type = typename Box::vector_type;

  continuous_problem(Box bounds, Objective objective, constraint<Functions>... constraints)
      : bounds_(std::move(bounds)),
        objective_(std::move(objective)),
        constraints_(std::move(constraints)...) {}

  /// This problem with the objective maximised. A result's `objective` is then the function's
  /// value, and its `cost` the negative of that.
  [[nodiscard]] continuous_problem maximized() const {
    continuous_problem result = *this;
    result.sign_ = -1;
    return result;
  }
  [[nodiscard]] bool maximizes() const { return sign_ < 0; }
  [[nodiscard]] const Box& bounds() const { return bounds_; }

  [[nodiscard]] double cost(const solution_type& x) const { return cost(view(x)); }
  [[nodiscard]] double cost(const typename Box::view_type& x) const {
    if constexpr (detail::is_batch_objective<Objective>) {
      double result = 0;
      cost_batch({x.data(), x.size(), 1, Eigen::OuterStride<>(x.size())}, {&result, 1});
      return result;
    } else {
      return sign_ * static_cast<double>(detail::call_on_point(objective_, x));
    }
  }

  void cost_batch(const typename Box::batch_type& points, std::span<double> costs) const
    requires detail::is_batch_objective<Objective>
  {
    objective_.function(points, costs);
    for (double& value : costs) value *= sign_;
  }

  /// The summed excess of the constraints.
  [[nodiscard]] double violation(const solution_type& x) const { return violation(view(x)); }
  [[nodiscard]] double violation(const typename Box::view_type& x) const {
    return std::apply(
        [&](const auto&... each) {
          return (0.0 + ... + each.excess(detail::call_on_point(each.function, x)));
        },
        constraints_);
  }

  [[nodiscard]] solution_type random_solution(rng& random) const { return bounds_.sample(random); }
  void repair(solution_type& x, rng& random) const { bounds_.repair(x, random); }
  void check(const solution_type& x) const { bounds_.check(x); }
  auto fields() { return std::tie(bounds_, objective_, constraints_, sign_); }

 private:
  static typename Box::view_type view(const solution_type& x) { return {x.data(), x.size()}; }

  Box bounds_;
  Objective objective_;
  std::tuple<constraint<Functions>...> constraints_;
  double sign_ = 1;
};

}  // namespace evolute
