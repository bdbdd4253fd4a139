#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <filesystem>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <evolute/io/columns.hpp>
#include <evolute/io/ids.hpp>
#include <evolute/problems/scheduling/detail/time_columns.hpp>
#include <evolute/problems/scheduling/instance.hpp>

namespace evolute::scheduling {

/// How to read a table of jobs. Its roles are `job`, `type`, `release`, `due`, and `time_1`,
/// `cost_1`, `time_2` and so on for the lines.
struct read_settings {
  int spacing = 3;
  /// The release of jobs that have none, spelled like the due times.
  std::string release{};
  /// Its unit is that of the times which state none.
  io::read_settings table{};
};

namespace detail {

inline constexpr std::string_view duration_stems =
    "time duration processingtime timeline timemachine";
inline constexpr std::string_view cost_stems = "cost costline costmachine";

/// Returns the roles for `lines` lines. The first line's columns need no number.
inline std::vector<io::role> job_roles(std::size_t lines) {
  std::vector<io::role> roles{
      {"job", "job id jobid name cable task order", "job task order id name", io::look::anything},
      {"type", "type jobtype cabletype", "", io::look::anything},
      {"release",
       "release releasetime releasedate ready readytime earliest earlieststart available arrival",
       "release ready earliest", io::look::anything},
      {"due", "due duetime duedate deadline latest latestfinish", "due deadline",
       io::look::anything}};
  for (std::size_t line = 1; line <= lines; ++line) {
    for (const std::string_view stems : {duration_stems, cost_stems}) {
      std::string names;
      for (const std::string& stem : io::detail::words_of(stems))
        names += stem + std::to_string(line) + ' ';
      const bool is_time = stems == duration_stems;
      if (lines == 1)
        names +=
            is_time ? "processingtime duration time runtime length hours minutes" : "cost price";
      roles.push_back({(is_time ? "time_" : "cost_") + std::to_string(line), names,
                       lines == 1 && is_time ? "duration processing" : ""});
    }
  }
  return roles;
}

/// Returns the highest number in names such as time_3 or cost_3_eur, among the columns and the
/// user's roles.
inline std::size_t count_lines(const io::table& rows, const io::read_settings& settings) {
  std::size_t lines = 1;
  const auto count = [&](std::string_view key) {
    const std::size_t first = (std::min)(key.find_first_of("0123456789"), key.size());
    const std::size_t last = (std::min)(key.find_first_not_of("0123456789", first), key.size());
    const bool is_line = io::detail::has_word(duration_stems, key.substr(0, first)) ||
                         io::detail::has_word(cost_stems, key.substr(0, first));
    const auto number =
        static_cast<std::size_t>(io::parse_integer(key.substr(first, last - first)).value_or(0));
    if (is_line && (last == key.size() || io::find_unit(key.substr(last))))
      lines = (std::max)(lines, (std::min)(number, rows.columns()));
  };
  for (std::size_t column = 0; column < rows.columns(); ++column) count(rows.key(column));
  for (const io::column_choice& choice : settings.map) count(io::detail::column_key(choice.role));
  return lines;
}

/// Without it every job is of type A, so a column of A and B under another name must not pass.
inline std::optional<std::size_t> find_type_column(io::column_finder& columns) {
  const io::table& rows = columns.rows();
  const auto named = columns.find("type");
  for (std::size_t column = 0; !named && column < rows.columns(); ++column) {
    std::size_t row = 0;
    while (row < rows.rows() && io::detail::is_one_of(rows.text(row, column), {"A", "B", "a", "b"}))
      ++row;
    if (row == rows.rows() && columns.is_free(column)) {
      rows.fail_header(io::excerpt(rows.column_name(column)) +
                       " seems to hold the jobs' types; give --map type=" +
                       rows.column_name(column) + ", or remove it");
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
                                             const time_column& time,
                                             std::optional<std::size_t> cost) {
  const std::string_view cell = rows.text(row, *time.column);
  if (cell.empty() && (!cost || rows.text(row, *cost).empty())) return std::nullopt;
  const run_option option{cost ? rows.number(row, *cost) : 0, time.values[row]};
  if (!(option.time > 0 && option.time <= io::max_magnitude)) {
    rows.fail(row, io::detail::must_be(
                       rows.column_name(*time.column),
                       cell.empty() ? "a number" : "positive, or empty with its cost", cell));
  }
  return option;
}

/// Gives each missing release and due time a value that bars no schedule, and checks the windows.
inline void complete_windows(std::vector<job>& jobs, io::column_finder& columns,
                             const window_reader& windows, const calendar& terms) {
  double work = 0;
  double first = HUGE_VAL;
  for (const job& each : jobs) {
    double longest = 0;
    for (const auto& option : each.lines) longest = (std::max)(longest, option ? option->time : 0);
    work += longest;
    first = std::fmin(first, each.release);
  }
  double start = (std::min)(first, 0.0);
  if (terms.is_dated() && terms.style.kind != io::time_kind::clock) {
    start = first < HUGE_VAL
                ? first
                : -std::ceil(work * terms.unit / io::day_seconds) * io::day_seconds / terms.unit;
  }
  start = windows.start.value_or(start);
  const auto lacks = [&](double job::* end) {
    return std::ranges::any_of(jobs,
                               [&](const job& each) { return evolute::detail::is_nan(each.*end); });
  };
  if (lacks(&job::release) && !windows.start)
    columns.note("jobs without a release may start at " + terms.format(start) + " (see --release)");
  if (!lacks(&job::release) && windows.start)
    columns.note("--release has no effect, as every job has its own");
  if (lacks(&job::due)) columns.note("jobs without a due time have no deadline");
  double last = start;
  for (job& each : jobs) {
    if (evolute::detail::is_nan(each.release)) each.release = start;
    last = (std::max)(last, each.release);
  }
  const io::table& rows = columns.rows();
  for (std::size_t row = 0; row < jobs.size(); ++row) {
    job& each = jobs[row];
    if (evolute::detail::is_nan(each.due))
      each.due = (std::min)(std::ceil(last + work), io::max_magnitude);
    if (each.due >= each.release && each.due <= io::max_magnitude &&
        each.release >= -io::max_magnitude)
      continue;
    const std::size_t column = windows.ends[1].column.value_or(0);
    rows.fail(row,
              io::detail::must_be(rows.column_name(column),
                                  each.due < each.release ? "at least " + terms.format(each.release)
                                                          : "within 1e15 units of time",
                                  rows.text(row, column)));
  }
}

/// Units such as "shifts" do not convert, and must agree.
inline void require_known_units(const io::column_finder& columns,
                                const std::vector<const time_column*>& all) {
  std::string usual;
  for (const time_column* each : all) {
    const std::string unit = each->column ? io::lower_case(columns.unit_of(*each->column)) : "";
    if (unit.empty() || each->spelled) continue;
    const bool convert = io::unit_size(unit, io::dimension::duration) &&
                         io::unit_size(usual, io::dimension::duration);
    if (!usual.empty() && unit != usual && !convert) {
      columns.rows().fail_header(
          "all times must have one unit, or units that convert, but there are " +
          io::excerpt(usual) + " and " + io::excerpt(unit));
    }
    usual = unit;
  }
}

struct job_list {
  std::vector<job> jobs;
  calendar terms;
  io::account record;
};

inline job_list read_jobs(const io::document& from, const read_settings& settings) {
  const io::table rows(from, io::table_for(job_roles(1), settings.table));
  const std::size_t lines = count_lines(rows, settings.table);
  if (rows.rows() * lines > (std::max)(from.text().size(), std::size_t{1} << 20U)) {
    rows.fail_header("the rows are too short for the header's " + std::to_string(lines) + " lines");
  }
  const auto unit = io::unit_size(settings.table.unit, io::dimension::duration);
  if (!unit && !settings.table.unit.empty()) {
    throw io::input_error(
        from.name(), 0,
        io::detail::must_be("--unit", "a duration such as s, min, h or days", settings.table.unit));
  }
  io::column_finder columns(rows, job_roles(lines), settings.table);
  window_reader windows(columns, settings.release);
  std::vector<std::optional<std::size_t>> costs;
  std::vector<time_column> durations;
  for (std::size_t line = 1; line <= lines; ++line) {
    const std::string cost = "cost_" + std::to_string(line);
    costs.push_back(line == 1  ? columns.find_optional(cost)
                    : costs[0] ? columns.require(cost)
                               : columns.find(cost));
    if (costs.back() && !costs[0]) columns.require("cost_1");
    durations.push_back(
        read_durations(columns, columns.require("time_" + std::to_string(line)), unit));
  }
  if (!costs[0])
    columns.note("there are no costs, so any schedule that keeps the windows is optimal");
  windows.read(settings.table.dates, unit);
  std::vector<const time_column*> times;
  for (const auto& each : durations) times.push_back(&each);
  if (windows.style.kind == io::time_kind::number)
    times.insert(times.begin(), {&windows.ends[0], &windows.ends[1]});
  require_known_units(columns, times);
  bool unit_used = false;
  for (const time_column* each : times) {
    if (!unit || !each->column || stated_unit(columns, *each->column)) continue;
    columns.set_unit(*each->column, settings.table.unit);
    unit_used = true;
  }
  if (unit && !unit_used) columns.note("--unit has no effect, as the header states the units");
  const calendar terms = unify_units(columns, windows, durations);
  const bool has_ids = !columns.candidates("job").empty();
  std::vector<std::string> ids;
  if (has_ids) ids = io::read_ids(columns, "job");
  const auto type = find_type_column(columns);
  if (!has_ids) ids = io::read_ids(columns, "job");
  std::vector<job> jobs;
  jobs.reserve(rows.rows());
  for (std::size_t row = 0; row < rows.rows(); ++row) {
    job& next = jobs.emplace_back(job{.id = std::move(ids[row]),
                                      .type = type ? read_type(rows, row, *type) : job_type::a,
                                      .release = windows.ends[0].values[row],
                                      .due = windows.ends[1].values[row]});
    next.lines.reserve(lines);
    for (std::size_t line = 0; line < lines; ++line)
      next.lines.push_back(read_option(rows, row, durations[line], costs[line]));
  }
  complete_windows(jobs, columns, windows, terms);
  return {std::move(jobs), terms, columns.finish()};
}

}  // namespace detail

/// Reads a table `job,type,release,due,cost_1,time_1,...`, and gives an account of it. Only the
/// times on the lines are needed, and an empty one bars its line. Releases and due times may be
/// dates or times of day; the instance's calendar() then turns its times back. Throws
/// io::input_error.
inline io::loaded<instance> load(const io::document& from, const read_settings& settings = {}) {
  auto [jobs, terms, record] = detail::read_jobs(from, settings);
  io::loaded<instance> result{instance(std::move(jobs), settings.spacing, from.stem()),
                              {std::move(record)}};
  result.value.set_calendar(std::move(terms));
  return result;
}

/// Parses an instance from the bytes of such a table.
inline instance parse(std::string_view text, const std::string& name = "input", int spacing = 3) {
  return load({text, name}, {.spacing = spacing}).value;
}

/// Reads an instance from a file.
inline instance read(const std::filesystem::path& path, int spacing = 3) {
  return load(path, {.spacing = spacing}).value;
}

}  // namespace evolute::scheduling
