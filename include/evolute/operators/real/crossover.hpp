#pragma once

#include <evolute/core/error.hpp>
#include <evolute/numerics/vector_math.hpp>
#include <evolute/operators/policy.hpp>

#include <Eigen/Core>

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>

// Crossovers of real vectors for the genetic algorithm. Children may leave the box;
// box_repair or the problem's own repair brings them back.
namespace evolute {

/// In blend crossover (BLX), each variable is uniform on the parents' interval, widened on each
/// side by `extension` times its length.
struct blend_crossover {
  static constexpr policy_role role = policy_role::crossover;
  double extension = 0.5;

  void check() const { detail::require_non_negative("extension", extension); }

  template <class Vector>
  void operator()(const Vector& first, const Vector& second, Vector& child, rng& random) const {
    detail::require_equal_lengths(first, second);
    child.resize(first.size());
    for (Eigen::Index i = 0; i < first.size(); ++i) {
      const auto share =
          static_cast<typename Vector::Scalar>(random.uniform(-extension, 1 + extension));
      child[i] = first[i] + share * (second[i] - first[i]);
    }
  }
};

/// The child is drawn uniformly from the box that the parents span.
struct box_crossover {
  static constexpr policy_role role = policy_role::crossover;

  template <class Vector>
  void operator()(const Vector& first, const Vector& second, Vector& child, rng& random) const {
    blend_crossover{.extension = 0}(first, second, child, random);
  }
};

/// Applies box crossover to each block of `block` variables with probability `rate`; the other
/// blocks come from the first parent. The last block may be shorter.
struct block_box_crossover {
  static constexpr policy_role role = policy_role::crossover;
  std::size_t block = 1;
  double rate = 0.1;

  void check() const {
    require(block >= 1 && block <= 100'000'000, "block", "lie in [1, 100000000]", block);
    detail::require_probability("rate", rate);
  }

  template <class Vector>
  void operator()(const Vector& first, const Vector& second, Vector& child, rng& random) const {
    detail::require_equal_lengths(first, second);
    const auto length = static_cast<Eigen::Index>(block);
    child = first;
    for (Eigen::Index begin = 0; begin < first.size(); begin += length) {
      if (!random.chance(rate)) continue;
      for (Eigen::Index i = begin; i < (std::min)(begin + length, first.size()); ++i) {
        child[i] += static_cast<typename Vector::Scalar>(random.uniform()) * (second[i] - first[i]);
      }
    }
  }
};

/// In simulated binary crossover (SBX; Deb and Agrawal, 1995), each variable is drawn, with
/// probability `rate`, near the value of either parent. A larger distribution `index` keeps it
/// nearer.
struct simulated_binary_crossover {
  static constexpr policy_role role = policy_role::crossover;
  double index = 15;
  double rate = 0.5;

  void check() const {
    detail::require_non_negative("index", index);
    detail::require_probability("rate", rate);
  }

  template <class Vector>
  void operator()(const Vector& first, const Vector& second, Vector& child, rng& random) const {
    detail::require_equal_lengths(first, second);
    child = first;
    // One draw decides all about a variable. The chosen ones are gathered without a branch, and
    // their spreads are then found in vector registers.
    constexpr Eigen::Index block = 64;
    const auto threshold = static_cast<std::uint64_t>(rate * 0x1p24);
    std::array<Eigen::Index, block> chosen;
    std::array<std::uint64_t, block + detail::lanes<double>> draws;
    std::array<double, block> shares;
    rng own = random;  // A copy can stay in registers.
    for (Eigen::Index begin = 0; begin < first.size(); begin += block) {
      std::size_t count = 0;
      for (Eigen::Index i = begin; i < (std::min)(begin + block, first.size()); ++i) {
        chosen[count] = i;
        const std::uint64_t bits = draws[count] = own();
        count += (bits & 0xffffffU) < threshold ? 1U : 0U;
      }
      std::fill_n(&draws[count], detail::lanes<double>, std::uint64_t{0});
      for (std::size_t k = 0; k < count; k += detail::lanes<double>) {
        detail::store(&shares[k], share_of_second(detail::load(&draws[k])));
      }
      for (std::size_t k = 0; k < count; ++k) {
        const Eigen::Index i = chosen[k];
        child[i] += static_cast<typename Vector::Scalar>(shares[k]) * (second[i] - first[i]);
      }
    }
    random = own;
  }

 private:
  /// The spread is u^(1 / (index + 1)) or its inverse, and leads towards either parent. Bits 24 and
  /// 25 are those two choices, and the bits above them are u. Seven digits are enough for a random
  /// number.
  [[nodiscard]] detail::real_pack share_of_second(detail::bits_pack bits) const {
    const auto with_sign = [&](detail::real_pack value, unsigned bit) {
      return detail::from_bits(detail::to_bits(value) ^ (bits >> bit << 63U));
    };
    const detail::real_pack u =
        2.0 - detail::from_bits((bits >> 26U << 14U) | std::bit_cast<std::uint64_t>(1.0));
    const detail::real_pack power = with_sign(detail::log_reduced<4>(u) * (1 / (index + 1)), 24);
    return 0.5 + (0.5 * with_sign(detail::exp_reduced<8>(power), 25));
  }
};

}  // namespace evolute
