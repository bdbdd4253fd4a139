#pragma once

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>

#include <evolute/core/random.hpp>

namespace evolute::lirp::detail {

// Both annealers follow Christiaens and Vanden Berghe (2020) in these rules and their constants.

/// Strings have about this length at most. Longer ones free more room in one route, and shorter
/// ones involve more routes.
inline constexpr double longest_string = 10;

/// Draws the number of strings for a ruin that removes `removed` customers on average, in strings
/// of up to `longest`.
inline std::size_t draw_string_count(double removed, double longest, rng& random) {
  const double most_strings = 4 * removed / (1 + longest) - 1;
  return static_cast<std::size_t>(1 + random.uniform() * (std::max)(most_strings, 0.0));
}

/// Says in which order removed customers are put back: at random, the largest demand first, or the
/// farthest from a site or the nearest first.
enum class insertion_order : std::uint8_t { shuffled, largest, farthest, nearest };

/// Draws an order with odds of 4 to 4 to 2 to 1.
inline insertion_order draw_insertion_order(rng& random) {
  using enum insertion_order;
  const int lot = random.below(11);
  return lot < 4 ? shuffled : lot < 8 ? largest : lot < 10 ? farthest : nearest;
}

/// Returns a customer's key in that order, least first. `distance()` is its distance from a site.
template <std::invocable Distance>
double insertion_key(insertion_order order, double demand, const Distance& distance, rng& random) {
  if (order == insertion_order::shuffled) return random.uniform();
  if (order == insertion_order::largest) return -demand;
  return order == insertion_order::farthest ? -distance() : distance();
}

}  // namespace evolute::lirp::detail
