#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace evolute::forecast {

/// Values at even steps in time, oldest first.
struct series {
  /// NaN marks a missing value.
  std::vector<double> values{};
  /// Each value's time as the file spells it; empty if it has none.
  std::vector<std::string> times{};
  /// The positions of the values that follow a longer step than usual. Gaps are not filled.
  std::vector<std::size_t> gaps{};
  /// What a user should be told about the file, such as its gaps and missing values.
  std::vector<std::string> notes{};
};

}  // namespace evolute::forecast
