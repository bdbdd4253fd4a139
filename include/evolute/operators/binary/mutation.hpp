#pragma once

#include <evolute/core/error.hpp>
#include <evolute/operators/binary/bit_string.hpp>
#include <evolute/operators/policy.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>

namespace evolute {

namespace detail {

/// Returns a random place that holds `value`; there must be one.
inline std::size_t random_place_of(const bit_string& bits, bool value, rng& random) {
  for (;;) {
    if (const std::size_t place = random.below(bits.size()); bits[place] == value) {
      return place;
    }
  }
}

}  // namespace detail

/// Flips each bit of a bit_string, or of a range of bool, independently, `flips` of them on
/// average, and at most half.
struct bit_flip_mutation {
  static constexpr policy_role role = policy_role::mutation;
  double flips = 1;

  void check() const { detail::require_positive("bit_flip_mutation.flips", flips); }

  void operator()(bit_string& bits, rng& random) const {
    draw_places(bits.size(), random, [&](std::size_t place) { bits.flip(place); });
  }

  template <std::ranges::random_access_range Bits>
    requires std::same_as<std::ranges::range_value_t<Bits>, bool>
  void operator()(Bits& bits, rng& random) const {
    draw_places(std::ranges::size(bits), random,
                [&](std::size_t place) { bits[place] = !bits[place]; });
  }

 private:
  template <class Flip>
  void draw_places(std::size_t count, rng& random, const Flip& flip) const {
    const auto size = static_cast<double>(count);
    const double scale = -1 / std::log1p(-(std::min)(flips / size, 0.5));
    const auto gap = [&] { return std::floor(scale * random.exponential()); };
    for (double place = gap(); place < size; place += 1 + gap()) {
      flip(static_cast<std::size_t>(place));
    }
  }
};

/// With probability `rate`, exchanges from one to `most_pairs` ones with zeros. The number of ones
/// stays.
struct swap_mutation {
  static constexpr policy_role role = policy_role::mutation;
  double rate = 0.5;
  std::size_t most_pairs = 3;

  void check() const {
    detail::require_probability("swap_mutation.rate", rate);
    detail::require_at_least("swap_mutation.most_pairs", most_pairs, 1);
  }

  void operator()(bit_string& bits, rng& random) const {
    if (!random.chance(rate) || bits.count() == 0 || bits.count() == bits.size()) {
      return;
    }
    for (std::size_t pairs = 1 + random.below(most_pairs); pairs > 0; --pairs) {
      const std::size_t one = detail::random_place_of(bits, true, random);
      bits.flip(detail::random_place_of(bits, false, random));
      bits.flip(one);
    }
  }
};

/// Flips random bits of the commoner value until ones and zeros differ in number by at most one.
struct balance_repair {
  static constexpr policy_role role = policy_role::repair;

  void operator()(bit_string& bits, rng& random) const {
    const std::size_t ones = bits.count();
    const bool commoner = 2 * ones > bits.size();
    for (std::size_t many = commoner ? ones : bits.size() - ones; 2 * many > bits.size() + 1;
         --many) {
      bits.flip(detail::random_place_of(bits, commoner, random));
    }
  }
};

}  // namespace evolute
