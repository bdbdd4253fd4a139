// The article's comparison: 10,000 users, 100 stations, 200 generations of 100, efficiency.
// Usage: stations/article [RUNS [THREADS]]
#include <evolute/experiment/experiment.hpp>
#include <evolute/experiment/report.hpp>
#include <evolute/problems/stations.hpp>

#include <iostream>
#include <string>

namespace ev = evolute;
namespace stations = evolute::stations;

int main(int argc, char** argv) {
  const stations::instance problem(stations::generate(),
                                   {.objective = stations::objective::efficiency});
  const auto stop = ev::max_generations(200);
  ev::experiment trials({.runs = argc > 1 ? std::stoul(argv[1]) : 50,
                         .threads = argc > 2 ? std::stoul(argv[2]) : ev::all_cores});
  trials.add("towns", "MRGA", problem, stations::mrga(problem), stop);
  trials.add("towns", "RGA", problem, stations::rga(problem), stop);
  trials.add("towns", "DE", problem, stations::de(), stop);
  trials.add("towns", "QPSO", problem, stations::qpso(), stop);
  const ev::experiment_results results = trials.run();
  std::cout << ev::summary_markdown(results) << '\n';
  const std::vector<double> mrga = results.at("towns", "MRGA").costs();
  for (const char* rival : {"RGA", "DE", "QPSO"}) {
    std::cout << "MRGA against " << rival
              << ": Welch p = " << ev::welch_test(mrga, results.at("towns", rival).costs()).p_value
              << '\n';
  }
}
