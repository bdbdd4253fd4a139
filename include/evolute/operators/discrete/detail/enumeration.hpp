#pragma once

#include <evolute/operators/discrete/spaces.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <numeric>
#include <ranges>
#include <type_traits>
#include <vector>

// Counting, listing and hashing the solutions of the library's spaces. `next_solution` steps from
// `first_solution` through all others, and returns false after the last.

namespace evolute::detail {

/// A space that is derived from one of these may hold fewer solutions.
template <class Space, class Plain = std::remove_cvref_t<Space>>
concept listable_space =
    std::same_as<Plain, permutations> || std::same_as<Plain, labelings> ||
    std::same_as<Plain, subset_space<false>> || std::same_as<Plain, subset_space<true>>;

/// The counts are exact as far as a double holds them, and may be infinite.
inline double solution_count(const permutations& space) {
  double count = 1;
  for (std::size_t k = 2; k <= space.items() && is_finite(count); ++k) {
    count *= static_cast<double>(k);
  }
  return count;
}

inline double solution_count(const subset_space<false>& space) {
  return std::exp2(static_cast<double>(space.items()));
}

inline double solution_count(const subset_space<true>& space) {
  const std::size_t fewer = (std::min)(space.chosen(), space.items() - space.chosen());
  double count = 1;
  for (std::size_t k = 0; k < fewer && is_finite(count); ++k) {
    count = count * static_cast<double>(space.items() - k) / static_cast<double>(k + 1);
  }
  return count;
}

inline double solution_count(const labelings& space) {
  double count = 1;
  for (const int labels : space.labels()) count *= labels;
  return count;
}

inline permutation first_solution(const permutations& space) {
  permutation x(space.items());
  std::iota(x.begin(), x.end(), 0);
  return x;
}

template <bool FixedSize>
bit_string first_solution(const subset_space<FixedSize>& space) {
  bit_string x(space.items());
  for (std::size_t i = 0; FixedSize && i < space.chosen(); ++i) x.flip(i);
  return x;
}

inline std::vector<int> first_solution(const labelings& space) {
  return std::vector<int>(space.items());
}

inline bool next_solution(const permutations& /*space*/, permutation& x) {
  return std::next_permutation(x.begin(), x.end());
}

inline bool next_solution(const subset_space<false>& /*space*/, bit_string& x) {
  for (std::size_t i = 0; i < x.size(); ++i) {
    x.flip(i);
    if (x[i]) return true;
  }
  return false;
}

/// The last item of the first run of chosen ones moves up, and the rest of that run to the front.
inline bool next_solution(const subset_space<true>& /*space*/, bit_string& x) {
  std::size_t begin = 0;
  while (begin < x.size() && !x[begin]) ++begin;
  std::size_t end = begin;
  while (end < x.size() && x[end]) ++end;
  if (end == x.size()) return false;
  for (std::size_t i = begin; i <= end; ++i) x.flip(i);
  for (std::size_t i = 0; begin + i + 1 < end; ++i) x.flip(i);
  return true;
}

inline bool next_solution(const labelings& space, std::vector<int>& x) {
  for (std::size_t i = 0; i < x.size(); ++i) {
    if (++x[i] < space.labels()[i]) return true;
    x[i] = 0;
  }
  return false;
}

/// Returns a 64-bit hash of a solution, which is never 0.
template <std::ranges::contiguous_range Numbers>
  requires std::integral<std::ranges::range_value_t<Numbers>>
std::uint64_t solution_key(const Numbers& x) {
  // The terms are independent, so the processor works on several at once.
  std::uint64_t key = 0;
  std::uint64_t place = 0;
  for (const auto number : x) {
    place += golden_gamma;
    key += mix_bits(static_cast<std::uint64_t>(number) + place);
  }
  return key == 0 ? 1 : key;
}

inline std::uint64_t solution_key(const bit_string& x) { return solution_key(x.words()); }

/// Any other type may have more to it than the numbers that it ranges over.
template <class Solution>
inline constexpr bool is_plain_sequence = false;
template <class Number>
inline constexpr bool is_plain_sequence<std::vector<Number>> = true;
template <class Number, std::size_t Size>
inline constexpr bool is_plain_sequence<std::array<Number, Size>> = true;

template <class Solution>
concept keyed_solution = (is_plain_sequence<Solution> || std::same_as<Solution, bit_string>) &&
                         requires(const Solution& x) { detail::solution_key(x); };

}  // namespace evolute::detail
