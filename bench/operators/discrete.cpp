// bench/run discrete: the operators on permutations of 152 items, strings of 1,000 bits, and
// populations of 100.

#include <benchmark/benchmark.h>

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include <evolute/evolute.hpp>

#include "support/measure.hpp"
#include "support/toy_problems.hpp"

namespace {

namespace ev = evolute;

template <class Solution>
struct parents {
  Solution first;
  Solution second;

  template <class Crossover>
  void cross(const std::string& name, Crossover policy) const {
    measure(name, [*this, policy, child = first, random = ev::rng()]() mutable {
      policy(first, second, child, random);
    });
  }
  /// The time includes a copy of the solution.
  template <class Mutation>
  void mutate(const std::string& name, Mutation policy) const {
    measure(name, [*this, policy, child = first, random = ev::rng()]() mutable {
      policy(child = first, random);
    });
  }
  template <class Distance>
  void compare(const std::string& name, Distance policy) const {
    measure(name, [*this, policy]() mutable { benchmark::DoNotOptimize(policy(first, second)); });
  }
};

void add_population_operators(const ev::context& run, ev::rng& random) {
  const toy::zeros problem{.size = 1000};
  const ev::feasibility_order better;
  std::vector<ev::individual<ev::bit_string>> members(100);
  std::vector<ev::score> scores;
  std::vector<ev::couple> couples;
  for (auto& member : members) {
    member.solution = problem.random_solution(random);
    member.score = ev::evaluate(problem, member.solution);
    member.parent = scores.size();
    scores.push_back(member.score);
  }
  for (std::size_t k = 0; k < 50; ++k) couples.push_back({k, 50 + k});

  const auto select = [&](const std::string& name, auto policy) {
    measure(name, [=, call = ev::detail::bind_policy(policy, problem, run),
                   chosen = std::vector<std::size_t>(100)]() mutable {
      call(scores, chosen, better, random);
    });
  };
  select("uniform_selection", ev::uniform_selection{});
  select("tournament_selection", ev::tournament_selection{});
  select("roulette_selection", ev::roulette_selection{});
  select("rank_selection", ev::rank_selection{});

  // Every member is new to the mating, so no distance comes from its table.
  const auto mate = [&](const std::string& name, auto policy) {
    measure(name, [=, &run, call = policy.bind(problem, run), id = std::size_t{0}]() mutable {
      for (auto& member : members) member.id = ++id;
      call(std::span(std::as_const(members)), std::span(couples), better, run);
    });
  };
  const ev::hamming_distance distance;
  mate("near_mating", ev::near_mating(distance));
  mate("far_mating", ev::far_mating(distance));
  mate("preference_mating", ev::preference_mating{distance});
  mate("similarity_mating", ev::similarity_mating{distance});

  const auto replace = [&](const std::string& name, auto policy) {
    measure(name, [=, &run, call = ev::detail::bind_policy(policy, problem, run),
                   children = members]() mutable {
      for (std::size_t k = 0; k < members.size(); ++k) {
        members[k].score.cost = random.uniform();
        children[k].score.cost = random.uniform();
      }
      ev::detail::call_policy(call, run, std::span(members), std::span(children), better, random);
    });
  };
  replace("elitist_replacement", ev::elitist_replacement{});
  replace("generational_replacement", ev::generational_replacement{});
  replace("random_replacement", ev::random_replacement{});
  replace("parent_replacement", ev::parent_replacement{});
  replace("crowding_replacement", ev::crowding_replacement{distance});
  replace("spaced_replacement", ev::spaced_replacement{distance, 100});
}

}  // namespace

int main(int argc, char** argv) {
  ev::rng random;
  const parents<ev::permutation> orders{ev::random_permutation(152, random),
                                        ev::random_permutation(152, random)};
  orders.cross("partially_matched_crossover", ev::partially_matched_crossover{});
  orders.cross("order_crossover", ev::order_crossover{});
  orders.mutate("double_bridge", ev::double_bridge{1});
  orders.mutate("exchange_mutation", ev::exchange_mutation{1});
  orders.mutate("insertion_mutation", ev::insertion_mutation{1});
  orders.mutate("inversion_mutation", ev::inversion_mutation{1});
  orders.compare("quotient_swap_distance", ev::quotient_swap_distance{});

  const parents<ev::bit_string> bits{ev::random_bits(1000, random), ev::random_bits(1000, random)};
  bits.cross("one_point_crossover", ev::one_point_crossover{});
  bits.cross("uniform_crossover", ev::uniform_crossover{});
  bits.mutate("bit_flip_mutation", ev::bit_flip_mutation{});
  bits.mutate("swap_mutation", ev::swap_mutation{1});
  bits.mutate("balance_repair", ev::balance_repair{});
  bits.compare("hamming_distance", ev::hamming_distance{});
  bits.compare("quotient_hamming_distance", ev::quotient_hamming_distance{});

  const ev::context lone;
  add_population_operators(lone, random);
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}
