#pragma once

#include <cstdint>

namespace evolute::bisection {

/// Says what becomes of an edge that a file lists more than once, in either direction.
enum class repeated_edges : std::uint8_t {
  /// Equal weights count once. If the two directions of any edge differ, the graph is directed and
  /// all directions are summed. Two weights for one direction are refused.
  detect,
  sum,      ///< the weights add up
  largest,  ///< the largest weight counts
};

}  // namespace evolute::bisection
