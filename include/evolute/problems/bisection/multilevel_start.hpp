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

}  // namespace evolute::bisection
