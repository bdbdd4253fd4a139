#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <utility>

#include <evolute/algorithms/genetic_algorithm.hpp>
#include <evolute/algorithms/ip_seeded.hpp>
#include <evolute/operators/spaced_replacement.hpp>
#include <evolute/operators/steady_state_replacement.hpp>
#include <evolute/problems/scheduling/assignment_distance.hpp>
#include <evolute/problems/scheduling/exchange_search.hpp>
#include <evolute/problems/scheduling/full_model.hpp>
#include <evolute/problems/scheduling/gene_order_crossover.hpp>
#include <evolute/problems/scheduling/gene_swap.hpp>
#include <evolute/problems/scheduling/insertion_crossover.hpp>
#include <evolute/problems/scheduling/insertion_search.hpp>
#include <evolute/problems/scheduling/insertion_start.hpp>
#include <evolute/problems/scheduling/line_mutation.hpp>
#include <evolute/problems/scheduling/master_relaxation.hpp>
#include <evolute/problems/scheduling/path_relaxation.hpp>
#include <evolute/problems/scheduling/penalty_roulette.hpp>
#include <evolute/problems/scheduling/ruin_and_recreate.hpp>
#include <evolute/problems/scheduling/shift_mutation.hpp>

namespace evolute::scheduling {

/// The fields of genetic_settings, with the defaults of `ga`.
struct ga_settings {
  std::size_t population = 100;
  std::size_t offspring = 0;
  std::size_t children_per_couple = 2;
  double crossover_rate = 1;
  std::uint64_t generations = 600;
  std::uint64_t stalled_generations = unlimited;
  std::uint64_t restart_after = 0;
  std::size_t largest_population = 0;
};

/// Returns the genetic algorithm of Ren and Sun (2016), without seeds or a bound.
template <std::same_as<genetic_settings> Settings>
auto ga(const Settings& settings) {
  return genetic_algorithm(settings, penalty_roulette{}, gene_order_crossover{}, line_mutation{},
                           gene_swap{}, exchange_search{}, generational_replacement{});
}

/// Returns the same algorithm with the settings of Ren and Sun (2016), of which `ga({.population =
/// 50})` changes one.
inline auto ga(const ga_settings& given = {}) {
  return ga(genetic_settings{given.population, given.offspring, given.children_per_couple,
                             given.crossover_rate, given.generations, given.stalled_generations,
                             given.restart_after, given.largest_population});
}

/// Returns the IP/GA of Ren and Sun (2016). The master's tree is limited in nodes, so that a seed
/// fixes the run.
template <mip_solver Solver>
auto ip_ga(Solver solver, const ip_seeded_settings& settings = {}) {
  return ip_seeded(settings, master_relaxation<Solver>{std::move(solver), 200}, ga(),
                   exchange_search{});
}

/// Returns the steady-state genetic algorithm of Vallada and Ruiz (European Journal of Operational
/// Research 211, 2011), which Ren and Sun compare with. Where it minimises a machine's completion
/// time, this one minimises the lateness and the faults of spacing, and then the cost.
///
/// A job's best position adds the least lateness, where a B job that violates the spacing counts as
/// late by its own duration. Ties go to the least cost, and then to the earliest completion. The
/// search also moves a job within its line, since order matters under windows. Members are ranked
/// by their number of violating jobs and then by cost. There are no set-up times.
inline auto vallada_ruiz() {
  return genetic_algorithm({.population = 80,
                            .offspring = 2,
                            .crossover_rate = 0.5,
                            .generations = 30'000,
                            .stalled_generations = 3000},
                           insertion_start{}, tournament_selection{.size = 8},
                           insertion_crossover{}, shift_mutation{}, insertion_search{},
                           steady_state_replacement{});
}

/// Solves the whole problem as one mixed-integer program. It is exact, and suits small
/// instances.
template <mip_solver Solver>
auto milp(Solver solver) {
  return relaxation_search(full_model<Solver>{std::move(solver)});
}

/// Runs the master problem and the sequencer in turn. It is exact, and its first feasible schedule
/// is the optimum.
template <mip_solver Solver>
auto milp_cp(Solver solver) {
  return relaxation_search(master_relaxation<Solver>{std::move(solver)});
}

/// Returns the strongest method here, which needs no solver. Branch and bound on the path
/// relaxation seeds a small population in which every child is annealed.
inline auto automatic(const instance& data) {
  const auto generations = static_cast<std::uint64_t>(std::clamp(22'500 / data.size(), 5, 300));
  return ip_seeded(
      {.reseed_after = 0, .gap = 0, .stalled_generations = unlimited, .generations = generations},
      path_relaxation{},
      genetic_algorithm({.population = 12, .offspring = 6, .children_per_couple = 1},
                        gene_order_crossover{}, ruin_and_recreate{},
                        spaced_replacement{assignment_distance{}, 0.03}),
      ruin_and_recreate{});
}

}  // namespace evolute::scheduling
