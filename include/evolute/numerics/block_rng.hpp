#pragma once

#include <evolute/core/random.hpp>
#include <evolute/numerics/vector_math.hpp>

#include <array>
#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <numbers>
#include <span>

namespace evolute {

/// An rng that also fills arrays, from eight xoshiro256+ generators that advance together in vector
/// registers. The uniform numbers are the same for every register width.
class block_rng : public rng {
 public:
  explicit block_rng(const rng& seed) : rng(seed) {
    for (auto& row : lanes_) {
      for (std::uint64_t& word : row) word = (*this)();
    }
  }

  /// Fills the array with uniform numbers in [0, 1).
  template <std::floating_point Scalar>
  void fill_uniform(std::span<Scalar> values) {
    constexpr unsigned dropped = std::same_as<Scalar, float> ? 40 : 0;  // Or 1 - 2^-52 rounds up.
    fill(values, [](detail::bits_pack bits) { return unit(bits >> dropped << dropped); });
  }

  /// Fills the array with Laplace draws, which are exponential with mean 1, times a random sign.
  template <std::floating_point Scalar>
  void fill_laplace(std::span<Scalar> values) {
    fill(values, [](detail::bits_pack bits) {
      const detail::real_pack size = detail::log_reduced(1.0 - unit(bits));
      return detail::from_bits(detail::to_bits(size) ^ (bits >> 11U << 63U));
    });
  }

  /// Fills the array with standard normal draws, by the Box-Muller transform on the halves of each
  /// random word. They lie within 6.7 of 0. If the array is made of points of `length` numbers,
  /// each padded to a multiple of 8, no time is spent on the padding, which is left undefined.
  template <std::floating_point Scalar>
  void fill_normal(std::span<Scalar> values, std::size_t length = block) {
    const auto shape = [](detail::bits_pack bits) {
      const detail::real_pack square = -2.0 * detail::log_reduced(1.0 - unit(bits >> 32U << 32U));
      return detail::pack_sqrt(square) * detail::cos_reduced(std::numbers::pi * unit(bits << 32U));
    };
    fill(values, shape, length);
  }

 private:
  static constexpr std::size_t block = 8;

  static detail::real_pack unit(detail::bits_pack bits) {
    return detail::from_bits((bits >> 12U) | std::bit_cast<std::uint64_t>(1.0)) - 1.0;
  }

  template <class Scalar, class Shape>
  void fill(std::span<Scalar> values, Shape shape, std::size_t length = block) {
    for (std::size_t lane = 0; lane < block; lane += detail::lanes<double>) {
      detail::bits_pack a = detail::load(&lanes_[0][lane]);
      detail::bits_pack b = detail::load(&lanes_[1][lane]);
      detail::bits_pack c = detail::load(&lanes_[2][lane]);
      detail::bits_pack d = detail::load(&lanes_[3][lane]);
      for (std::size_t first = 0, within = 0; first < values.size(); first += block) {
        if (within + lane < length) put(values, first + lane, shape(a + d));
        within = within + block < length ? within + block : 0;
        const detail::bits_pack shifted = b << 17U;
        c ^= a;
        d ^= b;
        b ^= c;
        a ^= d;
        c ^= shifted;
        d = (d << 45U) | (d >> 19U);
      }
      detail::store(&lanes_[0][lane], a);
      detail::store(&lanes_[1][lane], b);
      detail::store(&lanes_[2][lane], c);
      detail::store(&lanes_[3][lane], d);
    }
  }

  template <class Scalar>
  static void put(std::span<Scalar> values, std::size_t first, detail::real_pack drawn) {
    if constexpr (std::same_as<Scalar, double>) {
      if (first + detail::lanes<double> <= values.size()) {
        detail::store(&values[first], drawn);
        return;
      }
    }
    const auto items = detail::unpack<double>(drawn);
    for (std::size_t i = 0; i < items.size() && first + i < values.size(); ++i) {
      values[first + i] = static_cast<Scalar>(items[i]);
    }
  }

  std::array<std::array<std::uint64_t, block>, 4> lanes_{};
};

}  // namespace evolute
