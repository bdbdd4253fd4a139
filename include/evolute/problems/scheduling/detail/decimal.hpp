#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <string_view>

namespace evolute::scheduling::detail {

/// A number as it was written: the shortest `digits` x 10^`exponent` that gives the same double.
struct decimal {
  std::int64_t digits = 0;
  int exponent = 0;

  [[nodiscard]] static decimal of(double value) {
    // Most numbers have three decimals at most, and need no text.
    if (const double scaled = std::round(value * 1000);
        std::abs(scaled) < 1e15 && scaled / 1000 == value) {
      decimal plain{static_cast<std::int64_t>(scaled), scaled == 0 ? 0 : -3};
      for (; plain.digits != 0 && plain.digits % 10 == 0; ++plain.exponent) plain.digits /= 10;
      return plain;
    }
    std::array<char, 32> buffer{};
    const char* const end = std::to_chars(buffer.data(), buffer.data() + buffer.size(),
                                          std::abs(value), std::chars_format::scientific)
                                .ptr;
    const std::string_view text(buffer.data(), end);
    const std::size_t mark = text.find('e');
    decimal number;
    std::from_chars(buffer.data() + mark + (text[mark + 1] == '+' ? 2 : 1), end, number.exponent);
    for (const char digit : text.substr(0, mark)) {
      if (digit != '.') number.digits = 10 * number.digits + (digit - '0');
    }
    number.exponent -= (std::max)(static_cast<int>(mark) - 2, 0);
    if (value < 0) number.digits = -number.digits;
    return number;
  }

  /// A fraction of more than 15 digits is the result of arithmetic, such as 2/3 or 35 * 1e-9, and
  /// its last digits are rounding errors.
  [[nodiscard]] bool computed() const {
    return exponent < 0 && std::abs(digits) >= 1'000'000'000'000'000;
  }

  /// Returns the number in units of 10^`unit`, rounded down, modulo 2^64. The difference of two
  /// such counts is exact whenever it fits, however large the numbers are.
  [[nodiscard]] std::uint64_t units(int unit) const {
    std::int64_t whole = digits;
    for (int place = exponent; place < unit; ++place) whole = whole / 10 - (whole % 10 < 0 ? 1 : 0);
    auto count = static_cast<std::uint64_t>(whole);
    for (int place = exponent; place > unit; --place) count *= 10;
    return count;
  }
};

/// Returns `value` x 10^`exponent`, with one rounding if the exponent lies in [-22, 22].
inline double times_power_of_ten(double value, int exponent) {
  double power = 1;
  for (int place = 0; place < std::abs(exponent); ++place) power *= 10;
  return exponent < 0 ? value / power : value * power;
}

}  // namespace evolute::scheduling::detail
