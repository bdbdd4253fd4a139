// The policies of the automatic preset, on 1,000 users.
#include <evolute/problems/stations.hpp>

#include "support/measure.hpp"

namespace stations = evolute::stations;

int main(int argc, char** argv) {
  const stations::instance problem(stations::generate({.users = 1000, .towns = 3}));
  const evolute::context run;
  evolute::rng random(1);
  const auto cover = stations::covering_initializer::bind(problem);
  const auto cross = stations::regional_crossover::bind(problem);
  const auto anneal = stations::network_annealing{}.bind(problem);
  Eigen::VectorXd first;
  Eigen::VectorXd second;
  Eigen::VectorXd child;
  cover(first, random);
  cover(second, random);
  measure("covering_initializer", [&] { cover(child, random); });
  measure("regional_crossover", [&] { cross(first, second, child, random); });
  measure("network_annealing", [&] { anneal(child = first, random, run); });
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}
