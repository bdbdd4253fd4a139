#pragma once

#include <algorithm>
#include <cstddef>

#include <evolute/core/error.hpp>
#include <evolute/operators/policy.hpp>
#include <evolute/problems/bisection/detail/partitioner.hpp>

namespace evolute::bisection {

/// Tabu search on gain buckets suits dense and random graphs, where coarsening helps little. It
/// also restores the balance, and never makes a balanced solution worse.
struct tabu_search {
  static constexpr policy_role role = policy_role::local_search;
  /// In the first generation the search gives up after this number of moves without a better cut.
  /// The limit grows by as much in each generation, up to `most_patience`, so that early answers
  /// come fast and later ones are thorough.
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
