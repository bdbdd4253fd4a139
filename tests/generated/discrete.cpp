// Discrete problems with one objective, by their cost alone.
#include <evolute/algorithms/ant_colony.hpp>
#include <evolute/algorithms/genetic_algorithm.hpp>
#include <evolute/operators/crossover.hpp>
#include <evolute/operators/permutation/crossover.hpp>

#include "generated/local_methods.hpp"

#include <cstdlib>
#include <span>
#include <type_traits>
#include <vector>

namespace generated::discrete {

using enum space_kind;

/// Ants walk the items of a permutation in their order.
struct item_graph {
  int items = 0;

  [[nodiscard]] int nodes() const { return items; }
  static double step_cost(int from, int to) { return std::abs(from - to) % 3; }
  static void decode(std::span<const int> walk, ev::permutation& x) {
    x.assign(walk.begin(), walk.end());
  }
  static void encode(const ev::permutation& x, std::vector<int>& walk) { walk = x; }
};
struct graph_of_items {
  static item_graph bind(const auto& problem) {
    return {static_cast<int>(problem.space().items())};
  }
};

ev::genetic_settings some_settings(ev::rng& random) {
  return {.population = some_population(random, 2),
          .offspring = random.below(4U),
          .restart_after = random.below(3U)};
}

const auto on_orders = []<class Problem>(std::type_identity<Problem> type) {
  methods<Problem> list = local_searches(type);
  list.push_back(named<Problem>("genetic_algorithm with descent", [](ev::rng& random) {
    return ev::genetic_algorithm(some_settings(random), ev::order_crossover{}, random_edit{},
                                 ev::descent());
  }));
  list.push_back(named<Problem>("ant_colony", [](ev::rng& random) {
    return ev::ant_colony({.ants = some_population(random, 1), .candidates = random.below(4U)},
                          graph_of_items{});
  }));
  return list;
};

const auto on_subsets = []<class Problem>(std::type_identity<Problem> type) {
  methods<Problem> list = local_searches(type);
  list.push_back(named<Problem>("genetic_algorithm", [](ev::rng& random) {
    return ev::genetic_algorithm(some_settings(random), ev::uniform_crossover{}, random_edit{});
  }));
  list.push_back(named<Problem>("large_neighborhood_search", [](ev::rng&) {
    return ev::large_neighborhood_search({}, ev::edits{random_edit{}});
  }));
  return list;
};

const bool enrolled = [] {
  constexpr family own = family::discrete;
  enrol<problem_traits{.space = permutations, .wrapped = true}>(own, unconstrained<permutations>,
                                                                on_orders);
  enrol<problem_traits{.space = subsets, .constrained = true, .wrapped = true}>(
      own, constrained<subsets>, on_subsets);
  enrol<problem_traits{.space = fixed_subsets, .constrained = true}>(
      own, constrained<fixed_subsets>, default_alone);
  enrol<problem_traits{.space = labelings, .constrained = true}>(own, constrained<labelings>,
                                                                 default_alone);
  enrol<problem_traits{.space = labelings, .constrained = true, .repaired = true}>(
      own, [](witness& seen) { return repaired(constrained<labelings>(seen), seen); },
      default_alone);
  return true;
}();

}  // namespace generated::discrete
