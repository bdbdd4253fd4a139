#pragma once

#include <evolute/core/random.hpp>

#include <cmath>
#include <cstdint>

namespace evolute {

/// How a generator or a reader rounds `a * b + c`. This decides the last bits of its data, and so
/// which checkpoints belong to them.
enum class rounding_rule : std::uint8_t {
  as_compiled,  ///< one of the other two, depending on the compiler's flags and the processor
  separate,     ///< after the product and after the sum, in every build
  fused,        ///< once, in every build
};

namespace detail {

/// Returns `a * b + c`.
inline double multiply_add(double a, double b, double c, rounding_rule rule) {
  if (rule == rounding_rule::as_compiled) return (a * b) + c;
  if (rule == rounding_rule::fused) return std::fma(a, b, c);
  // The volatile keeps this product apart from the sum, and from the product above.
  volatile double product = a;
  product = product * b;
  return product + c;
}

/// Draws the numbers of an rng by a rounding rule.
struct data_rng : rng {
  data_rng(std::uint64_t seed, rounding_rule given) : rng(seed), rule(given) {}
  double uniform(double low, double high) {
    return multiply_add(high - low, rng::uniform(), low, rule);
  }
  rounding_rule rule;
};

}  // namespace detail

}  // namespace evolute
