// bench/run bisection_records [SECONDS] [RUNS] [THREADS]: the strongest preset against the
// reference cuts. A run ends when it reaches one.

#include <string>

#include <evolute/problems/bisection.hpp>

#include "problems/bisection/best_cuts.hpp"
#include "support/data.hpp"
#include "support/records.hpp"

int main(int argc, char** argv) {
  namespace bisection = evolute::bisection;
  const record_attempt attempt(argc, argv, 10);
  for (const auto& [name, cut] : best_cuts) {
    if (const auto file = data_file(std::string("graphs/") + name)) {
      const bisection::instance problem(bisection::read(*file));
      attempt(name, problem, bisection::automatic(problem), cut);
    }
  }
}
