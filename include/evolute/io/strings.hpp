#pragma once

#include <algorithm>
#include <cstddef>
#include <initializer_list>
#include <string>
#include <string_view>

// Character classes of our own, because those of <cctype> follow the process's locale.

namespace evolute::io {

namespace detail {

inline constexpr std::string_view no_break_space = "\xC2\xA0";

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }
constexpr bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
constexpr bool is_ascii(char c) { return static_cast<unsigned char>(c) < 0x80; }

/// Spaces, tabs and the other control characters.
constexpr bool is_blank(char c) { return static_cast<unsigned char>(c) <= ' '; }

constexpr bool contains(std::string_view text, char c) {
  return text.find(c) != std::string_view::npos;
}

inline bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::find(words.begin(), words.end(), word) != words.end();
}

inline void replace_all(std::string& text, std::string_view from, std::string_view to) {
  std::string result;
  std::size_t done = 0;
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, done)) {
    result.append(text, done, at - done).append(to);
    done = at + from.size();
  }
  if (done > 0) {
    text = result.append(text, done);
  }
}

/// Removes the digits at the front of `text` and returns them.
constexpr std::string_view take_digits(std::string_view& text) {
  std::size_t length = 0;
  while (length < text.size() && is_digit(text[length])) ++length;
  const std::string_view digits = text.substr(0, length);
  text.remove_prefix(length);
  return digits;
}

constexpr std::string_view trim_front(std::string_view text) {
  while (!text.empty() && (is_blank(text.front()) || text.starts_with(no_break_space))) {
    text.remove_prefix(is_blank(text.front()) ? 1 : no_break_space.size());
  }
  return text;
}

}  // namespace detail

/// Returns the text without the blanks, control characters and no-break spaces at either end.
constexpr std::string_view trim(std::string_view text) {
  text = detail::trim_front(text);
  while (!text.empty() &&
         (detail::is_blank(text.back()) || text.ends_with(detail::no_break_space))) {
    text.remove_suffix(detail::is_blank(text.back()) ? 1 : detail::no_break_space.size());
  }
  return text;
}

/// Returns the text with A to Z in lower case. Other bytes stay as they are.
inline std::string lower_case(std::string_view text) {
  std::string result(text);
  for (char& c : result) {
    if (c >= 'A' && c <= 'Z') {
      c = static_cast<char>(c - 'A' + 'a');
    }
  }
  return result;
}

}  // namespace evolute::io
