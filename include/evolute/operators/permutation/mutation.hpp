#pragma once

#include <evolute/core/error.hpp>
#include <evolute/operators/permutation/permutation.hpp>
#include <evolute/operators/policy.hpp>

#include <algorithm>
#include <array>
#include <cstddef>

// Mutations that reorder a sequence of anything. `rate` is the chance that a solution is changed.
namespace evolute {

/// Cuts the sequence into four non-empty parts A B C D, and joins them as A C B D.
struct double_bridge {
  static constexpr policy_role role = policy_role::mutation;
  double rate = 0.5;

  void check() const { detail::require_probability("double_bridge.rate", rate); }

  template <std::ranges::random_access_range Sequence>
  void operator()(Sequence& items, rng& random) const {
    const auto size = std::ranges::ssize(items);
    if (size < 4 || !random.chance(rate)) {
      return;
    }
    std::array<std::ptrdiff_t, 3> cuts{};
    while (cuts[0] == cuts[1] || cuts[1] == cuts[2]) {
      std::ranges::generate(cuts, [&] { return 1 + random.below(size - 1); });
      std::ranges::sort(cuts);
    }
    std::rotate(items.begin() + cuts[0], items.begin() + cuts[1], items.begin() + cuts[2]);
  }
};

/// Exchanges the items at two places.
struct exchange_mutation {
  static constexpr policy_role role = policy_role::mutation;
  double rate = 0.5;

  void check() const { detail::require_probability("exchange_mutation.rate", rate); }

  template <std::ranges::random_access_range Sequence>
  void operator()(Sequence& items, rng& random) const {
    const auto size = std::ranges::ssize(items);
    if (size >= 2 && random.chance(rate)) {
      const auto place = random.below(size);
      std::iter_swap(items.begin() + place, items.begin() + random.other_than(place, size));
    }
  }
};

/// Moves one item to another place: the usual move for sequencing jobs.
struct insertion_mutation {
  static constexpr policy_role role = policy_role::mutation;
  double rate = 0.5;

  void check() const { detail::require_probability("insertion_mutation.rate", rate); }

  template <std::ranges::random_access_range Sequence>
  void operator()(Sequence& items, rng& random) const {
    const auto size = std::ranges::ssize(items);
    if (size >= 2 && random.chance(rate)) {
      const auto from = items.begin() + random.below(size);
      const auto to = items.begin() + random.other_than(from - items.begin(), size);
      if (from < to) {
        std::rotate(from, from + 1, to + 1);
      } else {
        std::rotate(to, from, from + 1);
      }
    }
  }
};

/// Reverses a stretch: the usual move for tours.
struct inversion_mutation {
  static constexpr policy_role role = policy_role::mutation;
  double rate = 0.5;

  void check() const { detail::require_probability("inversion_mutation.rate", rate); }

  template <std::ranges::random_access_range Sequence>
  void operator()(Sequence& items, rng& random) const {
    if (std::ranges::size(items) >= 2 && random.chance(rate)) {
      const auto [begin, end] = detail::random_stretch(std::ranges::size(items) - 1, random);
      std::reverse(items.begin() + static_cast<std::ptrdiff_t>(begin),
                   items.begin() + static_cast<std::ptrdiff_t>(end + 1));
    }
  }
};

}  // namespace evolute
