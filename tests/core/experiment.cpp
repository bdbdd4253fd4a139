#include <evolute/experiment/experiment.hpp>
#include <evolute/experiment/report.hpp>

#include "support/catch.hpp"
#include "support/toy_problems.hpp"

#include <cstdint>
#include <string>
#include <vector>

namespace ev = evolute;

TEST_CASE("an experiment's runs are those of solve, on any number of threads", "[threads]") {
  const toy::zeros problem{.size = 200};
  const ev::experiment_results results =
      ev::experiment({.runs = 4, .first_seed = 11, .threads = 3})
          .add("zeros", "short", problem, toy::bit_algorithm(), ev::max_generations(2))
          .add("zeros", "long", problem, toy::bit_algorithm(), ev::max_generations(30))
          .run();
  for (std::uint64_t k = 0; k < 4; ++k) {
    CHECK(results.at("zeros", "long").costs()[k] ==
          ev::solve(problem, toy::bit_algorithm(), ev::max_generations(30), {.seed = 11 + k}).cost);
  }
  CHECK(results.ranking("zeros").front()->algorithm == "long");
  CHECK_THAT(ev::convergence_svg(results, "zeros"), mentions("<polyline") && mentions(">short<"));
  CHECK_THROWS_WITH(results.at("zeros", "other"), mentions("zeros, other"));
}

TEST_CASE("the summary has SciPy's statistics, and names stay text") {
  const std::string name = "=a|<b>";
  ev::experiment study({.runs = 5, .threads = 1});
  study.add("p", name, [](std::uint64_t seed) { return 3 * static_cast<double>(seed) + 0.5; })
      .add("p", "plain", [](std::uint64_t seed) { return seed; })
      .add("q", name, [](std::uint64_t /*seed*/) { return 1; })
      .add("q", "plain", [](std::uint64_t /*seed*/) { return 1; });
  CHECK_THROWS_WITH(study.add("p", "plain", [](std::uint64_t seed) { return seed; }),
                    mentions("be new for p"));
  const ev::experiment_results results = study.run();
  CHECK(results.mean_rank("plain") == 1.25);
  CHECK_THAT(ev::summary_markdown(results),
             mentions("| p | =a\\|\\<b\\> | 5 of 5 | 9.5 | 4.743 | 9.5 | 3.5 |") &&
                 mentions("| 0.0345 | 0.0317 |"));
  CHECK_THAT(ev::summary_csv(results), mentions("'=a|<b>"));
  CHECK_THAT(ev::trials_csv(results), mentions("p,plain,5,5,"));
  CHECK_THAT(ev::convergence_svg(results, "p"), mentions("=a|&#60;b&#62;"));
}

TEST_CASE("feasible runs rank first, and only they enter the means") {
  const auto outcome = [](bool feasible, double cost) {
    return ev::progress{.found = true,
                        .feasible = feasible,
                        .cost = cost,
                        .violation = feasible ? 0.0 : 1.0,
                        .objective = cost};
  };
  const ev::experiment_results results =
      ev::experiment({.runs = 4, .threads = 1})
          .add("p", "never", [&](std::uint64_t /*seed*/) { return outcome(false, -100); })
          .add("p", "half", [&](std::uint64_t seed) { return outcome(seed > 2, seed > 2 ? 7 : 0); })
          .add("p", "mostly", [&](std::uint64_t seed) { return outcome(seed > 1, 9); })
          .run();
  CHECK(results.ranking("p").front()->algorithm == "mostly");
  CHECK(results.mean_rank("half") == 2);
  CHECK(results.mean_rank("never") == 3);
  CHECK_THAT(ev::summary_markdown(results), mentions("| half | 2 of 4 | 7 | 0 | 7 | 7 |") &&
                                                mentions("| never | 0 of 4 |  |  |  |  |"));
}
