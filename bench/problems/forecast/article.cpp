// The article's Table 1 on each series: 1,000 training and 2,100 test points, means over the seeds.
// Usage: forecast/article [SEEDS [FILE...]]; without files, those in EVOLUTE_DATA_DIR/traffic.
#include <evolute/experiment/experiment.hpp>
#include <evolute/problems/forecast.hpp>

#include "support/data.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <filesystem>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace ev = evolute;
namespace forecast = evolute::forecast;
using algorithm_type = ev::any_algorithm<forecast::instance>;

constexpr std::size_t train = 1000;
constexpr std::size_t test = 2100;

std::string mean_of(const std::vector<forecast::metrics>& runs,
                    std::optional<double> forecast::metrics::* measure) {
  double sum = 0;
  for (const forecast::metrics& run : runs) {
    const std::optional<double> value = run.*measure;
    if (!value) return "undefined";
    sum += *value;
  }
  return fmt::format("{:.4g}", sum / static_cast<double>(runs.size()));
}

void print_table(const std::string& name, std::vector<double> values, std::size_t seeds) {
  ev::require(values.size() >= train + test, "the length of " + name, "be at least 3100",
              values.size());
  values.resize(train + test);
  const std::span<const double> all_values = values;
  ev::experiment trials({.runs = seeds, .threads = 1});
  std::map<std::string, std::vector<forecast::metrics>> measured;
  const auto add = [&](const std::string& row, const forecast::instance_settings& settings,
                       const std::optional<algorithm_type>& given = {}) {
    trials.add(name, row, [&, row, settings, given](std::uint64_t seed) {
      const forecast::instance problem(all_values.first(train), settings);
      const algorithm_type algorithm = given.value_or(forecast::automatic(problem));
      const auto end =
          ev::solve(problem, algorithm, algorithm.default_stop(problem), {.seed = seed});
      measured[row].push_back(forecast::measure(all_values.subspan(train),
                                                problem.decode(end.best).one_step(values, train)));
      return measured[row].back().nmse.value_or(0);
    });
  };
  using enum forecast::model_kind;
  add("auto", {});
  add("FWNN, QPSO", {.model = fwnn}, forecast::qpso());
  add("FWNN, PSO", {.model = fwnn}, forecast::pso());
  add("FWNN, GA", {.model = fwnn}, forecast::ga());
  add("FWNN, gradient", {.model = fwnn}, forecast::gradient());
  add("FWNN, CMA-ES", {.model = fwnn});
  add("BP", {.model = bp});
  add("RBF", {.model = rbf});
  add("FNN", {.model = fnn});
  add("ARIMA(5,1,3)", {.model = arima});
  add("persistence", {.model = persistence});

  fmt::print(
      "\n{}\n\n| Model | MSE | NMSE | MAPE, % | r | CE | Worst NMSE | Seconds "
      "|\n|---|--:|--:|--:|--:|--:|--:|--:|\n",
      name);
  for (const ev::sample& runs : trials.run().samples) {
    using all = forecast::metrics;
    fmt::print("| {} |", runs.algorithm);
    for (const auto measure : {&all::mse, &all::nmse, &all::mape, &all::r, &all::ce}) {
      fmt::print(" {} |", mean_of(measured[runs.algorithm], measure));
    }
    fmt::print(" {:.4g} | {:.2f} |\n", std::ranges::max(runs.costs()),
               ev::median(runs.values(&ev::progress::seconds)));
  }
}

int main(int argc, char** argv) {
  const std::size_t seeds = argc > 1 ? std::stoul(argv[1]) : 10;
  std::vector<std::filesystem::path> files(argv + std::min(argc, 2), argv + argc);
  if (files.empty()) {
    for (const char* name : {"internet-traffic-data-in-bits-fr.csv", "bellcore_ethernet.txt",
                             "ec2_network_in_257a54.csv"}) {
      if (const auto file = data_file(std::string("traffic/") + name)) files.push_back(*file);
    }
  }
  for (const auto& file : files)
    print_table(file.filename().string(), forecast::read(file).values, seeds);
  if (files.empty())
    print_table("generated", forecast::generate({.points = train + test}).values, seeds);
}
