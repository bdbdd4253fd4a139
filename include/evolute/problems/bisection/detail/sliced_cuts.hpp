#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <evolute/problems/bisection/graph.hpp>

// Counts the cut edges of 64 solutions at once. The solutions are transposed, so that one word
// holds a vertex's side in all of them, and the counts are kept likewise: one word for each binary
// digit.
namespace evolute::bisection::detail {

inline constexpr std::size_t edges_a_step = 16;

/// Returns each edge once, padded to whole steps with loops, which no cut has.
inline std::vector<std::array<int, 2>> edge_ends(const graph& given) {
  std::vector<std::array<int, 2>> edges;
  for (int v = 0; v < given.size(); ++v) {
    for (const int u : given.neighbors(v)) {
      if (u < v) edges.push_back({v, u});
    }
  }
  edges.resize((edges.size() + edges_a_step - 1) / edges_a_step * edges_a_step);
  return edges;
}

/// Transposes 64 x 64 bits by exchanging ever smaller off-diagonal blocks.
template <std::size_t Width = 32>
void transpose_bits(std::uint64_t* rows) {
  constexpr std::uint64_t low = ~std::uint64_t{0} / ((std::uint64_t{1} << Width) + 1);
  for (std::size_t first = 0; first < 64; first += 2 * Width) {
    for (std::size_t row = first; row < first + Width; ++row) {
      const std::uint64_t change = ((rows[row] >> Width) ^ rows[row + Width]) & low;
      rows[row] ^= change << Width;
      rows[row + Width] ^= change;
    }
  }
  if constexpr (Width > 1) transpose_bits<Width / 2>(rows);
}

/// Adds 2^Level edges to the digits below Level with a tree of full adders, and returns the carry.
template <std::size_t Level>
std::uint64_t add_edges(const std::array<int, 2>* edges, const std::uint64_t* sides,
                        std::array<std::uint64_t, 4>& digits) {
  if constexpr (Level == 0) {
    return sides[(*edges)[0]] ^ sides[(*edges)[1]];
  } else {
    const std::uint64_t a = add_edges<Level - 1>(edges, sides, digits);
    const std::uint64_t b = add_edges<Level - 1>(edges + (1U << (Level - 1)), sides, digits);
    const std::uint64_t old = std::exchange(digits[Level - 1], digits[Level - 1] ^ a ^ b);
    return (a & b) | (old & (a ^ b));
  }
}

template <class Batch>
void sliced_cuts(std::span<const std::array<int, 2>> edges, const Batch& batch,
                 std::span<double> cuts) {
  const std::size_t words = batch[0].words().size();
  const auto top = 4 + static_cast<std::size_t>(std::bit_width(edges.size() / edges_a_step));
  std::vector<std::uint64_t> sides(64 * words);
  for (std::size_t first = 0; first < cuts.size(); first += 64) {
    const std::size_t count = (std::min<std::size_t>)(64, cuts.size() - first);
    for (std::size_t k = 0; k < count; ++k) {
      const std::uint64_t* const own = batch[first + k].words().data();
      for (std::size_t w = 0; w < words; ++w) sides[64 * w + k] = own[w];
    }
    for (std::size_t w = 0; w < words; ++w) transpose_bits(&sides[64 * w]);
    std::array<std::uint64_t, 4> low{};
    std::array<std::uint64_t, 64> digits{};
    for (std::size_t e = 0; e < edges.size(); e += edges_a_step) {
      std::uint64_t carry = add_edges<4>(&edges[e], sides.data(), low);
      for (std::size_t digit = 4; digit < top; ++digit) {
        carry &= std::exchange(digits[digit], digits[digit] ^ carry);
      }
    }
    std::ranges::copy(low, digits.begin());
    transpose_bits(digits.data());
    for (std::size_t k = 0; k < count; ++k) cuts[first + k] = static_cast<double>(digits[k]);
  }
}

}  // namespace evolute::bisection::detail
