#pragma once

#include <evolute/core/random.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <numeric>
#include <utility>
#include <vector>

namespace evolute {

/// A permutation is an order of the items 0 to n - 1.
using permutation = std::vector<int>;

/// The permutation operators work on any contiguous range of integers that holds each of 0 to n - 1
/// once.
template <class Sequence>
concept permutation_like =
    std::ranges::contiguous_range<Sequence> && std::integral<std::ranges::range_value_t<Sequence>>;

/// Returns the numbers from 0 to `size - 1` in a uniformly random order.
inline permutation random_permutation(std::size_t size, rng& random) {
  permutation order(size);
  std::iota(order.begin(), order.end(), 0);
  evolute::shuffle(order, random);
  return order;
}

namespace detail {

/// Draws a non-empty stretch [begin, end) of `size` places, each as likely. `size` is at least 1.
inline std::pair<std::size_t, std::size_t> random_stretch(std::size_t size, rng& random) {
  const std::size_t a = random.below(size + 1);
  const std::size_t b = random.other_than(a, size + 1);
  return {(std::min)(a, b), (std::max)(a, b)};
}

}  // namespace detail

}  // namespace evolute
