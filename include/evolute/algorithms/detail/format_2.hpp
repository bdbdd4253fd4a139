#pragma once

#include <evolute/core/detail/archive.hpp>

#include <cstddef>
#include <cstdint>
#include <vector>

namespace evolute::detail {

/// Reads past an annealing's controllers in a checkpoint of format 2. The annealer finds its
/// temperature and price again from the walk, which is kept.
inline void skip_format_2_annealing(byte_reader& reader) {
  const auto skip_words = [&](std::size_t count) {
    for (; count > 0; --count) reader.take<std::uint64_t>();
  };
  reader.take<bool>();
  skip_words(16);  // the calibration and its temperatures
  reader.take<bool>();
  skip_words(19);                              // the reviews, the stretch and the penalty
  reader.take<std::vector<std::uint64_t>>();   // the losses of moves
  reader.take<std::vector<std::uint64_t>>();   // the records of items
  skip_words(3 * reader.take<std::size_t>());  // the classes of moves
  skip_words(8);                               // the move on trial
  reader.take<std::uint32_t>();
  reader.take<bool>();
}

}  // namespace evolute::detail
