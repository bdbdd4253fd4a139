#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>

#include <evolute/core/error.hpp>
#include <evolute/core/random.hpp>

namespace evolute {

/// A scouting phase is an improvement phase that adds candidates of its own: each scout changes a
/// copy of the best walk, and the colony keeps it if it is better. Scouts ignore the graph's
/// `admits`, so decoding must cope with any order of the nodes.
template <class Phase>
concept scouting_phase = requires(Phase& phase, std::span<int> walk, rng& random) {
  { phase.scouts(std::size_t{1}) } -> std::convertible_to<std::size_t>;
  phase.scout(walk, random);
};

/// Each bee swaps two places of the walk, or reverses the stretch between them.
struct scout_bees {
  double bees_per_ant = 0.5;
  double swap_rate = 0.4;

  void check() const {
    require(bees_per_ant >= 0 && bees_per_ant <= 1000, "scout_bees.bees_per_ant",
            "lie in [0, 1000]", bees_per_ant);
    detail::require_probability("scout_bees.swap_rate", swap_rate);
  }

  [[nodiscard]] std::size_t scouts(std::size_t ants) const {
    return static_cast<std::size_t>(std::ceil(bees_per_ant * static_cast<double>(ants)));
  }

  void scout(std::span<int> walk, rng& random) const {
    if (walk.size() < 2) return;
    const std::size_t one = random.below(walk.size());
    const std::size_t other = random.other_than(one, walk.size());
    if (random.chance(swap_rate)) {
      std::swap(walk[one], walk[other]);
    } else {
      std::reverse(&walk[(std::min)(one, other)], &walk[(std::max)(one, other)] + 1);
    }
  }
};

}  // namespace evolute
