// bench/run memetic_mating [RUNS]: whether Hungarian mating helps the strongest TSP and bisection
// presets. Every run has the same short time, on generated instances.

#include <fmt/format.h>

#include <chrono>
#include <string>

#include <evolute/experiment/experiment.hpp>
#include <evolute/experiment/report.hpp>
#include <evolute/problems/bisection.hpp>
#include <evolute/problems/tsp.hpp>

namespace {

namespace ev = evolute;

/// `preset()` is the default, and `preset(mating)` its variant.
template <class Problem, class Distance, class Preset>
void add_matings(ev::experiment& study, const std::string& name, const Problem& instance,
                 Distance distance, Preset preset) {
  const auto stop = ev::time_limit(std::chrono::milliseconds(400));
  study.add(name, "none", instance, preset(), stop)
      .add(name, "near", instance, preset(ev::near_mating(distance)), stop)
      .add(name, "far", instance, preset(ev::far_mating(distance)), stop)
      .add(name, "adaptive", instance, preset(ev::adaptive_hungarian_mating(distance)), stop);
}

}  // namespace

int main(int argc, char** argv) {
  ev::experiment study({.runs = argc > 1 ? std::stoul(argv[1]) : 15, .threads = 1});
  for (const int clusters : {0, 20}) {
    const ev::tsp::instance cities =
        ev::tsp::generate({.cities = 1500, .clusters = clusters, .side = 1e5});
    add_matings(study, clusters == 0 ? "uniform cities" : "clustered cities", cities,
                ev::tsp::edge_distance{},
                [&](auto... mating) { return ev::tsp::automatic(cities, mating...); });
  }
  for (const bool geometric : {false, true}) {
    const ev::bisection::instance problem(
        ev::bisection::generate({.vertices = geometric ? 20'000 : 2000,
                                 .degree = geometric ? 12.0 : 5.0,
                                 .geometric = geometric}));
    add_matings(study, geometric ? "geometric graph" : "random graph", problem,
                ev::quotient_hamming_distance{},
                [](auto... mating) { return ev::bisection::automatic(mating...); });
  }
  fmt::print("{}", ev::summary_markdown(study.run()));
}
