#include <evolute/problems/bisection.hpp>

#include "support/catch.hpp"
#include "support/contract.hpp"
#include "support/data.hpp"

#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <utility>
#include <vector>

namespace ev = evolute;
namespace bisection = evolute::bisection;

namespace {

struct weighted_sample {
  std::vector<bisection::edge> edges;
  std::vector<double> weights;

  /// By turns plain, with whole or fractional edge weights, and with vertex weights.
  weighted_sample(int size, int trial, ev::rng& random) {
    for (int v = 0; v < size; ++v) {
      weights.push_back(trial % 2 == 0 ? 1 : random.below(7));
      for (int other = 0; other < v; ++other) {
        const double weight = trial % 3 == 0   ? 1
                              : trial % 3 == 1 ? random.between(1, 9000)
                                               : random.uniform();
        if (random.chance(5.0 / size)) edges.push_back({v, other, weight});
      }
    }
  }

  [[nodiscard]] bisection::instance problem(double imbalance) const {
    return bisection::instance(
        bisection::graph(static_cast<int>(weights.size()), edges, {.vertex_weights = weights}),
        {imbalance});
  }

  [[nodiscard]] double cut(const ev::bit_string& sides) const {
    double total = 0;
    for (const auto& [from, to, weight] : edges) total += sides[from] != sides[to] ? weight : 0;
    return total;
  }

  [[nodiscard]] double heavier_side(const ev::bit_string& sides) const {
    std::array<double, 2> sums{};
    for (std::size_t v = 0; v < weights.size(); ++v) sums[sides[v] ? 1 : 0] += weights[v];
    return std::max(sums[0], sums[1]);
  }
};

}  // namespace

TEST_CASE("the strongest bisection preset equals brute force, with weights and imbalance") {
  ev::rng random(1);
  for (int trial = 0; trial < 84; ++trial) {
    CAPTURE(trial);
    const int size = 1 + trial / 6;
    const weighted_sample sample(size, trial, random);
    const bisection::instance problem = sample.problem(trial % 5 == 0 ? 0.3 : 0);
    double least = ev::infinity;
    ev::bit_string sides(problem.size());
    for (unsigned bits = 0; bits < 1U << problem.size(); ++bits) {
      sides.assign_words([&](std::size_t /*word*/) { return bits; });
      if (sample.heavier_side(sides) <= problem.side_limit())
        least = std::min(least, sample.cut(sides));
    }
    const auto end = ev::solve(problem, bisection::automatic(), ev::max_generations(12));
    CHECK(sample.heavier_side(end.best) <= problem.side_limit());
    CHECK(sample.cut(end.best) == Approx(least));
    CHECK(end.cost == Approx(least));
  }
}

TEST_CASE("cuts in a batch equal cuts counted edge by edge") {
  ev::rng random(2);
  const weighted_sample sample(203, 0, random);
  const bisection::instance problem = sample.problem(0);
  std::vector<ev::bit_string> batch(131);
  for (ev::bit_string& sides : batch) sides = ev::random_bits(203, random);
  std::vector<double> costs(batch.size());
  problem.cost_batch(batch, costs);
  for (std::size_t k = 0; k < batch.size(); ++k) CHECK(costs[k] == sample.cut(batch[k]));
}

TEST_CASE("bisection searches lower a random cut, keep the balance, and never lose") {
  ev::rng random(3);
  for (int trial = 0; trial < 18; ++trial) {
    CAPTURE(trial);
    const weighted_sample sample(random.between(50, 400), trial, random);
    const bisection::instance problem = sample.problem(0);
    const ev::context lone;
    const auto check = [&](auto search) {
      ev::bit_string sides = problem.random_solution(random);
      for (int round = 0; round < 4; ++round) {
        const double before = sample.cut(sides);
        search(sides, random, lone);
        CHECK(sample.heavier_side(sides) <= problem.side_limit());
        CHECK(sample.cut(sides) <= before * (round == 0 ? 0.9 : 1 + 1e-6));
      }
    };
    check(bisection::fiduccia_mattheyses::bind(problem));
    check(bisection::tabu_search{}.bind(problem));
  }
}

TEST_CASE("multilevel crossover is no worse than the mix of the parents' better regions") {
  ev::rng random(4);
  const ev::context lone;
  for (int trial = 0; trial < 150; ++trial) {
    CAPTURE(trial);
    // The graph has two components of 10 vertices. Each parent halves both, and halves one of them
    // as well as enumeration can.
    std::vector<bisection::edge> edges;
    std::array parents{ev::bit_string(20), ev::bit_string(20)};
    double mixed_cut = 0;
    for (const unsigned part : {0U, 1U}) {
      const weighted_sample sample(10, 4, random);
      const int offset = part == 0 ? 0 : 10;
      for (const auto& [from, to, weight] : sample.edges)
        edges.push_back({from + offset, to + offset, weight});
      std::pair best{ev::infinity, 0U};
      ev::bit_string sides(10);
      for (unsigned bits = 0; bits < 512; ++bits) {
        sides.assign_words([&](std::size_t /*word*/) { return bits; });
        if (sides.count() == 5) best = std::min(best, {sample.cut(sides), bits});
      }
      mixed_cut += best.first;
      parents[part].assign_words([&](std::size_t /*word*/) {
        return (best.second << (10 * part)) | (31U << (10 * (1 - part)));
      });
    }
    const bisection::instance problem{bisection::graph(20, edges)};
    ev::bit_string child;
    bisection::multilevel_crossover::bind(problem)(parents[0], parents[1], child, random, lone);
    CHECK(child.count() == 10);
    CHECK(problem.cost(child) <= mixed_cut);
  }
}

TEST_CASE("a grid is cut straight across, or nearly so to balance fine weights exactly") {
  std::vector<bisection::edge> edges;
  for (int v = 0; v < 30 * 50; ++v) {
    if (v % 30 > 0) edges.push_back({v, v - 1});
    if (v >= 30) edges.push_back({v, v - 30});
  }
  const bisection::instance grid(bisection::graph(30 * 50, edges));
  CHECK(ev::solve(grid, bisection::automatic(), ev::max_generations(2)).cost == 30);

  ev::rng random(4);
  std::vector<double> weights(1500);
  for (double& weight : weights) weight = random.between(1, 1'000'000);
  const bisection::instance weighted(bisection::graph(1500, edges, {.vertex_weights = weights}));
  const auto end = ev::solve(weighted, bisection::automatic(), ev::max_generations(2));
  CHECK(end.feasible);
  CHECK(end.cost <= 40);
}

TEST_CASE("the strongest bisection preset keeps the contract", "[threads]") {
  contract::check(bisection::instance(bisection::generate({.vertices = 45})),
                  bisection::automatic(), 57);
  contract::check(bisection::instance(bisection::generate({.vertices = 1})), bisection::automatic(),
                  57);
}

TEST_CASE("the strongest bisection preset reaches published cuts") {
  const std::vector<std::pair<std::string, double>> cuts{
      {"U1000.05", 1}, {"U1000.40", 737}, {"3elt.graph", 90}};
  for (const auto& [name, cut] : cuts) {
    const auto file = data_file("graphs/" + name);
    if (!file) return;
    const bisection::instance problem(bisection::read(*file));
    CHECK(ev::solve(problem, bisection::automatic(), ev::target(cut) || ev::max_generations(30))
              .cost == cut);
  }
}
