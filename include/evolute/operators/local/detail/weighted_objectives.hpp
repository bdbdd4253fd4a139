#pragma once

#include <evolute/operators/local/detail/usual_neighborhoods.hpp>

#include <cmath>
#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

namespace evolute::detail {

/// Presents a problem with several objectives, as one whose cost is their weighted sum.
template <class Problem>
struct weighted_problem {
  using solution_type = solution_t<Problem>;
  const Problem* whole;
  std::span<const double> weights;
  std::span<double> point;

  [[nodiscard]] score evaluate(const solution_type& x) const {
    score value = evaluate_point(*whole, x, point);
    if (is_finite(value.cost))
      value.cost = std::inner_product(point.begin(), point.end(), weights.begin(), 0.0);
    return value;
  }
  [[nodiscard]] double cost(const solution_type& x) const { return evaluate(x).cost; }

  [[nodiscard]] decltype(auto) space() const
    requires problem_with_space<Problem>
  {
    return whole->space();
  }
  [[nodiscard]] auto neighborhoods() const
    requires has_neighborhoods<Problem>
  {
    return whole->neighborhoods();
  }
  [[nodiscard]] decltype(auto) bounds() const
    requires requires(const Problem& given) { given.bounds(); }
  {
    return whole->bounds();
  }
  void repair(solution_type& x, rng& random) const
    requires has_own_repair<Problem>
  {
    whole->repair(x, random);
  }
};

/// Runs a local search as a policy for several objectives. Each call improves a sum with random
/// weights, in which each objective's unit is its distance from that of a random solution.
template <class Problem, class Searcher>
struct weighted_improver {
  const Problem* whole;
  Searcher searcher;

  void operator()(solution_t<Problem>& x, rng& random, const context& task) const {
    constexpr std::uint64_t probes = 2;
    if (task.allowance() <= probes) return;
    std::vector<double> weights(objective_count_of(*whole));
    std::vector<double> point(weights.size());
    solution_t<Problem> other = draw_solution(*whole, random);
    repair_start(*whole, other, random);
    const score here = evaluate_point(*whole, x, point);
    const score there = evaluate_point(*whole, other, weights);
    task.spend(probes, (here.is_nan() ? 1U : 0U) + (there.is_nan() ? 1U : 0U));
    for (std::size_t k = 0; k < weights.size(); ++k) {
      const double unit = std::abs(weights[k] - point[k]);
      weights[k] = random.exponential() / (is_finite(unit) && unit > 0 ? unit : 1);
    }
    const weighted_problem<Problem> sum{whole, weights, point};
    searcher.bind(sum, task)(x, random, task);
  }
};

}  // namespace evolute::detail
