// bench/run routes_and_schedules: the location-routing operators and the ants' rules on 100
// customers and 10 sites, and the scheduling operators on 100 jobs and 4 lines.

#include <benchmark/benchmark.h>

#include <string>
#include <vector>

#include <evolute/problems/lirp.hpp>
#include <evolute/problems/scheduling.hpp>

#include "support/measure.hpp"

int main(int argc, char** argv) {
  namespace ev = evolute;
  namespace lirp = evolute::lirp;
  namespace scheduling = evolute::scheduling;
  const ev::context run;
  ev::rng random;
  const auto compare = [](const std::string& name, auto distance, const auto& pair) {
    measure(name,
            [&pair, distance]() mutable { benchmark::DoNotOptimize(distance(pair[0], pair[1])); });
  };

  const lirp::planning_problem<lirp::haul_model> network{lirp::instance(lirp::generate())};
  std::vector<lirp::plan> plans(2);
  for (lirp::plan& routes : plans) lirp::greedy_plan::bind(network)(routes, random);
  measure_policy("greedy_plan", lirp::greedy_plan{}, network, plans[0]);
  measure_policy("site_mutation", lirp::site_mutation{1}, network, plans[0]);
  measure_policy("route_descent", lirp::route_descent{}, network, plans[0]);
  measure_policy("lirp::ruin_and_recreate", lirp::ruin_and_recreate{}, network, plans[0]);
  measure_policy("route_crossover", lirp::route_crossover{}, network, plans[0], plans[0], plans[1]);
  compare("plan_distance", lirp::plan_distance{}, plans);

  auto graph = lirp::sequence_graph::bind(network);
  std::vector<int> walk;
  graph.encode(plans[0], walk);
  ev::pheromone_table trails(graph, {.candidates = 20, .pheromone_exponent = 0.5});
  const ev::colony_report report{.best = walk, .generation_best = walk};
  measure("sequence_graph decode",
          [&, routes = plans[0]]() mutable { graph.decode(walk, routes); });
  measure("colony_system_rule", [&] { ev::colony_system_rule{}.reinforce(trails, report); });
  measure("max_min_rule", [&] { ev::max_min_rule{}.reinforce(trails, report); });
  measure("scout_bees", [&, copy = walk]() mutable { ev::scout_bees{}.scout(copy, random); });
  const std::vector<double> weights(20, 1);
  measure("proportional_choice",
          [&] { benchmark::DoNotOptimize(ev::proportional_choice{}(weights, 20, random)); });
  measure("pseudorandom_choice",
          [&] { benchmark::DoNotOptimize(ev::pseudorandom_choice{}(weights, 20, random)); });

  const scheduling::instance jobs = scheduling::generate({.jobs = 100, .lines = 4});
  const std::vector genes{jobs.random_solution(random), jobs.random_solution(random)};
  measure_policy("line_mutation", scheduling::line_mutation{1}, jobs, genes[0]);
  measure_policy("gene_swap", scheduling::gene_swap{1}, jobs, genes[0]);
  measure_policy("exchange_search", scheduling::exchange_search{}, jobs, genes[0]);
  measure_policy("scheduling::ruin_and_recreate", scheduling::ruin_and_recreate{}, jobs, genes[0]);
  measure_policy("gene_order_crossover", scheduling::gene_order_crossover{}, jobs, genes[0],
                 genes[0], genes[1]);
  compare("assignment_distance", scheduling::assignment_distance{}, genes);

  std::vector<ev::individual<scheduling::schedule>> pool(100);
  std::vector<ev::score> scores;
  for (auto& each : pool) {
    each.solution = jobs.random_solution(random);
    scores.push_back(each.score = jobs.evaluate(each.solution));
  }
  measure("penalty_roulette", [&, chosen = std::vector<std::size_t>(100),
                               wheel = scheduling::penalty_roulette::bind(jobs)]() mutable {
    wheel(scores, chosen, ev::feasibility_order{}, random);
  });
  measure("spaced_replacement",
          [&, replace = ev::spaced_replacement{scheduling::assignment_distance{}, 0.1}]() mutable {
            replace(std::span(pool).first(12), std::span(pool).last(6), ev::feasibility_order{},
                    random, run);
          });
  benchmark::Initialize(&argc, argv);
  benchmark::RunSpecifiedBenchmarks();
}
