// The operators on real vectors and the vector functions, in 30 dimensions.
#include <evolute/evolute.hpp>
#include <evolute/problems/functions.hpp>

#include "support/measure.hpp"

#include <numeric>
#include <vector>

namespace ev = evolute;

int main(int argc, char** argv) {
  const ev::functions::instance problem("sphere");
  ev::block_rng random(ev::rng(1));
  const Eigen::VectorXd first = problem.random_solution(random);
  const Eigen::VectorXd second = problem.random_solution(random);
  Eigen::VectorXd child = first;
  const auto cross = [&](auto policy) {
    return [&, policy] { policy(first, second, child, random); };
  };
  const auto mutate = [&](auto policy) {
    return [&, bound = policy.bind(problem)] { bound(child, random); };
  };
  measure("box_crossover", cross(ev::box_crossover{}));
  measure("block_box_crossover", cross(ev::block_box_crossover{.block = 3}));
  measure("blend_crossover", cross(ev::blend_crossover{}));
  measure("simulated_binary_crossover", cross(ev::simulated_binary_crossover{}));
  measure("gaussian_mutation", mutate(ev::gaussian_mutation{}));
  measure("polynomial_mutation", mutate(ev::polynomial_mutation{}));
  measure("euclidean_distance", [&] { child[0] = ev::euclidean_distance{}(first, second); });

  const ev::columns<double> members(30, 100);
  ev::columns<double> trial(30, 1);
  std::vector<std::size_t> ranking(100);
  std::iota(ranking.begin(), ranking.end(), 0);
  const ev::differential_parents<double> parents{members, 100, 0, ranking, members, 100};
  const auto donate = [&](auto policy) {
    return [&, policy] { policy(parents, 7, 0.5, trial[0], random); };
  };
  const auto mix = [&](auto policy) {
    return [&, policy] { policy(members[7], trial[0], 30, 0.9, random); };
  };
  measure("rand_1", donate(ev::rand_1{}));
  measure("best_1", donate(ev::best_1{}));
  measure("current_to_pbest_1", donate(ev::current_to_pbest_1{}));
  measure("binomial_crossover", mix(ev::binomial_crossover{}));
  measure("exponential_crossover", mix(ev::exponential_crossover{}));
  measure("blended_attractor",
          [&] { ev::blended_attractor{}(members[0], members[1], trial[0], random); });

  const std::vector<ev::score> scores(100, {1, 0});
  measure("global_topology", [&, guides = ranking]() mutable {
    ev::global_topology{}(scores, ev::feasibility_order{}, guides);
  });
  measure("ring_topology", [&, guides = ranking]() mutable {
    ev::ring_topology{}(scores, ev::feasibility_order{}, guides);
  });
  measure("success_history",
          [&, control = ev::success_history{}.start()] { child[0] = control(random).weight; });

  const std::vector<double> input(32, 0.7);
  measure("fill_uniform", [&] { random.fill_uniform(trial.span(0)); });
  measure("fill_normal", [&] { random.fill_normal(trial.span(0)); });
  measure("vector_cos", [&] { ev::vector_cos(input, trial.span(0)); });
  measure("vector_exp", [&] { ev::vector_exp(input, trial.span(0)); });
  measure("vector_log", [&] { ev::vector_log(input, trial.span(0)); });

  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}
