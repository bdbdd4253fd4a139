#pragma once

#include <evolute/operators/discrete/detail/recombiner.hpp>
#include <evolute/operators/local/detail/usual_neighborhoods.hpp>

#include <array>
#include <cstddef>

namespace evolute::detail {

/// These are the ways in which pareto_search varies a discrete solution: a move of each
/// neighbourhood, several moves at once, and two crossovers.
template <class Problem>
class discrete_variation {
  using solution_type = solution_t<Problem>;
  static constexpr std::size_t arms = walk_t<Problem>::arms;

 public:
  static constexpr std::size_t kinds = arms + (problem_with_space<Problem> ? 3 : 1);

  discrete_variation(const Problem& instance, const context& run)
      : problem_(&instance), path_(make_walk(instance, {}, run)) {}

  void create(solution_type& x, rng& random) const {
    x = draw_solution(*problem_, random);
    repair_start(*problem_, x, random);
  }

  void vary(std::size_t way, const std::array<const solution_type*, 3>& parents,
            solution_type& child, rng& random) {
    child = *parents[0];
    std::size_t moves = way == arms ? random.between(std::size_t{2}, most_moves) : 1;
    if constexpr (problem_with_space<Problem>) {
      if (way > arms) {
        cross_(problem_->space(), *parents[0], *parents[1], child, way == arms + 1, random);
        repair_start(*problem_, child, random);
        if (child != *parents[0] && child != *parents[1] && random.chance(0.5)) moves = 0;
      }
    }
    path_.place(child);
    for (; moves > 0; --moves) path_.step_at_random(way < arms ? way : random.below(arms), random);
    child = path_.current();
  }

 private:
  static constexpr std::size_t most_moves = 4;

  const Problem* problem_;
  walk_t<Problem> path_;
  recombiner cross_;
};

}  // namespace evolute::detail
