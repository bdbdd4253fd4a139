#pragma once

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include <evolute/io/atomic_file.hpp>
#include <evolute/io/csv_writer.hpp>
#include <evolute/io/ids.hpp>
#include <evolute/io/text.hpp>
#include <evolute/io/times.hpp>
#include <evolute/problems/scheduling/instance.hpp>

namespace evolute::scheduling {

/// Returns CSV with one row a job, line by line: line (from 1), job, type, start, end, cost. Times
/// are in the terms of the instance's calendar.
inline std::string format_schedule(const instance& data, schedule genes) {
  data.check(genes);
  evolute::detail::sort_by(genes, &gene::line);
  const std::vector<double> starts = data.starts(genes);
  const calendar& terms = data.calendar();
  io::csv_writer csv;
  csv.row("line", "job", "type", "start", "end", "cost");
  for (std::size_t k = 0; k < genes.size(); ++k) {
    const auto [index, line] = genes[k];
    csv.field(line + 1).field(data.job_at(index).id).field(data.is_b(index) ? "B" : "A");
    for (const double time : {starts[k], starts[k] + data.time(index, line)}) {
      terms.is_dated() ? csv.field(terms.format(time)) : csv.field(terms.in_file(time));
    }
    csv.row(data.cost(index, line));
  }
  return csv.text();
}

/// Reads the columns line and job of such a file. Jobs run in order of start, or of the rows if
/// there is no such column.
inline schedule parse_schedule(std::string_view text, const instance& data,
                               const std::string& name = "input") {
  const io::table rows(text, name, {.known_columns = {"line", "job", "start"}});
  const std::size_t line_column = rows.column({"line"});
  const std::size_t job_column = rows.column({"job"});
  const auto start_column = rows.find_column({"start"});
  const io::id_index jobs("job", data.size(), [&](int index) { return data.job_at(index).id; });
  std::vector<double> dates;
  if (start_column && data.calendar().is_dated()) {
    const auto found = io::read_times(
        rows.rows(), [&](std::size_t row) { return rows.text(row, *start_column); },
        data.calendar().style.order);
    const std::size_t fault = (std::min)(found.fault, rows.rows() - 1);
    if (found.ways.empty())
      rows.fail(fault, io::detail::must_be("start", "a time", rows.text(fault, *start_column)));
    dates = found.ways[0].times;
  }
  schedule genes;
  std::vector<double> starts(detail::at(data.size()), infinity);
  for (std::size_t row = 0; row < rows.rows(); ++row) {
    const int index = jobs.at(rows, row, job_column);
    const double line = rows.number(row, line_column, {1, static_cast<double>(data.lines())});
    if (line != static_cast<int>(line)) {
      rows.fail(row, io::detail::must_be("line", "a whole number", rows.text(row, line_column)));
    }
    if (starts[detail::at(index)] < infinity) {
      rows.fail(row, "job " + io::excerpt(data.job_at(index).id) + " is listed twice");
    }
    starts[detail::at(index)] = !dates.empty() ? dates[row]
                                : start_column ? rows.number(row, *start_column, {-1e300, 1e300})
                                               : 0;
    genes.push_back({index, static_cast<int>(line) - 1});
  }
  if (const auto missing = std::ranges::find(starts, infinity); missing != starts.end()) {
    const job& absent = data.job_at(static_cast<int>(missing - starts.begin()));
    throw io::input_error(name, 0, "job " + io::excerpt(absent.id) + " is missing");
  }
  evolute::detail::sort_by(genes, [&](const gene& each) { return starts[detail::at(each.job)]; });
  return genes;
}

/// Reads a file as parse_schedule does.
inline schedule read_schedule(const std::filesystem::path& path, const instance& data) {
  return parse_schedule(io::read_file(path), data, path.string());
}

/// Writes the text of format_schedule atomically.
inline void write_schedule(const std::filesystem::path& path, const instance& data,
                           const schedule& genes) {
  io::write_atomically(path, format_schedule(data, genes));
}

}  // namespace evolute::scheduling
