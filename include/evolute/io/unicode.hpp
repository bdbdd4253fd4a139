#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <evolute/io/detail/decompositions.hpp>
#include <evolute/io/strings.hpp>
#include <evolute/io/text.hpp>

namespace evolute::io {

namespace detail {

inline bool is_all_ascii(std::string_view text) {
  return std::all_of(text.begin(), text.end(), is_ascii);
}

inline constexpr std::size_t decomposition_bytes = 13;

inline std::uint32_t decomposition_part(std::size_t entry, std::size_t part) {
  std::uint32_t code = 0;
  for (const char digit : decompositions.substr(entry * decomposition_bytes + 4 * part, 4)) {
    code = 16 * code + static_cast<std::uint32_t>(is_digit(digit) ? digit - '0' : digit - 'A' + 10);
  }
  return code;
}

inline void decompose(std::uint32_t code, std::vector<std::uint32_t>& parts) {
  if (code >= 0xAC00 && code <= 0xD7A3) {  // A Hangul syllable is two or three letters.
    const std::uint32_t syllable = code - 0xAC00;
    parts.push_back(0x1100 + syllable / 588);
    parts.push_back(0x1161 + syllable % 588 / 28);
    if (syllable % 28 != 0) parts.push_back(0x11A7 + syllable % 28);
    return;
  }
  std::size_t low = 0;
  for (std::size_t high = decompositions.size() / decomposition_bytes; high - low > 1;) {
    const std::size_t middle = (low + high) / 2;
    (decomposition_part(middle, 0) <= code ? low : high) = middle;
  }
  if (decomposition_part(low, 0) == code) {
    decompose(decomposition_part(low, 1), parts);
    if (const std::uint32_t mark = decomposition_part(low, 2)) decompose(mark, parts);
  } else if (code >= 0xFF01 && code <= 0xFF5E) {  // The full-width forms of ASCII.
    parts.push_back(code - 0xFEE0);
  } else if (code != 0x200B) {  // A zero-width space is not seen.
    parts.push_back(code == 0xA0 ? 0x20 : code);
  }
}

}  // namespace detail

/// Returns text that is equal for names that differ only in their Unicode form: an accent as part
/// of its letter or behind it, full-width letters, and no-break or zero-width spaces.
inline std::string unicode_key(std::string_view name) {
  if (detail::is_all_ascii(name)) return std::string(name);
  std::vector<std::uint32_t> parts;
  while (!name.empty()) {
    const std::size_t length = (std::max)(detail::utf8_length(name), std::size_t{1});
    std::uint32_t code =
        static_cast<unsigned char>(name[0]) & (length > 1 ? 0x7FU >> length : 0xFFU);
    for (const char byte : name.substr(1, length - 1)) {
      code = (code << 6U) | (static_cast<unsigned char>(byte) & 0x3FU);
    }
    detail::decompose(code, parts);
    name.remove_prefix(length);
  }
  // Two accents on one letter may come in either order.
  const auto is_accent = [](std::uint32_t code) { return code >= 0x300 && code < 0x370; };
  for (std::size_t k = 1; k < parts.size(); ++k) {
    if (is_accent(parts[k]) && is_accent(parts[k - 1]) && parts[k] < parts[k - 1]) {
      std::swap(parts[k], parts[k - 1]);
    }
  }
  std::string key;
  for (const std::uint32_t code : parts) detail::append_utf8(key, code);
  return key;
}

}  // namespace evolute::io
