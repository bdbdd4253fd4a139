// bench/run tsp_records [SECONDS] [RUNS] [THREADS]: the strongest preset against TSPLIB's optima,
// and on 100,000 random cities against the estimate 0.7124 sqrt(n x area). A run ends at the
// optimum, or within 0.1% above 3,000 cities, 1% above 10,000 and 5% on the random ones.

#include <sys/resource.h>

#include <cmath>

#include "problems/tsp/optima.hpp"
#include "support/records.hpp"

int main(int argc, char** argv) {
  namespace tsp = evolute::tsp;
  const record_attempt attempt(argc, argv, 30);
  for (const auto& [name, cities, optimum] : solved_instances()) {
    attempt(name, cities, tsp::automatic(cities), optimum,
            cities.size() > 10'000 ? 0.01
            : cities.size() > 3000 ? 0.001
                                   : 0);
  }
  const tsp::instance cities = tsp::generate({.cities = 100'000, .side = 1e6});
  attempt(cities.name(), cities, tsp::automatic(cities), 0.7124 * std::sqrt(cities.size()) * 1e6,
          0.05);
  rusage usage{};
  ::getrusage(RUSAGE_SELF, &usage);
  fmt::print("Peak memory: {} MB\n", usage.ru_maxrss / 1024);
}
