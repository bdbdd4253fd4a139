#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <tuple>
#include <utility>

namespace evolute {

namespace detail {

inline constexpr std::uint64_t golden_gamma = 0x9e3779b97f4a7c15U;

/// Applies the SplitMix64 finaliser, a bijection in which every input bit moves every output bit.
constexpr std::uint64_t mix_bits(std::uint64_t bits) {
  bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9U;
  bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111ebU;
  return bits ^ (bits >> 31U);
}

/// Returns a seed for the sub-stream `index` of `seed`.
constexpr std::uint64_t derive_seed(std::uint64_t seed, std::uint64_t index) {
  return mix_bits(mix_bits(seed + golden_gamma) ^ index);
}

}  // namespace detail

/// The library's generator, xoshiro256++ (Blackman and Vigna), with its own distributions:
/// those of the standard library differ between platforms. It is cheap to create and to copy.
class rng {
 public:
  using result_type = std::uint64_t;

  constexpr explicit rng(std::uint64_t seed = 1) {
    for (std::uint64_t& word : state_) {
      seed += detail::golden_gamma;
      word = detail::mix_bits(seed);
    }
  }

  static constexpr result_type(min)() { return 0; }
  static constexpr result_type(max)() { return ~result_type{0}; }

  constexpr result_type operator()() {
    const std::uint64_t output = std::rotl(state_[0] + state_[3], 23) + state_[0];
    const std::uint64_t shifted = state_[1] << 17U;
    state_[2] ^= state_[0];
    state_[3] ^= state_[1];
    state_[1] ^= state_[2];
    state_[0] ^= state_[3];
    state_[2] ^= shifted;
    state_[3] = std::rotl(state_[3], 45);
    return output;
  }

  /// Draws an integer in [0, bound); 0 if `bound` is 0. The bias is under bound / 2^64.
  template <std::integral Integer>
  constexpr Integer below(Integer bound) {
    const auto range = static_cast<std::uint64_t>(bound);
    const std::uint64_t bits = (*this)();
    if (range >> 32U != 0) {
      return static_cast<Integer>(bits % range);
    }
    const std::uint64_t carry = ((bits & 0xffffffffU) * range) >> 32U;
    return static_cast<Integer>((((bits >> 32U) * range) + carry) >> 32U);
  }

  /// Draws an integer in [low, high], both included.
  template <std::integral Integer>
  constexpr Integer between(Integer low, Integer high) {
    return static_cast<Integer>(low + below(high - low + 1));
  }

  /// Draws an integer in [0, bound) other than `taken`. `bound` is at least 2.
  template <std::integral Integer>
  constexpr Integer other_than(Integer taken, Integer bound) {
    const auto drawn = static_cast<Integer>(below(bound - 1));
    return drawn < taken ? drawn : static_cast<Integer>(drawn + 1);
  }

  /// Draws a real number in [0, 1).
  constexpr double uniform() { return static_cast<double>((*this)() >> 11U) * 0x1p-53; }
  constexpr double uniform(double low, double high) { return low + ((high - low) * uniform()); }

  constexpr bool chance(double probability) { return uniform() < probability; }

  /// Draws from the exponential distribution with mean 1.
  double exponential() { return -std::log(1 - uniform()); }

  /// Draws from the standard normal distribution, by Marsaglia's polar method.
  double normal() {
    for (;;) {
      const double x = uniform(-1, 1);
      const double y = uniform(-1, 1);
      const double radius = (x * x) + (y * y);
      if (radius < 1 && radius > 0) {
        return x * std::sqrt(-2 * std::log(radius) / radius);
      }
    }
  }
  double normal(double mean, double deviation) { return mean + (deviation * normal()); }

  double cauchy(double location, double scale) {
    return location + (scale * std::tan(std::numbers::pi * (uniform() - 0.5)));
  }

  auto fields() { return std::tie(state_); }
  friend constexpr bool operator==(const rng&, const rng&) = default;

 private:
  std::array<std::uint64_t, 4> state_{};
};

/// Shuffles by the method of Fisher and Yates. Unlike std::shuffle it gives the same order on every
/// platform.
template <std::ranges::random_access_range Range>
void shuffle(Range&& items, rng& random) {
  const auto first = std::ranges::begin(items);
  for (auto count = std::ranges::distance(items); count > 1; --count) {
    std::ranges::iter_swap(first + (count - 1), first + random.below(count));
  }
}

}  // namespace evolute
