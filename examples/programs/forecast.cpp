// Fits a forecaster to the start of a series, tests it on what follows, and forecasts past its end.

#include <evolute/io/atomic_file.hpp>
#include <evolute/problems/forecast.hpp>

#include <nlohmann/json.hpp>

#include "cli/solve.hpp"
#include "forecast/results.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace {

namespace ev = evolute;
namespace forecast = evolute::forecast;

struct model_flags {
  forecast::instance_settings settings;
  std::string model = "auto";
  std::string membership = "wavelet";
  std::string firing = "min";
  std::string consequent = "constant";
  std::string order = "5,1,3";

  void declare(cli::command_line& program) {
    program.option("--model", model, "The model",
                   {forecast::model_names.begin(), forecast::model_names.end()});
    program.option("--window", settings.window, "How many of the last values a network sees");
    program.option("--rules", settings.rules, "The number of fuzzy rules (auto, fwnn, fnn)");
    program.option("--membership", membership, "The membership function (fwnn)",
                   {"wavelet", "gaussian"});
    program.option("--firing", firing, "How a rule joins its memberships (fwnn)",
                   {"min", "product"});
    program.option("--consequent", consequent, "What a rule concludes (fwnn)",
                   {"constant", "linear"});
    program.option("--units", settings.units, "Hidden units; 0 for 7 (bp) or 15 (rbf)");
    program.option("--spread", settings.spread, "A unit's width, in standard deviations (rbf)");
    program.option("--order", order, "p,d,q (arima)");
  }

  forecast::instance_settings resolve(const cli::command_line& program) {
    const auto only_if = [&](bool applies, std::initializer_list<const char*> flags) {
      for (const char* flag : flags) {
        if (!applies && program.given(flag))
          program.note(fmt::format("{} has no effect on the model {}", flag, model));
      }
    };
    only_if(model != "arima" && model != "persistence", {"--window"});
    only_if(model == "auto" || model == "fwnn" || model == "fnn", {"--rules"});
    only_if(model == "fwnn", {"--membership", "--firing", "--consequent"});
    only_if(model == "bp" || model == "rbf", {"--units"});
    only_if(model == "rbf", {"--spread"});
    only_if(model == "arima", {"--order"});
    settings.model = static_cast<forecast::model_kind>(
        std::ranges::find(forecast::model_names, model) - forecast::model_names.begin());
    settings.fuzzy = {membership == "gaussian", firing == "product", consequent == "linear"};
    std::string_view rest = order;
    for (std::size_t* part : {&settings.order.p, &settings.order.d, &settings.order.q}) {
      const std::string_view text =
          rest.substr(0, part == &settings.order.q ? rest.size() : rest.find(','));
      const auto number = ev::io::parse_integer(ev::io::trim(text)).value_or(-1);
      ev::require(number >= 0, "--order", "be three whole numbers, such as 5,1,3", order);
      *part = static_cast<std::size_t>(number);
      rest.remove_prefix(std::min(rest.size(), text.size() + 1));
    }
    settings.check();
    return settings;
  }
};

/// Without either number, the last fifth is tested.
split divide(std::size_t size, std::optional<std::size_t> train, std::optional<std::size_t> test,
             std::size_t horizon) {
  const std::string values = fmt::format("the series has {} values", size);
  ev::require(test.value_or(0) < size, "--test", "leave a value to train on, as " + values,
              test.value_or(0));
  const std::size_t first = train.value_or(size - test.value_or(size / 5));
  ev::require(first >= 1 && first <= size, "--train",
              fmt::format("lie in [1, {}], as {}", size, values), first);
  ev::require(test.value_or(0) <= size - first, "--test",
              fmt::format("be at most {}, as {}", size - first, values), test.value_or(0));
  ev::require(horizon <= 1'000'000, "--horizon", "be at most 1000000", horizon);
  return {first, test.value_or(size - first), horizon};
}

using algorithm = ev::any_algorithm<forecast::instance>;

const cli::algorithms<forecast::instance> algorithms{
    {"auto",
     [](const forecast::instance& problem) -> algorithm { return forecast::automatic(problem); }},
    {"qpso", [](const forecast::instance&) -> algorithm { return forecast::qpso(); }},
    {"pso", [](const forecast::instance&) -> algorithm { return forecast::pso(); }},
    {"ga", [](const forecast::instance&) -> algorithm { return forecast::ga(); }},
    {"gradient", [](const forecast::instance&) -> algorithm { return forecast::gradient(); }}};

/// Fits a model for each seed to one instance, which is set up on the report's clock.
class trainer {
 public:
  trainer(const cli::command_line& program, std::span<const double> values,
          const forecast::instance_settings& settings)
      : program_(program), values_(values), settings_(settings) {}

  forecast::model fit(std::uint64_t seed, cli::outcome& shown) {
    if (!problem_) set_up();
    ev::trace history;
    const auto end = cli::search(program_, *problem_,
                                 cli::chosen(algorithms, program_.flags().algorithm)(*problem_),
                                 seed, warm_starts_, history);
    shown.progress = end;
    shown.history = std::move(history.points);
    return end.found ? problem_->decode(end.best) : forecast::model();
  }

 private:
  void set_up() {
    problem_ = std::make_unique<forecast::instance>(values_, settings_);
    if (problem_->settings().model != settings_.model) {
      program_.note("the training values are constant, so the model is persistence");
    }
    const std::string& start = program_.flags().start;
    if (!start.empty()) warm_starts_.push_back(problem_->encode(forecast::read_model(start)));
  }

  const cli::command_line& program_;
  std::span<const double> values_;
  forecast::instance_settings settings_;
  std::unique_ptr<forecast::instance> problem_;
  std::vector<Eigen::VectorXd> warm_starts_;
};

/// A loaded model stays as it is if it reaches far enough. One of format 1 keeps its forecasts too,
/// and only gains intervals.
forecast::model ready_for(const cli::command_line& program, const forecast::model& fitted,
                          bool is_loaded, const forecast::series& data, split parts) {
  const std::size_t steps = std::max<std::size_t>(parts.horizon, 1);
  if (fitted.horizon() >= steps) return fitted;
  const bool direct = !is_loaded || fitted.horizon() > 0;
  if (is_loaded) {
    program.note(
        direct ? fmt::format("the loaded model was made for a horizon of {}, and is trained for {} "
                             "on this file",
                             fitted.horizon(), steps)
               : "the loaded model has no intervals, so its errors are measured on this file");
  }
  return forecast::for_horizon(fitted, data, {steps, parts.train, direct});
}

/// What stands for a search when the model was loaded.
ev::progress without_search(const forecast::model& fitted, std::span<const double> training) {
  const double error =
      forecast::measure(training.subspan(1), fitted.one_step(training, 1)).nmse.value_or(0);
  return {.found = true,
          .feasible = true,
          .cost = error,
          .violation = 0,
          .objective = error,
          .stopped_by = ev::stop_reason::finished};
}

}  // namespace

int main(int argc, char** argv) {
  cli::command_line program(
      "forecast",
      "Fits a forecaster to the start of a series and tests it on what follows. "
      "--output holds the forecasts; --start takes a file of --save-model.",
      cli::names(algorithms));
  std::string file;
  std::string save_path;
  std::string load_path;
  forecast::read_settings reading;
  std::optional<std::size_t> train;
  std::optional<std::size_t> test;
  std::size_t horizon = 1;
  double interval = 0.9;
  model_flags model;
  program.input("file", file,
                "One column of values, with or without times; without it, generated traffic");
  program.option("--column", reading.column,
                 "The column of the values, by name or by number from 1");
  program.option("--series", reading.series, "One series of several, by its name");
  program.table_options(reading.table, "time, value, series",
                        "Of the values; cells in other units are converted", true);
  program.option("--train", train, "How many values to fit to; by default all but the tested ones");
  program.option("--test", test,
                 "How many values after those to forecast; by default the rest, or a fifth");
  program.option("--horizon", horizon, "How many steps to forecast past the end of the file");
  program.option("--interval", interval,
                 "The share of the values that the prediction interval should hold");
  model.declare(program);
  program.output("--save-model", save_path, "Write the fitted model");
  program.input("--load-model", load_path, "Forecast with a saved model, and fit nothing");

  return program.run(argc, argv, [&] {
    ev::require(interval > 0 && interval <= 0.999, "--interval",
                "lie in (0, 0.999], as 0.9 does for 90%", interval);
    std::optional<forecast::model> loaded;
    if (!load_path.empty()) {
      loaded = forecast::read_model(load_path);
      const std::string kind(to_string(loaded->kind()));
      ev::require(!program.given("--model") || model.model == kind, "--model",
                  "be left out or name the loaded " + kind, model.model);
      ev::require(program.flags().start.empty(), "--start", "be left out with --load-model",
                  program.flags().start);
    }
    const forecast::instance_settings settings = model.resolve(program);
    const forecast::series data =
        file.empty() ? forecast::generate() : program.take(forecast::load(file, reading));
    split parts = divide(data.values.size(), train, test, horizon);
    parts.interval = interval;
    const auto training = std::span(data.values).first(parts.train);

    trainer fitter(program, training, settings);
    forecast::model best;
    const int status = cli::report_runs(
        program, fmt::format("Forecast of {} values, training error", data.values.size()),
        [&](std::uint64_t seed) {
          cli::outcome shown;
          if (loaded) shown.progress = without_search(*loaded, training);
          const auto made = std::make_shared<const results>(
              data, parts,
              ready_for(program, loaded ? *loaded : fitter.fit(seed, shown), loaded.has_value(),
                        data, parts));
          shown.describe = [&, made](cli::json& report) {  // Called for the best run only.
            best = made->fitted;
            if (best.tested_horizon() < parts.horizon) {
              program.note(fmt::format(
                  "the training values can test {} steps ahead; later intervals are extrapolated",
                  best.tested_horizon()));
            }
            made->describe(report, program.flags().json);
          };
          shown.summary = [made] { return made->summary(); };
          shown.format = [made] { return made->csv(); };
          shown.draw = [made](ev::io::svg_canvas& canvas, ev::io::frame area) {
            made->draw(canvas, area);
          };
          return shown;
        });
    if (!save_path.empty()) ev::io::write_atomically(save_path, forecast::format_model(best));
    return status;
  });
}
