// Every continuous algorithm, and pagmo's best where EVOLUTE_HAVE_PAGMO is defined, with 300,000
// evaluations in 30 dimensions. Errors under 1e-8 count as 0. Each seed has its own shift and
// rotation. Usage: continuous_quality [SEEDS [THREADS]]

// pagmo's cmaes holds Eigen matrices, so Eigen has to allocate here as it does in that library.
#define EIGEN_DONT_VECTORIZE
#define EIGEN_MAX_ALIGN_BYTES 16

#include <evolute/evolute.hpp>
#include <evolute/experiment/experiment.hpp>
#include <evolute/problems/functions.hpp>

#include "support/pagmo.hpp"

#include <fmt/core.h>

#include <string>

namespace ev = evolute;

constexpr unsigned budget = 300'000;

void add_function(ev::experiment& trials, const std::string& function, bool moved) {
  const auto add = [&](const char* name, auto method) {
    trials.add(function, name, [=](std::uint64_t seed) {
      const double error = method(ev::functions::instance(function, {30, moved, moved, seed}),
                                  static_cast<unsigned>(seed));
      return error < 1e-8 ? 0 : error;
    });
  };
  const auto ours = [](auto algorithm) {
    return [=](const ev::functions::instance& problem, unsigned seed) {
      const auto stop = ev::max_evaluations(budget) || ev::target(1e-9);
      return ev::solve(problem, algorithm, stop, {.seed = seed}).cost;
    };
  };
  add("default", ours(ev::portfolio{}));
  add("CMA-ES", ours(ev::cma_es()));
  add("L-SHADE", ours(ev::lshade()));
  add("DE", ours(ev::differential_evolution()));
  add("PSO", ours(ev::particle_swarm()));
  add("PSO, ring", ours(ev::particle_swarm({}, ev::ring_topology{})));
  add("QPSO", ours(ev::quantum_swarm()));
  add("ABC", ours(ev::bee_colony()));
  add("real GA", ours(ev::real_genetic_algorithm()));
#ifdef EVOLUTE_HAVE_PAGMO
  // Population 100 and pagmo's defaults, but for tolerances that would stop it above 1e-8.
  const auto theirs = [](auto make) {
    return [=](const ev::functions::instance& problem, unsigned seed) {
      return run_pagmo(problem, make(budget / 100 - 1, seed), 100, seed).champion_f()[0];
    };
  };
  add("pagmo sade", theirs([](unsigned generations, unsigned seed) {
        return pagmo::sade(generations, 2, 1, 1e-12, 1e-14, false, seed);
      }));
  add("pagmo de1220", theirs([](unsigned generations, unsigned seed) {
        return pagmo::de1220(generations, pagmo::de1220_statics<void>::allowed_variants, 1, 1e-12,
                             1e-14, false, seed);
      }));
  add("pagmo cmaes", theirs([](unsigned generations, unsigned seed) {
        return pagmo::cmaes(generations, -1, -1, -1, -1, 0.5, 1e-12, 1e-14, false, true, seed);
      }));
#endif
}

int main(int argc, char** argv) {
  for (const bool moved : {false, true}) {
    ev::experiment trials({.runs = argc > 1 ? std::stoul(argv[1]) : 15,
                           .threads = argc > 2 ? std::stoul(argv[2]) : ev::all_cores});
    for (const auto& entry : ev::functions::catalogue) {
      add_function(trials, std::string(entry.name), moved);
    }
    const ev::experiment_results results = trials.run();
    fmt::print("\nMedian error, {}\n\n| |", moved ? "shifted and rotated" : "plain");
    for (const std::string& function : results.problems()) fmt::print(" {} |", function);
    fmt::print(" mean rank |\n|---|--:|--:|--:|--:|--:|--:|--:|--:|\n");
    for (const std::string& algorithm : results.algorithms()) {
      fmt::print("| {} |", algorithm);
      for (const std::string& function : results.problems()) {
        fmt::print(" {:.3g} |", ev::median(results.at(function, algorithm).costs()));
      }
      fmt::print(" {:.2f} |\n", results.mean_rank(algorithm));
    }
  }
}
