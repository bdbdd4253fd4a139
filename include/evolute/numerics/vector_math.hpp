#pragma once

#include <evolute/core/detail/index.hpp>
#include <evolute/core/error.hpp>
#include <evolute/numerics/detail/pack.hpp>

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numbers>
#include <span>
#include <utility>

namespace evolute {

namespace detail {

/// Computes the sum over k < Terms of `Coefficient(k) x^k`, as two interleaved Horner chains.
template <int Terms, double (*Coefficient)(int)>
inline real_pack polynomial(real_pack x) {
  static constexpr auto table = [] {
    std::array<double, Terms> values{};
    for (int k = 0; k < Terms; ++k) values[at(k)] = Coefficient(Terms - 1 - k);
    return values;
  }();
  const real_pack square = x * x;
  std::array chains{broadcast(table[0]), broadcast(table[1])};
  [&]<std::size_t... K>(std::index_sequence<K...>) {
    ((chains[K % 2] = chains[K % 2] * square + table[K + 2]), ...);
  }(std::make_index_sequence<Terms - 2>{});
  return chains[Terms % 2] * x + chains[1 - Terms % 2];
}

constexpr double exp_coefficient(int k) {
  double factorial = 1;
  for (int i = 2; i <= k; ++i) factorial *= i;
  return 1 / factorial;
}
constexpr double cos_coefficient(int k) { return (k % 2 == 0 ? 1 : -1) * exp_coefficient(2 * k); }
constexpr double atanh_coefficient(int k) { return 2.0 / (2 * k + 1); }

/// Holds the nearest whole numbers, for magnitudes under 2^51, and the same in the low bits of
/// `bits`.
struct rounded {
  real_pack value;
  bits_pack bits;
};

inline rounded round_to_whole(real_pack x) {
  constexpr double shift = 0x1.8p52;
#ifdef __FAST_MATH__
  volatile  // or the two steps cancel
#endif
      const real_pack shifted = x + shift;
  return {shifted - shift, to_bits(shifted)};
}

inline constexpr double largest_reduced_angle = 1e6;

/// Computes the cosine, for magnitudes up to largest_reduced_angle. Pi is split so that the first
/// product is exact.
inline real_pack cos_reduced(real_pack x) {
  const auto [turns, bits] = round_to_whole(x * std::numbers::inv_pi);
  const real_pack rest = (x - turns * 0x1.921fb544p1) - turns * 0x1.0b4611a626331p-33;
  return from_bits(to_bits(polynomial<11, cos_coefficient>(rest * rest)) ^ (bits << 63U));
}

/// Computes cos(2 pi x), for magnitudes under 2^50.
inline real_pack cos_turns(real_pack x) {
  const auto [halves, bits] = round_to_whole(x + x);
  const real_pack rest = (x + x - halves) * std::numbers::pi;
  return from_bits(to_bits(polynomial<11, cos_coefficient>(rest * rest)) ^ (bits << 63U));
}

/// Applies `function` to each lane in turn, which is the slow path for rare arguments.
template <class Function>
real_pack each_lane(real_pack x, Function function) {
  auto items = unpack<double>(x);
  for (double& item : items) item = function(item);
  return load(items.data());
}

inline real_pack pack_cos(real_pack x) {
  if (any(magnitude(x) > largest_reduced_angle)) [[unlikely]] {
    return each_lane(x, [](double angle) { return std::cos(angle); });
  }
  return cos_reduced(x);
}

inline constexpr double log2_high = 0x1.62e42feep-1;
inline constexpr double log2_low = 0x1.a39ef35793c76p-33;

/// Computes the exponential, for magnitudes up to 708. Fewer terms are quicker and rougher.
template <int Terms = 14>
inline real_pack exp_reduced(real_pack x) {
  const auto [power, bits] = round_to_whole(x * std::numbers::log2e);
  const real_pack rest = (x - power * log2_high) - power * log2_low;
  return polynomial<Terms, exp_coefficient>(rest) * from_bits((bits + 1023U) << 52U);
}

inline real_pack pack_exp(real_pack x) {
  if (any(magnitude(x) > 708.0)) [[unlikely]] {
    return each_lane(x, [](double power) { return std::exp(power); });
  }
  return exp_reduced(x);
}

/// Computes the logarithm of positive normal numbers: x = 2^e m with m near 1, log m = 2
/// atanh((m-1)/(m+1)).
template <int Terms = 10>
inline real_pack log_reduced(real_pack x) {
  constexpr auto root_half = std::bit_cast<std::uint64_t>(std::numbers::sqrt2 / 2);
  constexpr auto one = std::bit_cast<std::uint64_t>(1.0);
  const bits_pack bits = to_bits(x) + (one - root_half);
  const real_pack mantissa = from_bits((bits << 12U >> 12U) + root_half);
  const real_pack power =
      from_bits((bits >> 52U) | std::bit_cast<std::uint64_t>(0x1p52)) - (0x1p52 + 1023);
  const real_pack ratio = (mantissa - 1.0) / (mantissa + 1.0);
  return power * std::numbers::ln2 + ratio * polynomial<Terms, atanh_coefficient>(ratio * ratio);
}

inline real_pack pack_log(real_pack x) {
  using limits = std::numeric_limits<double>;
  if (any(!((x >= (limits::min)()) & (x <= (limits::max)())))) [[unlikely]] {
    return each_lane(x, [](double value) { return std::log(value); });
  }
  return log_reduced(x);
}

/// Compilers do not vectorise std::sqrt, since it may set errno.
inline real_pack pack_sqrt(real_pack x) {
#if defined(__GNUC__) && !defined(EVOLUTE_NO_SIMD) && defined(__AVX512F__)
  return _mm512_maskz_sqrt_pd(0xff, x);
#elif defined(__GNUC__) && !defined(EVOLUTE_NO_SIMD) && defined(__AVX2__)
  return __builtin_ia32_sqrtpd256(x);
#elif defined(__GNUC__) && !defined(EVOLUTE_NO_SIMD) && defined(__SSE2__)
  return __builtin_ia32_sqrtpd(x);
#else
  return each_lane(x, [](double value) { return std::sqrt(value); });
#endif
}

template <class Function>
void transform_packs(std::span<const double> input, std::span<double> output, Function function) {
  require(output.size() == input.size(), "the output's size", "equal the input's", output.size());
  std::size_t i = 0;
  for (; i + lanes<double> <= input.size(); i += lanes<double>) {
    store(&output[i], function(load(&input[i])));
  }
  if (i < input.size()) {
    const auto rest = unpack<double>(function(load_some(&input[i], input.size() - i, 1)));
    for (std::size_t k = 0; k < rest.size() && i + k < input.size(); ++k) output[i + k] = rest[k];
  }
}

}  // namespace detail

// In these three, `output` may be `input`. Special values are treated as by the std:: function.

/// Computes the cosine of each value, with an absolute error under 1e-15.
inline void vector_cos(std::span<const double> input, std::span<double> output) {
  detail::transform_packs(input, output, [](detail::real_pack x) { return detail::pack_cos(x); });
}

/// Computes the exponential of each value, with a relative error under 1e-15.
inline void vector_exp(std::span<const double> input, std::span<double> output) {
  detail::transform_packs(input, output, [](detail::real_pack x) { return detail::pack_exp(x); });
}

/// Computes the natural logarithm of each value, with a relative error under 1e-15.
inline void vector_log(std::span<const double> input, std::span<double> output) {
  detail::transform_packs(input, output, [](detail::real_pack x) { return detail::pack_log(x); });
}

}  // namespace evolute
