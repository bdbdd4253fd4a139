#pragma once

#include <evolute/core/progress.hpp>
#include <evolute/io/svg.hpp>

#include "cli/command_line.hpp"

#include <nlohmann/json_fwd.hpp>

#include <cstdint>
#include <functional>
#include <string>
#include <utility>
#include <vector>

namespace cli {

using json = nlohmann::ordered_json;

/// An id of the input: a JSON number if that is exactly how it is spelled, else a string.
json id(const std::string& text);

/// Sets `report[field]`. A program whose report needs no more is spared <nlohmann/json.hpp>.
void set(json& report, const char* field, std::int64_t value);
void set(json& report, const char* field, bool value);
void set(json& report, const char* field, const std::string& value);
/// Sets `report["solution"][field]` to a list of ids, or to null if there are none.
void set_solution(json& report, const char* field, const std::vector<std::string>& ids);

/// What one run has to show. All but `progress` is optional.
struct outcome {
  evolute::progress progress{};
  std::vector<evolute::progress> history{};
  /// Sets report["solution"] and the program's own fields. Without --json, each field but the
  /// solution is printed as a line.
  std::function<void(json& report)> describe{};
  /// More lines for a person to read.
  std::function<std::string()> summary{};
  /// The text of --output.
  std::function<std::string()> format{};
  /// The upper part of --plot.
  std::function<void(evolute::io::svg_canvas&, evolute::io::frame)> draw{};
  /// Why nothing feasible was found, for standard error and report["reason"].
  std::function<std::string()> explain{};
  /// The paths and texts of the files that a program's own flags ask for.
  std::vector<std::pair<std::string, std::function<std::string()>>> more_files{};
};

/// Calls `run(seed)` for each of --runs, prints the report of the best, writes the files that were
/// asked for, and returns the exit status. The report's clock starts here: call it as soon as the
/// instance is loaded. `title` heads the summary and the picture.
int report_runs(const command_line& program, const std::string& title,
                const std::function<outcome(std::uint64_t seed)>& run);

}  // namespace cli
