// bench/run bisection_peers [GPMETIS]: the cut of `gpmetis -ptype=rb -ufactor=1 -ncuts=100`, and
// ours on one thread in the partitioning time that it reports, over five seeds.

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <filesystem>
#include <string>
#include <string_view>

#include <evolute/experiment/experiment.hpp>
#include <evolute/problems/bisection.hpp>

#include "problems/bisection/best_cuts.hpp"
#include "support/data.hpp"
#include "support/process.hpp"

int main(int argc, char** argv) {
  namespace ev = evolute;
  fmt::print(
      "| Graph | METIS seconds | METIS cut | Our median | Our worst | Our most seconds "
      "|\n|---|--:|--:|--:|--:|--:|\n");
  for (const best_cut& graph : best_cuts) {
    const auto file = data_file(std::string("graphs/") + graph.file);
    if (!file) continue;
    const scratch_folder folder;  // gpmetis writes beside its input
    std::filesystem::copy_file(*file, folder / "graph");
    double cut = -1;
    double seconds = -1;
    run_command(shell_word(argc > 1 ? argv[1] : "gpmetis") + " -ptype=rb -ufactor=1 -ncuts=100 " +
                    shell_word(folder / "graph") + " 2",
                [&](const std::string& line) {
                  const auto read = [&](std::string_view label, double& value) {
                    if (const std::size_t at = line.find(label); at != std::string::npos)
                      value = std::stod(line.substr(at + label.size()));
                  };
                  read("Edgecut:", cut);
                  read("Partitioning:", seconds);
                });
    if (cut < 0 || seconds < 0) {
      fmt::print(stderr, "gpmetis gave no result; Debian has it in the package metis\n");
      return 2;
    }
    const ev::bisection::instance problem(ev::bisection::read(*file));
    const ev::sample ours = ev::experiment({.runs = 5, .threads = 1})
                                .add(graph.file, "auto", problem, ev::bisection::automatic(problem),
                                     ev::time_limit(std::chrono::duration<double>(seconds)))
                                .run()
                                .samples.front();
    fmt::print("| {} | {:.3f} | {} | {} | {} | {:.3f} |\n", graph.file, seconds, cut,
               ev::median(ours.costs()), std::ranges::max(ours.costs()),
               std::ranges::max(ours.values(&ev::progress::seconds)));
  }
}
