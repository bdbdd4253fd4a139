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

#include <nlohmann/json.hpp>

#include "cli/solve.hpp"

namespace {

namespace scheduling = evolute::scheduling;
using result_type = evolute::result<scheduling::schedule>;

using algorithm = evolute::any_algorithm<scheduling::instance>;

const cli::algorithms<scheduling::instance> algorithms{
    {"auto",
     [](const scheduling::instance& data) -> algorithm { return scheduling::automatic(data); }},
    {"ipga",
     [](const scheduling::instance&) -> algorithm {
       return scheduling::ip_ga(evolute::cbc_solver{});
     }},
    {"ga", [](const scheduling::instance&) -> algorithm { return scheduling::ga(); }},
    {"vallada-ruiz",
     [](const scheduling::instance&) -> algorithm { return scheduling::vallada_ruiz(); }},
    {"milp",
     [](const scheduling::instance&) -> algorithm {
       return scheduling::milp(evolute::cbc_solver{});
     }},
    {"milp-cp", [](const scheduling::instance&) -> algorithm {
       return scheduling::milp_cp(evolute::cbc_solver{});
     }}};

/// A time in the terms of the input: a number, or the text of a date or a time of day.
cli::json time_of(const scheduling::instance& data, double time) {
  const scheduling::calendar& terms = data.calendar();
  return terms.is_dated() ? cli::json(terms.format(time)) : cli::json(terms.in_file(time));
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
        {{"job", cli::id(data.job_at(index).id)}, {"start", time_of(data, starts[k])}});
    if (data.calendar().is_dated())
      lines[static_cast<std::size_t>(line)].back()["end"] =
          time_of(data, starts[k] + data.time(index, line));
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
  const scheduling::calendar& terms = data.calendar();
  const std::vector<double> starts = data.starts(genes);
  for (int line = 0; line < data.lines() && data.size() <= 300 && data.violation(genes) == 0;
       ++line) {
    text += fmt::format("line {}:", line + 1);
    for (std::size_t k = 0; k < genes.size(); ++k) {
      if (genes[k].line != line) continue;
      if (terms.is_dated()) {
        text += fmt::format("\n  {} to {} ", terms.format(starts[k]),
                            terms.format(starts[k] + data.time(genes[k].job, line)));
      }
      text += " " + data.job_at(genes[k].job).id;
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
                            cli::names(algorithms));
  std::string file;
  std::size_t spacing = 3;
  std::size_t jobs = 60;
  std::size_t lines = 4;
  program.input("file", file,
                "CSV with job,type,release,due,cost_1,time_1,...; an empty pair bars the line");
  scheduling::read_settings reading;
  program.table_options(reading.table, "job, type, release, due, time_1, cost_1, time_2, ...",
                        "Of the times that state none: s, min, h, days", true);
  program.option("--release", reading.release, "The release of jobs that have none");
  program.option("--spacing", spacing, "Jobs of type A that must run between two of type B");
  program.option("--jobs", jobs, "Jobs of the generated instance, without a file");
  program.option("--lines", lines, "Lines of the generated instance");
  return program.run(argc, argv, [&] {
    reading.spacing = small_count("--spacing", spacing, 1'000'000);
    const scheduling::instance data =
        file.empty() ? scheduling::generate({.jobs = small_count("--jobs", jobs, 100'000),
                                             .lines = small_count("--lines", lines, 100),
                                             .spacing = reading.spacing})
                     : program.take(scheduling::load(file, reading));
    std::string reason;
    return cli::solve(
        program, data, cli::chosen(algorithms, program.flags().algorithm)(data),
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
