#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

#include <evolute/io/input_error.hpp>
#include <evolute/io/table.hpp>

namespace evolute::io {

/// The ids of a column, one a row. Throws if one is empty or repeated.
inline std::vector<std::string> read_ids(const table& from, std::size_t column) {
  std::vector<std::string> ids;
  ids.reserve(from.rows());
  // Rising ids, the usual case, are distinct without a look-up.
  bool rising = true;
  for (std::size_t row = 0; row < from.rows(); ++row) {
    const std::string_view id = from.text(row, column);
    if (id.empty()) {
      from.fail(row, from.column_name(column) + " is empty");
    }
    rising = rising && (row == 0 || ids.back().size() < id.size() ||
                        (ids.back().size() == id.size() && ids.back() < id));
    ids.emplace_back(id);
  }
  std::unordered_map<std::string_view, std::size_t> first_row;
  for (std::size_t row = 0; !rising && row < ids.size(); ++row) {
    if (const auto [seen, is_new] = first_row.emplace(ids[row], row); !is_new) {
      from.fail(row, from.column_name(column) + " " + excerpt(ids[row]) + " is already in line " +
                         std::to_string(from.line(seen->second)));
    }
  }
  return ids;
}

/// Finds items by id, for reading a solution back.
class id_index {
 public:
  /// `id_of(i)` is the id of item i, for i below `size`. `what` is the items' name in messages.
  template <class IdOf>
  id_index(std::string what, int size, IdOf id_of) : what_(std::move(what)) {
    for (int item = 0; item < size; ++item) {
      items_.emplace(id_of(item), item);
    }
  }

  /// Failing an exact match, "12.0" finds 12: some programs write every number so.
  [[nodiscard]] std::optional<int> find(std::string_view id) const {
    auto found = items_.find(std::string(id));
    if (found == items_.end() && id.ends_with(".0")) {
      found = items_.find(std::string(id.substr(0, id.size() - 2)));
    }
    return found == items_.end() ? std::nullopt : std::optional(found->second);
  }

  /// The item that a cell names. Throws if there is none.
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
