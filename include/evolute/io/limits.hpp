#pragma once

#include <cstddef>

namespace evolute::io {

/// The largest file that a reader accepts: 1 GiB.
inline constexpr std::size_t max_file_bytes = std::size_t{1} << 30U;

/// The longest line that a reader accepts: 64 MiB, which holds eight million numbers.
inline constexpr std::size_t max_line_bytes = std::size_t{1} << 26U;

/// The largest number of cities, vertices, customers, jobs or rows in one file.
inline constexpr std::size_t max_items = 50'000'000;

/// The largest number of columns in a table.
inline constexpr std::size_t max_columns = 16'384;

/// The largest magnitude of a coordinate, weight, time or cost. Whole numbers up to it are exact in
/// a double, and no sum of squares over a file can overflow.
inline constexpr double max_magnitude = 1e15;

}  // namespace evolute::io
