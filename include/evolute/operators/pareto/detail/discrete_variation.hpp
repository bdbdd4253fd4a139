#pragma once

#include <evolute/operators/discrete/detail/recombiner.hpp>
#include <evolute/operators/local/detail/usual_neighborhoods.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <type_traits>
#include <vector>

namespace evolute::detail {

/// The ways in which pareto_search varies a discrete solution: a move of each neighbourhood,
/// several moves at once, and two crossovers.
template <class Problem>
class discrete_variation {
  using solution_type = solution_t<Problem>;
  static constexpr std::size_t arms = walk_t<Problem>::arms;
  /// Says whether solutions are subsets whose size the search must find.
  static constexpr bool sized = !has_neighborhoods<Problem> && requires(const Problem& instance) {
    requires std::same_as<std::remove_cvref_t<decltype(instance.space())>, subset_space<false>>;
  };

 public:
  static constexpr std::size_t kinds = arms + (problem_with_space<Problem> ? 3 : 1);

  discrete_variation(const Problem& instance, const context& run)
      : problem_(&instance), path_(make_walk(instance, {}, run)) {}

  /// A random subset has half of the items, and few or nearly all may be needed. So in the last
  /// part of a population the odds of an item rise evenly in their logarithm, from none to all.
  void create(solution_type& x, [[maybe_unused]] double share, rng& random) const {
    x = draw_solution(*problem_, random);
    if constexpr (sized) {
      if (share >= usual_share) {
        const double tilt = (2 * (share - usual_share) / (1 - usual_share)) - 1;
        const double odds = std::pow(extreme_odds * static_cast<double>(x.size()), tilt);
        for (std::size_t i = 0; i < x.size(); ++i) x.set(i, random.chance(odds / (1 + odds)));
      }
    }
    repair(x, random);
  }

  void repair(solution_type& x, rng& random) const { repair_start(*problem_, x, random); }

  void shake(solution_type& x, rng& random) { move(x, 1, arms, random); }

  void vary(std::size_t way, const std::array<const solution_type*, 3>& parents,
            solution_type& child, rng& random) {
    child = *parents[0];
    std::size_t moves = way == arms ? random.between(std::size_t{2}, most_moves) : 1;
    if constexpr (sized) {
      if (way == arms && random.chance(resizing_rate)) {
        resize(child, random);
        moves = random.below(2U);
      }
    }
    if constexpr (problem_with_space<Problem>) {
      if (way > arms) {
        cross_(problem_->space(), *parents[0], *parents[1], child, way == arms + 1, random);
        repair_start(*problem_, child, random);
        if (child != *parents[0] && child != *parents[1] && random.chance(0.5)) moves = 0;
      }
    }
    move(child, moves, way, random);
  }

 private:
  static constexpr std::size_t most_moves = 4;
  /// The share of a first population of subsets that the problem draws as usual.
  static constexpr double usual_share = 0.5;
  /// The odds of an item range from 1 to this many times the number of items, both ways.
  static constexpr double extreme_odds = 8;
  /// The share of children by several moves whose size changes first.
  static constexpr double resizing_rate = 0.5;

  /// Makes moves of one neighbourhood, or of any if there is no such `arm`.
  void move(solution_type& x, std::size_t moves, std::size_t arm, rng& random) {
    path_.place(x);
    for (; moves > 0; --moves) path_.step_at_random(arm < arms ? arm : random.below(arms), random);
    x = path_.current();
  }

  /// Adds or drops items with even odds, which a flip does not do in a sparse or a dense subset.
  /// Their number is uniform in its logarithm, and at most that of the rarer side.
  void resize(bit_string& x, rng& random) {
    const bool drops = random.chance(0.5);
    items_.clear();
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (x[i] == drops) items_.push_back(i);
    }
    const auto rarer = static_cast<double>((std::min)(items_.size(), x.size() - items_.size()));
    auto count = static_cast<std::size_t>(std::pow(rarer + 1, random.uniform()));
    for (; count > 0 && !items_.empty(); --count, items_.pop_back()) {
      std::swap(items_[random.below(items_.size())], items_.back());
      x.flip(items_.back());
    }
    repair(x, random);
  }

  const Problem* problem_;
  walk_t<Problem> path_;
  recombiner cross_;
  std::vector<std::size_t> items_;
};

}  // namespace evolute::detail
