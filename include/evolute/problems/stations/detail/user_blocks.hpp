#pragma once

#include <evolute/core/score.hpp>
#include <evolute/numerics/detail/pack.hpp>
#include <evolute/problems/stations/region.hpp>

#include <algorithm>
#include <bit>
#include <cstddef>
#include <numeric>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

namespace evolute::stations::detail {

using namespace evolute::detail;
using evolute::detail::load;  // Otherwise the reader of that name would hide it.

inline constexpr std::size_t width = lanes<double>;

/// Calls `visit(first + lane)` for each lane in which `mask` holds.
template <class Mask, class Visit>
inline void for_each_lane(Mask mask, std::size_t first, const Visit& visit) {
  for (unsigned bits = lane_bits(mask); bits != 0; bits &= bits - 1) {
    visit(first + static_cast<std::size_t>(std::countr_zero(bits)));
  }
}

/// Returns how far `value` lies outside [low, high], squared.
template <class Value, class Bound>
inline real_pack squared_gap(Value value, Bound low, Bound high) {
  const real_pack gap = larger(larger(low - value, value - high), real_pack{});
  return gap * gap;
}

/// Holds the users, reordered into compact blocks whose bounding boxes let a station skip most of
/// them. The last block is filled up with users of no weight.
struct user_blocks {
  static constexpr std::size_t block = 32;

  std::vector<double> x, y, weight;
  /// Holds each user's position in the region's list.
  std::vector<std::size_t> source;
  /// Each block has one box. They are padded to whole packs with boxes that nothing reaches.
  std::vector<double> west, east, south, north;

  explicit user_blocks(std::span<const user> users) : source(users.size()) {
    std::iota(source.begin(), source.end(), std::size_t{0});
    split(users, source);
    for (std::size_t i = 0; i < users.size() || i % block != 0; ++i) {
      const user& one = users[source[(std::min)(i, users.size() - 1)]];
      x.push_back(one.at[0]);
      y.push_back(one.at[1]);
      weight.push_back(i < users.size() ? one.weight : 0);
    }
    for (std::size_t b = 0; b < padded<double>(count()); ++b) {
      const auto extent = [&](const std::vector<double>& values) {
        if (b >= count()) return std::pair(infinity, infinity);
        const auto [low, high] =
            std::minmax_element(&values[b * block], &values[b * block] + block);
        return std::pair(*low, *high);
      };
      std::tie(west.emplace_back(), east.emplace_back()) = extent(x);
      std::tie(south.emplace_back(), north.emplace_back()) = extent(y);
    }
  }

  [[nodiscard]] std::size_t count() const { return x.size() / block; }

  /// Returns the squared distances from `from` to the pack of users that starts at `first`.
  [[nodiscard]] real_pack squared_distances(std::size_t first, const place& from) const {
    const real_pack dx = load(&x[first]) - from[0];
    const real_pack dy = load(&y[first]) - from[1];
    return dx * dx + dy * dy;
  }

  /// Calls `visit(b)` for each block that a disc touches, in rising order.
  template <class Visit>
  void for_blocks_near(const place& centre, double squared_radius, const Visit& visit) const {
    for (std::size_t b = 0; b < west.size(); b += width) {
      const real_pack apart = squared_gap(centre[0], load(&west[b]), load(&east[b])) +
                              squared_gap(centre[1], load(&south[b]), load(&north[b]));
      for_each_lane(apart <= squared_radius * (1 + 1e-6), b, visit);
    }
  }

  /// Calls `visit(first, squared distances)` for each pack of users in those blocks.
  template <class Visit>
  void for_packs_near(const place& centre, double squared_radius, const Visit& visit) const {
    for_blocks_near(centre, squared_radius, [&](std::size_t b) {
      for (std::size_t i = b * block; i < (b + 1) * block; i += width) {
        visit(i, squared_distances(i, centre));
      }
    });
  }

 private:
  /// Halves across the longer side, at a whole number of blocks. The order is total, so every
  /// standard library gives the same blocks.
  static void split(std::span<const user> users, std::span<std::size_t> order) {
    if (order.size() <= block) {
      std::sort(order.begin(), order.end());
      return;
    }
    const auto along = [&](std::size_t axis) {
      return [&users, axis](std::size_t a, std::size_t b) {
        return std::pair(users[a].at[axis], a) < std::pair(users[b].at[axis], b);
      };
    };
    const auto length = [&](std::size_t axis) {
      const auto [low, high] = std::minmax_element(order.begin(), order.end(), along(axis));
      return users[*high].at[axis] - users[*low].at[axis];
    };
    const std::size_t half = (order.size() + block - 1) / block / 2 * block;
    std::nth_element(order.begin(), order.begin() + static_cast<std::ptrdiff_t>(half), order.end(),
                     along(length(0) >= length(1) ? 0 : 1));
    split(users, order.first(half));
    split(users, order.subspan(half));
  }
};

}  // namespace evolute::stations::detail
