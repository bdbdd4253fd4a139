#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <span>

#include <evolute/core/error.hpp>
#include <evolute/core/random.hpp>

namespace evolute {

/// Picks an ant's next step: `(weights, total, rng&)` gives a place among the weights of the open
/// steps, of which there is at least one.
template <class Rule>
concept choice_rule = requires(const Rule& rule, std::span<const double> weights, rng& random) {
  { rule(weights, 1.0, random) } -> std::convertible_to<std::size_t>;
};

/// An ant chooses its next node with a probability in proportion to the weights.
struct proportional_choice {
  std::size_t operator()(std::span<const double> weights, double total, rng& random) const {
    double left = total * random.uniform();
    std::size_t place = 0;
    while (place + 1 < weights.size() && (left -= weights[place]) >= 0) ++place;
    return place;
  }
};

/// By the pseudorandom proportional rule, an ant takes the heaviest step with probability
/// `greediness`, and otherwise chooses in proportion to the weights.
struct pseudorandom_choice {
  double greediness = 0.9;

  void check() const { detail::require_probability("pseudorandom_choice.greediness", greediness); }

  std::size_t operator()(std::span<const double> weights, double total, rng& random) const {
    if (!random.chance(greediness)) return proportional_choice{}(weights, total, random);
    return static_cast<std::size_t>(std::max_element(weights.begin(), weights.end()) -
                                    weights.begin());
  }
};

}  // namespace evolute
