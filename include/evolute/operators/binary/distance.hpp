#pragma once

#include <evolute/operators/binary/bit_string.hpp>
#include <evolute/operators/policy.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>

namespace evolute {

/// Counts the number of places that differ.
struct hamming_distance {
  double operator()(const bit_string& a, const bit_string& b) const {
    detail::require_equal_lengths(a, b);
    std::size_t differing = 0;
    for (std::size_t w = 0; w < a.words().size(); ++w) {
      differing += static_cast<std::size_t>(std::popcount(a.words()[w] ^ b.words()[w]));
    }
    return static_cast<double>(differing);
  }
};

/// Measures the Hamming distance to the other string or to its complement, whichever is less. It
/// suits two sides whose names do not matter.
struct quotient_hamming_distance {
  double operator()(const bit_string& a, const bit_string& b) const {
    const double differing = hamming_distance{}(a, b);
    return (std::min)(differing, static_cast<double>(a.size()) - differing);
  }
};

}  // namespace evolute
