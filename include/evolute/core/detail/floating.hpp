#pragma once

#include <bit>
#include <cmath>
#include <cstdint>

// With -ffast-math the compiler assumes that std::isnan is false and std::isfinite true. These
// functions then look at the bits instead.
namespace evolute::detail {

#if (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__) || defined(_M_FP_FAST)

inline constexpr std::uint64_t infinity_bits = 0x7ff0'0000'0000'0000U;

/// Returns the bits without the sign. They pass through a volatile, so that the optimiser cannot
/// tell that a test on them is a test for NaN.
inline std::uint64_t magnitude_bits(double value) {
  const volatile auto bits = std::bit_cast<std::uint64_t>(value);
  return bits << 1U >> 1U;
}
inline bool is_nan(double value) { return magnitude_bits(value) > infinity_bits; }
inline bool is_finite(double value) { return magnitude_bits(value) < infinity_bits; }

#else

inline bool is_nan(double value) { return std::isnan(value); }
inline bool is_finite(double value) { return std::isfinite(value); }

#endif

}  // namespace evolute::detail
