#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include <evolute/core/error.hpp>
#include <evolute/operators/policy.hpp>
#include <evolute/problems/bisection/detail/partitioner.hpp>

// Local searches that also restore the balance. A balanced solution never gets worse.
namespace evolute::bisection {

/// Passes of best moves on gain buckets, in each of which a vertex moves at most once.
struct fiduccia_mattheyses {
  static constexpr policy_role role = policy_role::local_search;

  static auto bind(const instance& problem) {
    return [tools = detail::partitioner(problem)](bit_string& sides, rng& random,
                                                  const context& task) mutable {
      tools.refine(sides, random, task);
    };
  }
};

/// Tabu search on gain buckets: what dense and random graphs need, where coarsening helps little.
struct tabu_search {
  static constexpr policy_role role = policy_role::local_search;
  /// Moves without a better cut before it gives up, in the first generation. That grows by as much
  /// in each generation, up to `most_patience`: early answers come fast, and later ones dig deep.
  std::size_t patience = 500;
  std::size_t most_patience = 4000;

  [[nodiscard]] auto bind(const instance& problem) const {
    evolute::detail::require_at_least("tabu_search.patience", patience, 1);
    evolute::detail::require_at_least("tabu_search.most_patience", most_patience, patience);
    return [settings = *this, tools = detail::partitioner(problem)](bit_string& sides, rng& random,
                                                                    const context& task) mutable {
      const std::size_t grown = settings.patience * (1 + task.progress().generations);
      const std::size_t moves = (std::min)({grown, settings.most_patience, 20 * sides.size()});
      if (!task.interrupted()) tools.tabu_search(sides, moves, random, task);
    };
  }
};

}  // namespace evolute::bisection
