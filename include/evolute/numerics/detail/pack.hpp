#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <cstring>

#ifdef __AVX512F__
#include <immintrin.h>
#endif

// A pack is as many numbers as fill one vector register, with the operators of a single number,
// comparisons and ?: included. Where the compiler has no vector types, or EVOLUTE_NO_SIMD is
// defined, it is a single number, and the same code compiles.
namespace evolute::detail {

template <class Number>
struct pack_of {
  using type = Number;
};

#if defined(__GNUC__) && !defined(EVOLUTE_NO_SIMD)
#if defined(__AVX512F__)
inline constexpr std::size_t register_bytes = 64;
#elif defined(__AVX2__)
inline constexpr std::size_t register_bytes = 32;
#else
inline constexpr std::size_t register_bytes = 16;
#endif
template <>
struct pack_of<float> {
  using type __attribute__((vector_size(register_bytes))) = float;
};
template <>
struct pack_of<double> {
  using type __attribute__((vector_size(register_bytes))) = double;
};
template <>
struct pack_of<std::uint64_t> {
  using type __attribute__((vector_size(register_bytes))) = std::uint64_t;
};
#endif

template <class Number>
using pack = typename pack_of<Number>::type;
using real_pack = pack<double>;
using bits_pack = pack<std::uint64_t>;

template <class Number>
inline constexpr std::size_t lanes = sizeof(pack<Number>) / sizeof(Number);

/// Returns `count` rounded up to whole packs of the widest kind, so that layouts are the same
/// everywhere.
template <class Number>
constexpr std::size_t padded(std::size_t count) {
  constexpr std::size_t widest = 64 / sizeof(Number);
  return (count + widest - 1) / widest * widest;
}

template <class Number>
inline pack<Number> load(const Number* source) {
  pack<Number> values;
  std::memcpy(&values, source, sizeof values);
  return values;
}

template <class Number>
inline void store(Number* target, pack<Number> values) {
  std::memcpy(target, &values, sizeof values);
}

template <class Number>
inline pack<Number> broadcast(Number value) {
  return value - pack<Number>{};
}

template <class Number>
inline std::array<Number, lanes<Number>> unpack(pack<Number> values) {
  return std::bit_cast<std::array<Number, lanes<Number>>>(values);
}

/// Returns the pack 0, 1, 2, ...
inline real_pack lane_numbers() {
  static constexpr std::array<double, 8> numbers{0, 1, 2, 3, 4, 5, 6, 7};
  return load(numbers.data());
}

/// Returns whether a comparison holds in any lane.
inline bool any(bool mask) { return mask; }
template <class Mask>
  requires(sizeof(Mask) > 8)
inline bool any(Mask mask) {
#ifdef __AVX512F__
  return _mm512_test_epi32_mask(__m512i(mask), __m512i(mask)) != 0;
#else
  std::uint64_t bits = 0;
  for (const auto word : std::bit_cast<std::array<std::uint64_t, sizeof(Mask) / 8>>(mask)) {
    bits |= word;
  }
  return bits != 0;
#endif
}

/// Bit k is set if a comparison of real packs holds in lane k.
template <class Mask>
inline unsigned lane_bits(Mask mask) {
  if constexpr (lanes<double> == 1) {
    return mask ? 1 : 0;
  } else {
#if defined(__AVX512F__)
    return _mm512_test_epi64_mask(__m512i(mask), __m512i(mask));
#elif defined(__GNUC__) && defined(__AVX2__)
    return static_cast<unsigned>(__builtin_ia32_movmskpd256(real_pack(mask)));
#else
    return static_cast<unsigned>((mask[0] & 1) | (mask[1] & 2));
#endif
  }
}

inline double sum(real_pack values) {
  auto items = unpack<double>(values);
  if constexpr (lanes<double> == 8) {
    return ((items[0] + items[4]) + (items[2] + items[6])) +
           ((items[1] + items[5]) + (items[3] + items[7]));
  }
  double total = items[0];
  for (std::size_t i = 1; i < items.size(); ++i) total += items[i];
  return total;
}

template <class Pack>
inline Pack smaller(Pack a, Pack b) {
  return a < b ? a : b;
}

template <class Pack>
inline Pack larger(Pack a, Pack b) {
  return a > b ? a : b;
}

inline bits_pack to_bits(real_pack values) { return std::bit_cast<bits_pack>(values); }
inline real_pack from_bits(bits_pack bits) { return std::bit_cast<real_pack>(bits); }
inline real_pack magnitude(real_pack values) { return from_bits(to_bits(values) << 1U >> 1U); }

/// Loads the first `count` numbers, which are fewer than a pack, and puts `filler` in the other
/// lanes.
inline real_pack load_some(const double* source, std::size_t count, double filler = 0) {
  std::array<double, lanes<double>> items{};
  for (std::size_t i = 0; i < items.size(); ++i) items[i] = i < count ? source[i] : filler;
  return load(items.data());
}

/// Returns the sum of `term(arrays[i]...)` for i below `count`, a pack at a time.
template <class Term, class... Number>
inline double sum_terms(std::size_t count, const Term& term, const Number*... arrays) {
  constexpr std::size_t width = lanes<double>;
  const real_pack zero{};
  const auto rest = static_cast<double>(count % width);
  if (count < width) return sum(lane_numbers() < rest ? term(load_some(arrays, count)...) : zero);
  real_pack total{};
  for (std::size_t i = 0; i + width <= count; i += width) total += term(load(arrays + i)...);
  if (rest > 0) {  // The last pack overlaps the one before it.
    total += lane_numbers() + rest >= double{width} ? term(load(arrays + count - width)...) : zero;
  }
  return sum(total);
}

}  // namespace evolute::detail
