#pragma once

#include <evolute/numerics/detail/pack.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <limits>

namespace evolute::detail {

/// Up to this number of keys, comparing all pairs in vector registers beats a sort, which
/// mispredicts half of its branches.
inline constexpr std::size_t most_counted_keys = 32 * lanes<double>;

/// Calls `place(rank, i)` for each of at most `most_counted_keys` keys, none of them NaN. Equal
/// keys keep their order.
template <class Key, class Place>
void rank_by_counting(std::size_t size, const Key& key, const Place& place) {
  std::array<double, most_counted_keys> keys;
  std::array<double, most_counted_keys> below;
  std::array<std::uint16_t, most_counted_keys> taken{};
  keys.fill((std::numeric_limits<double>::max)());
  for (std::size_t i = 0; i < size; ++i) keys[i] = key(i);
  // Four packs are counted at a time, so that no sum waits for the one before.
  constexpr std::size_t width = lanes<double>;
  for (std::size_t first = 0; first < size; first += 4 * width) {
    const std::array own{load(&keys[first]), load(&keys[first + width]),
                         load(&keys[first + (2 * width)]), load(&keys[first + (3 * width)])};
    std::array<real_pack, 4> counts{};
    for (std::size_t j = 0; j < size; ++j) {
      const auto add = [other = keys[j]](real_pack& count, real_pack mine) {
        count = other < mine ? count + 1.0 : count;
      };
      add(counts[0], own[0]);
      add(counts[1], own[1]);
      add(counts[2], own[2]);
      add(counts[3], own[3]);
    }
    for (std::size_t k = 0; k < 4; ++k) store(&below[first + (k * width)], counts[k]);
  }
  for (std::size_t i = 0; i < size; ++i) {
    const auto rank = static_cast<std::size_t>(below[i]);
    place(rank + taken[rank]++, i);
  }
}

}  // namespace evolute::detail
