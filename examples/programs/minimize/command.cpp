#include "minimize/command.hpp"

#include <evolute/io/checkpoint.hpp>
#include <evolute/io/number.hpp>

#include <nlohmann/json.hpp>

#include "cli/report.hpp"
#include "cli/run_control.hpp"
#include "minimize/algorithms.hpp"
#include "minimize/simulated_problem.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <filesystem>
#include <memory>
#include <optional>
#include <span>
#include <sstream>
#include <thread>
#include <utility>
#include <variant>
#include <vector>

namespace minimize {

namespace {

constexpr std::uint64_t evaluations_a_variable = 100;

/// The log of a checkpoint lies beside it. Otherwise a log that was not named is a new one.
std::string log_path(const cli::command_line& program, const command_flags& own) {
  if (!own.log.empty()) return own.log;
  if (!program.flags().checkpoint.empty()) return program.flags().checkpoint + ".csv";
  const auto& flags = program.flags();
  std::string path = "evaluations.csv";
  for (int copy = 2; std::filesystem::exists(path) || path == flags.output || path == flags.trace;
       ++copy) {
    path = fmt::format("evaluations-{}.csv", copy);
  }
  return path;
}

class session {
 public:
  session(const cli::command_line& program, const command_flags& own, const front_flags& front,
          std::size_t population)
      : program_(&program),
        own_(&own),
        front_(front),
        table_(own.variables),
        several_(as_front()),
        starts_(several_ ? read_front(program, *several_)
                : program.flags().start.empty()
                    ? std::vector<point>()
                    : std::vector{table_.read_point(program.flags().start)}),
        algorithm_(several_ ? either_algorithm(front_algorithm(population))
                            : algorithm(population)),
        simulator_(table_, {.command = own.command,
                            .log = log_path(program, own),
                            .timeout = own.timeout,
                            .objectives = objectives(),
                            .constraints = own.constraints,
                            .noisy = own.noisy,
                            .cancelled = cli::interrupted,
                            .tell = [&program](const std::string& text) { program.note(text); }}),
        problem_(table_, simulator_, own, objectives()) {
    for (const std::string& column : table_.unused_columns()) {
      program.note(fmt::format("{}: the column '{}' is not used", own.variables, column));
    }
    if (const std::size_t rows = simulator_.log().rows().size(); rows > 0) {
      program.note(
          fmt::format("the evaluations in {} are not repeated ({} in all); start a new log if the "
                      "simulator has changed",
                      simulator_.log().path(), rows));
    }
  }

  cli::outcome run(std::uint64_t seed) {
    ev::trace history;
    const auto end = std::make_shared<const ev::result<point>>(
        several_ ? search(*several_, std::get<1>(algorithm_), seed, history)
                 : search(problem_, std::get<0>(algorithm_), seed, history));
    if (history.points.empty() || history.points.back().stopped_by == ev::stop_reason::none)
      history(*end);
    cli::outcome shown = several_ ? show_front(*several_, *end) : cli::outcome{.progress = *end};
    shown.history = std::move(history.points);
    shown.explain = [end] {
      return end->found ? "no point kept the constraints" : "no evaluation succeeded";
    };
    if (several_) {
      shown.describe = [this, points = shown.describe](cli::json& report) {
        describe_log(report);
        if (points) points(report);
      };
      return shown;
    }
    shown.describe = [this, end](cli::json& report) { describe(*end, report); };
    shown.format = [this, end] { return table_.format_point(end->best); };
    shown.summary = [this, end] {
      std::string text;
      for (std::size_t k = 0; end->found && k < table_.size(); ++k) {
        text += fmt::format("  {} = {}\n", table_.names()[k],
                            table_.text(k, end->best[static_cast<Eigen::Index>(k)]));
      }
      return text;
    };
    return shown;
  }

 private:
  using either_algorithm =
      std::variant<ev::any_algorithm<simulated_problem>, ev::any_algorithm<front_problem>>;

  [[nodiscard]] std::size_t objectives() const { return front_.objectives.value_or(1); }
  [[nodiscard]] std::uint64_t usual_budget() const {
    return evaluations_a_variable * table_.size() * objectives();
  }

  [[nodiscard]] std::optional<front_problem> as_front() const {
    ev::require(objectives() >= 1 && objectives() <= 100, "--objectives", "lie in [1, 100]",
                objectives());
    front_flags::check(*program_, objectives() > 1);
    const std::vector<bool> maximized = own_->directions(objectives());
    if (objectives() == 1) return std::nullopt;
    const auto values = [this](const point& x, std::span<double> out) {
      std::vector<double> numbers = problem_.outputs(x);
      numbers.resize(out.size(), std::nan(""));
      std::ranges::copy(numbers, out.begin());
    };
    return front_problem{
        .box = table_.bounds(),
        .variable_names = table_.names(),
        .maximized = maximized,
        .values = values,
        .excess = [this](const point& x) { return problem_.violation(x); },
        .shown = [this](std::size_t k, double value) { return shown_value(k, value); },
        .parsed = [this](const std::vector<std::string>& texts) { return table_.point_of(texts); },
        .identity = fmt::format("{} {} {}", own_->command, own_->equalities, own_->tolerance)};
  }

  [[nodiscard]] ev::any_algorithm<front_problem> front_algorithm(std::size_t population) const {
    const cli::common_flags& flags = program_->flags();
    ev::require(own_->batch == 1 || flags.algorithm == "auto", "--batch",
                "be left out with another --algorithm than auto", own_->batch);
    const auto chosen = choose_for_front(flags.algorithm, population, objectives(), own_->batch);
    if (flags.islands > 1) return ev::islands({.count = flags.islands}, chosen);
    return chosen;
  }

  [[nodiscard]] cli::json shown_value(std::size_t k, double value) const {
    return table_.is_category(k) ? cli::json(table_.text(k, value))
                                 : cli::json::parse(table_.text(k, value));
  }

  [[nodiscard]] ev::any_algorithm<simulated_problem> algorithm(std::size_t population) const {
    const cli::common_flags& flags = program_->flags();
    ev::require(own_->batch == 1 || (flags.algorithm == "auto" && !own_->noisy), "--batch",
                "be left out with --noisy or another --algorithm than auto", own_->batch);
    ev::require(
        !own_->noisy || (flags.algorithm == "auto" && flags.islands == 1 && population == 0),
        "--noisy", "be given without --algorithm, --population and --islands", "not");
    if (own_->noisy) return ev::noise_tolerant();
    // Whatever the limits, starting a program takes longer than fitting a model.
    const auto chosen =
        choose<simulated_problem>(flags.algorithm, population, {own_->batch, usual_budget()});
    if (flags.islands > 1) return ev::islands({.count = flags.islands}, chosen);
    return chosen;
  }

  template <class Problem>
  ev::result<point> search(const Problem& problem, const ev::any_algorithm<Problem>& method,
                           std::uint64_t seed, ev::trace& history) {
    const cli::common_flags& flags = program_->flags();
    // A thread_pool would take a run that begins with answers from the log for a cheap one.
    std::vector<std::thread> threads;
    const auto join = [&threads] {
      for (std::thread& each : std::exchange(threads, {})) each.join();
    };
    ev::task_executor workers(ev::thread_pool(flags.threads).concurrency(),
                              [&](auto task) { threads.emplace_back(task); });
    ev::result<point> end;
    const auto keep = [&](const ev::progress& /*now*/, const auto& run) {
      join();
      end = run.result();
    };
    const auto solve = [&](auto&&... more) {
      end = ev::solve(
          problem, method, cli::stop_for(flags, ev::max_evaluations(usual_budget())),
          {.seed = seed, .warm_starts = starts_, .executor = workers, .front_size = front_.size},
          keep, history, cli::progress_line(flags), more...);
    };
    std::size_t logged = simulator_.log().rows().size();
    try {
      const auto count = [&](const ev::progress& /*now*/) {
        logged = simulator_.log().rows().size();
      };
      const ev::checkpoint_settings saving{.tag = "minimize " + flags.algorithm, .recheck = false};
      flags.checkpoint.empty()
          ? solve(count)
          : solve(count, ev::checkpoint(cli::checkpoint_path(flags, seed), saving));
    } catch (const cancelled_error&) {
      end.stopped_by = ev::stop_reason::request;
      end.evaluations += simulator_.log().rows().size() - logged;
    } catch (...) {
      join();
      throw;
    }
    join();
    if (flags.runs == 1 && !own_->noisy && !several_) take_best_of_log(end);
    return end;
  }

  /// The log may know better: from a generation that was cancelled, or from an earlier run.
  void take_best_of_log(ev::result<point>& end) const {
    for (const evaluation& row : simulator_.log().rows()) {
      const ev::score value = problem_.score_of(row.outputs);
      if (value.is_nan() ||
          (end.found && !ev::feasibility_order{}(value, {end.cost, end.violation})))
        continue;
      const std::optional<point> x = table_.point_of(row.arguments);
      if (!x) continue;
      end.best = *x;
      end.found = true;
      end.feasible = value.feasible();
      end.cost = value.cost;
      end.violation = value.violation;
      end.objective = row.outputs[0];
    }
  }

  void describe_log(cli::json& report) const {
    const std::vector<evaluation>& rows = simulator_.log().rows();
    report["failures"] =
        std::ranges::count_if(rows, [](const evaluation& row) { return !row.failure.empty(); });
    const auto failed =
        std::ranges::find_if(rows, [](const evaluation& row) { return !row.failure.empty(); });
    if (failed != rows.end()) report["first_failure"] = failed->failure;
    report["log"] = simulator_.log().path();
  }

  void describe(const ev::result<point>& end, cli::json& report) const {
    describe_log(report);
    if (own_->noisy) report["standard_error"] = end.standard_error;
    for (std::size_t k = 0; end.found && k < table_.size(); ++k) {
      const cli::json shown = shown_value(k, end.best[static_cast<Eigen::Index>(k)]);
      report["solution"]["x"].push_back(shown);
      report["solution"]["variables"][table_.names()[k]] = shown;
    }
  }

  const cli::command_line* program_;
  const command_flags* own_;
  front_flags front_;
  variables table_;
  /// The problem, if it has several objectives.
  std::optional<front_problem> several_;
  std::vector<point> starts_;
  either_algorithm algorithm_;
  simulator simulator_;
  simulated_problem problem_;
};

}  // namespace

void command_flags::declare(cli::command_line& program) {
  program.option("--command", command,
                 "Your own program, in place of a function. It gets the values as arguments, or at "
                 "each {name}, and ends its output with the objective and any constraints (<= 0)");
  program.input("--variables", variables,
                "CSV with name,lower,upper and optional kind,scale,start,step,values");
  program.output("--log", log,
                 "CSV of every evaluation; those that it has already are not repeated");
  program.option("--timeout", timeout, "Seconds after which a run of the program is a failure");
  program.option("--constraints", constraints,
                 "How many it prints; by default as many as it first does");
  program.option("--equalities", equalities, "How many of the first constraints must be 0");
  program.option("--tolerance", tolerance, "How far an equality may miss 0");
  program.option("--batch", batch, "The least number of runs at a time, to keep many threads busy");
  program.flag("--maximize", maximize, "Maximise the program's objective");
  program.option("--maximize-only", maximized, "Of several objectives, maximise these: 1,3");
  program.flag("--noisy", noisy,
               "The program's results vary: report a mean and its standard error");
}

bool command_flags::chosen(const cli::command_line& program) const {
  const bool given = program.given("--command");
  for (const char* flag : {"--variables", "--log", "--timeout", "--constraints", "--equalities",
                           "--tolerance", "--batch", "--maximize", "--maximize-only", "--noisy"}) {
    ev::require(given || !program.given(flag), flag, "come with --command", "alone");
  }
  for (const char* flag :
       {"function", "--dimensions", "--shifted", "--rotated", "--instance-seed"}) {
    ev::require(!given || !program.given(flag), flag, "be left out with --command", "given");
  }
  ev::require(!given || !variables.empty(), "--command", "come with --variables", "alone");
  ev::detail::require_positive("--timeout", timeout.value_or(1));
  ev::detail::require_non_negative("--tolerance", tolerance);
  ev::require(batch >= 1 && batch <= 100'000, "--batch", "lie in [1, 100000]", batch);
  return given;
}

std::vector<bool> command_flags::directions(std::size_t objectives) const {
  std::vector<bool> flags(objectives, maximize);
  ev::require(maximized.empty() || (objectives > 1 && !maximize), "--maximize-only",
              "come with several objectives and without --maximize", maximized);
  std::istringstream list(maximized);
  for (std::string word; std::getline(list, word, ',');) {
    const double number = ev::io::parse_number(word).value_or(0);
    ev::require(
        number >= 1 && number <= static_cast<double>(objectives) && number == std::floor(number),
        "--maximize-only", fmt::format("list numbers from 1 to {}", objectives), maximized);
    flags[static_cast<std::size_t>(number) - 1] = true;
  }
  return flags;
}

int optimize_command(const cli::command_line& program, const command_flags& own,
                     const front_flags& front, std::size_t population) {
  session work(program, own, front, population);
  const char* const goal = front.objectives.value_or(1) > 1 ? "Front of "
                           : own.maximize                   ? "Maximum of "
                                                            : "Minimum of ";
  return cli::report_runs(program, goal + own.command,
                          [&](std::uint64_t seed) { return work.run(seed); });
}

}  // namespace minimize
