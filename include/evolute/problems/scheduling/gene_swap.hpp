#pragma once

#include <cstddef>
#include <utility>

#include <evolute/core/error.hpp>
#include <evolute/operators/policy.hpp>
#include <evolute/problems/scheduling/instance.hpp>

namespace evolute::scheduling {

/// Exchanges the places of two genes.
struct gene_swap {
  static constexpr policy_role role = policy_role::mutation;
  double rate = 0.1;

  void check() const { evolute::detail::require_probability("gene_swap.rate", rate); }

  void operator()(schedule& genes, rng& random) const {
    if (genes.size() < 2 || !random.chance(rate)) return;
    const std::size_t one = random.below(genes.size());
    std::swap(genes[one], genes[random.other_than(one, genes.size())]);
  }
};

}  // namespace evolute::scheduling
