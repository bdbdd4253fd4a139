#pragma once

#include <evolute/algorithms/real_genetic.hpp>
#include <evolute/operators/pareto/crowding.hpp>
#include <evolute/operators/pareto/decomposition.hpp>
#include <evolute/operators/pareto/reference_directions.hpp>

#include <concepts>
#include <utility>

// Presets of the genetic algorithm for several objectives. Each takes any crossover, mutation,
// repair and local search. Without any, it has SBX and polynomial mutation, for a problem over a
// box.
namespace evolute {

namespace detail {

/// `own` are the preset's selection and replacement.
template <class... Own, class... Policies>
auto pareto_preset(const genetic_settings& settings, const std::tuple<Own...>& own,
                   Policies... policies) {
  if constexpr (sizeof...(Policies) == 0) {
    return evolute::real_genetic_algorithm(settings, std::get<Own>(own)...,
                                           simulated_binary_crossover{}, polynomial_mutation{});
  } else {
    return genetic_algorithm(settings, std::move(policies)..., std::get<Own>(own)...);
  }
}

}  // namespace detail

/// Returns NSGA-II (Deb, Pratap, Agarwal and Meyarivan, 2002), which suits two objectives.
template <std::copy_constructible... Policies>
auto nsga2(const genetic_settings& settings = {}, Policies... policies) {
  return detail::pareto_preset(settings, std::tuple<nsga2_replacement>(), std::move(policies)...);
}

/// Returns NSGA-III (Deb and Jain, 2014), which spreads three or more objectives better. Its
/// directions are a regular lattice if the population is the size of one: 91, 105 or 120 for three
/// objectives.
template <std::copy_constructible... Policies>
auto nsga3(const genetic_settings& settings = {}, Policies... policies) {
  return detail::pareto_preset(settings, std::tuple<nsga3_replacement>(), std::move(policies)...);
}

/// The size, the neighbourhoods and the default budget of moead.
struct moead_settings {
  /// The number of subproblems.
  std::size_t population = 100;
  decomposition_settings decomposition{};
  /// A run that is given no budget stops after this number of generations.
  std::uint64_t generations = 1000;
};

/// Returns MOEA/D (Zhang and Li, 2007). A generation's children are bred together, so that they can
/// be evaluated in parallel.
template <std::copy_constructible... Policies>
auto moead(const moead_settings& settings = {}, Policies... policies) {
  return detail::pareto_preset({.population = settings.population,
                                .children_per_couple = 1,
                                .generations = settings.generations},
                               std::tuple(moead_selection{settings.decomposition},
                                          moead_replacement{settings.decomposition}),
                               std::move(policies)...);
}

}  // namespace evolute
