#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>

#include <evolute/io/input_error.hpp>
#include <evolute/io/limits.hpp>
#include <evolute/io/number.hpp>
#include <evolute/io/strings.hpp>

namespace evolute::io {

/// Walks decoded text line by line and token by token. It views the text and is cheap to copy, so
/// a copy can look ahead. `what` names the value in the input_error that a bad token causes.
class scanner {
 public:
  /// Each character of `comment_marks` starts a comment that runs to the end of its line.
  scanner(std::string_view text, std::string name, std::string_view comment_marks = "")
      : unread_(text), name_(std::move(name)), comment_marks_(comment_marks) {}

  /// Moves to the next line, blank or not, but past lines that hold only a comment.
  bool next_line() {
    while (!unread_.empty()) {
      const std::size_t length = (std::min)(unread_.find('\n'), unread_.size());
      line_ = unread_.substr(0, length);
      unread_.remove_prefix((std::min)(length + 1, unread_.size()));
      ++line_number_;
      for (const char mark : comment_marks_) {
        line_ = line_.substr(0, line_.find(mark));
      }
      const bool has_comment = line_.size() < length;
      line_ = trim(line_);
      if (!line_.empty() || !has_comment) {
        return true;
      }
    }
    line_ = {};
    return false;
  }

  /// Stays on the line if it has a token left, else moves to the next line that has one.
  bool seek_token() {
    while (line_.empty()) {
      if (!next_line()) {
        return false;
      }
    }
    return true;
  }

  [[nodiscard]] bool at_line_end() const { return line_.empty(); }

  /// Returns what is left of the line, trimmed.
  [[nodiscard]] std::string_view rest() const { return line_; }

  /// Drops `length` bytes of rest(), by default all.
  void skip(std::size_t length = std::string_view::npos) {
    line_ = detail::trim_front(line_.substr((std::min)(length, line_.size())));
  }

  /// Returns the line's next token, or nothing at its end.
  [[nodiscard]] std::string_view peek() const {
    std::size_t length = 0;
    while (length < line_.size() && !detail::is_blank(line_[length]) &&
           !line_.substr(length).starts_with(detail::no_break_space)) {
      ++length;
    }
    return line_.substr(0, length);
  }

  std::string_view token() {
    const std::string_view found = peek();
    skip(found.size());
    return found;
  }

  [[nodiscard]] std::size_t tokens_on_line() const {
    scanner ahead(line_, {});
    std::size_t found = 0;
    for (; ahead.seek_token(); ahead.token()) {
      ++found;
    }
    return found;
  }

  /// Reads the line's next token as a number.
  double number(std::string_view what, range allowed = {}) {
    const std::string_view text = present_token(what);
    auto value = parse_number(text);
    if (!value) {
      value = parse_number(detail::plain_spelling(text));
    }
    if (!value || !allowed.contains(*value)) {
      fail(detail::number_fault(what, text, value, allowed));
    }
    return *value;
  }

  /// Reads the line's next token as a whole number in [least, most].
  std::int64_t integer(std::string_view what, std::int64_t least, std::int64_t most) {
    const std::string_view text = present_token(what);
    const auto value = parse_integer(text);
    if (!value || *value < least || *value > most) {
      fail(detail::must_be(
          what, "a whole number from " + std::to_string(least) + " to " + std::to_string(most),
          text));
    }
    return *value;
  }

  /// Reads a number from 1 to `size`, and returns it as an index from 0.
  int index(std::string_view what, int size) {
    return static_cast<int>(integer(what, 1, size) - 1);
  }

  /// Reads a header's count of items, from 1 to max_items.
  int count(std::string_view what) {
    return static_cast<int>(integer(what, 1, static_cast<std::int64_t>(max_items)));
  }

  /// Throws unless the rest of the file is long enough for `tokens` more tokens. Call it before
  /// allocating what a header announces.
  void require_room(std::uint64_t tokens, std::string_view what) const {
    if (tokens > (bytes_left() + 2) / 2) {
      fail("the file is too short for " + std::string(what) + "; is it cut short?");
    }
  }

  void require_line_end() const {
    if (!at_line_end()) {
      fail("unexpected " + excerpt(line_) + " at the end of the line");
    }
  }

  /// Works as seek_token() does, but throws at the end of the file. Calls can be chained:
  /// `in.expect("x").number("x")`.
  scanner& expect(std::string_view what) {
    if (!seek_token()) {
      fail("the file ends where " + std::string(what) + " should be");
    }
    return *this;
  }

  /// Reads the next number, on this line or a later one.
  double next_number(std::string_view what, range allowed = {}) {
    return expect(what).number(what, allowed);
  }

  [[noreturn]] void fail(std::string cause) const {
    throw input_error(name_, line_number_, std::move(cause));
  }

  [[nodiscard]] std::size_t bytes_left() const { return line_.size() + unread_.size(); }
  [[nodiscard]] std::size_t line_number() const { return line_number_; }
  [[nodiscard]] const std::string& name() const { return name_; }

 private:
  std::string_view present_token(std::string_view what) {
    if (at_line_end()) {
      fail("the line ends where " + std::string(what) + " should be");
    }
    return token();
  }

  std::string_view unread_;
  std::string_view line_;
  std::size_t line_number_ = 0;
  std::string name_;
  std::string comment_marks_;
};

}  // namespace evolute::io
