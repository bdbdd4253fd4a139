#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <evolute/io/account.hpp>
#include <evolute/io/document.hpp>
#include <evolute/io/table.hpp>
#include <evolute/io/table_settings.hpp>
#include <evolute/io/units.hpp>

namespace evolute::io {

/// Says what the cells of a role look like.
enum class look : std::uint8_t { figures, anything };

/// Says what a reader wants from one column.
struct role {
  /// The name in --map and in the account.
  std::string name{};
  /// The column names that mean it, best first, in lower case without punctuation, with spaces
  /// between them: "fixedcost openingcost cost".
  std::string names{};
  /// Words that suggest it as part of a longer name, as "lat" does in "pickup_lat".
  std::string words{};
  look cells = look::figures;
};

namespace detail {

/// Returns the words of a name in lower case: "pickupLat" and "Pickup_Lat (deg)" give "pickup" and
/// "lat".
[[gnu::cold]] inline std::vector<std::string> words_of(std::string_view name) {
  std::vector<std::string> words;
  char before = ' ';
  const auto in_word = [](char c) { return is_letter(c) || is_digit(c) || !is_ascii(c); };
  for (const char c : split_unit(name).first) {
    const bool hump = before >= 'a' && before <= 'z' && c >= 'A' && c <= 'Z';
    if (in_word(c) && (!in_word(before) || hump)) words.emplace_back();
    if (in_word(c)) words.back() += lower_case({&c, 1});
    before = c;
  }
  return words;
}

/// Returns the column that a user's name or number means, if the table has it.
[[gnu::cold]] inline std::optional<std::size_t> chosen_column(const table& from,
                                                              const std::string& choice) {
  std::vector<std::size_t> same;
  for (std::size_t column = 0; column < from.columns(); ++column) {
    if (from.column_name(column) == choice) same.push_back(column);
  }
  if (same.size() == 1) return same[0];
  if (!column_key(choice).empty()) {
    if (const auto named = from.find_column({choice})) return named;
  }
  const auto number = parse_integer(choice).value_or(0);
  if (number < 1 || static_cast<std::size_t>(number) > from.columns()) return std::nullopt;
  return static_cast<std::size_t>(number - 1);
}

}  // namespace detail

/// Returns `base` with what a table needs to find its header: the roles' names and the user's word.
[[gnu::cold]] inline table_settings table_for(const std::vector<role>& roles,
                                              const read_settings& settings,
                                              table_settings base = {}) {
  for (const role& each : roles) {
    for (std::string& name : detail::words_of(each.names))
      base.known_columns.push_back(std::move(name));
  }
  for (const column_choice& choice : settings.map) {
    if (!parse_integer(choice.column) && !detail::column_key(choice.column).empty())
      base.known_columns.push_back(choice.column);
  }
  base.header = settings.header;
  return base;
}

/// Returns the account of a file whose format has no columns to choose, with a note if `settings`
/// try to.
[[gnu::cold]] inline account fixed_format_account(const document& from, std::string format,
                                                  std::size_t items,
                                                  const read_settings& settings) {
  account record = from.open_account(std::move(format));
  record.items = items;
  if (!settings.map.empty() || !settings.unit.empty() || settings.header) {
    record.notes.emplace_back("--map, --unit and --header have no effect on this format");
  }
  return record;
}

/// Finds the column of each role in a table, and keeps the account. The evidence is, in this order:
/// the user's map, a column's name, that name with a unit behind it, and a word of its name
/// together with the look of its cells. It refers to the table, which must outlive it.
class column_finder {
 public:
  /// Throws input_error if the map names a role or a column that does not exist.
  [[gnu::cold]] column_finder(const table& from, std::vector<role> roles,
                              const read_settings& settings = {})
      : from_(&from),
        roles_(std::move(roles)),
        mapped_(roles_.size()),
        owner_(from.columns()),
        record_(from.account()) {
    record_.items = from.rows();
    for (const column_choice& choice : settings.map) {
      const bool ignore = choice.role == "ignore";
      const std::size_t index = ignore ? 0 : index_of(choice.role);
      const auto column = detail::chosen_column(from, choice.column);
      if (!column) {
        from.fail_header("there is no column " + excerpt(choice.column) + " for " + choice.role +
                         " among " + std::to_string(from.columns()) + "; " +
                         from.describe_header());
      }
      if (ignore) {
        set_aside(*column);
        continue;
      }
      if ((mapped_[index] && mapped_[index] != column) ||
          (!is_free(*column) && mapped_[index] != column)) {
        from.fail_header("--map gives " + excerpt(is_free(*column) ? choice.role : choice.column) +
                         " twice");
      }
      mapped_[index] = column;
      owner_[*column] = roles_[index].name;
    }
  }

  [[nodiscard]] const table& rows() const { return *from_; }
  /// Returns whether the user chose the role's column.
  [[nodiscard]] bool is_mapped(std::string_view name) const {
    return mapped_[index_of(name)].has_value();
  }
  /// Returns whether no role has the column yet.
  [[nodiscard]] bool is_free(std::size_t column) const { return owner_[column].empty(); }

  /// Returns whether a word of the column's name is among `words`.
  [[nodiscard, gnu::cold]] bool mentions(std::size_t column, std::string_view words) const {
    if (from_->key(column).empty()) return false;
    for (const std::string& word : detail::words_of(from_->column_name(column))) {
      if (detail::has_word(words, word)) return true;
    }
    return detail::has_word(words, from_->key(column));
  }

  /// Returns whether the column holds names, which may repeat, rather than keys.
  [[nodiscard]] bool is_name(std::size_t column) const {
    return mentions(column, "name label city town place address stop") && !holds_figures(column);
  }

  /// Returns whether most of the column's first cells that are not missing begin with a figure.
  [[nodiscard]] bool holds_figures(std::size_t column) const {
    return mostly(column, [](std::string_view cell) {
      return detail::begins_with_figure(cell) || detail::is_numeric(cell);
    });
  }

  /// Returns whether most of them are numbers, with or without a known unit.
  [[nodiscard]] bool holds_numbers(std::size_t column) const {
    return mostly(column, [](std::string_view cell) {
      const auto [figure, name] = detail::split_quantity(cell);
      return detail::is_numeric(cell) ||
             (detail::is_numeric(figure) &&
              (figure.data() != cell.data() || figure.size() + name.size() < cell.size() ||
               find_unit(name)));
    });
  }

  /// Returns the unit that the header gives a column: "x (km)", "x_km" or a row of units.
  [[nodiscard, gnu::cold]] std::string unit_of(std::size_t column) const {
    const std::string stated = from_->spelled_unit(column);
    if (!stated.empty() || from_->key(column).empty()) return stated;
    const std::string name = from_->column_name(column);
    if (detail::has_word("seconds minutes hours days km miles", from_->key(column)))
      return std::string(from_->key(column));
    const std::size_t cut = name.find_last_of("_ ");
    return cut != std::string::npos && find_unit(name.substr(cut + 1)) ? name.substr(cut + 1) : "";
  }

  /// Returns the free columns that may have the role, best first.
  [[nodiscard]] std::vector<std::size_t> candidates(std::string_view name) const {
    std::vector<std::size_t> columns;
    for (const auto& [rank, column] : ranked(index_of(name))) columns.push_back(column);
    return columns;
  }

  /// Assigns and returns the role's column, if there is one. Throws if two are equally likely.
  [[gnu::cold]] std::optional<std::size_t> find(std::string_view name) {
    const auto found = ranked(index_of(name));
    if (found.empty()) return std::nullopt;
    if (found.size() > 1 && found[0].first == found[1].first) {
      const std::string first = from_->column_name(found[0].second);
      const bool twins = from_->key(found[0].second) == from_->key(found[1].second);
      from_->fail_header((twins ? "two columns are named " + excerpt(lower_case(first))
                                : excerpt(first) + " and " +
                                      excerpt(from_->column_name(found[1].second)) +
                                      " may both be " + std::string(name)) +
                         advice(name));
    }
    return assign(name, found[0].second);
  }

  /// Finds the column likewise, but throws if there is none.
  std::size_t require(std::string_view name) {
    if (const auto column = find(name)) return *column;
    from_->fail_header("there is no column " + excerpt(name) + "; " + from_->describe_header() +
                       advice(name));
  }

  /// Works as `find` does, for a role with a default. If the role stays empty, unused columns of
  /// numbers get a note.
  std::optional<std::size_t> find_optional(std::string_view name) {
    const auto column = find(name);
    if (!column) empty_roles_.emplace_back(name);
    return column;
  }

  /// Gives the role to a column that the reader chose by other evidence, and returns that column.
  [[gnu::cold]] std::size_t assign(std::string_view name, std::size_t column) {
    owner_[column] = name;
    record_.columns.push_back(
        {std::string(name), from_->column_name(column), column + 1, unit_of(column)});
    return column;
  }

  /// Returns the user's choice for the role, or else the column at the role's usual place.
  [[gnu::cold]] std::size_t at_place(std::string_view name, std::size_t place) {
    if (is_mapped(name)) return require(name);
    if (place >= owner_.size() || !is_free(place)) return require(name);
    return assign(name, place);
  }

  /// Marks a column as understood but not needed, so that it is not offered for another role.
  void set_aside(std::size_t column) {
    if (is_free(column)) owner_[column] = aside;
  }

  /// Enters the unit in which a column's values were taken.
  void set_unit(std::size_t column, const std::string& name) {
    for (column_use& use : record_.columns) {
      if (use.number == column + 1) use.unit = name;
    }
  }

  void note(std::string text) { record_.notes.push_back(std::move(text)); }
  /// Returns the account so far, for a reader to add to.
  [[nodiscard]] account& record() { return record_; }

  /// Returns the account, with the columns that were ignored.
  [[nodiscard, gnu::cold]] account finish() const {
    account done = record_;
    std::vector<bool> used(owner_.size());
    for (const column_use& use : done.columns) used[use.number - 1] = true;
    std::vector<std::string> numeric;
    for (std::size_t column = 0; column < owner_.size(); ++column) {
      if (used[column]) continue;
      done.ignored.push_back(from_->column_name(column));
      if (!is_free(column) && owner_[column] != aside)
        done.notes.push_back("--map " + owner_[column] + " has no effect here");
      if (is_free(column) && !empty_roles_.empty() && holds_numbers(column))
        numeric.push_back(done.ignored.back());
    }
    if (!numeric.empty()) {
      done.notes.push_back("no column gives " + detail::listed(empty_roles_, empty_roles_.size()) +
                           ", and the numbers of " + detail::listed_names(numeric) +
                           " are not used; to use them, give --map " + empty_roles_[0] + "=COLUMN");
    }
    return done;
  }

 private:
  static constexpr std::string_view aside = "-";

  static std::string advice(std::string_view name) {
    return "; choose with --map " + std::string(name) + "=COLUMN";
  }

  [[nodiscard, gnu::cold]] std::size_t index_of(std::string_view name) const {
    std::string all;
    for (std::size_t k = 0; k < roles_.size(); ++k) {
      if (roles_[k].name == name) return k;
    }
    for (std::size_t k = 0; k < roles_.size(); ++k) {
      if (detail::column_key(roles_[k].name) == detail::column_key(name)) return k;
      all.append(k == 0 ? "" : ", ").append(roles_[k].name);
    }
    for (std::size_t k = 0; k < roles_.size(); ++k) {
      if (detail::has_word(roles_[k].names, detail::column_key(name))) return k;
    }
    throw input_error(from_->name(), 0,
                      "--map names the role " + excerpt(name) + ", but the roles are " + all);
  }

  [[nodiscard, gnu::cold]] bool mostly(std::size_t column, bool (*test)(std::string_view)) const {
    std::size_t passed = 0;
    std::size_t seen = 0;
    for (std::size_t row = 0; row < from_->rows() && seen < detail::sample_rows; ++row) {
      const std::string_view cell = from_->text(row, column);
      if (cell.empty() || cell == "-" || cell == "?" || detail::is_missing_mark(cell)) continue;
      ++seen;
      passed += test(cell) ? 1U : 0U;
    }
    return 2 * passed > seen;
  }

  /// Returns pairs of rank and column, best first. A name ranks by its place in the role's list,
  /// and a mere word behind all names.
  [[nodiscard, gnu::cold]] std::vector<std::pair<std::size_t, std::size_t>> ranked(
      std::size_t index) const {
    if (mapped_[index]) return {{0, *mapped_[index]}};
    const role& wanted = roles_[index];
    const std::string names = " " + wanted.names + " ";
    std::vector<std::pair<std::size_t, std::size_t>> found;
    for (std::size_t column = 0; column < owner_.size(); ++column) {
      std::string_view key = from_->key(column);
      if (key.empty() || !is_free(column)) continue;
      std::size_t tier = 0;
      if (!detail::has_word(wanted.names, key)) {
        const std::size_t suffix =
            from_->spelled_unit(column).empty() ? detail::column_key(unit_of(column)).size() : 0;
        key.remove_suffix((std::min)(suffix, key.size()));
        tier = detail::has_word(wanted.names, key) ? 1 : 2;
      }
      if (tier == 2 && (wanted.words.empty() || !mentions(column, wanted.words) ||
                        (wanted.cells == look::figures && !holds_figures(column))))
        continue;
      const std::pair entry{
          tier * names.size() + (tier < 2 ? names.find(" " + std::string(key) + " ") : 0), column};
      found.insert(std::upper_bound(found.begin(), found.end(), entry), entry);
    }
    return found;
  }

  const table* from_;
  std::vector<role> roles_;
  std::vector<std::optional<std::size_t>> mapped_;
  /// Holds the role of each column, which is empty while the column is free.
  std::vector<std::string> owner_;
  std::vector<std::string> empty_roles_;
  account record_;
};

/// One of the two tables of a reader, for share_map.
struct table_part {
  std::string_view name;  ///< what stands before the full stop in "sites.x"
  const std::vector<role>* roles;
  const table* rows;
};

/// Returns the settings with the part of the map that applies to the table `own`. A choice without
/// a table's name applies to each table that has both its role and its column. One that fits
/// neither is left in, so that column_finder reports it.
[[gnu::cold]] inline read_settings share_map(const read_settings& settings, const table_part& own,
                                             const table_part& other) {
  read_settings shared = settings;
  shared.map.clear();
  for (column_choice choice : settings.map) {
    const auto fit = [&](const table_part& part) {
      const std::string key = detail::column_key(choice.role);
      if (choice.role.starts_with(std::string(part.name) + ".")) return 3;
      if (key == "ignore" && !part.roles->empty())
        return detail::chosen_column(*part.rows, choice.column) ? 2 : 1;
      for (const role& each : *part.roles) {
        if (detail::column_key(each.name) == key || detail::has_word(each.names, key))
          return detail::chosen_column(*part.rows, choice.column) ? 2 : 1;
      }
      return 0;
    };
    if (fit(own) < fit(other)) continue;
    if (fit(own) == 3) choice.role.erase(0, own.name.size() + 1);
    shared.map.push_back(std::move(choice));
  }
  return shared;
}

}  // namespace evolute::io
