// Minimises a test function over its usual box, or the user's own program; see docs/simulators.md.

#include <evolute/evolute.hpp>
#include <evolute/io/csv_writer.hpp>
#include <evolute/io/line_chart.hpp>
#include <evolute/io/table.hpp>
#include <evolute/problems/functions.hpp>

#include <nlohmann/json.hpp>

#include "cli/solve.hpp"
#include "minimize/algorithms.hpp"
#include "minimize/command.hpp"
#include "minimize/fronts.hpp"

#include <algorithm>
#include <string>
#include <vector>

namespace {

namespace ev = evolute;
using function_type = ev::functions::instance;

/// One row of values, one column, or the column named x.
Eigen::VectorXd read_point(const std::string& path, const function_type& function) {
  const ev::io::table table(ev::io::read_file(path), path);
  const bool is_row = table.rows() == 1 && function.bounds().size() > 1;
  const std::size_t column = is_row || table.columns() == 1 ? 0 : table.column({"x"});
  Eigen::VectorXd x(is_row ? table.columns() : table.rows());
  for (Eigen::Index i = 0; i < x.size(); ++i)
    x[i] = table.number(is_row ? 0 : i, is_row ? i : column);
  try {
    function.check(x);
  } catch (const ev::setting_error& error) {
    throw ev::io::input_error(path, 0, error.what());
  }
  return x;
}

std::string format_point(const Eigen::VectorXd& x) {
  ev::io::csv_writer csv;
  csv.row("x");
  for (const double value : x) csv.row(value);
  return csv.text();
}

std::string first_values(const Eigen::VectorXd& x) {
  std::string text = "  x                     ";
  for (Eigen::Index i = 0; i < std::min<Eigen::Index>(x.size(), 6); ++i) {
    text += ' ' + ev::io::rounded_text(x[i], 6);
  }
  return text + (x.size() > 6 ? " ...\n" : "\n");
}

ev::io::line_chart compare(const Eigen::VectorXd& x, const Eigen::VectorXd& optimum) {
  ev::io::line_chart chart{
      .title = "Offset from the true minimum", .x_label = "variable", .series = {{}}};
  for (Eigen::Index i = 0; i < x.size(); ++i) {
    chart.series[0].points.push_back({static_cast<double>(i + 1), x[i] - optimum[i]});
  }
  return chart;
}

}  // namespace

int main(int argc, char** argv) {
  cli::command_line program(
      "minimize", "Minimises a test function or your own program, with one objective or several.",
      minimize::algorithm_names);
  minimize::command_flags own;
  std::string name = "rastrigin";
  ev::functions::instance_settings settings;
  std::size_t instance_seed = 1;
  std::size_t population = 0;
  std::vector<std::string> names;
  for (const auto& entry : ev::functions::catalogue) names.emplace_back(entry.name);
  names.insert(names.end(), ev::functions::pareto_names.begin(), ev::functions::pareto_names.end());
  program.option("function", name, "The function", names);
  program.option("--dimensions", settings.dimensions, "The number of variables");
  program.flag("--shifted", settings.shifted, "Move the minimum to a random point");
  program.flag("--rotated", settings.rotated, "Turn the function at random about its minimum");
  program.option("--instance-seed", instance_seed, "The seed of the shift and the rotation");
  program.option("--population", population, "The algorithm's population; 0 for its default");
  own.declare(program);
  minimize::front_flags front;
  front.declare(program);

  return program.run(argc, argv, [&] {
    if (own.chosen(program)) return minimize::optimize_command(program, own, front, population);
    const bool several = std::ranges::count(ev::functions::pareto_names, name) > 0;
    minimize::front_flags::check(program, several);
    if (several) {
      return minimize::solve_test_front(program, name,
                                        program.given("--dimensions") ? settings.dimensions : 0,
                                        front, population);
    }
    ev::require(front.objectives.value_or(1) == 1, "--objectives", "be 1 for " + name,
                front.objectives.value_or(1));
    settings.seed = instance_seed;
    const function_type function(name, settings);
    const auto describe = [&](const ev::result<Eigen::VectorXd>& end, cli::json& report) {
      report["function"] = name;
      report["dimensions"] = settings.dimensions;
      report["solution"]["x"] = std::vector(end.best.begin(), end.best.end());
    };
    return cli::solve(
        program, function, minimize::choose<function_type>(program.flags().algorithm, population),
        {.title = "Minimum of " + name,
         .describe = describe,
         .summary = first_values,
         .format = format_point,
         .read = [&](const std::string& path) { return read_point(path, function); },
         .draw =
             [&](const Eigen::VectorXd& x, ev::io::svg_canvas& canvas, ev::io::frame area) {
               ev::io::draw(canvas, area, compare(x, function.optimum()));
             }});
  });
}
