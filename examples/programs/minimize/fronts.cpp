#include "minimize/fronts.hpp"

#include <evolute/io/front_output.hpp>
#include <evolute/io/table.hpp>
#include <evolute/pareto.hpp>
#include <evolute/problems/functions/pareto_instance.hpp>

#include <nlohmann/json.hpp>

#include "cli/solve.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <memory>

namespace minimize {

namespace {

namespace ev = evolute;
using point = Eigen::VectorXd;

std::vector<std::string> numbered(const std::string& stem, std::size_t count) {
  std::vector<std::string> names;
  for (std::size_t k = 1; k <= count; ++k) names.push_back(fmt::format("{}{}", stem, k));
  return names;
}

std::vector<std::string> objective_names(const front_problem& problem) {
  return numbered("objective_", problem.objective_count());
}

cli::json values_of(const front_problem& problem, const point& x) {
  cli::json values = cli::json::array();
  for (const double value : x) values.push_back(problem.shown(values.size(), value));
  return values;
}

std::string front_csv(const front_problem& problem, const ev::pareto_front<point>& front) {
  std::vector<std::string> columns = objective_names(problem);
  columns.insert(columns.end(), problem.variable_names.begin(), problem.variable_names.end());
  return ev::io::format_front(front, columns, [&](const point& x) {
    std::vector<std::string> cells;
    for (const cli::json& value : values_of(problem, x))
      cells.push_back(value.is_string() ? value.get<std::string>() : value.dump());
    return cells;
  });
}

std::string summary(const ev::pareto_front<point>& front) {
  std::string text;
  const std::vector<double> knee = ev::choose_knee(front).objectives;
  for (std::size_t k = 0; k < knee.size(); ++k) {
    const auto [least, most] = std::ranges::minmax_element(
        front, {}, [k](const auto& each) { return each.objectives[k]; });
    text += fmt::format("  {:<22} from {:.6g} to {:.6g}, and {:.6g} at the knee\n",
                        fmt::format("objective_{}", k + 1), least->objectives[k],
                        most->objectives[k], knee[k]);
  }
  return text;
}

}  // namespace

void front_flags::declare(cli::command_line& program) {
  program.option("--objectives", objectives,
                 "How many objectives a DTLZ function has, or your program prints");
  program.option("--front-size", size,
                 "The most points of the front; 0 for 100, or 120 with three or more objectives");
}

void front_flags::check(const cli::command_line& program, bool several) {
  for (const char* flag :
       {"--runs", "--target", "--noisy", "--shifted", "--rotated", "--instance-seed"}) {
    ev::require(!several || !program.given(flag), flag, "be left out with several objectives",
                "given");
  }
  ev::require(several || !program.given("--front-size"), "--front-size",
              "come with several objectives", "alone");
}

ev::any_algorithm<front_problem> choose_for_front(const std::string& name, std::size_t population,
                                                  std::size_t objectives, std::size_t batch) {
  ev::require(population <= 10'000, "--population", "be at most 10000 for a front", population);
  const std::size_t size = population > 0 ? population : ev::detail::usual_front_size(objectives);
  if (name == "nsga2") return ev::nsga2({.population = size});
  if (name == "nsga3") return ev::nsga3({.population = size});
  if (name == "moead") return ev::moead({.population = size});
  ev::require(name == "auto", "--algorithm",
              "be auto, nsga2, nsga3 or moead for several objectives", name);
  return ev::pareto_search({.population = population,
                            .offspring = std::max(batch, ev::pareto_search_settings().offspring)});
}

std::vector<point> read_front(const cli::command_line& program, const front_problem& problem) {
  const std::string& path = program.flags().start;
  if (path.empty()) return {};
  const ev::io::table table(ev::io::read_file(path), path);
  std::vector<point> points;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    std::vector<std::string> texts;
    for (const std::string& name : problem.variable_names)
      texts.emplace_back(table.text(row, table.column({name})));
    const std::optional<point> x = problem.parsed(texts);
    if (!x)
      throw ev::io::input_error(path, table.line(row),
                                "this row is no point within the variables' bounds");
    points.push_back(*x);
  }
  return points;
}

cli::outcome show_front(const front_problem& problem, const ev::result<point>& end) {
  const auto front = std::make_shared<const ev::pareto_front<point>>(end.front);
  cli::outcome shown{.progress = end};
  shown.progress.feasible = !front->empty();
  if (front->empty()) return shown;
  shown.describe = [&problem, front](cli::json& report) {
    report["objectives"] = problem.objective_count();
    report["front_size"] = front->size();
    report["solution"]["x"] = values_of(problem, front->front().solution);
    for (const auto& each : *front) {
      report["solution"]["front"].push_back(
          {{"objectives", each.objectives}, {"x", values_of(problem, each.solution)}});
    }
  };
  shown.summary = [front] { return summary(*front); };
  shown.format = [&problem, front] { return front_csv(problem, *front); };
  shown.draw = [&problem, front](ev::io::svg_canvas& canvas, ev::io::frame area) {
    ev::io::draw_front(canvas, area, *front, objective_names(problem));
  };
  return shown;
}

int solve_test_front(const cli::command_line& program, const std::string& name,
                     std::size_t dimensions, const front_flags& own, std::size_t population) {
  const ev::functions::pareto_instance function(
      name, {.dimensions = dimensions, .objectives = own.objectives.value_or(0)});
  const ev::box<>& bounds = function.bounds();
  const auto parsed = [&](const std::vector<std::string>& texts) -> std::optional<point> {
    point x(bounds.size());
    for (Eigen::Index i = 0; i < x.size(); ++i) {
      x[i] = ev::io::parse_number(texts[static_cast<std::size_t>(i)]).value_or(std::nan(""));
      if (bounds.clamp(i, x[i]) != x[i]) return std::nullopt;
    }
    return x;
  };
  const front_problem problem{
      .box = bounds,
      .variable_names = numbered("x_", static_cast<std::size_t>(bounds.size())),
      .maximized = std::vector<bool>(function.objective_count()),
      .values = [&](const point& x, std::span<double> values) { function.objectives(x, values); },
      .parsed = parsed,
      .identity = name};
  const auto algorithm =
      choose_for_front(program.flags().algorithm, population, function.objective_count());
  const std::vector<point> starts = read_front(program, problem);
  return cli::report_runs(program, "Front of " + name, [&](std::uint64_t seed) {
    ev::trace history;
    cli::outcome shown = show_front(
        problem, cli::search(program, problem, algorithm, seed, starts, history, {}, own.size));
    shown.history = std::move(history.points);
    return shown;
  });
}

}  // namespace minimize
