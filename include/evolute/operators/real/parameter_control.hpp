#pragma once

#include <evolute/core/error.hpp>
#include <evolute/core/random.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <span>
#include <tuple>
#include <vector>

namespace evolute {

/// Differential evolution builds each trial with a weight F and a crossover rate CR.
struct differential_parameters {
  /// The weight F is the factor on a difference.
  double weight = 0.5;
  double crossover_rate = 0.9;
};

/// Holds the parameters of a trial that beat its target, and the gain in cost.
struct differential_success {
  differential_parameters parameters;
  double gain;
};

/// Gives the parameters of each trial. One that learns has `start()`, which checks its settings and
/// returns the thing to call; that also has `learn(successes)`, `population(initial, budget_used)`
/// and `fields()`.
template <class Policy>
concept parameter_control = requires(Policy& control, rng& random) {
  { control(random) } -> std::convertible_to<differential_parameters>;
} || requires(const Policy& control, rng& random) {
  { control.start()(random) } -> std::convertible_to<differential_parameters>;
};

/// Gives every trial the same weight F, in (0, 2], and the same crossover rate CR.
struct fixed_parameters {
  double weight = 0.5;
  double crossover_rate = 0.9;

  void check() const {
    require(weight > 0 && weight <= 2, "weight", "lie in (0, 2]", weight);
    detail::require_probability("crossover_rate", crossover_rate);
  }
  differential_parameters operator()(rng& /*random*/) const { return {weight, crossover_rate}; }
};

namespace detail {

class parameter_memory {
 public:
  parameter_memory(std::size_t size, std::size_t final_population)
      : memory_(size, {0.5, 0.5}), final_population_(final_population) {}

  differential_parameters operator()(rng& random) const {
    const differential_parameters& centre = memory_[random.below(memory_.size())];
    double weight = 0;
    while (weight <= 0) weight = random.cauchy(centre.weight, 0.1);
    return {(std::min)(weight, 1.0),
            std::clamp(random.normal(centre.crossover_rate, 0.1), 0.0, 1.0)};
  }

  /// Stores the gain-weighted Lehmer means, sum w v^2 / sum w v.
  void learn(std::span<const differential_success> successes) {
    if (successes.empty()) return;
    const auto lehmer_mean = [&](double differential_parameters::* field) {
      double squares = 0;
      double values = 0;
      for (const differential_success& success : successes) {
        const double value = success.parameters.*field;
        squares += success.gain * value * value;
        values += success.gain * value;
      }
      return values > 0 ? squares / values : 0;
    };
    memory_[next_] = {lehmer_mean(&differential_parameters::weight),
                      lehmer_mean(&differential_parameters::crossover_rate)};
    next_ = (next_ + 1) % memory_.size();
  }

  [[nodiscard]] std::size_t population(std::size_t initial, double budget_used) const {
    const auto lost = static_cast<double>(initial - (std::min)(initial, final_population_));
    return initial - static_cast<std::size_t>(std::lround(lost * budget_used));
  }

  auto fields(auto&... none) { return std::tie(memory_, next_, none...); }

 private:
  std::vector<differential_parameters> memory_;
  std::size_t final_population_;
  std::size_t next_ = 0;
};

}  // namespace detail

/// As in L-SHADE (Tanabe and Fukunaga, 2014), parameters are drawn around those that recently
/// succeeded, and the population shrinks linearly over the budget.
struct success_history {
  std::size_t memory = 6;
  std::size_t final_population = 4;

  [[nodiscard]] detail::parameter_memory start() const {
    detail::require_at_least("memory", memory, 1);
    detail::require_at_least("final_population", final_population, 4);
    return {memory, final_population};
  }
};

}  // namespace evolute
