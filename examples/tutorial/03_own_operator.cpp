// A policy is a small value, or a lambda: here a mutation that knows its flow shop.
#include <evolute/evolute.hpp>

#include <algorithm>
#include <array>
#include <iostream>
#include <vector>

namespace ev = evolute;

struct flow_shop {
  using solution_type = ev::permutation;
  std::vector<std::array<double, 2>> times;  // of each job on each machine

  double cost(const ev::permutation& order) const {
    std::array<double, 2> ends{};
    for (const int job : order) {
      ends[0] += times[job][0];
      ends[1] = std::max(ends[0], ends[1]) + times[job][1];
    }
    return ends[1];
  }
  ev::permutation random_solution(ev::rng& random) const {
    return ev::random_permutation(times.size(), random);
  }
};

/// Of two random jobs, lets the one that is quicker on the first machine go first.
struct quick_start {
  static constexpr ev::policy_role role = ev::policy_role::mutation;
  double rate = 0.3;

  auto bind(const flow_shop& shop) const {
    ev::require(rate >= 0 && rate <= 1, "quick_start.rate", "lie in [0, 1]", rate);
    return [&shop, chance = rate](ev::permutation& order, ev::rng& random) {
      const std::size_t late = random.below(order.size());
      const std::size_t early = random.below(late);
      if (random.chance(chance) && shop.times[order[late]][0] < shop.times[order[early]][0]) {
        std::swap(order[early], order[late]);
      }
    };
  }
};

int main() {
  const flow_shop shop{{{5, 2}, {1, 6}, {9, 7}, {3, 8}, {10, 4}, {6, 6}, {2, 3}}};
  const auto swap_ends = [](ev::permutation& order, ev::rng& random) {
    if (random.chance(0.1)) std::swap(order.front(), order.back());
  };
  const auto algorithm =
      ev::genetic_algorithm({.population = 30}, ev::order_crossover{}, quick_start{}, swap_ends);
  const auto show = [](const ev::progress& now) { std::cout << now.cost << ' '; };
  const auto result = ev::solve(shop, algorithm, ev::max_generations(50) || ev::stall(20),
                                {.seed = 7, .warm_starts = {{0, 1, 2, 3, 4, 5, 6}}}, show);
  std::cout << "\nmakespan " << result.cost << ", stopped by " << result.stopped_by << '\n';
  return result.cost == 38 ? 0 : 1;  // the first machine's work, and the shortest job after it
}
