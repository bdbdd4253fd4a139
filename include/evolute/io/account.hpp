#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include <evolute/io/input_error.hpp>

namespace evolute::io {

/// Names the column that a reader took for a role.
struct column_use {
  std::string role{};
  std::string column{};    ///< its name, or "column 3"
  std::size_t number = 0;  ///< from 1
  std::string unit{};      ///< empty if it has none
};

/// Records rows that were left out for one reason.
struct skipped_rows {
  std::string reason{};
  std::size_t count = 0;
  std::vector<std::size_t> lines{};  ///< of the first five
};

namespace detail {

/// One sentence lists at most this number of lines or names.
inline constexpr std::size_t most_listed = 5;

/// Returns the first few of `items` with commas between them, and how many more of `total` there
/// are.
[[gnu::cold]] inline std::string listed(const std::vector<std::string>& items, std::size_t total) {
  std::string text;
  std::size_t shown = 0;
  for (; shown < items.size() && shown < most_listed; ++shown) {
    text.append(shown > 0 ? ", " : "").append(items[shown]);
  }
  return shown < total ? text + " and " + std::to_string(total - shown) + " more" : text;
}

/// Returns the first few names, each in quotes.
[[gnu::cold]] inline std::string listed_names(const std::vector<std::string>& names) {
  std::vector<std::string> quoted;
  for (std::size_t k = 0; k < names.size() && k < most_listed; ++k)
    quoted.push_back(excerpt(names[k]));
  return listed(quoted, names.size());
}

/// Returns "line 4", or "lines 4, 7 and 12 more".
[[gnu::cold]] inline std::string listed_lines(const std::vector<std::size_t>& lines,
                                              std::size_t total) {
  std::vector<std::string> numbers;
  for (std::size_t k = 0; k < lines.size() && k < most_listed; ++k)
    numbers.push_back(std::to_string(lines[k]));
  return (total > 1 ? "lines " : "line ") + listed(numbers, total);
}

}  // namespace detail

/// Holds what a reader did with a file.
struct account {
  std::string file{};
  /// Names the format, such as "TSPLIB" or "comma-separated table".
  std::string format{};
  /// The encoding is empty unless it had to be guessed.
  std::string encoding{};
  /// Counts how many rows, cities or edges were used.
  std::size_t items = 0;
  std::vector<column_use> columns{};
  /// The names of the columns that have no role.
  std::vector<std::string> ignored{};
  std::vector<skipped_rows> skipped{};
  /// Says how the order of the rows was changed, or is empty if it was not.
  std::string order{};
  /// Says what was assumed, converted or merged.
  std::vector<std::string> notes{};

  /// Records that a line was left out.
  void skip(std::size_t line, std::string_view reason) {
    auto same = skipped.begin();
    while (same != skipped.end() && same->reason != reason) ++same;
    skipped_rows& rows = same != skipped.end() ? *same : skipped.emplace_back();
    if (rows.count++ == 0) rows.reason = reason;
    if (rows.lines.size() < detail::most_listed) rows.lines.push_back(line);
  }

  /// Returns one line with the file, its format and its columns.
  [[nodiscard, gnu::cold]] std::string summary() const {
    constexpr std::size_t most_columns = 12;
    std::string text = file + ": " + format + ", " + std::to_string(items) + " read";
    for (std::size_t k = 0; k < columns.size() && k < most_columns; ++k) {
      const column_use& use = columns[k];
      text.append(k == 0 ? "; " : ", ").append(use.role);
      if (use.column != use.role) text.append(" = ").append(excerpt(use.column));
      if (!use.unit.empty()) text.append(" in ").append(use.unit);
    }
    if (columns.size() > most_columns) text += ", ...";
    return ignored.empty() ? text : text + "; ignored " + detail::listed_names(ignored);
  }

  /// Returns all that a user should check: a guessed encoding, skipped rows, the order and the
  /// notes.
  [[nodiscard, gnu::cold]] std::vector<std::string> remarks() const {
    std::vector<std::string> all;
    if (!encoding.empty()) {
      all.push_back("the text is not UTF-8 and is taken as " + encoding +
                    "; if names look wrong, save it as UTF-8");
    }
    for (const skipped_rows& rows : skipped) {
      all.push_back("skipped " + rows.reason + " (" + detail::listed_lines(rows.lines, rows.count) +
                    ")");
    }
    if (!order.empty()) all.push_back(order);
    all.insert(all.end(), notes.begin(), notes.end());
    return all;
  }
};

/// A reader's `load` returns the value, and an account of each file in the order given.
template <class Value>
struct loaded {
  Value value;
  std::vector<account> accounts;
};

}  // namespace evolute::io
