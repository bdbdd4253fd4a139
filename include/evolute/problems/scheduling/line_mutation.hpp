#pragma once

#include <evolute/core/error.hpp>
#include <evolute/operators/policy.hpp>
#include <evolute/problems/scheduling/instance.hpp>

namespace evolute::scheduling {

/// Gives one job a random line.
struct line_mutation {
  static constexpr policy_role role = policy_role::mutation;
  double rate = 0.1;

  [[nodiscard]] auto bind(const instance& data) const {
    evolute::detail::require_probability("line_mutation.rate", rate);
    return [&data, chance = rate](schedule& genes, rng& random) {
      if (!random.chance(chance)) return;
      gene& chosen = genes[random.below(genes.size())];
      chosen.line = data.random_line(chosen.job, random);
    };
  }
};

}  // namespace evolute::scheduling
