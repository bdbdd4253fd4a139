#pragma once

#include <evolute/io/quantities.hpp>
#include <evolute/io/unicode.hpp>
#include <evolute/problems/forecast/detail/monitor_exports.hpp>
#include <evolute/problems/forecast/detail/series_layout.hpp>
#include <evolute/problems/forecast/detail/series_order.hpp>
#include <evolute/problems/forecast/series.hpp>

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <limits>
#include <numeric>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_set>
#include <utility>
#include <vector>

namespace evolute::forecast {

/// How to read a series. The roles of its table are `time`, `value` and `series`.
struct read_settings {
  /// The column of the values, by name or by number from 1. If it is empty, only one column may be
  /// a candidate.
  std::string column{};
  /// One series of several, by the name of its column or the name in its rows.
  std::string series{};
  io::read_settings table{};
};

namespace detail {

class series_reader {
 public:
  series_reader(const io::table& from, const read_settings& settings)
      : from_(from),
        settings_(settings),
        columns_(from, series_roles(), settings.table),
        rows_(from.rows()) {
    std::iota(rows_.begin(), rows_.end(), std::size_t{0});
    choose_columns();
    choose_rows();
  }

  io::loaded<series> read() && {
    if (const std::string name = from_.column_name(0);
        io::detail::is_digit(name[0]) && !settings_.table.header) {
      note("the row that begins with " + io::excerpt(name) +
           " holds no number, and is taken for the header");
    }
    read_times();
    const auto is_given = [&](std::size_t row) { return !is_missing(from_.text(row, value_)); };
    const auto first = std::ranges::find_if(rows_, is_given) - rows_.begin();
    if (first == std::ssize(rows_))
      from_.fail_header("the column " + io::excerpt(from_.column_name(value_)) + " has no values");
    note("missing values at the start, which are left out", {rows_.begin(), rows_.begin() + first});
    const auto drop = [&](auto& list) {
      list.erase(list.begin(), list.begin() + (list.empty() ? 0 : first));
    };
    drop(rows_);
    drop(result_.instants);
    read_values();
    find_gaps();
    for (std::size_t k = 0; k < rows_.size() && !time_.parts.empty(); ++k)
      result_.times.push_back(time_.text(from_, rows_[k]));
    io::account record = columns_.finish();
    record.items = rows_.size();
    return {std::move(result_), {std::move(record)}};
  }

 private:
  void choose_columns() {
    const std::string& wanted = settings_.series;
    const auto is_in_rows = [&](std::size_t column) {
      return std::ranges::any_of(
          rows_, [&](std::size_t row) { return from_.text(row, column) == wanted; });
    };
    std::optional<std::size_t> value;
    if (!wanted.empty() && !columns_.is_mapped("value") &&
        !std::ranges::any_of(columns_.candidates("series"), is_in_rows)) {
      value = io::detail::chosen_column(from_, wanted);
      if (value && (!columns_.is_free(*value) || !columns_.holds_numbers(*value) ||
                    (from_.column_name(*value) != wanted && !columns_.candidates("value").empty())))
        value.reset();
      if (value) value_ = columns_.assign("value", *value);
    }
    series_chosen_ = value.has_value();
    time_ = find_time_columns(columns_);
    if (!series_chosen_) value_ = find_value_column(columns_);
  }

  [[nodiscard]] bool varies(std::size_t column) const {
    return std::ranges::any_of(
        rows_, [&](std::size_t row) { return from_.text(row, column) != from_.text(0, column); });
  }

  /// Counts the rows whose time, with the cells of `keys`, stands in an earlier row too.
  [[nodiscard]] std::size_t repeats(const std::vector<std::size_t>& keys) const {
    std::unordered_set<std::string> seen;
    for (const std::size_t row : rows_)
      seen.insert(time_.text(from_, row) + '\n' + name_in(keys, row));
    return rows_.size() - seen.size();
  }

  [[nodiscard]] std::string name_in(const std::vector<std::size_t>& keys, std::size_t row) const {
    std::string name;
    for (const std::size_t column : keys)
      name.append(column == keys[0] ? "" : "/").append(from_.text(row, column));
    return name;
  }

  /// Finds the columns that name the series: those with that role, and others as long as they tell
  /// apart rows with equal times.
  std::vector<std::size_t> find_keys() {
    std::vector<std::size_t> keys;
    for (const std::size_t column : columns_.candidates("series")) {
      const bool is_key = !columns_.holds_numbers(column) || columns_.is_mapped("series") ||
                          columns_.mentions(column, "id itemid uniqueid series");
      if (is_key && varies(column)) keys.push_back(column);
      if (!keys.empty()) break;
    }
    std::optional<std::size_t> repeated;
    constexpr std::size_t most_tried = 20;
    for (std::size_t column = 0;
         column < (std::min)(from_.columns(), most_tried) && !time_.parts.empty(); ++column) {
      const bool is_label =
          !columns_.holds_numbers(column) ||
          columns_.mentions(column,
                            "id no store port site station item sensor device link interface");
      if (!columns_.is_free(column) || !is_label || std::ranges::count(keys, column) > 0 ||
          !varies(column))
        continue;
      if (!repeated) repeated = repeats(keys);
      if (*repeated <= rows_.size() / 10) break;
      keys.push_back(column);
      if (const std::size_t left = repeats(keys); left < *repeated) {
        repeated = left;
      } else {
        keys.pop_back();
      }
    }
    return keys;
  }

  /// Keeps the rows of one series.
  void choose_rows() {
    std::vector<std::size_t> keys = find_keys();
    std::vector<std::string> names;
    std::unordered_set<std::string> seen;
    for (std::size_t row = 0; row < from_.rows() && !keys.empty(); ++row) {
      if (std::string name = name_in(keys, row); seen.insert(name).second)
        names.push_back(std::move(name));
    }
    const std::string& wanted = settings_.series;
    const bool is_asked = !wanted.empty() && !series_chosen_;
    // A column that differs in most rows names rows, not series.
    if (2 * names.size() > rows_.size() + 1 && !columns_.is_mapped("series") && !is_asked)
      keys.clear();
    if (keys.empty()) {
      for (std::size_t column = 0; is_asked && column < from_.columns(); ++column) {
        if (from_.text(0, column) == wanted ||
            (column == value_ && from_.column_name(column) == wanted))
          return;
      }
      if (is_asked)
        from_.fail_header("there is no series " + io::excerpt(wanted) + "; " +
                          from_.describe_header());
      return;
    }
    const std::string all =
        std::to_string(names.size()) + " series: " + io::detail::listed_names(names);
    if (!is_asked)
      from_.fail_header("the file holds " + all +
                        "; choose one with --series NAME, or join them with --map ignore=" +
                        from_.column_name(keys[0]));
    auto chosen = std::ranges::find(names, wanted);
    if (chosen == names.end())
      chosen = std::ranges::find(names, io::unicode_key(wanted), io::unicode_key);
    if (chosen == names.end())
      from_.fail_header("--series names " + io::excerpt(wanted) + ", but the file holds " + all);
    for (const std::size_t column : keys)
      columns_.assign(column == keys[0] ? "series" : "series " + std::to_string(column + 1),
                      column);
    std::erase_if(rows_, [&](std::size_t row) {
      const bool other = name_in(keys, row) != *chosen;
      if (other) columns_.record().skip(from_.line(row), "rows of other series");
      return other;
    });
  }

  /// Where 01/02/2024 reads both ways, the way with more even steps wins, then the one in order.
  io::time_reading choose_reading(std::vector<io::time_reading> ways) {
    if (ways.size() == 1) return std::move(ways[0]);
    const auto merit = [](const io::time_reading& way) {
      return std::pair(odd_steps(way.times), !is_monotone(way.times));
    };
    const auto first = merit(ways[0]);
    const auto second = merit(ways[1]);
    const std::string example = io::excerpt(time_.text(from_, rows_.back()));
    if (first == second && order_by_time(ways[0]).rows != order_by_time(ways[1]).rows) {
      from_.fail(rows_.back(),
                 "in dates such as " + example +
                     " the day or the month may come first; give --date-order dmy or mdy");
    }
    const bool month_first = second < first;
    columns_.note("dates such as " + example + " are read with the " +
                  (month_first ? "month" : "day") + " first (see --date-order)");
    return std::move(ways[month_first ? 1 : 0]);
  }

  /// Puts the rows in order. In a lone column an empty cell is an empty line, so lines serve as
  /// times.
  void read_times() {
    if (time_.parts.empty()) {
      for (std::size_t k = 0; k < rows_.size() && from_.columns() == 1; ++k)
        result_.instants.push_back(static_cast<double>(from_.line(rows_[k])));
      return;
    }
    std::string joined;
    const auto text_at = [&](std::size_t k) {
      return time_.parts.size() == 1 ? from_.text(rows_[k], time_.parts[0])
                                     : std::string_view(joined = time_.text(from_, rows_[k]));
    };
    io::time_readings found = io::read_times(rows_.size(), text_at, settings_.table.dates);
    if (found.ways.empty()) {
      const std::size_t fault = (std::min)(found.fault, rows_.size() - 1);
      const std::string cause =
          io::detail::must_be(from_.column_name(time_.parts[0]),
                              fault > 0 ? "a time like those above" : "a time", text_at(fault));
      const bool others_read =
          rows_.size() > 1 && io::is_time(text_at(fault + 1 < rows_.size() ? fault + 1 : 0));
      if (others_read || settings_.table.dates != io::date_order::detect)
        from_.fail(rows_[fault], cause);
      return note(
          "not all times can be read, so gaps and the order of the rows are not checked: line " +
          std::to_string(from_.line(rows_[fault])) + " has " + io::excerpt(text_at(fault)));
    }
    io::time_reading reading = choose_reading(std::move(found.ways));
    if (reading.style.kind == io::time_kind::clock) unwrap_midnights(reading.times);
    const row_order order = order_by_time(reading);
    const std::vector<std::size_t> before = rows_;
    std::size_t repeated = 0;
    for (std::size_t k = 0; k < rows_.size(); ++k) {
      rows_[k] = before[order.rows[k]];
      result_.instants.push_back(reading.times[order.rows[k]]);
      repeated += k > 0 && result_.instants[k] == result_.instants[k - 1] ? 1U : 0U;
    }
    if (order.sorted && 4 * repeated > rows_.size()) {
      from_.fail_header(std::to_string(repeated) +
                        " times repeat and are out of order, as in several series; name their "
                        "column with --map series=COLUMN, or the times with --map time=COLUMN");
    }
    result_.style = reading.style;
    if (!order.sorted && !order.reversed) return;
    columns_.record().order = order.sorted
                                  ? "the rows are out of order, and are sorted by time"
                                  : "the newest row comes first, so the rows are sorted by time";
    result_.notes.push_back(from_.name() + ": " + columns_.record().order);
  }

  void read_values() {
    const std::string stated = columns_.unit_of(value_);
    const std::string& given = settings_.table.unit;
    if (!given.empty() && !stated.empty() && stated != given)
      columns_.note("--unit " + given + " replaces the header's " + io::excerpt(stated));
    io::quantity_reader read(from_, given.empty() ? stated : given);
    std::vector<std::size_t> missing;
    for (const std::size_t row : rows_) {
      const bool is_given = !is_missing(from_.text(row, value_));
      if (!is_given) missing.push_back(row);
      result_.values.push_back(is_given ? read(row, value_)
                                        : std::numeric_limits<double>::quiet_NaN());
    }
    result_.unit = read.unit_name();
    columns_.set_unit(value_, result_.unit);
    if (read.converted())
      columns_.note("mixed units are converted to " +
                    (result_.unit.empty() ? "plain numbers" : result_.unit));
    note("missing values, which count as the one before and are not scored", missing);
  }

  void find_gaps() {
    const std::vector<double>& times = result_.instants;
    result_.step = usual_step(times);
    std::vector<std::size_t> gaps;
    std::vector<std::size_t> repeated;
    for (std::size_t k = 1; k < times.size(); ++k) {
      if (times[k] <= times[k - 1]) repeated.push_back(rows_[k]);
      if (times[k] - times[k - 1] <= 1.5 * result_.step) continue;
      gaps.push_back(rows_[k]);
      result_.gaps.push_back(k);
    }
    note(time_.parts.empty() ? "values after a skipped line, which count as the next step"
                             : "gaps in time, which count as one step in one-step forecasts",
         gaps);
    note("times that do not advance, which count as one step", repeated);
    if (time_.parts.empty()) result_.instants = {};
  }

  void note(const std::string& text) {
    result_.notes.push_back(from_.name() + ": " + text);
    columns_.note(text);
  }

  void note(const std::string& what, const std::vector<std::size_t>& rows) {
    std::vector<std::size_t> lines;
    for (std::size_t k = 0; k < (std::min)(rows.size(), io::detail::most_listed); ++k)
      lines.push_back(from_.line(rows[k]));
    if (!rows.empty()) note(what + ": " + io::detail::listed_lines(lines, rows.size()));
  }

  const io::table& from_;
  const read_settings& settings_;
  io::column_finder columns_;
  time_columns time_;
  std::size_t value_ = 0;
  /// Whether the series that the user named is a column.
  bool series_chosen_ = false;
  /// The rows of the chosen series, which end up sorted oldest first.
  std::vector<std::size_t> rows_;
  series result_;
};

}  // namespace detail

/// Reads a table of values, with or without times and a header, or a log of MRTG or rrdtool, and
/// gives an account of it. The rows are put in order of time. Throws io::input_error.
inline io::loaded<series> load(const io::document& from, read_settings settings = {}) {
  auto log = detail::from_mrtg(from);
  if (!log) log = detail::from_rrdtool(from);
  if (!settings.column.empty()) settings.table.map.push_back({"value", settings.column});
  io::table_settings layout = io::table_for(detail::series_roles(), settings.table);
  // "link" or "host" may well stand in rows of data.
  std::erase_if(layout.known_columns, [&](const std::string& name) {
    return io::detail::has_word(detail::series_roles()[2].names, name) && name != "series";
  });
  const io::table rows =
      log ? io::table(from.rewritten(std::move(log->text)), layout) : io::table(from, layout);
  io::loaded<series> result = detail::series_reader(rows, settings).read();
  if (log) {
    io::account& record = result.accounts[0];
    record.format = log->record.format;
    record.skipped.insert(record.skipped.begin(), log->record.skipped.begin(),
                          log->record.skipped.end());
  }
  return result;
}

/// Parses a column of values, with or without times and a header. `name` is for messages; faults
/// are thrown as io::input_error.
inline series parse(std::string_view bytes, const std::string& name = "input",
                    const read_settings& settings = {}) {
  return load({bytes, name}, settings).value;
}

/// Reads a series from a file, as `parse` does.
inline series read(const std::filesystem::path& path, const read_settings& settings = {}) {
  return load(path, settings).value;
}

}  // namespace evolute::forecast
