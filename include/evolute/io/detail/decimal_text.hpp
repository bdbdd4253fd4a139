#pragma once

#include <evolute/core/detail/floating.hpp>
#include <evolute/io/strings.hpp>

#include <algorithm>
#include <cerrno>
#include <charconv>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>

namespace evolute::io::detail {

/// Removes the first character of `text` if it is one of `choices`, and says whether it was.
inline bool take_one_of(std::string_view& text, std::string_view choices) {
  const bool found = !text.empty() && contains(choices, text.front());
  if (found) text.remove_prefix(1);
  return found;
}

/// Does what `parse_decimal` does, without `std::from_chars` for double. `std::strtod` rounds
/// correctly, but takes its decimal mark from the locale. So it is given the number without one:
/// "-1.25e3" becomes "-125e1".
inline std::optional<double> parse_decimal_with_strtod(std::string_view text) {
  // No text has enough digits to bring a larger exponent back into the range of double.
  constexpr std::int64_t largest_exponent = 1'000'000'000'000;
  const bool negative = take_one_of(text, "-");
  std::string digits(take_digits(text));
  const std::string_view decimals = take_one_of(text, ".") ? take_digits(text) : "";
  digits += decimals;
  std::int64_t exponent = 0;
  if (take_one_of(text, "eE")) {
    const bool divides = text.starts_with('-');
    take_one_of(text, "+-");
    const std::string_view power = take_digits(text);
    if (power.empty()) return std::nullopt;
    for (const char digit : power) {
      exponent = (std::min)(10 * exponent + (digit - '0'), largest_exponent);
    }
    if (divides) exponent = -exponent;
  }
  if (digits.empty() || !text.empty()) return std::nullopt;

  const bool zero = digits.find_first_not_of('0') == std::string::npos;
  digits += 'e';
  digits += std::to_string(exponent - static_cast<std::int64_t>(decimals.size()));
  const int earlier_error = errno;
  const double size = std::strtod(digits.c_str(), nullptr);
  errno = earlier_error;
  if (!evolute::detail::is_finite(size) || (size == 0 && !zero)) return std::nullopt;
  return negative ? -size : size;
}

/// The double nearest to the decimal number that is the whole of `text`, in any locale. There is
/// none for a leading plus sign, nor for a number that would round to infinity or vanish.
inline std::optional<double> parse_decimal(std::string_view text) {
#ifdef __cpp_lib_to_chars
  double value = 0;
  const char* const last = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data(), last, value);
  if (error != std::errc{} || stop != last || !evolute::detail::is_finite(value)) {
    return std::nullopt;
  }
  return value;
#else
  return parse_decimal_with_strtod(text);
#endif
}

}  // namespace evolute::io::detail
