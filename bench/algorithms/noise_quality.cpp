// noise_quality [SEEDS]: the mean true cost of the result on noisy discrete problems, after
// 20,000 evaluations, for the default without and with noise_tolerant.
#include <evolute/algorithms/noise_tolerant.hpp>
#include <evolute/discrete.hpp>

#include <fmt/format.h>

#include <cmath>
#include <cstdint>
#include <functional>
#include <string>
#include <utility>
#include <vector>

namespace {

namespace ev = evolute;

template <class Space>
using cost_on = std::function<double(const typename Space::solution_type&)>;

std::uint64_t seeds = 16;

/// The noise is normal, with each of these standard deviations in turn.
template <class Space>
void compare(const std::string& name, const Space& space, const cost_on<Space>& cost,
             const std::vector<double>& deviations) {
  for (const double deviation : deviations) {
    const auto mean_of = [&](const auto& algorithm) {
      double sum = 0;
      for (std::uint64_t seed = 1; seed <= seeds; ++seed) {
        ev::rng noise(~seed);
        const cost_on<Space> measured = [&](const auto& x) {
          return cost(x) + noise.normal(0, deviation);
        };
        const auto problem = ev::discrete_problem(space, measured);
        sum +=
            cost(ev::solve(problem, algorithm, ev::max_evaluations(20'000), {.seed = seed}).best);
      }
      return sum / static_cast<double>(seeds);
    };
    fmt::print("| {} | {} | {:.2f} | {:.2f} |\n", name, deviation, mean_of(ev::memetic_annealing()),
               mean_of(ev::noise_tolerant()));
  }
}

/// A fixed number in [0, 1) for each triple.
double entry(std::uint64_t table, std::size_t row, std::size_t column) {
  return ev::rng(ev::detail::derive_seed(ev::detail::derive_seed(table, row), column)).uniform();
}

std::size_t index(int item) { return static_cast<std::size_t>(item); }

double switches(const ev::bit_string& x) { return static_cast<double>(x.count()); }

double unrelated(const ev::bit_string& x) { return 10 * entry(1, x.words()[0], 0); }

double pairs(const ev::bit_string& x) {
  double sum = 0;
  x.for_each_one(
      [&](std::size_t i) { x.for_each_one([&](std::size_t j) { sum += entry(2, i, j) - 0.5; }); });
  return sum;
}

double tour(const ev::permutation& x) {
  double sum = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    const std::size_t a = index(x[i]);
    const std::size_t b = index(x[(i + 1) % x.size()]);
    sum += std::hypot(entry(3, a, 0) - entry(3, b, 0), entry(3, a, 1) - entry(3, b, 1));
  }
  return sum;
}

double wages(const std::vector<int>& x) {
  double sum = 0;
  for (std::size_t i = 0; i < x.size(); ++i) sum += entry(4, i, index(x[i]));
  return sum;
}

double clashes(const std::vector<int>& x) {
  const auto end = [&](std::size_t edge, std::size_t side) {
    return x[static_cast<std::size_t>(entry(5, edge, side) * static_cast<double>(x.size()))];
  };
  double sum = 0;
  for (std::size_t edge = 0; edge < 3 * x.size(); ++edge)
    sum += end(edge, 0) == end(edge, 1) ? 1 : 0;
  return sum;
}

}  // namespace

int main(int argc, char** argv) {
  if (argc > 1) seeds = std::stoul(argv[1]);
  fmt::print("| Problem | Noise | Default | noise_tolerant |\n");
  compare("10 switches", ev::subsets(10), switches, {1, 5});
  compare("100 switches", ev::subsets(100), switches, {1, 5});
  compare("256 unrelated costs", ev::subsets(8), unrelated, {1});
  compare("30 interacting items", ev::subsets(30), pairs, {0.1, 3});
  compare("tour of 30 cities", ev::permutations(30), tour, {0.01, 0.1, 0.5});
  compare("40 items, 5 labels", ev::labelings(40, 5), wages, {0.1, 1});
  compare("3 colours, 50 nodes", ev::labelings(50, 3), clashes, {0.1, 2});
}
