#pragma once

#include <evolute/algorithms/cma_es.hpp>
#include <evolute/algorithms/gradient_descent.hpp>
#include <evolute/algorithms/particle_swarm.hpp>
#include <evolute/algorithms/quantum_swarm.hpp>
#include <evolute/algorithms/real_genetic.hpp>
#include <evolute/core/any_algorithm.hpp>
#include <evolute/core/solve.hpp>
#include <evolute/operators/crossover.hpp>
#include <evolute/problems/forecast/instance.hpp>

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>

namespace evolute::forecast {

/// Returns the quantum-behaved swarm of Zhang, Hu, Gan and Fang (2016), with 120 particles.
inline auto qpso() { return quantum_swarm({.particles = 120}); }

/// Returns a particle swarm of the same size as `qpso`, to compare with it.
inline auto pso() { return particle_swarm({.particles = 120}); }

/// Returns the genetic algorithm that Zhang and others (2016) compare with: 500 generations of 100,
/// with one-point crossover.
inline auto ga() {
  return real_genetic_algorithm({.population = 100, .crossover_rate = 0.6, .generations = 500},
                                roulette_selection{}, one_point_crossover{},
                                gaussian_mutation{.rate = 0.01}, generational_replacement{});
}

/// Returns the gradient descent that Zhang and others (2016) compare with: 1,000 steps with
/// momentum.
inline auto gradient() { return gradient_descent(); }

/// The tuning of the algorithm that `automatic` chooses.
struct automatic_settings {
  /// The population of CMA-ES or the size of the swarm; 0 keeps the algorithm's default. Gradient
  /// descent has no population, so the models bp and fnn refuse any other value.
  std::size_t population = 0;
};

/// Returns the algorithm that suits the instance's model: gradient descent for bp and fnn, CMA-ES
/// for arima and fwnn, and the quantum-behaved swarm for the others.
inline any_algorithm<instance> automatic(const instance& problem,
                                         const automatic_settings& settings = {}) {
  const model_kind kind = problem.settings().model;
  if (kind == model_kind::bp || kind == model_kind::fnn) {
    require(
        settings.population == 0, "population",
        "be 0 for the model " + std::string(to_string(kind)) + ", which gradient descent trains",
        settings.population);
    return gradient();
  }
  if (kind == model_kind::arima || kind == model_kind::fwnn)
    return cma_es({.population = settings.population});
  return settings.population > 0 ? quantum_swarm({.particles = settings.population})
                                 : quantum_swarm();
}

/// Fits a model with the algorithm of `automatic`, for that algorithm's default budget.
inline model fit(std::span<const double> training, const instance_settings& settings = {},
                 std::uint64_t seed = 1) {
  const instance problem(training, settings);
  const any_algorithm<instance> algorithm = automatic(problem);
  return problem.decode(
      solve(problem, algorithm, algorithm.default_stop(problem), {.seed = seed}).best);
}

}  // namespace evolute::forecast
