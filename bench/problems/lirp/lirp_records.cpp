// bench/run lirp_records [SECONDS] [RUNS]: the strongest preset against the best known costs of
// classic location-routing in EVOLUTE_DATA_DIR/lrp. A run has one thread, and ends early at the
// record.

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstdio>
#include <string>

#include <evolute/experiment/experiment.hpp>
#include <evolute/problems/lirp.hpp>

#include "support/data.hpp"

int main(int argc, char** argv) {
  namespace ev = evolute;
  namespace lirp = evolute::lirp;
  const auto folder = data_file("lrp");
  if (!folder) return 0;
  const ev::io::table listed(ev::io::read_file(*folder / "best_known.csv"), "best_known.csv");
  const std::chrono::duration<double> limit(argc > 1 ? std::stod(argv[1]) : 30);
  fmt::print(
      "| Network | Listed | Mean | Worst | Mean gap | Seconds to best "
      "|\n|---|---|---|---|---|---|\n");
  for (std::size_t row = 0; row < listed.rows(); ++row) {
    const std::string name(listed.text(row, 0));
    const std::string_view file = listed.text(row, listed.column({"file"}));
    if (file.starts_with("barreto_prodhon_format")) continue;  // the same networks again
    const std::size_t plus = file.find('+');
    auto data = plus == std::string_view::npos
                    ? lirp::read(*folder / file)
                    : lirp::read(*folder / file.substr(0, plus), *folder / file.substr(plus + 1));
    data.vehicle_capacity = listed.number(row, listed.column({"vehicle_capacity"}));
    const lirp::planning_problem<lirp::classic_model> problem{lirp::instance(data)};
    const std::size_t column = listed.column({"best_known_clrp_cost"});
    const double record = listed.number(row, column);
    // Half a unit of the record's last digit. One that is marked as loose must not end the run.
    const std::string_view digits = listed.text(row, column);
    const double slack = digits.find('.') + 2 == digits.size() ? 0.05 : 0.005;
    const bool loose =
        listed.text(row, listed.column({"source"})).find("not tight") != std::string_view::npos;
    const auto results = ev::experiment({.runs = argc > 2 ? std::stoul(argv[2]) : 3, .threads = 1})
                             .add(name, "auto", problem, lirp::automatic(problem),
                                  ev::time_limit(limit) || ev::target(loose ? 0 : record + slack))
                             .run();
    const ev::sample& runs = results.samples.front();
    double seconds = 0;
    for (const ev::trial& run : runs.trials) {
      seconds += std::ranges::find(run.history, run.outcome.cost, &ev::progress::cost)->seconds;
    }
    fmt::print("| {} | {} | {:.2f} | {:.2f} | {:.2f}% | {:.1f} |\n", name, digits,
               ev::mean(runs.costs()), std::ranges::max(runs.costs()),
               100 * (ev::mean(runs.costs()) / record - 1),
               seconds / static_cast<double>(runs.trials.size()));
    std::fflush(stdout);
  }
}
