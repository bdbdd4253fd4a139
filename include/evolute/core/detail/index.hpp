#pragma once

#include <concepts>
#include <cstddef>

namespace evolute::detail {

/// Converts a number that is not negative, such as that of a city or a job, to an index.
template <std::integral Integer>
[[nodiscard]] constexpr std::size_t at(Integer number) noexcept {
  return static_cast<std::size_t>(number);
}

}  // namespace evolute::detail
