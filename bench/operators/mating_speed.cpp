// bench/run mating_speed: whole adaptive runs on pr152 and G1000.02, tuned and textbook. Only the
// mating differs. The argument of a run is its number of threads.

#include <benchmark/benchmark.h>

#include <string>

#include <evolute/core/solve.hpp>
#include <evolute/problems/bisection.hpp>
#include <evolute/problems/tsp.hpp>

#include "operators/textbook_mating.hpp"
#include "support/data.hpp"

namespace {

template <class Problem, class Algorithm>
benchmark::internal::Benchmark* add_run(const std::string& name, const Problem& instance,
                                        Algorithm algorithm) {
  const auto run = [=](benchmark::State& state) {
    const auto threads = static_cast<std::size_t>(state.range(0));
    for ([[maybe_unused]] auto step : state) {
      state.counters["cost"] = evolute::solve(instance, algorithm, algorithm.default_stop(instance),
                                              {.threads = threads})
                                   .cost;
    }
  };
  return benchmark::RegisterBenchmark(name.c_str(), run)
      ->Unit(benchmark::kMillisecond)
      ->UseRealTime()
      ->Arg(1);
}

}  // namespace

int main(int argc, char** argv) {
  namespace tsp = evolute::tsp;
  namespace bisection = evolute::bisection;
  if (const auto file = data_file("tsplib/pr152.tsp")) {
    add_run("pr152/tuned", tsp::read(*file), tsp::hungarian())->Arg(2);
    add_run("pr152/textbook", tsp::read(*file), tsp::hungarian(textbook::adaptive_mating{}));
  }
  if (const auto file = data_file("graphs/G1000.02")) {
    const bisection::instance problem(bisection::read(*file));
    add_run("G1000.02/tuned", problem, bisection::hungarian());
    add_run("G1000.02/textbook", problem, bisection::hungarian(textbook::adaptive_mating{}));
  }
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}
