#pragma once

#include <evolute/core/random.hpp>

#include <cstddef>
#include <cstdint>
#include <numeric>

namespace evolute::detail {

/// Visits every pair of an item and an offset once in `items * offsets` steps. Annealing mixes
/// faster in such an order than with independent draws, and a descent knows when it has seen all.
struct sweep {
  std::size_t item = 0;
  std::size_t offset = 0;
  /// Has no factor in common with the number of offsets.
  std::size_t stride = 1;

  void restart(std::size_t items, std::size_t offsets, rng& random) {
    item = random.below(items);
    offset = random.below(offsets);
    stride = 1 + random.below(offsets);
    while (offsets > 0 && std::gcd(stride, offsets) != 1) --stride;
  }

  /// Each item has another offset, so that even a few steps are a fair sample of the moves.
  void advance(std::size_t items, std::size_t offsets) {
    offset += stride;
    if (offset >= offsets) offset -= offsets;
    if (++item < items) return;
    item = 0;
    // Each pass starts one stride after the one before.
    if (offsets > 0) offset = (offset + ((offsets - ((items - 1) % offsets)) * stride)) % offsets;
  }

  /// Returns the item `offset + 1` places further on, in a circle.
  [[nodiscard]] std::size_t partner(std::size_t items) const {
    const std::size_t other = item + offset + 1;
    return other < items ? other : other - items;
  }
};

/// Returns a hash of two small numbers. Sums of these make keys that ignore the order of their
/// parts.
template <class First, class Second>
std::uint64_t pair_key(First first, Second second) {
  return mix_bits((static_cast<std::uint64_t>(first) << 32U) + static_cast<std::uint64_t>(second) +
                  golden_gamma);
}

}  // namespace evolute::detail
