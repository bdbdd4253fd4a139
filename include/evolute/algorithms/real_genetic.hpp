#pragma once

#include <evolute/algorithms/genetic_algorithm.hpp>
#include <evolute/operators/real/crossover.hpp>
#include <evolute/operators/real/in_box.hpp>
#include <evolute/operators/real/mutation.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>

// Presets of the genetic algorithm for problems over a box. They are templates so that a
// program that does not use them does not compile them.
namespace evolute {

/// Returns the genetic algorithm on a box, with these policies.
template <class... Policies>
  requires(sizeof...(Policies) > 0)
auto real_genetic_algorithm(genetic_settings settings, Policies... policies) {
  return genetic_algorithm(settings, box_initializer{}, std::move(policies)..., box_repair{});
}

/// Returns the usual real-coded genetic algorithm, with tournaments, SBX, polynomial mutation and
/// elitist replacement.
template <std::same_as<genetic_settings> Settings = genetic_settings>
auto real_genetic_algorithm(Settings settings = {}) {
  return real_genetic_algorithm(settings, simulated_binary_crossover{}, polynomial_mutation{});
}

/// The settings of block_genetic_algorithm. Its crossover applies `block_rate` to each
/// block, and its Gaussian mutation applies `mutation_rate` to each variable.
struct block_genetic_settings {
  /// A block is this number of variables, which describe one thing and are crossed together.
  std::size_t block = 1;
  double block_rate = 0.1;
  double mutation_rate = 0.2;
  /// The standard deviation of a mutation is this share of a variable's range.
  double deviation = 0.01;
  std::size_t population = 100;
  std::uint64_t generations = 200;
};

/// Returns the modified real-coded genetic algorithm, MRGA, of Sachan, Choi and Ahn
/// (doi:10.1155/2016/5348203). Their plain RGA is `{.block_rate = 1, .deviation = 0.1}`.
template <std::same_as<block_genetic_settings> Settings = block_genetic_settings>
auto block_genetic_algorithm(const Settings& settings = {}) {
  return real_genetic_algorithm(
      {.population = settings.population,
       .children_per_couple = 1,
       .generations = settings.generations},
      roulette_selection{},
      block_box_crossover{.block = settings.block, .rate = settings.block_rate},
      gaussian_mutation{.rate = settings.mutation_rate, .deviation = settings.deviation},
      random_replacement{});
}

}  // namespace evolute
