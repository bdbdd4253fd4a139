#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include <evolute/core/error.hpp>
#include <evolute/operators/policy.hpp>
#include <evolute/problems/scheduling/instance.hpp>

namespace evolute::scheduling {

/// The child keeps a stretch of the first parent's genes in place, and has the other jobs with the
/// order and the lines of the second. With one point, the stretch is the beginning.
struct gene_order_crossover {
  static constexpr policy_role role = policy_role::crossover;
  double two_point_rate = 0.5;

  [[nodiscard]] auto bind(const instance& /*data*/) const {
    evolute::detail::require_probability("gene_order_crossover.two_point_rate", two_point_rate);
    return
        [rate = two_point_rate, kept = std::vector<bool>()](
            const schedule& first, const schedule& second, schedule& child, rng& random) mutable {
          std::size_t begin = random.chance(rate) ? random.below(first.size()) : 0;
          std::size_t end = random.below(first.size());
          if (end < begin) std::swap(begin, end);
          kept.assign(first.size(), false);
          for (std::size_t k = begin; k <= end; ++k) kept[detail::at(first[k].job)] = true;
          child = first;
          std::size_t place = 0;
          for (const gene& each : second) {
            if (place == begin) place = end + 1;
            if (!kept[detail::at(each.job)]) child[place++] = each;
          }
        };
  }
};

}  // namespace evolute::scheduling
