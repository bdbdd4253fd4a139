#include "cli/command_line.hpp"

#include <evolute/core/error.hpp>
#include <evolute/core/snapshot.hpp>
#include <evolute/core/version.hpp>
#include <evolute/io/atomic_file.hpp>
#include <evolute/io/number.hpp>
#include <evolute/io/strings.hpp>

#include <unistd.h>
#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>

#include <charconv>
#include <cmath>
#include <cstdio>
#include <filesystem>
#include <new>
#include <utility>

namespace cli {

struct named_file {
  std::string flag;
  const std::string* path;
};

namespace {

namespace fs = std::filesystem;

/// A finite number, or infinity with or without a sign.
double parse_real(const std::string& flag, const std::string& text) {
  const bool negative = text.starts_with('-');
  const std::string word =
      evolute::io::lower_case(text.substr(negative || text.starts_with('+') ? 1 : 0));
  if (word == "inf" || word == "infinity") return negative ? -HUGE_VAL : HUGE_VAL;
  const std::optional<double> value = evolute::io::parse_number(text);
  evolute::require(value.has_value(), flag, "be a number", text);
  return *value;
}

/// Digits, or a form such as 1e6 that is whole.
std::size_t parse_count(const std::string& flag, const std::string& text) {
  std::size_t count = 0;
  const char* const end = text.data() + text.size();
  const auto [stop, error] =
      std::from_chars(text.data() + (text.starts_with('+') ? 1 : 0), end, count);
  if (stop == end && error == std::errc{}) return count;
  const double value = evolute::io::parse_number(text).value_or(-1);
  evolute::require(value >= 0 && value < 1e18 && value == std::floor(value), flag,
                   "be a whole number, 0 or more", text);
  return static_cast<std::size_t>(value);
}

template <class Value, class Parse>
CLI::Option* add_number(CLI::App& app, const std::string& name, Value& value, Parse parse,
                        const std::string& help) {
  return app.add_option_function<std::string>(
      name, [name, &value, parse](const std::string& text) { value = parse(name, text); }, help);
}

bool same_file(const std::string& a, const std::string& b) {
  std::error_code ignored;
  return !b.empty() && (!fs::exists(a, ignored) || fs::is_regular_file(a, ignored)) &&
         (fs::equivalent(a, b, ignored) ||
          fs::weakly_canonical(fs::absolute(a)) == fs::weakly_canonical(fs::absolute(b)));
}

void check_writable(const named_file& file) {
  const fs::path path = fs::absolute(*file.path);
  evolute::require(!fs::is_directory(path), file.flag, "name a file, not a folder", *file.path);
  try {
    evolute::io::check_writable(path);
  } catch (const evolute::io::output_error& error) {
    throw evolute::setting_error(file.flag,
                                 fs::exists(path)
                                     ? "name a file that can be written, in a folder that can be"
                                     : "lie in a folder that exists and can be written",
                                 *file.path + " (" + error.code().message() + ")");
  }
}

}  // namespace

struct command_line::parser {
  CLI::App app;
  std::vector<named_file> inputs;
  std::vector<named_file> outputs;
};

command_line::command_line(std::string name, const std::string& description,
                           std::vector<std::string> algorithms)
    : parser_(std::make_unique<parser>()), name_(std::move(name)) {
  CLI::App& app = parser_->app;
  app.name("evolute-" + name_)->description(description);
  app.footer("Exit status: 0 solved, 2 bad input or usage, 3 no feasible solution found.");
  app.set_version_flag("--version", "evolute-" + name_ + " " + std::string(evolute::version));
  app.option_defaults()->group("Common options");
  std::erase(algorithms, "auto");
  algorithms.insert(algorithms.begin(), "auto");
  option("--algorithm", flags_.algorithm, "The method; auto is the strongest", algorithms);
  add_number(app, "--seed", flags_.seed, parse_count, "Fixes the run")
      ->type_name("N")
      ->default_str("1");
  option("--threads", flags_.threads, "0 for all cores");
  option("--time-limit", flags_.time_limit, "Seconds; each limit replaces the method's own budget");
  option("--generations", flags_.generations, "Stop after so many generations");
  option("--evaluations", flags_.evaluations, "Stop after so many evaluations");
  option("--target", flags_.target, "Stop at an objective this good");
  option("--runs", flags_.runs, "Runs with seeds from --seed upward; reports the best");
  option("--islands", flags_.islands, "Populations side by side, exchanging their best");
  flag("--json", flags_.json, "Print one JSON object and nothing else");
  flag("--quiet", flags_.quiet, "No progress line and no notes");
  output("--output", flags_.output, "Write the solution");
  app.add_option("--start", flags_.start, "Start from a solution that --output wrote")
      ->type_name("FILE");
  output("--plot", flags_.plot, "Draw the solution and the convergence as SVG");
  output("--trace", flags_.trace, "Write the best objective over time as CSV");
  output("--checkpoint", flags_.checkpoint, "Save the run as it goes; resume if the file exists");
  app.option_defaults()->group("Options of " + name_);
}

command_line::~command_line() = default;

void command_line::option(const std::string& name, std::string& value, const std::string& help,
                          const std::vector<std::string>& choices) {
  CLI::Option* const added = parser_->app.add_option(name, value, help)->default_str(value);
  if (!choices.empty()) {
    added->type_name("")->check(CLI::IsMember(choices));
  }
}

void command_line::option(const std::string& name, double& value, const std::string& help) {
  add_number(parser_->app, name, value, parse_real, help)
      ->type_name("X")
      ->default_str(evolute::detail::to_text(value));
}

void command_line::option(const std::string& name, std::size_t& value, const std::string& help) {
  add_number(parser_->app, name, value, parse_count, help)
      ->type_name("N")
      ->default_str(std::to_string(value));
}

void command_line::option(const std::string& name, std::optional<double>& value,
                          const std::string& help) {
  add_number(parser_->app, name, value, parse_real, help)->type_name("X");
}

void command_line::option(const std::string& name, std::optional<std::size_t>& value,
                          const std::string& help) {
  add_number(parser_->app, name, value, parse_count, help)->type_name("N");
}

void command_line::flag(const std::string& name, bool& value, const std::string& help) {
  parser_->app.add_flag(name, value, help);
}

void command_line::input(const std::string& name, std::string& path, const std::string& help) {
  parser_->app.add_option(name, path, help)->type_name("FILE");
  parser_->inputs.push_back({name, &path});
}

void command_line::output(const std::string& name, std::string& path, const std::string& help) {
  parser_->app.add_option(name, path, help)->type_name("FILE");
  parser_->outputs.push_back({name, &path});
}

void command_line::table_options(evolute::io::read_settings& settings, const std::string& roles,
                                 const std::string& unit_help, bool dates) {
  const auto add_choices = [&settings](const std::vector<std::string>& choices) {
    for (const std::string& choice : choices) {
      const std::size_t cut = choice.find('=');
      evolute::require(cut > 0 && cut < choice.size() - 1, "--map", "be ROLE=COLUMN", choice);
      settings.map.push_back({choice.substr(0, cut), choice.substr(cut + 1)});
    }
  };
  CLI::App& app = parser_->app;
  app.add_option_function<std::vector<std::string>>(
         "--map", add_choices,
         "Gives a column, by name or number, a role: " + roles + ", or ignore; repeatable")
      ->type_name("ROLE=COLUMN")
      ->allow_extra_args(false);
  option("--unit", settings.unit, unit_help);
  const auto choice = [&](const std::string& flag, const std::vector<std::string>& words,
                          const std::string& help,
                          const std::function<void(const std::string&)>& set) {
    app.add_option_function<std::string>(flag, set, help)
        ->type_name("")
        ->check(CLI::IsMember(words));
  };
  choice("--header", {"yes", "no"}, "Whether the table has a header; detected by default",
         [&settings](const std::string& word) { settings.header = word == "yes"; });
  if (!dates) return;
  choice("--date-order", {"dmy", "mdy", "ymd"}, "How a date such as 01/02/03 is read",
         [&settings](const std::string& word) {
           using enum evolute::io::date_order;
           settings.dates = word == "dmy" ? day_first : word == "mdy" ? month_first : year_first;
         });
}

void command_line::tell(const std::string& name, evolute::io::account record) {
  note(record.summary());
  std::string remarks;
  for (const std::string& remark : record.remarks())
    remarks += (remarks.empty() ? "" : "\n  ") + remark;
  if (!remarks.empty()) note("note: " + remarks);
  accounts_.emplace_back(name, std::move(record));
}

std::string command_line::output_extension() const {
  return evolute::io::lower_case(fs::path(flags_.output).extension().string());
}

bool wants_geojson(const std::string& path, bool in_degrees) {
  const std::string extension = evolute::io::lower_case(fs::path(path).extension().string());
  const bool wanted = extension == ".geojson" || extension == ".json";
  evolute::require(!wanted || in_degrees, "the output",
                   "not be GeoJSON, which is in degrees, unless the input is in lat,lon", path);
  return wanted;
}

bool command_line::wants_geojson(bool in_degrees) const {
  return cli::wants_geojson(flags_.output, in_degrees);
}

bool command_line::given(const std::string& name) const { return parser_->app.count(name) > 0; }

void command_line::note(const std::string& text) const {
  if (!flags_.quiet) {
    std::fprintf(stderr, "%s: %s\n", name_.c_str(), text.c_str());
  }
}

void command_line::check_files() const {
  std::vector<named_file> taken = parser_->inputs;
  for (const named_file& file : taken) {
    // An unset shell variable must not be answered with a generated instance.
    evolute::require(!file.path->empty() || !given(file.flag), file.flag, "name a file", "empty");
  }
  for (const named_file& file : parser_->outputs) {
    if (file.path->empty()) {
      continue;
    }
    check_writable(file);
    for (const named_file& other : taken) {
      evolute::require(!same_file(*file.path, *other.path), file.flag, "differ from " + other.flag,
                       *file.path);
    }
    evolute::require(file.path == &flags_.output || !same_file(*file.path, flags_.start), file.flag,
                     "differ from --start", *file.path);
    taken.push_back(file);
  }
}

int command_line::with_either_rounding(const std::function<int()>& body) {
  try {
    return body();
  } catch (const evolute::checkpoint_error&) {
    if (!rounding_) throw;
  }
  rounding_ = evolute::rounding_rule::fused;
  accounts_.clear();
  return body();
}

int command_line::run(int argc, char** argv, const std::function<int()>& body) {
  try {
    parser_->app.parse(argc, argv);
    evolute::detail::require_at_least("--runs", flags_.runs, 1);
    evolute::detail::require_at_least("--islands", flags_.islands, 1);
    evolute::detail::require_at_least("--generations", flags_.generations.value_or(1), 1);
    evolute::detail::require_at_least("--evaluations", flags_.evaluations.value_or(1), 1);
    evolute::detail::require_non_negative("--time-limit", flags_.time_limit.value_or(1));
    check_files();
    return with_either_rounding(body);
  } catch (const CLI::ParseError& error) {
    return parser_->app.exit(error) == 0 ? solved : bad_input;
  } catch (const std::bad_alloc&) {
    std::fprintf(stderr, "%s: error: out of memory\n", name_.c_str());
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s: error: %s\n", name_.c_str(), error.what());
  }
  return bad_input;
}

}  // namespace cli
