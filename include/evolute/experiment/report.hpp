#pragma once

#include <evolute/experiment/results.hpp>
#include <evolute/io/csv_writer.hpp>
#include <evolute/io/line_chart.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace evolute {

namespace detail {

/// Returns the header, then a row for each sample, best first within its problem. The tests compare
/// each sample with that best one; they are left blank where they do not apply.
inline std::vector<std::vector<std::string>> summary_rows(const experiment_results& results,
                                                          int digits) {
  std::vector<std::vector<std::string>> rows{{"problem", "algorithm", "feasible", "mean",
                                              "deviation", "median", "best", "generations",
                                              "seconds", "Welch p", "Mann-Whitney p"}};
  const auto text = [](double value, int shown) {
    return std::isnan(value) ? std::string() : io::rounded_text(value, shown);
  };
  const int few = digits > 10 ? digits : 3;
  for (const std::string& problem : results.problems()) {
    const std::vector<const sample*> order = results.ranking(problem);
    const sample& leader = *order.front();
    const std::vector<double> leading = leader.feasible_values(&progress::cost);
    for (const sample* runs : order) {
      const std::vector<double> values = runs->feasible_values(&progress::objective);
      const std::vector<double> costs = runs->feasible_values(&progress::cost);
      const bool solved = !costs.empty();
      const auto best = static_cast<std::size_t>(std::ranges::min_element(costs) - costs.begin());
      const bool ranked = runs != &leader && !leading.empty() && runs->trials.size() > 1 &&
                          leader.trials.size() > 1;
      const bool tested = ranked && costs.size() > 1 && leading.size() > 1;
      rows.push_back(
          {problem, runs->algorithm, to_text(costs.size()) + " of " + to_text(runs->trials.size()),
           solved ? text(mean(values), digits) : "",
           solved ? text(standard_deviation(values), few + 1) : "",
           solved ? text(median(values), digits) : "", solved ? text(values[best], digits) : "",
           text(mean(runs->values(&progress::generations)), few + 3),
           text(mean(runs->values(&progress::seconds)), few),
           tested ? text(welch_test(costs, leading).p_value, few) : "",
           ranked ? text(mann_whitney_test(runs->costs(), leader.costs()).p_value, few) : ""});
    }
  }
  return rows;
}

}  // namespace detail

/// Returns a Markdown table of the objective's mean, deviation, median and best over the feasible
/// runs, with the two-sided p values of each sample against the first in its problem's ranking.
inline std::string summary_markdown(const experiment_results& results) {
  std::string table;
  for (const std::vector<std::string>& row : detail::summary_rows(results, 8)) {
    const bool header = table.empty();
    for (const std::string& cell : row) {
      table += "| ";
      for (const char c : cell) {
        table += std::string_view("|\\<>*`[]&").find(c) == std::string_view::npos ? "" : "\\";
        table += c == '\n' || c == '\r' ? ' ' : c;
      }
      table += ' ';
    }
    table += "|\n";
    for (std::size_t column = 0; header && column < row.size(); ++column) {
      table += column < 2 ? "|---" : column + 1 < row.size() ? "|--:" : "|--:|\n";
    }
  }
  return table;
}

/// Returns the same table as CSV, in full precision.
inline std::string summary_csv(const experiment_results& results) {
  io::csv_writer csv;
  for (const std::vector<std::string>& row : detail::summary_rows(results, 17)) {
    for (const std::string& cell : row) {
      csv.field(cell);
    }
    csv.row();
  }
  return csv.text();
}

/// Returns one CSV row for each run.
inline std::string trials_csv(const experiment_results& results) {
  io::csv_writer csv;
  csv.row("problem", "algorithm", "seed", "objective", "feasible", "evaluations", "generations",
          "seconds", "stopped_by");
  for (const sample& runs : results.samples) {
    for (const trial& run : runs.trials) {
      const progress& end = run.outcome;
      csv.row(runs.problem, runs.algorithm, run.seed, end.objective, end.feasible, end.evaluations,
              end.generations, end.seconds, to_string(end.stopped_by));
    }
  }
  return csv.text();
}

/// Chooses what the horizontal axis of convergence_svg measures.
enum class convergence_axis : std::uint8_t { evaluations, seconds };

/// Returns an SVG picture of each algorithm's median best objective on one problem.
inline std::string convergence_svg(const experiment_results& results, std::string_view problem,
                                   convergence_axis axis = convergence_axis::evaluations) {
  const bool by_time = axis == convergence_axis::seconds;
  const auto spent = [&](const progress& now) {
    return by_time ? now.seconds : static_cast<double>(now.evaluations);
  };
  const std::vector<const sample*> order = results.ranking(problem);
  require(!order.empty(), "problem", "name a problem of the experiment", problem);
  io::line_chart chart{.title = std::string(problem) + ": median best objective",
                       .x_label = by_time ? "seconds" : "evaluations",
                       .steps = true};
  constexpr int points = 200;
  for (const sample* runs : order) {
    io::chart_series& series = chart.series.emplace_back(io::chart_series{.name = runs->algorithm});
    const double end = (std::ranges::max)(runs->values(spent));
    for (int k = 1; k <= points; ++k) {
      const double x = k == points ? end : end * k / points;
      std::vector<double> values;
      for (const trial& run : runs->trials) {
        const auto after = std::ranges::upper_bound(run.history, x, {}, spent);
        const bool known = after != run.history.begin() && after[-1].feasible;
        values.push_back(known                    ? after[-1].objective
                         : run.outcome.maximizing ? -infinity
                                                  : infinity);
      }
      series.points.push_back({x, median(values)});
    }
  }
  io::svg_canvas canvas(720, 440);
  io::draw(canvas, {8, 8, 704, 424}, chart);
  return canvas.finish();
}

}  // namespace evolute
