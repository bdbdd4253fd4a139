#pragma once

#include <evolute/numerics/statistics.hpp>
#include <evolute/problems/forecast/detail/series_layout.hpp>
#include <evolute/problems/forecast/detail/times.hpp>
#include <evolute/problems/forecast/series.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <filesystem>
#include <limits>
#include <numeric>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace evolute::forecast {

struct read_settings {
  /// The column of the values, by name or by number from 1. Empty takes the only one that can be
  /// meant.
  std::string column{};
};

namespace detail {

class series_reader {
 public:
  series_reader(std::string_view bytes, const std::string& name, const read_settings& settings)
      : from_(bytes, name,
              {.known_columns = {"time", "timestamp", "date", "value",
                                 settings.column.empty() ? "values" : settings.column}}),
        column_(value_column(from_, settings.column)),
        rows_(from_.rows()) {
    std::iota(rows_.begin(), rows_.end(), std::size_t{0});
  }

  series read() && {
    if (const std::string name = from_.column_name(0); io::detail::is_digit(name[0])) {
      result_.notes.push_back(from_.name() + ": the row that begins with " + io::excerpt(name) +
                              " holds no number, and is taken for the header");
    }
    std::vector<double> steps = read_steps();
    order_rows(steps);
    const auto is_given = [&](std::size_t row) { return !is_missing(from_.text(row, column_)); };
    const auto first =
        static_cast<std::size_t>(std::ranges::find_if(rows_, is_given) - rows_.begin());
    if (first == rows_.size())
      from_.fail_header("the column " + io::excerpt(from_.column_name(column_)) + " has no values");
    note("missing values at the start, which are left out",
         {rows_.begin(), rows_.begin() + static_cast<std::ptrdiff_t>(first)});
    const double usual = usual_step(steps);
    std::vector<std::size_t> missing;
    std::vector<std::size_t> gaps;
    std::vector<std::size_t> repeats;
    for (std::size_t k = first; k < rows_.size(); ++k) {
      const std::size_t row = rows_[k];
      if (!is_given(row)) missing.push_back(row);
      result_.values.push_back(is_given(row) ? from_.number(row, column_)
                                             : std::numeric_limits<double>::quiet_NaN());
      if (!times_.empty()) result_.times.push_back(std::move(times_[row]));
      if (k == first || steps.empty()) continue;
      if (steps[k - 1] <= 0) repeats.push_back(row);
      if (steps[k - 1] > 1.5 * usual) {
        gaps.push_back(row);
        result_.gaps.push_back(k - first);
      }
    }
    note("missing values, which count as the one before and are not scored", missing);
    note(times_.empty() ? "values after a skipped line, which count as the next step"
                        : "gaps in time, which count as one step",
         gaps);
    note("times that do not advance, which count as one step", repeats);
    return std::move(result_);
  }

 private:
  static double usual_step(std::vector<double> steps) {
    std::erase_if(steps, [](double step) { return step <= 0; });
    return steps.empty() ? 1 : evolute::median(steps);
  }

  /// From each row to the next; empty if that is not known. In a lone column, an empty cell is an
  /// empty line, so lines serve as times.
  std::vector<double> read_steps() {
    const std::vector<std::size_t> columns = time_columns(from_, column_);
    std::vector<double> numbers;
    if (columns.empty()) {
      for (std::size_t row = 0; row < from_.rows() && from_.columns() == 1; ++row)
        numbers.push_back(static_cast<double>(from_.line(row)));
      return steps_between(numbers);
    }
    for (const std::size_t row : rows_) {
      times_.emplace_back(from_.text(row, columns[0]));
      if (columns.size() > 1) times_.back().append(" ").append(from_.text(row, columns[1]));
      if (const auto number = io::parse_number(times_.back());
          number && io::range{-1e30, 1e30}.contains(*number))
        numbers.push_back(*number);
    }
    if (numbers.size() == rows_.size()) return steps_between(numbers);
    if (auto steps = time_steps(times_)) return std::move(*steps);
    result_.notes.push_back(
        from_.name() +
        ": not all times can be read, so gaps and the order of the rows are not checked");
    return {};
  }

  /// A clock that is set back now and then is no disorder.
  void order_rows(std::vector<double>& steps) {
    const auto count = [&](double sign) {
      return std::ranges::count_if(steps, [=](double step) { return sign * step > 0; });
    };
    if (count(-1) > count(1)) {
      std::ranges::reverse(rows_);
      std::ranges::reverse(steps);
      for (double& step : steps) step = -step;
      result_.notes.push_back(from_.name() +
                              ": the newest row comes first, so the file is read from its end");
    }
    if (count(-1) * 50 > std::ssize(steps) && count(-1) > 1) {
      const auto k = static_cast<std::size_t>(
          std::ranges::find_if(steps, [](double step) { return step < 0; }) - steps.begin());
      from_.fail(rows_[k + 1], "the time " + io::excerpt(times_[rows_[k + 1]]) +
                                   " is out of order, as are " + std::to_string(count(-1) - 1) +
                                   " more; sort the rows by time");
    }
  }

  void note(const std::string& what, const std::vector<std::size_t>& rows) {
    if (rows.empty()) return;
    std::string text = from_.name() + ": " + what + ": " + (rows.size() > 1 ? "lines " : "line ");
    const std::size_t shown = (std::min<std::size_t>)(rows.size(), 5);
    for (std::size_t k = 0; k < shown; ++k)
      text += (k > 0 ? ", " : "") + std::to_string(from_.line(rows[k]));
    result_.notes.push_back(shown < rows.size()
                                ? text + " and " + std::to_string(rows.size() - shown) + " more"
                                : text);
  }

  io::table from_;
  std::size_t column_;
  /// Oldest first.
  std::vector<std::size_t> rows_;
  std::vector<std::string> times_;
  series result_;
};

}  // namespace detail

/// A column of values, with or without times and a header. `name` is for messages; faults are
/// thrown as io::input_error.
inline series parse(std::string_view bytes, const std::string& name = "input",
                    const read_settings& settings = {}) {
  return detail::series_reader(bytes, name, settings).read();
}

inline series read(const std::filesystem::path& path, const read_settings& settings = {}) {
  return parse(io::read_file(path), path.string(), settings);
}

}  // namespace evolute::forecast
