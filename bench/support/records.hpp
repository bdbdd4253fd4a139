#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <cstdio>
#include <string>

#include <evolute/experiment/experiment.hpp>

/// From the arguments [SECONDS] [RUNS] [THREADS].
struct record_attempt {
  record_attempt(int argc, char** argv, double usual_seconds)
      : limit(argc > 1 ? std::stod(argv[1]) : usual_seconds),
        runs(argc > 2 ? std::stoul(argv[2]) : 3),
        threads(argc > 3 ? std::stoul(argv[3]) : 1) {
    fmt::print(
        "| Instance | Reference | Worst | Worst gap | Median seconds | Most seconds "
        "|\n|---|--:|--:|--:|--:|--:|\n");
  }

  /// Prints a row. A run ends early once it is within `gap` of the reference.
  template <class Problem, class Algorithm>
  void operator()(const std::string& name, const Problem& instance, const Algorithm& algorithm,
                  double reference, double gap = 0) const {
    namespace ev = evolute;
    const auto stop = ev::target(reference * (1 + gap)) || ev::time_limit(limit);
    const auto method = [&](std::uint64_t seed) {
      return ev::solve(instance, algorithm, stop, {.seed = seed, .threads = threads});
    };
    const ev::sample sample = ev::experiment({.runs = runs, .threads = 1})
                                  .add(name, "auto", method)
                                  .run()
                                  .samples.front();
    const double worst = std::ranges::max(sample.costs());
    const auto seconds = sample.values(&ev::progress::seconds);
    fmt::print("| {} | {:.0f} | {:.0f} | {:.3f}% | {:.3f} | {:.3f} |\n", name, reference, worst,
               100 * (worst / reference - 1), ev::median(seconds), std::ranges::max(seconds));
    std::fflush(stdout);
  }

  std::chrono::duration<double> limit;
  std::size_t runs;
  std::size_t threads;
};
