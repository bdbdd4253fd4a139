#pragma once

#include <charconv>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <system_error>

#include <evolute/core/error.hpp>
#include <evolute/io/detail/decimal_text.hpp>
#include <evolute/io/input_error.hpp>
#include <evolute/io/limits.hpp>
#include <evolute/io/strings.hpp>

namespace evolute::io {

/// Returns the finite number that is the whole of `text`, as C writes it: "-12", "+.5", "1.2e+03".
inline std::optional<double> parse_number(std::string_view text) {
  if (text.starts_with('+') && !text.starts_with("+-")) {
    text.remove_prefix(1);
  }
  return detail::parse_decimal(text);
}

/// Returns the whole number that is the whole of `text`: "12", "0012", also "12.0" and "1.2e1".
inline std::optional<std::int64_t> parse_integer(std::string_view text) {
  std::int64_t value = 0;
  const char* const first = text.data();
  const char* const last = first + text.size();
  if (const auto [stop, error] = std::from_chars(first, last, value);
      error == std::errc{} && stop == last) {
    return value;
  }
  const auto real = parse_number(text);
  if (real && std::abs(*real) <= max_magnitude && *real == std::floor(*real)) {
    return static_cast<std::int64_t>(*real);
  }
  return std::nullopt;
}

/// Writes a number so that it reads back exactly, and a whole one without an exponent.
inline std::string plain_number(double value) {
  const bool whole = value == std::floor(value) && std::abs(value) < 9e18;
  return whole ? std::to_string(static_cast<std::int64_t>(value)) : evolute::detail::to_text(value);
}

/// The closed range that a value in a file must lie in.
struct range {
  double least = -max_magnitude;
  double most = max_magnitude;

  [[nodiscard]] constexpr bool contains(double value) const {
    return value >= least && value <= most;
  }
};

inline constexpr range non_negative{.least = 0};

namespace detail {

inline std::string must_be(std::string_view what, std::string_view rule, std::string_view text) {
  return std::string(what) + " must be " + std::string(rule) + ", but is " + excerpt(text);
}

/// Returns why `text`, read as `value`, is no number in `allowed`.
inline std::string number_fault(std::string_view what, std::string_view text,
                                std::optional<double> value, range allowed) {
  using evolute::detail::to_text;
  if (!value) {
    return must_be(what, "a number", text);
  }
  return must_be(what,
                 *value < allowed.least ? "at least " + to_text(allowed.least)
                                        : "at most " + to_text(allowed.most),
                 text);
}

/// Returns typographic minus signs, full-width digits and the spaces that group digits, as ASCII.
inline std::string plain_spelling(std::string_view text) {
  std::string plain(text);
  replace_all(plain, "\xE2\x88\x92", "-");
  replace_all(plain, "\xE2\x80\xAF", " ");
  replace_all(plain, "\xE2\x80\x99", "'");
  replace_all(plain, no_break_space, " ");
  if (contains(plain, '\xEF')) {
    for (char c = '+'; c <= '9'; ++c) {
      replace_all(plain, std::string{'\xEF', '\xBC', static_cast<char>(c + 0x60)}, {&c, 1});
    }
  }
  return plain;
}

/// Returns a number as a spreadsheet shows it, with '.' or ',' as the decimal mark. The other mark,
/// a space or an apostrophe may group the whole part, in threes only.
inline std::optional<double> parse_localized(std::string_view text, char decimal_mark) {
  const char other_mark = decimal_mark == '.' ? ',' : '.';
  std::string plain;
  std::size_t run = 0;  // digits since the start or the last group mark
  bool grouped = false;
  std::size_t at = 0;
  const std::string spelled = plain_spelling(text);
  if (spelled.starts_with('-') || spelled.starts_with('+')) {
    plain += spelled[at++];
  }
  const bool leading_zero = at < spelled.size() && spelled[at] == '0';
  for (; at < spelled.size(); ++at) {
    const char c = spelled[at];
    if (is_digit(c)) {
      plain += c;
      ++run;
    } else if (c == other_mark || c == ' ' || c == '\'') {
      if (leading_zero || run == 0 || run > 3 || (grouped && run != 3)) {
        return std::nullopt;
      }
      grouped = true;
      run = 0;
    } else {
      break;
    }
  }
  const std::string_view tail = std::string_view(spelled).substr(at);
  if (grouped && (run != 3 || contains(tail, 'e') || contains(tail, 'E'))) {
    return std::nullopt;
  }
  for (const char c : tail) {
    if (c == other_mark) {
      return std::nullopt;
    }
    plain += c == decimal_mark ? '.' : c;
  }
  return parse_number(plain);
}

}  // namespace detail

}  // namespace evolute::io
