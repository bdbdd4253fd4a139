#pragma once

#include <evolute/core/objectives.hpp>
#include <evolute/core/score.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <tuple>
#include <type_traits>
#include <utility>

// How the objectives of a problem that has several are read.
namespace evolute::detail {

template <class Problem, class Candidate = typename Problem::solution_type>
concept fills_objectives = requires(const Problem& instance, const Candidate& x,
                                    std::span<double> values) { instance.objectives(x, values); };

template <class Problem, class Candidate = typename Problem::solution_type>
concept returns_objectives =
    requires(const Problem& instance, const Candidate& x) { std::size(instance.objectives(x)); };

template <class Problem>
std::size_t objective_count_of([[maybe_unused]] const Problem& instance) {
  if constexpr (requires { instance.objective_count(); }) {
    return static_cast<std::size_t>(instance.objective_count());
  } else {
    using values = std::remove_cvref_t<decltype(instance.objectives(
        std::declval<const typename Problem::solution_type&>()))>;
    static_assert(
        requires { std::tuple_size<values>::value; },
        "evolute: a problem whose `objectives` is no std::array needs `std::size_t "
        "objective_count() const`");
    return std::tuple_size_v<values>;
  }
}

template <class Problem>
bool maximizes_objective([[maybe_unused]] const Problem& instance, [[maybe_unused]] std::size_t k) {
  if constexpr (requires { instance.maximizes_objective(k); }) {
    return instance.maximizes_objective(k);
  } else if constexpr (requires { instance.maximizes(); }) {
    return instance.maximizes();
  } else {
    return false;
  }
}

template <class Problem, class Candidate>
void read_objectives(const Problem& instance, const Candidate& x, std::span<double> values) {
  if constexpr (fills_objectives<Problem, Candidate>) {
    instance.objectives(x, values);
  } else {
    copy_objectives(instance.objectives(x), values);
  }
}

/// Turns objectives as the user states them into a point to minimise, and returns its cost, which
/// is its first objective. If any is not finite, all become infinite, and the cost is NaN if any
/// was.
template <class Problem>
double to_point(const Problem& instance, std::span<double> values) {
  double failure = 0;
  for (std::size_t k = 0; k < values.size(); ++k) {
    if (maximizes_objective(instance, k)) values[k] = -values[k];
    if (!is_finite(values[k]) && !is_nan(failure))
      failure = is_nan(values[k]) ? values[k] : infinity;
  }
  if (is_finite(failure)) return values.front();
  std::fill(values.begin(), values.end(), infinity);
  return failure;
}

template <class Problem>
class front_keeper;

/// What the driver keeps in its place for one objective.
struct no_front {
  template <class Problem>
  no_front(const Problem& /*instance*/, std::size_t size) {
    require(size == 0, "front_size", "be 0 for a problem with one objective", size);
  }
};

}  // namespace evolute::detail
