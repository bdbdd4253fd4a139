#pragma once

#include <evolute/operators/binary/bit_string.hpp>
#include <evolute/operators/policy.hpp>

#include <algorithm>
#include <cstddef>

// Crossovers for independent genes: a bit_string, or any random-access range. The child is as
// long as the first parent. Ranges may differ in length; bit strings that do are refused.
namespace evolute {

/// The child takes the first parent's genes up to a cut, and the second's from there.
struct one_point_crossover {
  static constexpr policy_role role = policy_role::crossover;

  void operator()(const bit_string& first, const bit_string& second, bit_string& child,
                  rng& random) const {
    detail::require_equal_lengths(first, second);
    const std::size_t place = cut(first.size(), random);
    const std::size_t split = place / bit_string::word_bits;
    const auto low = (bit_string::word_type{1} << (place % bit_string::word_bits)) - 1;
    child = first;
    child.assign_words([&](std::size_t w) {
      const bit_string::word_type kept = w == split ? low : 0 - bit_string::word_type{w < split};
      return (first.words()[w] & kept) | (second.words()[w] & ~kept);
    });
  }

  template <std::ranges::random_access_range Genes>
  void operator()(const Genes& first, const Genes& second, Genes& child, rng& random) const {
    const auto shared = (std::min)(std::ranges::ssize(first), std::ranges::ssize(second));
    const auto place = cut(shared, random);
    child = first;
    std::copy(second.begin() + place, second.begin() + shared, child.begin() + place);
  }

 private:
  template <class Size>
  static Size cut(Size size, rng& random) {
    return size < 2 ? size : 1 + random.below(size - 1);
  }
};

/// The child takes each gene from either parent, with even odds.
struct uniform_crossover {
  static constexpr policy_role role = policy_role::crossover;

  void operator()(const bit_string& first, const bit_string& second, bit_string& child,
                  rng& random) const {
    detail::require_equal_lengths(first, second);
    child = first;
    child.assign_words([&](std::size_t w) {
      return first.words()[w] ^ ((first.words()[w] ^ second.words()[w]) & random());
    });
  }

  template <std::ranges::random_access_range Genes>
  void operator()(const Genes& first, const Genes& second, Genes& child, rng& random) const {
    child = first;
    const auto shared = (std::min)(std::ranges::ssize(first), std::ranges::ssize(second));
    for (std::ptrdiff_t i = 0; i < shared; ++i) {
      if (random.chance(0.5)) {
        child.begin()[i] = second.begin()[i];
      }
    }
  }
};

}  // namespace evolute
