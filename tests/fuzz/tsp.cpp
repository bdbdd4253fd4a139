// A TSPLIB file or a table of cities, then a tour.

#include <evolute/problems/tsp/read.hpp>
#include <evolute/problems/tsp/tour_file.hpp>

#include <numeric>

#include "fuzz.hpp"

void fuzz(std::string_view bytes) {
  namespace tsp = evolute::tsp;
  const tsp::instance cities = tsp::parse(next_file(bytes));
  std::vector<int> tour(static_cast<std::size_t>(cities.size()));
  std::iota(tour.begin(), tour.end(), 0);
  expect(std::isfinite(cities.cost(tour)));
  expect(accepted([&] { return tsp::parse_tour(tsp::format_tour(cities, tour), cities); }) == tour);
  cities.check(tsp::parse_tour(bytes, cities));
}
