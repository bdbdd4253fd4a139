// bench/run mating_schemes [RUNS]: the seven mating schemes on the article's eight instances, at
// its settings, and the adaptive scheme's mean beside the published one.

#include <fmt/format.h>

#include <array>
#include <string>

#include <evolute/experiment/experiment.hpp>
#include <evolute/experiment/report.hpp>
#include <evolute/problems/bisection.hpp>
#include <evolute/problems/tsp.hpp>

#include "../examples/programs/cli/mating.hpp"
#include "support/data.hpp"

namespace {

struct published_mean {
  const char* instance;
  bool tour;
  double mean;
};

/// From Jung, Kim, Yoon and Moon, doi:10.1155/2016/3512546.
constexpr std::array<published_mean, 8> published{{{"berlin52", true, 9020},
                                                   {"kroA100", true, 35100},
                                                   {"bier127", true, 187000},
                                                   {"pr152", true, 176000},
                                                   {"G1000.0025", false, 254},
                                                   {"G1000.02", false, 3950},
                                                   {"U1000.05", false, 371},
                                                   {"U1000.40", false, 4140}}};

template <class Problem, class Hybrid, class Preset>
void add_schemes(evolute::experiment& study, const std::string& name, const Problem& instance,
                 const Hybrid& simple_hybrid, Preset preset) {
  for (const std::string& scheme : cli::mating_names()) {
    const auto algorithm = cli::with_mating<Problem>(scheme, simple_hybrid, preset);
    study.add(name, scheme, instance, algorithm, algorithm.default_stop(instance));
  }
}

}  // namespace

int main(int argc, char** argv) {
  namespace ev = evolute;
  ev::experiment study({.runs = argc > 1 ? std::stoul(argv[1]) : 30});
  for (const published_mean& row : published) {
    const std::string name = row.instance;
    const auto file = data_file(row.tour ? "tsplib/" + name + ".tsp" : "graphs/" + name);
    if (!file) return 0;
    if (row.tour) {
      const ev::tsp::instance cities = ev::tsp::read(*file);
      add_schemes(study, name, cities, ev::tsp::simple_hybrid_mating(cities),
                  [](auto mating) { return ev::tsp::hungarian(mating); });
    } else {
      add_schemes(study, name, ev::bisection::instance(ev::bisection::read(*file)),
                  ev::bisection::simple_hybrid_mating(),
                  [](auto mating) { return ev::bisection::hungarian(mating); });
    }
  }
  const ev::experiment_results results = study.run();
  fmt::print("{}\n| instance | published | adaptive |\n|---|--:|--:|\n",
             ev::summary_markdown(results));
  for (const published_mean& row : published) {
    fmt::print("| {} | {} | {:.0f} |\n", row.instance, row.mean,
               ev::mean(results.at(row.instance, "adaptive").costs()));
  }
  fmt::print("\n| scheme | mean rank |\n|---|--:|\n");
  for (const std::string& scheme : results.algorithms()) {
    fmt::print("| {} | {:.2f} |\n", scheme, results.mean_rank(scheme));
  }
}
