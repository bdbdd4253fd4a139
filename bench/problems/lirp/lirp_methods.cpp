// bench/run lirp_methods [RUNS]: ACO, HACO and the strongest preset on the networks in
// EVOLUTE_DATA_DIR/lirp, the colonies until 100 generations stall, and the preset for 30
// generations.

#include <fmt/format.h>

#include <cstddef>
#include <string>

#include <evolute/experiment/experiment.hpp>
#include <evolute/experiment/report.hpp>
#include <evolute/problems/lirp.hpp>

#include "support/data.hpp"

int main(int argc, char** argv) {
  namespace ev = evolute;
  namespace lirp = evolute::lirp;
  const auto folder = data_file("lirp");
  if (!folder) return 0;
  const ev::io::table listed(ev::io::read_file(*folder / "reference.csv"), "reference.csv");
  ev::experiment comparison({.runs = argc > 1 ? std::stoul(argv[1]) : 10});
  for (std::size_t row = 0; row < listed.rows(); ++row) {
    const std::string name(listed.text(row, 0));
    auto data = lirp::read(*folder / (name + "-customers.csv"), *folder / (name + "-sites.csv"));
    data.vehicle_capacity = listed.number(row, listed.column({"vehicle_capacity"}));
    const lirp::planning_problem<lirp::haul_model> problem{lirp::instance(data)};
    comparison.add(name, "aco", problem, lirp::aco(), ev::stall(100));
    comparison.add(name, "haco", problem, lirp::haco(), ev::stall(100));
    comparison.add(name, "auto", problem, lirp::automatic(problem), ev::max_generations(30));
  }
  const ev::experiment_results results = comparison.run();
  fmt::print(
      "{}\n| Network | Reference | Generations: ACO | HACO | auto | Welch p, HACO and ACO "
      "|\n|---|---|---|---|---|---|\n",
      ev::summary_markdown(results));
  for (std::size_t row = 0; row < listed.rows(); ++row) {
    const std::string_view name = listed.text(row, 0);
    fmt::print("| {} | {} ", name, listed.text(row, listed.column({"cost"})));
    for (const char* method : {"aco", "haco", "auto"}) {
      fmt::print("| {:.0f} ",
                 ev::mean(results.at(name, method).values(&ev::progress::generations)));
    }
    fmt::print(
        "| {:.2g} |\n",
        ev::welch_test(results.at(name, "haco").costs(), results.at(name, "aco").costs()).p_value);
  }
}
