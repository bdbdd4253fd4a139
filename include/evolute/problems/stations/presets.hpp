#pragma once

#include <evolute/algorithms/differential_evolution.hpp>
#include <evolute/algorithms/quantum_swarm.hpp>
#include <evolute/algorithms/real_genetic.hpp>
#include <evolute/core/solve.hpp>
#include <evolute/problems/stations/covering_initializer.hpp>
#include <evolute/problems/stations/network_annealing.hpp>
#include <evolute/problems/stations/regional_crossover.hpp>

namespace evolute::stations {

/// Returns the modified real-coded genetic algorithm of Sachan, Choi and Ahn (2016).
inline auto mrga(const instance& problem) {
  return block_genetic_algorithm({.block = problem.block()});
}

/// Returns the plain genetic algorithm that Sachan, Choi and Ahn (2016) compare with. It crosses
/// every station and mutates ten times as far as `mrga`.
inline auto rga(const instance& problem) {
  return block_genetic_algorithm({.block = problem.block(), .block_rate = 1, .deviation = 0.1});
}

/// Returns the differential evolution that Sachan, Choi and Ahn (2016) compare with: rand/1/bin
/// with F 0.5 and CR 0.9.
inline auto de() { return differential_evolution({.population = 100}); }

/// Returns a quantum-behaved swarm of 100 particles, the population of `mrga`, `rga` and `de`.
inline auto qpso() { return quantum_swarm({.particles = 100}); }

/// The form of release 1.0, which takes no instance.
inline auto automatic(network_annealing annealing = {}) {
  return genetic_algorithm(
      {.population = 6, .offspring = 4, .children_per_couple = 1, .generations = 60},
      covering_initializer{}, regional_crossover{}, annealing, box_repair{}, parent_replacement{});
}

/// Returns the strongest method here, a small population of annealed networks that exchange
/// regions.
inline auto automatic(const instance& /*problem*/, network_annealing annealing = {}) {
  return automatic(annealing);
}

}  // namespace evolute::stations
