#pragma once

#include <evolute/problems/fitting/samples.hpp>

#include <concepts>

namespace evolute::fitting {

/// A firing policy joins two degrees of membership. For training by gradient it also has
/// `slope(degree, strength)`, the derivative of a rule's strength by one of its degrees.
template <class Policy>
concept firing_policy = requires(const Policy& firing, const block& degree) {
  { firing(degree, degree) } -> std::convertible_to<block>;
};

/// A rule fires as strongly as the least of its degrees of membership.
struct min_firing {
  block operator()(const block& a, const block& b) const { return a.cwiseMin(b); }
  [[nodiscard]] static block slope(const block& degree, const block& strength) {
    return (degree == strength).cast<double>();
  }
};

/// A rule fires with the product of its degrees of membership.
struct product_firing {
  block operator()(const block& a, const block& b) const { return a * b; }
  [[nodiscard]] static block slope(const block& degree, const block& strength) {
    return (degree == 0).select(0.0, strength / degree);
  }
};

}  // namespace evolute::fitting
