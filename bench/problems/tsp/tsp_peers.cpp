// bench/run tsp_peers [--lkh BINARY] [--eax BINARY] [--runs N] [--threads N]: the time to the
// optimum beside LKH 3 and GA-EAX, each at its own defaults. Every seed shuffles the cities anew.
// With
// --threads our preset is also timed on that many.

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include <evolute/experiment/experiment.hpp>

#include "problems/tsp/optima.hpp"
#include "support/process.hpp"

namespace {

namespace ev = evolute;

constexpr int patience = 60;

ev::tsp::instance shuffled(const ev::tsp::instance& cities, std::uint64_t seed) {
  std::vector points(cities.coordinates().begin(), cities.coordinates().end());
  ev::rng random(seed);
  ev::shuffle(points, random);
  return ev::tsp::instance(points, cities.kind());
}

std::string tsplib_text(const ev::tsp::instance& cities) {
  std::string text = fmt::format(
      "NAME : shuffled\nTYPE : TSP\nDIMENSION : {}\nEDGE_WEIGHT_TYPE : "
      "EUC_2D\nNODE_COORD_SECTION\n",
      cities.size());
  for (int city = 0; const ev::tsp::point& place : cities.coordinates()) {
    text += fmt::format("{} {} {}\n", ++city, place[0], place[1]);
  }
  return text + "EOF\n";
}

/// Both peers print the length of each better tour, between blanks or before a comma.
ev::progress run_peer(const std::string& peer, const std::string& binary,
                      const solved_instance& known, std::uint64_t seed) {
  const scratch_folder folder;
  const std::string file = folder / "cities.tsp";
  ev::io::write_atomically(file, tsplib_text(shuffled(known.cities, seed)));
  ev::io::write_atomically(folder / "settings",
                           fmt::format("PROBLEM_FILE = {}\nRUNS = 1000\nSEED = {}\n", file, seed));
  const std::string arguments =
      peer == "lkh" ? shell_word(folder / "settings")
                    : "1000 " + shell_word(folder / "log") + " 100 30 " + shell_word(file);
  const std::string length = fmt::format(" {:.0f}", known.optimum);
  return {.seconds = seconds_until(shell_word(binary) + " " + arguments, patience,
                                   [&](const std::string& line) {
                                     return line.find(length + " ") != std::string::npos ||
                                            line.find(length + ",") != std::string::npos;
                                   })};
}

ev::progress run_ours(const solved_instance& known, std::uint64_t seed, std::size_t threads) {
  const ev::tsp::instance cities = shuffled(known.cities, seed);
  const ev::progress end =
      ev::solve(cities, ev::tsp::automatic(cities),
                ev::target(known.optimum) || ev::time_limit(std::chrono::seconds(patience)),
                {.seed = seed, .threads = threads});
  return {.seconds = end.cost <= known.optimum ? end.seconds : ev::infinity};
}

}  // namespace

int main(int argc, char** argv) {
  std::map<std::string, std::string> given{{"--runs", "5"}, {"--threads", "1"}};
  for (int k = 1; k + 1 < argc; k += 2) given[argv[k]] = argv[k + 1];
  const std::size_t threads = std::stoul(given["--threads"]);
  ev::experiment study({.runs = std::stoul(given["--runs"]), .threads = 1});
  for (const solved_instance& known : solved_instances()) {
    if (known.name != "pcb442" && known.name != "rat783" && known.name != "pr1002" &&
        known.name != "pr2392")
      continue;
    study.add(known.name, "auto", [known](std::uint64_t seed) { return run_ours(known, seed, 1); });
    if (threads > 1) {
      study.add(known.name, "threaded",
                [=](std::uint64_t seed) { return run_ours(known, seed, threads); });
    }
    for (const std::string peer : {"lkh", "eax"}) {
      if (!given.contains("--" + peer)) continue;
      study.add(known.name, peer, [=, binary = given["--" + peer]](std::uint64_t seed) {
        return run_peer(peer, binary, known, seed);
      });
    }
  }
  const ev::experiment_results results = study.run();
  std::vector<double> log_ratios;
  for (const std::string& name : results.problems()) {
    std::map<std::string, double> seconds{{"lkh", ev::infinity}, {"eax", ev::infinity}};
    fmt::print("{:8}", name);
    for (const std::string& method : results.algorithms()) {
      seconds[method] = ev::median(results.at(name, method).values(&ev::progress::seconds));
      fmt::print("  {} {:.3f} s", method, seconds[method]);
    }
    if (threads > 1) fmt::print("  threads give {:.2f}x", seconds["auto"] / seconds["threaded"]);
    fmt::print("\n");
    log_ratios.push_back(std::log(std::min(seconds["lkh"], seconds["eax"]) / seconds["auto"]));
  }
  if (!log_ratios.empty() && std::isfinite(ev::mean(log_ratios))) {
    fmt::print("{:.2f}x as fast as the faster peer, in geometric mean\n",
               std::exp(ev::mean(log_ratios)));
  }
}
