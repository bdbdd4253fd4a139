#pragma once

#include <string>
#include <string_view>
#include <type_traits>

#include <evolute/core/error.hpp>
#include <evolute/io/number.hpp>
#include <evolute/io/strings.hpp>

namespace evolute::io {

/// Returns text as one CSV field that stays text. An apostrophe goes before what a spreadsheet
/// would run as a formula; io::table takes it off again.
inline std::string csv_field(std::string_view text) {
  std::string field(text);
  const std::string_view visible = trim(text);
  if (!visible.empty() && detail::contains("=+-@'", visible[0]) && !parse_number(visible)) {
    field.insert(0, 1, '\'');
  }
  if (field.find_first_of("\",;|#\t\r\n") == std::string::npos && visible.size() == text.size()) {
    return field;
  }
  detail::replace_all(field, "\"", "\"\"");
  return '"' + field + '"';
}

/// Builds comma-separated text. Numbers are written so that they read back exactly.
class csv_writer {
 public:
  template <class Value>
    requires std::is_arithmetic_v<Value> || std::is_convertible_v<const Value&, std::string_view>
  csv_writer& field(const Value& value) {
    text_ += in_row_ ? "," : "";
    in_row_ = true;
    if constexpr (std::is_arithmetic_v<Value>) {
      text_ += evolute::detail::to_text(value);
    } else {
      text_ += csv_field(value);
    }
    return *this;
  }

  /// Adds `values` to the current row and ends it.
  template <class... Values>
  csv_writer& row(const Values&... values) {
    (field(values), ...);
    text_ += '\n';
    in_row_ = false;
    return *this;
  }

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  std::string text_;
  bool in_row_ = false;
};

}  // namespace evolute::io
