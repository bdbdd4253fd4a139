#pragma once

#include <algorithm>
#include <array>
#include <cerrno>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <fstream>
#include <string>
#include <string_view>
#include <system_error>
#include <utility>

#include <evolute/io/input_error.hpp>
#include <evolute/io/limits.hpp>
#include <evolute/io/strings.hpp>

namespace evolute::io {

namespace detail {

inline void append_utf8(std::string& text, std::uint32_t code) {
  if (code < 0x80) {
    text += static_cast<char>(code);
    return;
  }
  const unsigned trailing = 1U + (code >= 0x800 ? 1U : 0U) + (code >= 0x10000 ? 1U : 0U);
  text += static_cast<char>((0xFF80U >> trailing) | (code >> (6 * trailing)));
  for (unsigned k = trailing; k-- > 0;) {
    text += static_cast<char>(0x80U | ((code >> (6 * k)) & 0x3FU));
  }
}

/// Returns the length of the well-formed multi-byte sequence that starts `bytes`, or 0.
inline std::size_t utf8_length(std::string_view bytes) {
  const auto lead = static_cast<unsigned char>(bytes[0]);
  const std::size_t length = 2U + (lead >= 0xE0 ? 1U : 0U) + (lead >= 0xF0 ? 1U : 0U);
  if (lead < 0xC2 || lead > 0xF4 || bytes.size() < length) {
    return 0;
  }
  std::uint32_t code = lead & (0x7FU >> length);
  for (std::size_t k = 1; k < length; ++k) {
    const auto byte = static_cast<unsigned char>(bytes[k]);
    if ((byte & 0xC0U) != 0x80) {
      return 0;
    }
    code = (code << 6U) | (byte & 0x3FU);
  }
  constexpr std::array<std::uint32_t, 5> least{0, 0, 0x80, 0x800, 0x10000};
  const bool surrogate = code >= 0xD800 && code < 0xE000;
  return code >= least[length] && code <= 0x10FFFF && !surrogate ? length : 0;
}

inline std::uint32_t from_windows_1252(unsigned char byte) {
  constexpr std::array<std::uint16_t, 32> from_0x80{
      0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
      0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
      0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};
  return byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80U] : byte;
}

/// Converts UTF-16 (`width` 2) or UTF-32 (`width` 4) as UTF-8.
inline std::string from_wide(std::string_view bytes, std::size_t width, bool big_endian,
                             const std::string& name) {
  if (bytes.size() % width != 0) {
    throw input_error(name, 0, "the file ends in the middle of a character; it is cut short");
  }
  const auto unit = [&](std::size_t at) {
    std::uint32_t code = 0;
    for (std::size_t k = 0; k < width; ++k) {
      code =
          (code << 8U) | static_cast<unsigned char>(bytes[at + (big_endian ? k : width - 1 - k)]);
    }
    return code;
  };
  std::string text;
  text.reserve(bytes.size() / width);
  for (std::size_t at = 0; at < bytes.size(); at += width) {
    std::uint32_t code = unit(at);
    if (code >> 10U == 0x36 && at + width < bytes.size() && unit(at + width) >> 10U == 0x37) {
      at += width;
      code = 0x10000 + ((code & 0x3FFU) << 10U) + (unit(at) & 0x3FFU);
    }
    const bool valid = code <= 0x10FFFF && code >> 11U != 0x1B;
    append_utf8(text, valid ? code : 0xFFFD);
  }
  return text;
}

/// Keeps UTF-8, reads any other byte as Windows-1252, and ends every line with LF.
inline std::string from_narrow(std::string_view bytes, std::string& guess) {
  std::string text;
  text.reserve(bytes.size());
  while (true) {
    const auto plain = static_cast<std::size_t>(
        std::find_if(bytes.begin(), bytes.end(), [](char c) { return c == '\r' || !is_ascii(c); }) -
        bytes.begin());
    text.append(bytes.substr(0, plain));
    bytes.remove_prefix(plain);
    if (bytes.empty()) {
      return text;
    }
    if (bytes[0] == '\r') {
      text += '\n';
      // CR CR LF is one line end, written by a program that translated CR LF a second time.
      const std::size_t returns = bytes.starts_with("\r\r\n") ? 2 : 1;
      bytes.remove_prefix(returns + (bytes.substr(returns).starts_with('\n') ? 1 : 0));
    } else if (bytes.starts_with("\xEF\xBB\xBF")) {
      bytes.remove_prefix(3);
    } else if (const std::size_t length = utf8_length(bytes); length > 0) {
      text.append(bytes.substr(0, length));
      bytes.remove_prefix(length);
    } else {
      if (guess.empty()) guess = "Windows-1252";
      append_utf8(text, from_windows_1252(static_cast<unsigned char>(bytes[0])));
      bytes.remove_prefix(1);
    }
  }
}

/// Sets `guess` to the encoding if the bytes do not prove it.
inline std::string to_utf8(std::string_view bytes, const std::string& name, std::string& guess) {
  using namespace std::string_view_literals;
  if (bytes.starts_with("\xFF\xFE\0\0"sv) || bytes.starts_with("\0\0\xFE\xFF"sv)) {
    return from_narrow(from_wide(bytes, 4, bytes[0] == '\0', name), guess);
  }
  if (bytes.starts_with("\xFF\xFE") || bytes.starts_with("\xFE\xFF")) {
    return from_narrow(from_wide(bytes, 2, bytes[0] == '\xFE', name), guess);
  }
  // Without a mark, UTF-16 shows by the zero half of its digits and separators.
  const std::string_view head = bytes.substr(0, 4096);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t at = 0; at < head.size(); ++at) {
    zeros[at % 2] += head[at] == '\0' ? 1U : 0U;
  }
  const auto [fewer, more] = std::minmax(zeros[0], zeros[1]);
  if (4 * more > head.size() && 8 * fewer < more) {
    guess = "UTF-16";
    return from_narrow(from_wide(bytes, 2, zeros[0] > zeros[1], name), guess);
  }
  return from_narrow(bytes, guess);
}

inline void refuse_archives(std::string_view bytes, const std::string& name) {
  if (bytes.starts_with("PK\x03\x04") || bytes.starts_with("\xD0\xCF\x11\xE0")) {
    throw input_error(name, 0, "this is a workbook or a zip archive; save it as CSV, or unpack it");
  }
  if (bytes.starts_with("\x1F\x8B") || bytes.starts_with("BZh9") ||
      bytes.starts_with("\xFD\x37zXZ") || bytes.starts_with("\x28\xB5\x2F\xFD")) {
    throw input_error(name, 0, "the file is compressed; unpack it first");
  }
}

/// A few stray control characters become spaces; many mean that the file is no text.
inline void remove_controls(std::string& text, const std::string& name) {
  const auto is_control = [](char c) { return is_blank(c) && c != ' ' && c != '\t' && c != '\n'; };
  const std::string_view head = std::string_view(text).substr(0, 4096);
  const auto controls = std::count_if(head.begin(), head.end(), is_control);
  if (static_cast<std::size_t>(controls) > 4 + head.size() / 16) {
    throw input_error(name, 0, "this is not a text file");
  }
  std::replace_if(text.begin(), text.end(), is_control, ' ');
}

/// Removes the Markdown fence around text copied from a page. Line numbers stay.
inline void remove_fence(std::string& text) {
  const std::string_view content = trim(text);
  const std::size_t first_end = content.find('\n');
  if (content.starts_with("```") && content.ends_with("\n```")) {
    const auto start = static_cast<std::size_t>(content.data() - text.data());
    text.resize(start + content.size() - 3);
    text.erase(start, first_end);
  }
}

inline void check_file_size(std::uintmax_t bytes, const std::string& name) {
  if (bytes > max_file_bytes) {
    throw input_error(name, 0, "the file is larger than the limit of 1 GiB");
  }
}

/// Steps back from the end of each stretch of the limit's length, so that short lines cost nothing.
inline void check_line_lengths(std::string_view bytes, const std::string& name) {
  for (std::size_t start = 0; bytes.size() - start > max_line_bytes;) {
    std::size_t end = start + max_line_bytes + 1;
    while (end > start && bytes[end - 1] != '\n' && bytes[end - 1] != '\r') --end;
    if (end == start) {
      const std::string_view before = bytes.substr(0, start);
      const auto line =
          1 + std::count(before.begin(), before.end(), before.ends_with('\r') ? '\r' : '\n');
      throw input_error(name, static_cast<std::size_t>(line),
                        "the line is longer than the limit of 64 MiB");
    }
    start = end;
  }
}

inline std::string decode_text(std::string_view bytes, const std::string& name,
                               std::string& guess) {
  check_file_size(bytes.size(), name);
  refuse_archives(bytes, name);
  check_line_lengths(bytes, name);
  std::string text = to_utf8(bytes, name, guess);
  remove_controls(text, name);
  remove_fence(text);
  if (trim(text).empty()) {
    throw input_error(name, 0, "the file is empty");
  }
  return text;
}

}  // namespace detail

/// Returns a file's bytes as valid UTF-8 with LF line ends. Takes UTF-8, UTF-16 with or without a
/// byte-order mark and UTF-32 with one; other bytes are read as Windows-1252. Throws input_error
/// for a file that is empty, binary, compressed or too large, or has too long a line.
inline std::string decode(std::string_view bytes, const std::string& name) {
  std::string guess;
  return detail::decode_text(bytes, name, guess);
}

/// Returns the bytes of a file or pipe, undecoded. Throws input_error with the system's reason.
inline std::string read_file(const std::filesystem::path& path) {
  const std::string name = path.string();
  std::error_code error;
  if (std::filesystem::is_directory(path, error)) {
    throw input_error(name, 0, "this is a folder, not a file");
  }
  std::string bytes;
  if (const std::uintmax_t size = std::filesystem::file_size(path, error); !error) {
    detail::check_file_size(size, name);
    bytes.reserve(static_cast<std::size_t>(size));
  }
  std::ifstream file(path, std::ios::binary);
  if (!file) {
    throw input_error(name, 0, "cannot open the file: " + std::generic_category().message(errno));
  }
  std::string block(std::size_t{1} << 16U, '\0');
  while (file) {
    file.read(block.data(), static_cast<std::streamsize>(block.size()));
    const auto count = static_cast<std::size_t>(file.gcount());
    detail::check_file_size(bytes.size() + count, name);
    bytes.append(block, 0, count);
  }
  if (file.bad()) {
    throw input_error(name, 0, "cannot read the file: " + std::generic_category().message(errno));
  }
  return bytes;
}

}  // namespace evolute::io
