#pragma once

#include <evolute/problems/fitting/detail/block_math.hpp>

#include <concepts>
#include <numbers>

namespace evolute::fitting {

/// A membership policy gives the degree of membership at z = (input - translation) / dilation. For
/// training by gradient it also has the derivative `slope(z)`.
template <class Policy>
concept membership_policy = requires(const Policy& membership, const block& z) {
  { membership(z) } -> std::convertible_to<block>;
};

/// The membership is the wavelet cos(z / 2) exp(-z^2 / 2), which is slightly negative beyond pi.
struct wavelet_membership {
  block operator()(const block& z) const {
    return detail::map_within(z, detail::widest_offset, [](detail::real_pack v) {
      // The bell falls faster than the error of the series grows, so no angle need be reduced.
      return detail::polynomial<10, detail::cos_coefficient>(0.25 * v * v) * detail::bell(v);
    });
  }
  [[nodiscard]] static block slope(const block& z) {
    return detail::map_within(z, detail::widest_offset, [](detail::real_pack v) {
      const detail::real_pack sine = detail::cos_reduced(0.5 * v - std::numbers::pi / 2);
      return -(0.5 * sine + v * detail::cos_reduced(0.5 * v)) * detail::bell(v);
    });
  }
};

/// The membership is the Gaussian exp(-z^2 / 2).
struct gaussian_membership {
  block operator()(const block& z) const { return detail::bell(z); }
  [[nodiscard]] static block slope(const block& z) {
    return detail::map_within(z, detail::widest_offset,
                              [](detail::real_pack v) { return -v * detail::bell(v); });
  }
};

}  // namespace evolute::fitting
