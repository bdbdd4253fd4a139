#pragma once

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <evolute/io/ids.hpp>
#include <evolute/io/table.hpp>
#include <evolute/io/text.hpp>
#include <evolute/problems/scheduling/instance.hpp>

namespace evolute::scheduling {

namespace detail {

struct line_columns {
  std::size_t cost;
  std::size_t time;
};

/// cost_1, time_1, cost_2, ... without a gap.
inline std::vector<line_columns> find_line_columns(const io::table& rows) {
  std::size_t named = 0;
  for (std::size_t column = 0; column < rows.columns(); ++column) {
    const std::string key = io::detail::column_key(rows.column_name(column));
    const bool numbered = key.size() > 4 && io::parse_integer(std::string_view(key).substr(4));
    named += numbered && (key.starts_with("cost") || key.starts_with("time")) ? 1U : 0U;
  }
  std::vector<line_columns> lines;
  do {
    const std::string number = std::to_string(lines.size() + 1);
    lines.push_back({rows.column({"cost_" + number}), rows.column({"time_" + number})});
  } while (2 * lines.size() < named);
  return lines;
}

inline void require_one_time_unit(const io::table& rows, const std::vector<std::size_t>& columns) {
  std::string usual;
  for (const std::size_t column : columns) {
    const std::string unit = rows.unit(column);
    if (!unit.empty() && !usual.empty() && unit != usual) {
      rows.fail_header("all times must have one unit, but there are " + io::excerpt(usual) +
                       " and " + io::excerpt(unit));
    }
    if (!unit.empty()) usual = unit;
  }
}

/// Without it every job is of type A, so a column of A and B under another name must not pass.
inline std::optional<std::size_t> find_type_column(const io::table& rows,
                                                   std::optional<std::size_t> id) {
  const auto named = rows.find_column({"type", "job_type", "cable_type"});
  for (std::size_t column = 0; !named && column < rows.columns(); ++column) {
    std::size_t row = 0;
    while (row < rows.rows() && io::detail::is_one_of(rows.text(row, column), {"A", "B", "a", "b"}))
      ++row;
    if (row == rows.rows() && column != id) {
      rows.fail_header(io::excerpt(rows.column_name(column)) +
                       " seems to hold the jobs' types; name it 'type', or remove it");
    }
  }
  return named;
}

inline job_type read_type(const io::table& rows, std::size_t row, std::size_t column) {
  const std::string type = io::lower_case(rows.text(row, column));
  if (type != "a" && type != "b")
    rows.fail(row, io::detail::must_be("type", "A or B", rows.text(row, column)));
  return type == "a" ? job_type::a : job_type::b;
}

inline std::optional<run_option> read_option(const io::table& rows, std::size_t row,
                                             line_columns line) {
  if (rows.text(row, line.cost).empty() && rows.text(row, line.time).empty()) return std::nullopt;
  const run_option option{rows.number(row, line.cost), rows.number(row, line.time)};
  if (option.time <= 0) {
    rows.fail(row,
              io::detail::must_be(rows.column_name(line.time), "positive, or empty with its cost",
                                  rows.text(row, line.time)));
  }
  return option;
}

}  // namespace detail

/// An instance from the bytes of a table `job,type,release,due,cost_1,time_1,...`. An empty pair
/// bars the line. Without `type`, every job is of type A.
inline instance parse(std::string_view text, const std::string& name = "input", int spacing = 3) {
  const io::table rows(
      text, name, {.known_columns = {"job", "id", "type", "release", "due", "cost_1", "time_1"}});
  const std::size_t release = rows.column({"release", "release_time", "release_date"});
  const std::size_t due = rows.column({"due", "due_time", "due_date", "deadline"});
  const auto id = rows.find_column({"job", "id", "job_id", "name", "cable"});
  const auto type = detail::find_type_column(rows, id);
  const auto lines = detail::find_line_columns(rows);
  std::vector<std::size_t> times{release, due};
  for (const auto& line : lines) times.push_back(line.time);
  detail::require_one_time_unit(rows, times);
  if (rows.rows() * lines.size() > (std::max)(text.size(), std::size_t{1} << 20U)) {
    rows.fail_header("the rows are too short for the header's " + std::to_string(lines.size()) +
                     " lines");
  }
  auto ids = id ? io::read_ids(rows, *id) : std::vector<std::string>(rows.rows());
  std::vector<job> jobs;
  jobs.reserve(rows.rows());
  for (std::size_t row = 0; row < rows.rows(); ++row) {
    job next{.id = std::move(ids[row]),
             .type = type ? detail::read_type(rows, row, *type) : job_type::a,
             .release = rows.number(row, release)};
    next.due = rows.number(row, due, {.least = next.release});
    for (const auto& line : lines) next.lines.push_back(detail::read_option(rows, row, line));
    jobs.push_back(std::move(next));
  }
  return instance(std::move(jobs), spacing, std::filesystem::path(name).stem().string());
}

inline instance read(const std::filesystem::path& path, int spacing = 3) {
  return parse(io::read_file(path), path.string(), spacing);
}

}  // namespace evolute::scheduling
