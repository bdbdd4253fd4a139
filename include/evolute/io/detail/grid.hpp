#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <evolute/io/input_error.hpp>
#include <evolute/io/limits.hpp>
#include <evolute/io/strings.hpp>

namespace evolute::io::detail {

/// As a separator, this stands for runs of spaces and tabs.
inline constexpr char blanks = ' ';
/// As a separator, this stands for none, so that each line is one cell.
inline constexpr char no_separator = '\n';

/// Holds text cut into rows of trimmed, unquoted cells. Empty rows and trailing empty cells are
/// left out.
class grid {
 public:
  struct row {
    std::uint32_t first_cell = 0;
    std::uint32_t width = 0;
    std::uint32_t line = 0;
    bool comment = false;       ///< starts with a comment mark and a blank
    bool marked = false;        ///< starts with a comment mark and no blank
    bool after_gap = false;     ///< follows an empty row
    bool broken_quote = false;  ///< has a quote that never closes, or text after a closing one
  };

  grid() = default;

  grid(std::string_view text, char separator, std::string_view comment_marks,
       std::size_t most_rows = max_items + 1)
      : separator_(separator) {
    if (most_rows > max_items) {
      characters_.reserve(text.size());
    }
    bool after_gap = false;
    while (!text.empty() && rows.size() < most_rows) {
      row next{.first_cell = static_cast<std::uint32_t>(ends_.size() - 1),
               .line = line_,
               .after_gap = after_gap};
      read_row(text, next, comment_marks);
      after_gap = next.width == 0;
      if (next.width > 0) {
        rows.push_back(next);
      }
    }
  }

  [[nodiscard]] std::string_view cell(const row& of, std::size_t column) const {
    if (column >= of.width) {
      return {};
    }
    const std::size_t index = of.first_cell + column;
    return std::string_view(characters_).substr(ends_[index], ends_[index + 1] - ends_[index]);
  }

  /// Returns how many cells of a row satisfy `predicate`.
  template <class Predicate>
  [[nodiscard]] std::size_t count(const row& of, Predicate predicate) const {
    std::size_t found = 0;
    for (std::size_t column = 0; column < of.width; ++column) {
      found += predicate(cell(of, column)) ? 1U : 0U;
    }
    return found;
  }

  std::vector<row> rows;

 private:
  [[nodiscard]] bool ends_cell(char c) const {
    return c == '\n' || c == separator_ || (separator_ == blanks && c == '\t');
  }

  void skip_padding(std::string_view& text) const {
    while (!text.empty() && is_blank(text[0]) && text[0] != '\n' &&
           (separator_ == blanks || text[0] != separator_)) {
      text.remove_prefix(1);
    }
  }

  void read_row(std::string_view& text, row& into, std::string_view comment_marks) {
    const auto at_mark = [&] { return !text.empty() && contains(comment_marks, text[0]); };
    skip_padding(text);
    if (at_mark()) {
      into.comment = text.size() == 1 || is_blank(text[1]) || text[1] == text[0];
      into.marked = !into.comment;
      text.remove_prefix(into.comment ? 1 : 0);
    }
    for (std::uint32_t cells = 1;; ++cells) {
      skip_padding(text);
      if (separator_ == blanks && cells > 1 && at_mark() &&
          (text.size() == 1 || is_blank(text[1]))) {
        text.remove_prefix((std::min)(text.find('\n'), text.size()));
      }
      read_cell(text, into);
      if (characters_.size() > ends_.back()) {
        into.width = cells;
      }
      ends_.push_back(static_cast<std::uint32_t>(characters_.size()));
      const bool last = text.empty() || text[0] == '\n';
      text.remove_prefix(text.empty() ? 0 : 1);
      if (last) {
        break;
      }
    }
    ends_.resize(into.first_cell + into.width + 1);
    ++line_;
  }

  void read_cell(std::string_view& text, row& into) {
    if (text.starts_with('"') && !into.comment) {
      if (read_quoted(text)) {
        return;
      }
      into.broken_quote = true;
    }
    std::size_t length = 0;
    while (length < text.size() && !ends_cell(text[length])) {
      ++length;
    }
    characters_.append(trim(text.substr(0, length)));
    text.remove_prefix(length);
  }

  /// Reads nothing and returns false unless the quotes enclose the whole cell.
  bool read_quoted(std::string_view& text) {
    std::size_t close = text.find('"', 1);
    while (close != std::string_view::npos && text.substr(close).starts_with("\"\"")) {
      close = text.find('"', close + 2);
    }
    if (close == std::string_view::npos) {
      return false;
    }
    std::string_view after = text.substr(close + 1);
    if (separator_ != blanks) {
      skip_padding(after);
    }
    if (!after.empty() && !ends_cell(after[0])) {
      return false;
    }
    const std::string_view inside = text.substr(1, close - 1);
    line_ += static_cast<std::uint32_t>(std::count(inside.begin(), inside.end(), '\n'));
    const std::string_view content = trim(inside);
    for (std::size_t at = 0; at < content.size(); at += content[at] == '"' ? 2U : 1U) {
      characters_ += content[at];
    }
    text = after;
    return true;
  }

  char separator_ = no_separator;
  std::uint32_t line_ = 1;
  std::string characters_;
  std::vector<std::uint32_t> ends_{0};
};

}  // namespace evolute::io::detail
