#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include <evolute/core/error.hpp>
#include <evolute/operators/policy.hpp>

namespace evolute {

/// Picks the survivors among members and children one by one: the best of those that are farther
/// than a spacing from all picked so far, or else the farthest. The spacing falls from `spacing` to
/// 0 over the run's budget, so the population explores first and converges at the end. It
/// suits small populations of locally optimal solutions.
template <class Distance>
struct spaced_replacement {
  static constexpr policy_role role = policy_role::replacement;
  Distance distance{};
  double spacing = 0;

  void check() const { detail::require_non_negative("spaced_replacement.spacing", spacing); }

  template <class Solution, cost_order Order>
  void operator()(std::span<individual<Solution>> members, std::span<individual<Solution>> children,
                  const Order& better, rng& /*random*/, const context& run) {
    const double least = spacing * (1 - run.budget_used());
    // The pool is the members and then the children; picks are swapped to its front.
    const auto pool = [&](std::size_t k) -> individual<Solution>& {
      return k < members.size() ? members[k] : children[k - members.size()];
    };
    std::vector<double> apart(members.size() + children.size(), infinity);
    for (std::size_t picked = 0; picked < members.size(); ++picked) {
      std::size_t best = picked;
      for (std::size_t k = picked + 1; k < apart.size(); ++k) {
        const bool both_far = apart[k] > least && apart[best] > least;
        if (both_far ? better(pool(k).score, pool(best).score) : apart[k] > apart[best]) best = k;
      }
      if (best != picked) {
        std::swap(pool(picked), pool(best));
        std::swap(apart[picked], apart[best]);
      }
      for (std::size_t k = picked + 1; k < apart.size(); ++k) {
        apart[k] = (std::min)(
            apart[k], static_cast<double>(distance(pool(picked).solution, pool(k).solution)));
      }
    }
  }
};

template <class Distance>
spaced_replacement(Distance, double) -> spaced_replacement<Distance>;

}  // namespace evolute
