#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <utility>
#include <vector>

#include <evolute/io/columns.hpp>
#include <evolute/io/input_error.hpp>
#include <evolute/io/table.hpp>
#include <evolute/io/unicode.hpp>

namespace evolute::io {

namespace detail {

/// Returns the first row whose id is empty or repeated, and the earlier row that has it.
inline std::optional<std::pair<std::size_t, std::size_t>> first_bad_id(const table& from,
                                                                       std::size_t column) {
  // Rising ids, the usual case, are distinct without a look-up.
  bool rising = true;
  std::string_view before;
  for (std::size_t row = 0; row < from.rows(); ++row) {
    const std::string_view id = from.text(row, column);
    if (id.empty()) return std::pair{row, row};
    rising = rising && is_all_ascii(id) &&
             (before.size() < id.size() || (before.size() == id.size() && before < id));
    before = id;
  }
  if (rising) return std::nullopt;
  std::unordered_map<std::string, std::size_t> first_row(from.rows());
  for (std::size_t row = 0; row < from.rows(); ++row) {
    const auto [seen, is_new] = first_row.emplace(unicode_key(from.text(row, column)), row);
    if (!is_new) return std::pair{row, seen->second};
  }
  return std::nullopt;
}

inline std::vector<std::string> column_texts(const table& from, std::size_t column) {
  std::vector<std::string> texts;
  texts.reserve(from.rows());
  for (std::size_t row = 0; row < from.rows(); ++row) texts.emplace_back(from.text(row, column));
  return texts;
}

[[gnu::cold]] inline std::string id_fault(const table& from, std::size_t column,
                                          std::pair<std::size_t, std::size_t> rows) {
  return from.column_name(column) +
         (rows.first == rows.second
              ? " is empty"
              : " " + excerpt(from.text(rows.first, column)) + " is already in line " +
                    std::to_string(from.line(rows.second)));
}

/// Returns names as ids: a repeated one gets " (2)" and so on, and an empty one is its position.
inline std::vector<std::string> numbered_names(const table& from, std::size_t column) {
  std::vector<std::string> ids = column_texts(from, column);
  std::unordered_map<std::string, std::size_t> uses;
  for (std::size_t row = 0; row < ids.size(); ++row) {
    if (ids[row].empty()) ids[row] = std::to_string(row + 1);
    for (std::size_t use = 0; (use = ++uses[unicode_key(ids[row])]) > 1;) {
      ids[row] += " (" + std::to_string(use) + ")";
    }
  }
  return ids;
}

}  // namespace detail

/// Returns the ids of a column, one a row. Throws if one is empty or repeated, even in another
/// Unicode form.
inline std::vector<std::string> read_ids(const table& from, std::size_t column) {
  if (const auto bad = detail::first_bad_id(from, column)) {
    from.fail(bad->first, detail::id_fault(from, column, *bad));
  }
  return detail::column_texts(from, column);
}

/// Returns the ids of the role `name`, or positions from 1 if no column has that role. A mapped
/// column, or one named like the role or `id`, must be distinct. Where another one repeats, as
/// names of towns do, the next likely column serves; failing that, the repeats are numbered.
inline std::vector<std::string> read_ids(column_finder& columns, std::string_view name = "id") {
  const table& from = columns.rows();
  std::vector<std::size_t> likely = columns.candidates(name);
  const bool by_name = !likely.empty();
  if (from.has_header() && !columns.is_mapped(name) && columns.is_free(0) &&
      !columns.holds_figures(0)) {
    likely.push_back(0);
  }
  for (const std::size_t column : likely) {
    const auto bad = detail::first_bad_id(from, column);
    if (!bad) {
      if (column != likely[0]) {
        columns.note(excerpt(from.column_name(likely[0])) +
                     " repeats or has gaps, so the ids are " + excerpt(from.column_name(column)));
      }
      return detail::column_texts(from, columns.assign(name, column));
    }
    if (from.key(column) == "id" || from.key(column) == name ||
        (columns.is_mapped(name) && !columns.is_name(column))) {
      from.fail(bad->first, detail::id_fault(from, column, *bad) +
                                "; correct it, or choose other ids with --map " +
                                std::string(name) + "=COLUMN");
    }
  }
  if (by_name && columns.is_name(likely[0])) {
    columns.note(excerpt(from.column_name(likely[0])) +
                 " repeats or has gaps, so its repeats are numbered");
    return detail::numbered_names(from, columns.assign(name, likely[0]));
  }
  if (by_name) {
    columns.note(excerpt(from.column_name(likely[0])) +
                 " repeats or has gaps, so the ids are positions from 1");
  }
  std::vector<std::string> ids;
  ids.reserve(from.rows());
  for (std::size_t row = 0; row < from.rows(); ++row) ids.push_back(std::to_string(row + 1));
  return ids;
}

/// Finds items by id, for reading a solution back.
class id_index {
 public:
  /// `id_of(i)` is the id of item i, for i below `size`. `what` is the items' name in messages.
  template <class IdOf>
  id_index(std::string what, int size, IdOf id_of) : what_(std::move(what)) {
    for (int item = 0; item < size; ++item) {
      items_.emplace(unicode_key(id_of(item)), item);
    }
  }

  /// Finds the id. Failing an exact match, "12.0" finds 12, because some programs write every
  /// number that way.
  [[nodiscard]] std::optional<int> find(std::string_view id) const {
    auto found = items_.find(unicode_key(id));
    if (found == items_.end() && id.ends_with(".0")) {
      found = items_.find(std::string(id.substr(0, id.size() - 2)));
    }
    return found == items_.end() ? std::nullopt : std::optional(found->second);
  }

  /// Returns the item that a cell names. Throws if there is none.
  [[nodiscard]] int at(const table& from, std::size_t row, std::size_t column) const {
    const auto item = find(from.text(row, column));
    if (!item) {
      from.fail(row, "the instance has no " + what_ + " " + excerpt(from.text(row, column)));
    }
    return *item;
  }

 private:
  std::string what_;
  std::unordered_map<std::string, int> items_;
};

}  // namespace evolute::io
