// bench/run checkpoint_cost: the share of a ten-second run that is spent in the checkpoint
// observer, with a small, a middling and a very large state. The file is in the temporary folder.

#include <fmt/format.h>

#include <chrono>
#include <filesystem>
#include <string>

#include <evolute/core/solve.hpp>
#include <evolute/io/checkpoint.hpp>
#include <evolute/problems/tsp.hpp>

#include "support/files.hpp"
#include "support/toy_problems.hpp"

namespace {

namespace ev = evolute;

template <class Problem, class Algorithm>
void report(const std::string& name, const Problem& instance, const Algorithm& algorithm) {
  using clock = std::chrono::steady_clock;
  const scratch_folder folder;
  clock::time_point mark;
  std::chrono::duration<double> saving{};
  const ev::progress end = ev::solve(
      instance, algorithm, ev::time_limit(std::chrono::seconds(10)), {},
      [&](const ev::progress& /*now*/) { mark = clock::now(); }, ev::checkpoint(folder / "run"),
      [&](const ev::progress& /*now*/) { saving += clock::now() - mark; });
  fmt::print("{}: {} kB, {:.2f}% of the run\n", name,
             std::filesystem::file_size(folder / "run") / 1000, 100 * saving.count() / end.seconds);
}

}  // namespace

int main() {
  report("100 strings of 1,000 bits", toy::zeros{.size = 1000}, toy::bit_algorithm(100));
  for (const int size : {2000, 100'000}) {
    const ev::tsp::instance cities = ev::tsp::generate({.cities = size, .side = 1e6});
    report(cities.name(), cities, ev::tsp::automatic(cities));
  }
}
