#pragma once

#include <cstddef>
#include <stdexcept>
#include <string>
#include <string_view>
#include <utility>

namespace evolute::io {

/// Reports a file that cannot be read: "cities.csv:7: x must be a number, but is 'n/a'".
class input_error : public std::runtime_error {
 public:
  /// Lines count from 1. Line 0 means the file as a whole.
  input_error(std::string file, std::size_t line, std::string cause)
      : std::runtime_error(file + (line == 0 ? "" : ":" + std::to_string(line)) + ": " + cause),
        file_(std::move(file)),
        line_(line),
        cause_(std::move(cause)) {}

  [[nodiscard]] const std::string& file() const noexcept { return file_; }
  [[nodiscard]] std::size_t line() const noexcept { return line_; }
  [[nodiscard]] const std::string& cause() const noexcept { return cause_; }

 private:
  std::string file_;
  std::size_t line_;
  std::string cause_;
};

/// Returns a value from a file, fit for a message: in quotes, shortened, and without control
/// characters.
inline std::string excerpt(std::string_view value) {
  if (value.empty()) {
    return "empty";
  }
  constexpr std::size_t longest = 40;
  std::size_t length = value.size() < longest ? value.size() : longest;
  while (length > 0 && length < value.size() && (value[length] & 0xC0) == 0x80) {
    --length;  // never cut a UTF-8 sequence in two
  }
  std::string text = "'";
  for (const char c : value.substr(0, length)) {
    text += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
  }
  return text + (length < value.size() ? "...'" : "'");
}

}  // namespace evolute::io
