#include "cli/report.hpp"

#include <evolute/io/atomic_file.hpp>
#include <evolute/io/csv_writer.hpp>
#include <evolute/io/line_chart.hpp>
#include <evolute/numerics/statistics.hpp>

#include "cli/run_control.hpp"

#include <fmt/format.h>
#include <nlohmann/json.hpp>

#include <charconv>
#include <chrono>
#include <cstdio>
#include <optional>
#include <utility>

namespace cli {

namespace {

namespace io = evolute::io;

constexpr int report_format = 1;

std::string plain(const json& value) {
  if (value.is_number_float()) {
    return io::rounded_text(value.get<double>(), 10);
  }
  return value.is_string() ? value.get<std::string>()
                           : value.dump(-1, ' ', false, json::error_handler_t::replace);
}

std::string readable(const std::string& title, const json& report) {
  std::string text = title + "\n";
  for (const auto& field : report.items()) {
    const json& value = field.value();
    if (field.key() == "format" || field.key() == "problem" || field.key() == "solution" ||
        field.key() == "reason" || field.key() == "input" || value.is_array()) {
      continue;
    }
    if (value.is_object()) {
      for (const auto& part : value.items()) {
        text += fmt::format("  {:<22} {}\n", field.key() + "." + part.key(), plain(part.value()));
      }
    } else {
      text += fmt::format(
          "  {:<22} {}\n", field.key(),
          field.key() == "seconds" ? fmt::format("{:.3f}", value.get<double>()) : plain(value));
    }
  }
  return text;
}

std::string trace_csv(const outcome& best) {
  io::csv_writer csv;
  csv.row("seconds", "generations", "evaluations", "objective", "violation");
  for (const evolute::progress& now :
       best.history.empty() ? std::vector{best.progress} : best.history) {
    if (now.found) {
      csv.row(now.seconds, now.generations, now.evaluations, now.objective, now.violation);
    }
  }
  return csv.text();
}

std::string picture(const std::string& title, const outcome& best) {
  io::line_chart chart{
      .title = "Best objective", .x_label = "seconds", .series = {{}}, .steps = true};
  for (const evolute::progress& now : best.history) {
    if (now.feasible || !best.progress.feasible) {
      chart.series.front().points.push_back({now.seconds, now.objective});
    }
  }
  constexpr double width = 900;
  const double upper = best.draw ? 620 : 0;
  const double lower = best.history.empty() ? 0 : 220;
  io::svg_canvas canvas(width, 44 + upper + lower);
  canvas.text({16, 26},
              fmt::format("{}: {}{}", title, io::rounded_text(best.progress.objective, 10),
                          best.progress.feasible ? "" : " (infeasible)"),
              {.size = 16});
  if (best.draw) {
    best.draw(canvas, {20, 46, width - 40, upper - 20});
  }
  if (lower > 0) {
    io::draw(canvas, {8, 36 + upper, width - 16, lower}, chart);
  }
  return canvas.finish();
}

/// Tries every file, so that one failure loses no other.
bool write_files(const command_line& program, const std::string& title, const outcome& best) {
  bool written = true;
  const auto write = [&](const std::string& path, const std::function<std::string()>& text) {
    try {
      if (!path.empty()) {
        io::write_atomically(path, text());
      }
    } catch (const io::output_error& error) {
      fmt::print(stderr, "{}: error: {}\n", program.name(), error.what());
      written = false;
    }
  };
  if (best.progress.feasible && best.format) {
    write(program.flags().output, best.format);
  } else if (!program.flags().output.empty()) {
    program.note(program.flags().output + " is not written: there is no feasible solution");
  }
  for (const auto& [path, text] : best.more_files) write(path, text);
  write(program.flags().trace, [&] { return trace_csv(best); });
  write(program.flags().plot, [&] { return picture(title, best); });
  return written;
}

json described(const io::account& record) {
  json input{{"file", record.file}, {"format", record.format}, {"items", record.items}};
  if (!record.encoding.empty()) input["encoding"] = record.encoding;
  json& columns = input["columns"] = json::object();
  for (const io::column_use& use : record.columns) {
    columns[use.role]["column"] = use.column;
    columns[use.role]["number"] = use.number;
    if (!use.unit.empty()) columns[use.role]["unit"] = use.unit;
  }
  input["ignored"] = record.ignored;
  input["skipped"] = json::array();
  for (const io::skipped_rows& rows : record.skipped) {
    input["skipped"].push_back(
        {{"reason", rows.reason}, {"count", rows.count}, {"lines", rows.lines}});
  }
  if (!record.order.empty()) input["order"] = record.order;
  input["notes"] = record.remarks();
  return input;
}

json basic_report(const command_line& program, std::uint64_t seed, const evolute::progress& end,
                  double seconds) {
  return {{"format", report_format},
          {"problem", program.name()},
          {"algorithm", program.flags().algorithm},
          {"seed", seed},
          {"objective", end.found ? json(end.objective) : json()},
          {"feasible", end.feasible},
          {"evaluations", end.evaluations},
          {"generations", end.generations},
          {"stopped_by", to_string(end.stopped_by)},
          {"seconds", seconds}};
}

}  // namespace

json id(const std::string& text) {
  long long number = 0;
  std::from_chars(text.data(), text.data() + text.size(), number);
  // Longer numbers lose digits in readers that hold every number as a double.
  return text.size() < 16 && std::to_string(number) == text ? json(number) : json(text);
}

void set(json& report, const char* field, std::int64_t value) { report[field] = value; }
void set(json& report, const char* field, bool value) { report[field] = value; }
void set(json& report, const char* field, const std::string& value) { report[field] = value; }

void set_solution(json& report, const char* field, const std::vector<std::string>& ids) {
  json& list = report["solution"][field];
  for (const std::string& text : ids) list.push_back(id(text));
}

int report_runs(const command_line& program, const std::string& title,
                const std::function<outcome(std::uint64_t seed)>& run) {
  const common_flags& flags = program.flags();
  const auto started = std::chrono::steady_clock::now();
  catch_interrupts();
  outcome best;
  std::uint64_t best_seed = flags.seed;
  std::vector<double> objectives;
  double run_seconds = 0;  // more than the wall time if runs were resumed
  std::size_t runs = 0;
  for (; runs < flags.runs && (runs == 0 || !interrupted()); ++runs) {
    outcome latest = run(flags.seed + runs);
    const evolute::progress end = latest.progress;
    run_seconds += end.seconds;
    if (end.feasible) {
      objectives.push_back(end.objective);
    }
    if (runs == 0 || evolute::feasibility_order{}({end.cost, end.violation},
                                                  {best.progress.cost, best.progress.violation})) {
      best = std::move(latest);
      best_seed = flags.seed + runs;
    }
  }
  const std::chrono::duration<double> wall = std::chrono::steady_clock::now() - started;

  json report =
      basic_report(program, best_seed, best.progress, std::max(wall.count(), run_seconds));
  if (program.given("--runs")) {
    report["runs"] = runs;
    report["feasible_runs"] = objectives.size();
    report["mean"] = objectives.empty() ? json() : json(evolute::mean(objectives));
    report["std"] = objectives.empty() ? json() : json(evolute::standard_deviation(objectives));
  }
  for (const auto& [name, record] : program.accounts()) {
    (name.empty() ? report["input"] : report["input"][name]) = described(record);
  }
  report["solution"] = nullptr;
  if (best.describe) {
    best.describe(report);
  }
  if (!best.progress.feasible) {
    report["reason"] = best.explain ? best.explain() : "no feasible solution was found";
    fmt::print(stderr, "{}: {}\n", program.name(), plain(report["reason"]));
  }
  const bool written = write_files(program, title, best);
  const std::string text = flags.json
                               ? plain(report) + "\n"
                               : readable(title, report) + (best.summary ? best.summary() : "");
  if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size() || std::fflush(stdout) != 0) {
    throw io::output_error("standard output", {errno, std::generic_category()});
  }
  return !written ? bad_input : best.progress.feasible ? solved : infeasible;
}

}  // namespace cli
