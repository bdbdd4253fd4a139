#pragma once

#include <evolute/operators/policy.hpp>
#include <evolute/problems/bisection/detail/partitioner.hpp>

namespace evolute::bisection {

/// A local search that makes passes of best moves on gain buckets, and moves a vertex at most once
/// in a pass. It also restores the balance, and never makes a balanced solution worse.
struct fiduccia_mattheyses {
  static constexpr policy_role role = policy_role::local_search;

  static auto bind(const instance& problem) {
    return [tools = detail::partitioner(problem)](bit_string& sides, rng& random,
                                                  const context& task) mutable {
      tools.refine(sides, random, task);
    };
  }
};

}  // namespace evolute::bisection
