// Jobs with time windows on parallel lines, at least cost; see docs/problems/scheduling.md.

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include <evolute/backends/cbc.hpp>
#include <evolute/problems/scheduling.hpp>

#include "cli/solve.hpp"

namespace {

namespace scheduling = evolute::scheduling;
using result_type = evolute::result<scheduling::schedule>;

evolute::any_algorithm<scheduling::instance> algorithm_named(const std::string& name,
                                                             const scheduling::instance& data) {
  if (name == "ipga") return scheduling::ip_ga(evolute::cbc_solver{});
  if (name == "ga") return scheduling::ga();
  if (name == "milp") return scheduling::milp(evolute::cbc_solver{});
  if (name == "milp-cp") return scheduling::milp_cp(evolute::cbc_solver{});
  return scheduling::automatic(data);
}

void describe(const scheduling::instance& data, const result_type& result, cli::json& report) {
  const double bound = result.lower_bound;
  report["lower_bound"] = std::isfinite(bound) ? cli::json(bound) : cli::json();
  const bool optimal = result.stopped_by == evolute::stop_reason::optimal;
  report["optimal"] = optimal;
  if (!result.feasible) {
    report["objective"] = nullptr;
    return;
  }
  const bool has_gap = optimal || (std::isfinite(bound) && bound != 0);
  report["gap"] =
      has_gap ? cli::json(optimal ? 0 : (result.cost - bound) / std::abs(bound)) : cli::json();
  std::vector<cli::json> lines(static_cast<std::size_t>(data.lines()), cli::json::array());
  const std::vector<double> starts = data.starts(result.best);
  for (std::size_t k = 0; k < starts.size(); ++k) {
    const auto [index, line] = result.best[k];
    lines[static_cast<std::size_t>(line)].push_back(
        {{"job", cli::id(data.job_at(index).id)}, {"start", starts[k]}});
  }
  report["solution"]["lines"] = lines;
}

/// Adds what is known of an instance without a schedule to the report, and returns it in words.
std::string diagnose(const cli::command_line& program, const scheduling::instance& data,
                     const result_type& result, cli::json& report) {
  const double left = program.flags().time_limit.value_or(evolute::infinity) - result.seconds;
  const auto found = scheduling::find_conflict(
      data, std::chrono::duration<double>(cli::interrupted() ? 0 : std::clamp(left, 0.0, 5.0)));
  const bool proved = result.lower_bound == evolute::infinity || !found.jobs.empty();
  report["proved_infeasible"] = proved;
  if (!proved) return "no feasible schedule was found; it is not proved that there is none";
  if (found.jobs.empty()) return "it is proved that no schedule exists";
  std::string names;
  for (const int index : found.jobs) {
    report["conflict"].push_back(cli::id(data.job_at(index).id));
    names += (names.empty() ? "" : ", ") + data.job_at(index).id;
  }
  if (found.jobs.size() == 1) {
    return fmt::format("it is proved that no schedule exists: job {} fits its window on no line",
                       names);
  }
  return fmt::format(
      "it is proved that no schedule exists: the {} jobs {} cannot all keep their windows{}",
      found.jobs.size(), names, found.needs_spacing ? " and the spacing of type B" : "");
}

std::string summary(const scheduling::instance& data, const scheduling::schedule& genes) {
  std::string text;
  for (int line = 0; line < data.lines() && data.size() <= 300 && data.violation(genes) == 0;
       ++line) {
    text += fmt::format("line {}:", line + 1);
    for (const scheduling::gene& each : genes) {
      if (each.line == line) text += " " + data.job_at(each.job).id;
    }
    text += '\n';
  }
  return text;
}

int small_count(const char* flag, std::size_t value, std::size_t most) {
  evolute::require(value <= most, flag, "be at most " + std::to_string(most), value);
  return static_cast<int>(value);
}

}  // namespace

int main(int argc, char** argv) {
  cli::command_line program("schedule",
                            "Schedules jobs with time windows on parallel lines, at least cost.",
                            {"ipga", "ga", "milp", "milp-cp"});
  std::string file;
  std::size_t spacing = 3;
  std::size_t jobs = 60;
  std::size_t lines = 4;
  program.input("file", file,
                "CSV with job,type,release,due,cost_1,time_1,...; an empty pair bars the line");
  program.option("--spacing", spacing, "Jobs of type A that must run between two of type B");
  program.option("--jobs", jobs, "Jobs of the generated instance, without a file");
  program.option("--lines", lines, "Lines of the generated instance");
  return program.run(argc, argv, [&] {
    const int between = small_count("--spacing", spacing, 1'000'000);
    const scheduling::instance data =
        file.empty() ? scheduling::generate({.jobs = small_count("--jobs", jobs, 100'000),
                                             .lines = small_count("--lines", lines, 100),
                                             .spacing = between})
                     : scheduling::read(file, between);
    std::string reason;
    return cli::solve(
        program, data, algorithm_named(program.flags().algorithm, data),
        {.title = fmt::format("{}: {} jobs, {} lines", data.name(), data.size(), data.lines()),
         .describe =
             [&](const result_type& result, cli::json& report) {
               describe(data, result, report);
               if (!result.feasible) reason = diagnose(program, data, result, report);
             },
         .summary = [&](const scheduling::schedule& genes) { return summary(data, genes); },
         .format =
             [&](const scheduling::schedule& genes) {
               return scheduling::format_schedule(data, genes);
             },
         .read = [&](const std::string& path) { return scheduling::read_schedule(path, data); },
         .draw = [&](const scheduling::schedule& genes, auto& canvas,
                     auto area) { scheduling::draw(data, genes, canvas, area); },
         .explain = [&](const result_type& /*result*/) { return reason; }});
  });
}
