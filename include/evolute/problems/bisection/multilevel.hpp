#pragma once

#include <evolute/operators/policy.hpp>
#include <evolute/problems/bisection/detail/partitioner.hpp>

namespace evolute::bisection {

/// Contracts heavy edges level by level, splits the coarsest graph, and refines with
/// Fiduccia-Mattheyses on the way back.
struct multilevel_start {
  static constexpr policy_role role = policy_role::initializer;

  static auto bind(const instance& problem) {
    return [&problem, tools = detail::partitioner(problem)](bit_string& sides, rng& random,
                                                            const context& task) mutable {
      tools.create(sides, random, task);
      if (problem.violation(sides) > 0) sides = problem.random_solution(random);
    };
  }
};

/// The multilevel scheme without contracting any edge that a parent cuts (Sanders and Schulz).
/// Both cuts then exist on the coarsest graph, where one move flips a whole region in which the
/// parents differ. Refinement starts from the best balanced choice of those regions.
struct multilevel_crossover {
  static constexpr policy_role role = policy_role::crossover;

  static auto bind(const instance& problem) {
    return
        [tools = detail::partitioner(problem)](
            const bit_string& first, const bit_string& second, bit_string& child, rng& random,
            const context& task) mutable { tools.recombine(first, second, child, random, task); };
  }
};

}  // namespace evolute::bisection
