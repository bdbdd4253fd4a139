#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

#include <evolute/problems/tsp/weights.hpp>

namespace evolute::tsp::detail {

/// Returns how far along a Hilbert curve the cell (x, y) of a 2^16 by 2^16 grid lies.
inline std::uint32_t hilbert_index(std::uint32_t x, std::uint32_t y) {
  std::uint32_t index = 0;
  for (unsigned bit = 16; bit-- > 0;) {
    const std::uint32_t right = (x >> bit) & 1U;
    const std::uint32_t up = (y >> bit) & 1U;
    index = (index << 2U) | ((3 * right) ^ up);
    // The lower quadrants are mirrored in a diagonal.
    const std::uint32_t swapped = (x ^ y) & (up - 1);
    const std::uint32_t inverted = (0 - right) & (up - 1);
    x ^= swapped ^ inverted;
    y ^= swapped ^ inverted;
  }
  return index;
}

/// Returns the points in the order of a space-filling curve over their two widest axes. That is a
/// passable tour, and as a numbering it keeps near cities near in memory.
inline std::vector<int> curve_order(std::span<const point> points) {
  point low = points.front();
  point extent{};
  for (std::size_t axis = 0; axis < low.size(); ++axis) {
    const auto [least, most] =
        (std::ranges::minmax)(points, {}, [&](const point& at) { return at[axis]; });
    low[axis] = least[axis];
    extent[axis] = most[axis] - least[axis];
  }
  const auto thinnest = static_cast<std::size_t>(std::ranges::min_element(extent) - extent.begin());
  const double width = (std::max)((std::ranges::max)(extent), 1e-300);
  const auto cell = [&](const point& at, std::size_t step) {
    const std::size_t axis = (thinnest + step) % 3;
    return static_cast<std::uint32_t>((at[axis] - low[axis]) / width * 65535);
  };
  std::vector<std::uint64_t> keys;
  for (const point& at : points) {
    keys.push_back((std::uint64_t{hilbert_index(cell(at, 1), cell(at, 2))} << 32U) | keys.size());
  }
  std::ranges::sort(keys);
  std::vector<int> order;
  for (const std::uint64_t key : keys) order.push_back(static_cast<int>(key & 0xffffffffU));
  return order;
}

}  // namespace evolute::tsp::detail
