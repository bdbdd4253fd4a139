#pragma once

#include <evolute/operators/crossover.hpp>
#include <evolute/operators/discrete/spaces.hpp>
#include <evolute/operators/permutation/crossover.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <utility>
#include <vector>

namespace evolute::detail {

/// Crosses two solutions of a space so that the child keeps what they have in common. Where they
/// seem to be alike but for the names of their labels, the second is renamed first.
class recombiner {
 public:
  /// With `by_place` each item keeps a parent's place if it can, and otherwise a parent's order.
  void operator()(const permutations& /*space*/, const permutation& first,
                  const permutation& second, permutation& child, bool by_place, rng& random) {
    if (!by_place) {
      order_(first, second, child, random);
      return;
    }
    child = first;
    places_.resize(child.size());
    for (std::size_t i = 0; i < child.size(); ++i) place_of(child[i]) = i;
    for (std::size_t i = 0; i < child.size(); ++i) {
      // An exchange often settles the other item as well, so a third of them is half the way.
      if (random.below(3) != 0) continue;
      const std::size_t from = std::exchange(place_of(second[i]), i);
      place_of(child[i]) = from;
      std::swap(child[i], child[from]);
    }
  }

  template <bool FixedSize>
  void operator()(const subset_space<FixedSize>& space, const bit_string& first,
                  const bit_string& second, bit_string& child, bool /*by_place*/, rng& random) {
    differing_.clear();
    for (std::size_t i = 0; i < first.size(); ++i) {
      if (first[i] != second[i]) differing_.push_back(i);
    }
    child = first;
    if (2 * differing_.size() > first.size() && !FixedSize) {
      // The complement of the second parent is nearer, as it is in a cut.
      for (std::size_t i = 0; i < first.size(); ++i) {
        if (first[i] == second[i] && random.chance(0.5)) child.flip(i);
      }
      return;
    }
    // Half of the first parent's own items leave, and half of the second's enter.
    evolute::shuffle(differing_, random);
    std::array<std::size_t, 2> seen{};
    for (const std::size_t item : differing_) {
      if (seen[first[item] ? 1 : 0]++ % 2 == 0) child.flip(item);
    }
    space.repair(child, random);
  }

  void operator()(const labelings& space, const std::vector<int>& first,
                  const std::vector<int>& second, std::vector<int>& child, bool /*by_place*/,
                  rng& random) {
    const bool renamed = match_labels(space, first, second);
    child = first;
    for (std::size_t i = 0; i < child.size(); ++i) {
      if (random.chance(0.5)) {
        child[i] = renamed ? names_[static_cast<std::size_t>(second[i])] : second[i];
      }
    }
  }

 private:
  static constexpr std::size_t most_matched_labels = 256;
  /// Labels are renamed if that makes the parents agree more often by this factor.
  static constexpr double renaming_gain = 1.5;

  std::size_t& place_of(int item) { return places_[static_cast<std::size_t>(item)]; }

  /// Greedily gives each label of `second` the name of the label of `first` that it overlaps most.
  bool match_labels(const labelings& space, const std::vector<int>& first,
                    const std::vector<int>& second) {
    const auto [least, most] = std::ranges::minmax(space.labels());
    const auto labels = static_cast<std::size_t>(most);
    if (least != most || labels > most_matched_labels) return false;
    overlaps_.assign(labels * labels, 0);
    double agreed = 0;
    for (std::size_t i = 0; i < first.size(); ++i) {
      ++overlaps_[(static_cast<std::size_t>(second[i]) * labels) +
                  static_cast<std::size_t>(first[i])];
      agreed += first[i] == second[i] ? 1 : 0;
    }
    names_.resize(labels);
    double matched = 0;
    for (std::size_t round = 0; round < labels; ++round) {
      const auto cell =
          static_cast<std::size_t>(std::ranges::max_element(overlaps_) - overlaps_.begin());
      matched += overlaps_[cell];
      names_[cell / labels] = static_cast<int>(cell % labels);
      for (std::size_t k = 0; k < labels; ++k) {
        overlaps_[(cell / labels * labels) + k] = overlaps_[(k * labels) + (cell % labels)] = -1;
      }
    }
    return matched > renaming_gain * agreed;
  }

  order_crossover order_;
  std::vector<std::size_t> places_;
  std::vector<std::size_t> differing_;
  std::vector<int> overlaps_;
  std::vector<int> names_;
};

}  // namespace evolute::detail
