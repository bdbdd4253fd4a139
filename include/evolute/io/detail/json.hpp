#pragma once

#include <algorithm>
#include <charconv>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include <evolute/io/document.hpp>
#include <evolute/io/number.hpp>

namespace evolute::io::detail {

/// A JSON value: an object or an array with its items, or else its text.
struct json_value {
  std::string key{};  ///< within an object
  std::string text{};
  bool is_string = false;
  std::size_t line = 0;
  std::vector<json_value> items{};

  /// Returns the member of that name, or a value with nothing in it.
  const json_value& operator[](std::string_view name) const {
    static const json_value nothing;
    const auto found = std::find_if(items.begin(), items.end(),
                                    [&](const json_value& item) { return item.key == name; });
    return found == items.end() ? nothing : *found;
  }
};

class json_parser {
 public:
  explicit json_parser(const document& from) : from_(&from), rest_(from.text()) {}

  json_value parse() && {
    json_value whole = value(0);
    if (skip_blanks(); !rest_.empty()) fail("the end of the file");
    return whole;
  }

 private:
  static constexpr int deepest = 64;

  [[noreturn]] void fail(const std::string& wanted) const {
    throw input_error(
        from_->name(), line_,
        "the JSON should have " + wanted + " here, but the rest is " + excerpt(rest_));
  }

  void skip_blanks() {
    for (; !rest_.empty() && is_blank(rest_[0]); rest_.remove_prefix(1))
      line_ += rest_[0] == '\n' ? 1U : 0U;
  }

  bool take(char mark) {
    skip_blanks();
    if (!rest_.starts_with(mark)) return false;
    rest_.remove_prefix(1);
    return true;
  }

  void expect(char mark) {
    if (!take(mark)) fail(excerpt({&mark, 1}));
  }

  std::uint32_t code_unit() {
    std::uint32_t code = 0;
    if (rest_.size() < 4 ||
        std::from_chars(rest_.data(), rest_.data() + 4, code, 16).ptr != rest_.data() + 4)
      fail("four hexadecimal digits");
    rest_.remove_prefix(4);
    return code;
  }

  std::string string() {
    expect('"');
    std::string text;
    while (!rest_.starts_with('"')) {
      if (rest_.size() < 2) fail("a closing quote");
      const bool escaped = rest_[0] == '\\';
      const char next = rest_[escaped ? 1 : 0];
      rest_.remove_prefix(escaped ? 2 : 1);
      if (!escaped || next != 'u') {
        text += escaped && next == 'n' ? '\n' : escaped && contains("bfrt", next) ? '\t' : next;
        continue;
      }
      std::uint32_t code = code_unit();
      if (code >> 10U == 0x36 && rest_.starts_with("\\u")) {
        rest_.remove_prefix(2);
        code = 0x10000 + ((code & 0x3FFU) << 10U) + (code_unit() & 0x3FFU);
      }
      append_utf8(text, code >> 11U == 0x1B ? 0xFFFD : code);
    }
    rest_.remove_prefix(1);
    return text;
  }

  json_value value(int depth) {
    skip_blanks();
    if (depth > deepest) fail("less nesting");
    json_value result{.is_string = rest_.starts_with('"'), .line = line_};
    const bool is_object = take('{');
    if (is_object || take('[')) {
      const char close = is_object ? '}' : ']';
      if (take(close)) return result;
      do {
        const std::string key = is_object ? string() : "";
        if (is_object) expect(':');
        result.items.push_back(value(depth + 1));
        result.items.back().key = key;
      } while (take(','));
      expect(close);
    } else if (result.is_string) {
      result.text = string();
    } else {
      const std::string_view word = rest_.substr(0, rest_.find_first_of(",]} \t\n"));
      if (!parse_number(word) && !is_one_of(word, {"true", "false", "null"})) fail("a value");
      if (word != "null") result.text = word;
      rest_.remove_prefix(word.size());
    }
    return result;
  }

  const document* from_;
  std::string_view rest_;
  std::size_t line_ = 1;
};

}  // namespace evolute::io::detail
