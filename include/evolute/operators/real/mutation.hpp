#pragma once

#include <evolute/core/box.hpp>
#include <evolute/operators/policy.hpp>

#include <cmath>
#include <optional>

// Mutations of the points of a box, for the genetic algorithm. `rate` is the probability
// for each variable, by default one over their number.
namespace evolute {

namespace detail {

/// Adds `step(random)` times its range to each variable that is drawn, and clamps it.
template <class Box, class Step>
auto mutate_variables(const Box& bounds, std::optional<double> rate, Step step) {
  const double chance = rate.value_or(1 / static_cast<double>(bounds.size()));
  require_probability("rate", chance);
  // The gaps between mutated variables are geometric, so the others cost nothing.
  const double mean_gap = chance > 0 ? -1 / std::log1p(-chance) : infinity;
  return [&bounds, mean_gap, step](typename Box::vector_type& x, rng& random) {
    const auto gap = [&] { return std::floor(mean_gap * random.exponential()); };
    for (double place = gap(); place < static_cast<double>(x.size()); place += 1 + gap()) {
      const auto i = static_cast<Eigen::Index>(place);
      x[i] = bounds.clamp(
          i, x[i] + static_cast<typename Box::scalar_type>(step(random)) * bounds.width(i));
    }
  };
}

}  // namespace detail

/// Adds a normal step to each variable with the probability `rate`, by default 1 / D for D
/// variables, and clamps the result to the box.
struct gaussian_mutation {
  static constexpr policy_role role = policy_role::mutation;
  std::optional<double> rate{};
  /// The standard deviation of a step is this share of the variable's range.
  double deviation = 0.1;

  template <box_problem Problem>
  [[nodiscard]] auto bind(const Problem& instance) const {
    detail::require_positive("deviation", deviation);
    return detail::mutate_variables(instance.bounds(), rate, [size = deviation](rng& random) {
      return size * random.normal();
    });
  }
};

/// Deb's polynomial mutation takes steps of up to a whole range. A larger distribution `index`
/// makes them shorter.
struct polynomial_mutation {
  static constexpr policy_role role = policy_role::mutation;
  std::optional<double> rate{};
  double index = 20;

  template <box_problem Problem>
  [[nodiscard]] auto bind(const Problem& instance) const {
    detail::require_non_negative("index", index);
    return detail::mutate_variables(
        instance.bounds(), rate, [power = 1 / (index + 1)](rng& random) {
          const double draw = random.uniform(-1, 1);
          return std::copysign(1 - std::pow(std::abs(draw), power), draw);
        });
  }
};

}  // namespace evolute
