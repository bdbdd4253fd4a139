#pragma once

#include <evolute/operators/policy.hpp>
#include <evolute/problems/bisection/detail/partitioner.hpp>

namespace evolute::bisection {

/// Runs the multilevel scheme, but contracts no edge that a parent cuts, after Sanders and Schulz
/// (2012). Both cuts then exist on the coarsest graph, where one move flips a whole region in which
/// the parents differ. Refinement starts from the best balanced choice of those regions.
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
