#include "minimize/variables.hpp"

#include <evolute/core/around.hpp>
#include <evolute/io/csv_writer.hpp>
#include <evolute/io/text.hpp>

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <initializer_list>
#include <optional>
#include <set>
#include <string_view>

namespace minimize {

namespace {

namespace ev = evolute;
namespace io = evolute::io;

/// Integers without a bound stay within what a double counts exactly.
constexpr double largest_integer = 4e15;
constexpr std::size_t most_variables = 10'000;

bool is_one_of(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

/// One row of the table.
struct row_facts {
  std::optional<double> lower{};
  std::optional<double> upper{};
  std::optional<double> step{};
  std::optional<double> scale{};
  std::optional<double> start{};
  bool integer = false;
  bool logarithmic = false;
  std::vector<std::string> categories{};
};

class variable_table {
  using column = std::optional<std::size_t>;

 public:
  explicit variable_table(const std::string& path)
      : cells(io::read_file(path), path,
              {.known_columns = {"name", "variable", "lower", "upper", "min", "max", "kind", "type",
                                 "scale", "start", "step", "values"}}),
        name(cells.column({"name", "variable", "parameter"})) {}

  [[nodiscard]] std::vector<std::string> unused_columns() const {
    const std::set<column> used{name, lower_, upper_, kind_, scale_, start_, step_, values_};
    std::vector<std::string> names;
    for (std::size_t k = 0; k < cells.columns(); ++k) {
      if (!used.contains(k)) names.push_back(cells.column_name(k));
    }
    return names;
  }

  [[nodiscard]] row_facts facts(std::size_t row) const {
    const std::string kind = io::lower_case(text(row, kind_));
    if (is_one_of(kind, {"category", "categorical", "choice"}) || !text(row, values_).empty()) {
      return category(row, kind);
    }
    const bool binary = is_one_of(kind, {"binary", "bool", "boolean"});
    row_facts found{number(row, lower_), number(row, upper_), number(row, step_)};
    found.start = number(row, start_);
    found.integer = binary || is_one_of(kind, {"integer", "int"});
    if (!found.integer && !is_one_of(kind, {"", "real", "continuous", "float", "double", "log"})) {
      cells.fail(row,
                 "kind must be real, integer, binary or category, but is " + io::excerpt(kind));
    }
    if (binary)
      found = {found.lower.value_or(0), found.upper.value_or(1), found.step, {}, found.start, true};
    const std::string scale = io::lower_case(text(row, scale_));
    const bool named = is_one_of(scale, {"log", "log10", "logarithmic"});
    found.logarithmic = named || kind == "log";
    if (!named && !is_one_of(scale, {"", "linear", "lin"})) {
      found.scale = cells.try_number(row, scale_.value_or(0));
      if (!(found.scale > 0)) {
        cells.fail(row,
                   "scale must be linear, log or a positive number, but is " + io::excerpt(scale));
      }
    }
    check(row, found);
    return found;
  }

  io::table cells;
  std::size_t name;

 private:
  [[nodiscard]] std::string_view text(std::size_t row, column place) const {
    return place ? cells.text(row, *place) : "";
  }
  [[nodiscard]] std::optional<double> number(std::size_t row, column place) const {
    const std::string cell = io::lower_case(text(row, place));
    const bool open = (place == lower_ && cell == "-inf") || (place == upper_ && cell == "inf");
    if (!place || cell.empty() || open) return std::nullopt;
    return cells.number(row, *place);
  }

  void check(std::size_t row, const row_facts& found) const {
    const bool bounded = found.lower && found.upper;
    if (bounded && *found.lower > *found.upper) {
      cells.fail(row,
                 fmt::format("upper must be at least {}, but is {}", *found.lower, *found.upper));
    }
    if (!bounded && (found.logarithmic || found.step)) {
      cells.fail(row, "a log scale or a step needs both bounds");
    }
    if (!bounded && !found.start) cells.fail(row, "a variable needs both bounds, or a start");
    if (found.scale && !found.start) cells.fail(row, "a scale that is a number needs a start");
    if (found.integer && found.step && *found.step != std::round(*found.step)) {
      cells.fail(row, fmt::format("an integer's step must be whole, but is {}", *found.step));
    }
  }

  [[nodiscard]] row_facts category(std::size_t row, const std::string& kind) const {
    row_facts found{.lower = 0, .upper = 0};
    for (const column other : {lower_, upper_, step_, scale_}) {
      if (other && !text(row, other).empty()) {
        cells.fail(row,
                   "a variable with a list of values cannot have " + cells.column_name(*other));
      }
    }
    if (!is_one_of(kind, {"", "category", "categorical", "choice"})) {
      cells.fail(
          row, "a variable with a list of values must be a category, but is " + io::excerpt(kind));
    }
    for (std::string_view rest = text(row, values_);;) {
      const std::size_t bar = rest.find('|');
      const std::string value(io::trim(rest.substr(0, bar)));
      if (value.empty() || std::ranges::count(found.categories, value) > 0) {
        cells.fail(row, "values must be different names with | between them, but is " +
                            io::excerpt(text(row, values_)));
      }
      if (value == text(row, start_)) found.start = static_cast<double>(found.categories.size());
      found.categories.push_back(value);
      if (bar == std::string_view::npos) break;
      rest.remove_prefix(bar + 1);
    }
    if (!found.start && !text(row, start_).empty()) {
      cells.fail(row, "start must be one of the values, but is " + io::excerpt(text(row, start_)));
    }
    return found;
  }

  column lower_ = cells.find_column({"lower", "min", "minimum", "low", "lower bound", "lb"});
  column upper_ = cells.find_column({"upper", "max", "maximum", "high", "upper bound", "ub"});
  column kind_ = cells.find_column({"kind", "type"});
  column scale_ = cells.find_column({"scale"});
  column start_ = cells.find_column({"start", "initial", "x0"});
  column step_ = cells.find_column({"step"});
  column values_ = cells.find_column({"values", "categories", "choices"});
};

ev::box<> styled(ev::box<> bounds, Eigen::Index k, const row_facts& row) {
  if (!row.categories.empty()) {
    std::vector<double> places;
    while (places.size() < row.categories.size())
      places.push_back(static_cast<double>(places.size()));
    bounds = bounds.with_categories(k, places);
  }
  if (row.step) bounds = bounds.with_step(k, *row.step);
  if (row.integer && !row.step) bounds = bounds.with_integers({k});
  if (row.logarithmic) bounds = bounds.with_log_scale({k});
  if (!row.start) return bounds;
  const double own_size = *row.start != 0 ? std::abs(*row.start) : 1;
  return bounds.with_start(k, *row.start,
                           row.scale.value_or(row.lower && row.upper ? 0 : own_size));
}

}  // namespace

variables::variables(const std::string& path) {
  const variable_table table(path);
  const io::table& cells = table.cells;
  if (cells.rows() > most_variables) cells.fail(most_variables, "there are too many variables");
  unused_ = table.unused_columns();
  std::vector<row_facts> rows;
  std::vector<double> lower;
  std::vector<double> upper;
  for (std::size_t k = 0; k < cells.rows(); ++k) {
    const std::string name(cells.text(k, table.name));
    if (name.empty() || std::ranges::count(names_, name) > 0) {
      cells.fail(k, "name must be given and be new, but is " + io::excerpt(name));
    }
    const row_facts& row = rows.emplace_back(table.facts(k));
    const double none = row.integer ? largest_integer : ev::unbounded;
    names_.push_back(name);
    categories_.push_back(row.categories);
    lower.push_back(row.integer ? std::ceil(row.lower.value_or(-none)) : row.lower.value_or(-none));
    upper.push_back(row.upper.value_or(none));
    if (!(upper.back() >= lower.back()) || !std::isfinite(upper.back() - lower.back())) {
      cells.fail(
          k, "the bounds of " + io::excerpt(name) + " must hold a value, and have a finite width");
    }
  }
  bounds_ = ev::box(lower, upper);
  for (std::size_t k = 0; k < rows.size(); ++k) {
    try {
      bounds_ = styled(std::move(bounds_), static_cast<Eigen::Index>(k), rows[k]);
    } catch (const ev::setting_error& error) {
      const std::string_view cause = error.what();  // such as "box.lower[3] must ..."
      const std::string_view field = cause.substr(0, cause.find('['));
      cells.fail(k, fmt::format("{} of {}{}", field.substr(field.find('.') + 1),
                                io::excerpt(names_[k]), cause.substr(cause.find(']') + 1)));
    }
  }
}

std::string variables::text(std::size_t k, double value) const {
  if (is_category(k)) return categories_[k][static_cast<std::size_t>(value)];
  const bool whole = value == std::round(value) && std::abs(value) <= largest_integer;
  return whole ? std::to_string(std::llround(value)) : fmt::format("{}", value);
}

double variables::value(std::size_t k, std::string_view text) const {
  if (!is_category(k)) return io::parse_number(text).value_or(std::nan(""));
  const auto found = std::ranges::find(categories_[k], text);
  return found == categories_[k].end() ? std::nan("")
                                       : static_cast<double>(found - categories_[k].begin());
}

std::optional<Eigen::VectorXd> variables::point_of(const std::vector<std::string>& texts) const {
  Eigen::VectorXd x = bounds_.lower();
  for (std::size_t k = 0; k < size(); ++k) x[static_cast<Eigen::Index>(k)] = value(k, texts[k]);
  try {
    bounds_.check(x);
  } catch (const ev::setting_error&) {
    return std::nullopt;
  }
  return x;
}

std::string variables::format_point(const Eigen::VectorXd& x) const {
  io::csv_writer csv;
  csv.row("name", "value");
  for (std::size_t k = 0; k < size(); ++k)
    csv.row(names_[k], text(k, x[static_cast<Eigen::Index>(k)]));
  return csv.text();
}

Eigen::VectorXd variables::read_point(const std::string& path) const {
  const io::table table(io::read_file(path), path, {.known_columns = {"name", "value"}});
  const std::size_t name_column = table.column({"name"});
  const std::size_t value_column = table.column({"value"});
  Eigen::VectorXd x = bounds_.lower();
  std::vector<bool> seen(size());
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const std::string_view name = table.text(row, name_column);
    const auto k = static_cast<std::size_t>(std::ranges::find(names_, name) - names_.begin());
    if (k == size() || seen[k])
      table.fail(row, io::excerpt(name) + " is no variable, or is listed twice");
    seen[k] = true;
    const std::string_view cell = table.text(row, value_column);
    const double given = is_category(k) ? value(k, cell) : table.number(row, value_column);
    if (std::isnan(given))
      table.fail(row, io::excerpt(name) + " has no value " + io::excerpt(cell));
    x[static_cast<Eigen::Index>(k)] = given;
    try {
      bounds_.check(x);
    } catch (const ev::setting_error& error) {
      const std::string_view cause = error.what();
      table.fail(row, io::excerpt(name) + std::string(cause.substr(cause.find(']') + 1)));
    }
  }
  for (std::size_t k = 0; k < size(); ++k) {
    if (!seen[k]) throw io::input_error(path, 0, io::excerpt(names_[k]) + " is missing");
  }
  return x;
}

}  // namespace minimize
