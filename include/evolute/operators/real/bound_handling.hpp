#pragma once

#include <evolute/core/random.hpp>

#include <concepts>

namespace evolute {

/// `rule(value, previous, lower, upper, random)` gives a new value for a variable that has moved
/// from `previous` to a `value` outside its bounds. The result is clamped.
template <class Rule>
concept bound_rule = requires(const Rule& rule, double value, rng& random) {
  { rule(value, value, value, value, random) } -> std::convertible_to<double>;
};

/// Puts a variable on the bound that it has crossed, which is the quickest way to an optimum that
/// lies there.
struct clamp_to_bounds {
  double operator()(double value, double, double, double, rng&) const { return value; }
};

/// Puts a variable halfway from where it was to the bound that it has crossed.
struct halfway_to_bounds {
  double operator()(double value, double previous, double lower, double upper, rng&) const {
    return previous + ((value < lower ? lower : upper) - previous) / 2;
  }
};

/// Puts a variable as far inside the bound as it went outside it.
struct reflect_at_bounds {
  double operator()(double value, double, double lower, double upper, rng&) const {
    return value < lower ? lower + (lower - value) : upper - (value - upper);
  }
};

/// Brings a variable in again from the other side of the box, which suits periodic variables.
struct wrap_at_bounds {
  double operator()(double value, double, double lower, double upper, rng&) const {
    return value < lower ? upper - (lower - value) : lower + (value - upper);
  }
};

/// Draws a variable anew, uniformly between its bounds.
struct resample_in_bounds {
  double operator()(double, double, double lower, double upper, rng& random) const {
    return random.uniform(lower, upper);
  }
};

}  // namespace evolute
