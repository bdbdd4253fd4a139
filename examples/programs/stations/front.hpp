#pragma once

#include <evolute/io/atomic_file.hpp>
#include <evolute/io/line_chart.hpp>
#include <evolute/problems/stations/coverage_front.hpp>

#include <nlohmann/json.hpp>

#include "cli/report.hpp"
#include "cli/run_control.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cstdint>
#include <functional>
#include <string>

/// `stations --front`: the least cost for each level of coverage.
class front_command {
 public:
  using network = evolute::stations::network;

  void declare(cli::command_line& program) {
    program.flag("--front", wanted_,
                 "Find the least cost for each level of coverage; --output is then that table");
    program.option("--front-step", settings_.step, "The distance between the levels");
    program.output("--network", network_path_,
                   "With --front: where to write the network for --coverage");
  }

  /// Throws setting_error if a flag is given that does not go with the answer.
  [[nodiscard]] bool wanted(const cli::command_line& program) const {
    for (const char* flag : {"--front-step", "--network"}) {
      evolute::require(wanted_ || !program.given(flag), flag, "come with --front", "alone");
    }
    for (const char* flag : {"--runs", "--islands", "--checkpoint", "--start", "--evaluations",
                             "--target", "--trace"}) {
      evolute::require(!wanted_ || !program.given(flag), flag, "be left out with --front", "given");
    }
    const std::string& name = program.flags().algorithm;
    evolute::require(!wanted_ || name == "auto", "--algorithm", "be auto with --front", name);
    return wanted_;
  }
  [[nodiscard]] const std::string& network_path() const { return network_path_; }

  /// The report's objective and stations are those of --coverage. `describe` and `format` are for
  /// one network.
  int run(const cli::command_line& program, const evolute::stations::instance& problem,
          const std::function<void(const network&, cli::json&)>& describe,
          const std::function<std::string(const network&)>& format) {
    const cli::common_flags& flags = program.flags();
    settings_.generations = flags.generations.value_or(settings_.generations);
    settings_.seconds = flags.time_limit.value_or(evolute::infinity);
    settings_.threads = flags.threads;
    const std::string title =
        fmt::format("The cost of coverage for {} users", problem.area().users.size());
    return cli::report_runs(program, title, [&](std::uint64_t seed) {
      settings_.seed = seed;
      settings_.interruption = cli::stop_for({}, {});
      curve_ = evolute::stations::coverage_front(problem, settings_);
      cli::outcome shown{
          .progress = {.generations = curve_.generations, .evaluations = curve_.evaluations}};
      shown.progress.stopped_by = cli::interrupted() ? evolute::stop_reason::request
                                  : flags.time_limit ? evolute::stop_reason::time
                                                     : evolute::stop_reason::generations;
      if (curve_.levels.empty()) return shown;
      const evolute::stations::coverage_level& chosen =
          choose(program, problem.settings().coverage);
      shown.progress.found = shown.progress.feasible = true;
      shown.progress.objective = shown.progress.cost = chosen.value.cost;
      shown.describe = [&](cli::json& report) {
        describe(chosen.stations, report);
        for (const auto& level : curve_.levels) {
          cli::json own;
          describe(level.stations, own);
          report["solution"]["front"].push_back({{"coverage", level.coverage},
                                                 {"connected", own["coverage"]},
                                                 {"cost", level.value.cost},
                                                 {"stations", own["solution"]["stations"]}});
        }
      };
      shown.summary = [&] { return table(problem); };
      shown.format = [&] { return evolute::stations::format_front(problem, curve_); };
      shown.draw = [&](evolute::io::svg_canvas& canvas, evolute::io::frame area) {
        draw(canvas, area);
      };
      if (!network_path_.empty())
        shown.more_files = {{network_path_, [&] { return format(chosen.stations); }}};
      return shown;
    });
  }

 private:
  /// The level of --coverage, or the highest below it that was reached.
  [[nodiscard]] const evolute::stations::coverage_level& choose(const cli::command_line& program,
                                                                double coverage) const {
    const auto found =
        std::ranges::find(curve_.levels, coverage, &evolute::stations::coverage_level::coverage);
    if (found != curve_.levels.end()) return *found;
    program.note(fmt::format("a coverage of {} was not reached; the network shown is that for {}",
                             coverage, curve_.levels.back().coverage));
    return curve_.levels.back();
  }

  [[nodiscard]] std::string table(const evolute::stations::instance& problem) const {
    std::string text = "  coverage  connected        cost  stations       watts\n";
    for (const auto& [coverage, built, value] : curve_.levels) {
      text += fmt::format("  {:7.1f}% {:9.1f}% {:11.3f} {:9} {:11.3f}\n", 100 * coverage,
                          100 * value.connected / problem.total_weight(), value.cost, built.size(),
                          value.active_watts);
    }
    return text;
  }

  void draw(evolute::io::svg_canvas& canvas, evolute::io::frame area) const {
    evolute::io::line_chart chart{
        .title = "Least cost", .x_label = "coverage, %", .series = {{}}, .dots = true};
    for (const auto& level : curve_.levels)
      chart.series[0].points.push_back({100 * level.coverage, level.value.cost});
    evolute::io::draw(canvas, area, chart);
  }

  bool wanted_ = false;
  evolute::stations::front_settings settings_;
  std::string network_path_;
  evolute::stations::coverage_curve curve_;
};
