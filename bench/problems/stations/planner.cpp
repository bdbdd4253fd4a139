// The automatic preset on instances with proved optima, and against MRGA in equal time with free
// positions. One thread for each run. Usage: stations/planner [RUNS [SECONDS]]
#include <evolute/experiment/experiment.hpp>
#include <evolute/experiment/report.hpp>
#include <evolute/problems/stations.hpp>

#include "support/data.hpp"

#include <chrono>
#include <iostream>
#include <string>
#include <utility>

namespace ev = evolute;
namespace stations = evolute::stations;

int main(int argc, char** argv) {
  ev::experiment trials({.runs = argc > 1 ? std::stoul(argv[1]) : 3, .threads = 1});
  const auto limit =
      ev::time_limit(std::chrono::duration<double>(argc > 2 ? std::stod(argv[2]) : 5));
  const auto compare = [&](const std::string& name, const stations::instance& problem) {
    trials.add(name, "auto", problem, stations::automatic(problem), limit);
    trials.add(name, "MRGA", problem, stations::mrga(problem), limit);
  };
  if (const auto folder = data_file("stations")) {
    for (const auto& [name, optimum] :
         {std::pair<std::string, double>{"towns-300x40", 125.6897}, {"towns-1000x80", 103.5547}}) {
      const stations::instance problem(
          stations::read(*folder / (name + "-users.csv"), *folder / (name + "-sites.csv")));
      trials.add(name + ", sites", "auto", problem, stations::automatic(problem),
                 limit || ev::target(optimum + 1e-4));
    }
    const stations::region area = stations::read(*folder / "towns-1000x80-users.csv");
    compare("1000 users", stations::instance(area));
    compare("1000 users, capacity 60", stations::instance(area, {.capacity = 60}));
    compare("1000 users, interference 0.3",
            stations::instance(area, {.radio = {.interference = 0.3}}));
  }
  compare("10000 users", stations::instance(stations::generate()));
  compare("10000 users, efficiency",
          stations::instance(stations::generate(), {.objective = stations::objective::efficiency}));
  std::cout << ev::summary_markdown(trials.run());
}
