#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include <evolute/algorithms/detail/ant.hpp>
#include <evolute/core/algorithm.hpp>
#include <evolute/core/error.hpp>
#include <evolute/operators/ants/choice_rules.hpp>
#include <evolute/operators/ants/construction_graph.hpp>
#include <evolute/operators/ants/pheromone_rules.hpp>
#include <evolute/operators/ants/scout_bees.hpp>
#include <evolute/operators/policy.hpp>

namespace evolute {

/// The size of an ant_colony, and the weight of its trails against the step costs. An ant takes a
/// step with a weight of `pheromone^alpha * (1 / step_cost)^beta`.
struct ant_colony_settings {
  std::size_t ants = 25;
  double pheromone_exponent = 1;  ///< alpha
  double heuristic_exponent = 2;  ///< beta
  /// The candidate list of a node holds this number of its nearest nodes, and an ant chooses among
  /// them while any is open. With 0 it holds all nodes.
  std::size_t candidates = 20;
  /// With a local pheromone update, the ants walk in waves of this size and see the updates of
  /// earlier waves only. The size of a wave, not the number of threads, fixes the run; 1 is the
  /// sequential method.
  std::size_t wave = 10;
  /// A run that is given no budget stops after this number of generations without a better
  /// solution.
  std::uint64_t stalled_generations = 100;
};

/// Stands for a colony that has no improvement phase.
struct no_improvement {};

/// The run state of ant_colony.
template <problem Problem, class Graph, class Rule, class Choice, class Improvement>
class ant_colony_state {
  using graph_type = detail::bound_t<Graph, Problem>;
  using phase_type = detail::bound_t<Improvement, Problem>;

 public:
  using solution_type = solution_t<Problem>;

  static_assert(construction_graph<graph_type, solution_type>,
                "evolute: a construction graph needs nodes(), step_cost(from, to), "
                "decode(span<const int>, solution_type&) and encode(const solution_type&, "
                "vector<int>&)");

  ant_colony_state(const Problem& instance, const ant_colony_settings& settings, const Graph& graph,
                   const Rule& rule, const Choice& choice, const Improvement& improvement,
                   const context& run)
      : problem_(&instance),
        settings_(checked(settings)),
        rule_(detail::bind_policy(rule, instance, run)),
        choice_(detail::bind_policy(choice, instance, run)),
        workers_(run.workers(), {detail::bind_policy(graph, instance, run),
                                 detail::bind_policy(improvement, instance, run),
                                 {}}),
        trails_(workers_.front().graph,
                {settings.candidates, settings.pheromone_exponent, settings.heuristic_exponent,
                 rule_.initial()},
                run) {}

  std::size_t ask(const context& run) {
    scores_.clear();
    std::size_t scouts = 0;
    if constexpr (scouting_phase<phase_type>) {
      scouts = best_.empty() ? 0 : workers_.front().phase.scouts(settings_.ants);
    }
    trials_.resize(settings_.ants + scouts);
    const std::size_t wave = wears ? settings_.wave : settings_.ants;
    for (std::size_t first = 0; first < settings_.ants; first += wave) {
      send_wave(first, (std::min)(wave, settings_.ants - first), run);
    }
    run.branch(0).for_each(trials_.size(),
                           [&](std::size_t k, const context& task) { complete(k, task); });
    std::erase_if(trials_, [](const trial& each) { return each.walk.empty(); });
    return trials_.size();
  }

  [[nodiscard]] const solution_type& candidate(std::size_t k) const { return trials_[k].solution; }

  void tell(std::span<const score> scores, const context& run) {
    scores_.assign(scores.begin(), scores.end());
    const std::size_t leader = best_index(scores, cost_order_of(*problem_));
    const std::vector<int>& walk = trials_[leader].walk;
    if (!detail::is_finite(first_cost_)) first_cost_ = scores[leader].cost;
    ++stalled_;
    if (improves(scores[leader])) best_ = walk;
    trails_.adopt(walk, workers_.front().graph);
    trails_.adopt(best_, workers_.front().graph);
    // The gain equals first / best for positive costs, and is also defined for negative ones.
    const double gain = 1 + (first_cost_ - best_score_.cost) / std::abs(best_score_.cost);
    rule_.reinforce(trails_, {.best = best_,
                              .generation_best = walk,
                              .gain = gain > 1 ? (std::min)(gain, 100.0) : 1,
                              .generation = run.progress().generations,
                              .stalled = stalled_});
  }

  void receive(const solution_type& solution, const score& value) {
    if (improves(value)) workers_.front().graph.encode(solution, best_);
  }

  /// Returns the solutions of the last generation, or none while a generation is being scored.
  [[nodiscard]] std::vector<individual<solution_type>> members() const {
    std::vector<individual<solution_type>> all;
    for (std::size_t k = 0; k < scores_.size(); ++k) all.push_back({candidate(k), scores_[k]});
    return all;
  }
  [[nodiscard]] const pheromone_table& trails() const { return trails_; }

  auto fields() { return std::tie(trails_, trials_, best_, best_score_, first_cost_, stalled_); }

 private:
  static constexpr bool wears = requires(const Rule& rule) { rule.wear(1.0); };
  EVOLUTE_DETAIL_CHECK_CONST(Rule, wear, "double wear(double pheromone) const", 1.0);
  EVOLUTE_DETAIL_CHECK_CALL(graph_type, symmetric, "bool symmetric()");
  EVOLUTE_DETAIL_CHECK_CALL(graph_type, closed, "bool closed()");
  EVOLUTE_DETAIL_CHECK_CALL(graph_type, start, "int start(rng&)", detail::lvalue<rng>());
  EVOLUTE_DETAIL_CHECK_CALL(graph_type, enter, "void enter(int node)", detail::lvalue<int>());
  EVOLUTE_DETAIL_CHECK_CALL(graph_type, admits, "bool admits(int node)", detail::lvalue<int>());
  EVOLUTE_DETAIL_CHECK_CALL(graph_type, nearest,
                            "void nearest(int from, std::size_t count, std::vector<int>& nodes)", 0,
                            std::size_t{0}, detail::lvalue<std::vector<int>>());
  static constexpr bool searches = detail::callable_policy<phase_type, solution_type&, rng&>;
  static_assert(searches || scouting_phase<phase_type> || std::same_as<phase_type, no_improvement>,
                "evolute: an improvement phase must be callable as (solution_type&, rng&), or have "
                "scouts(ants) and scout(span<int>, rng&)");

  struct alignas(64) worker {
    graph_type graph;
    phase_type phase;
    detail::ant ant;
  };

  struct trial {
    std::vector<int> walk;  ///< empty if an interruption left it out
    solution_type solution;
  };

  static ant_colony_settings checked(const ant_colony_settings& settings) {
    detail::require_at_least("ants", settings.ants, 1);
    detail::require_at_least("wave", settings.wave, 1);
    for (const auto& [field, value] :
         {std::pair{"pheromone_exponent", settings.pheromone_exponent},
          std::pair{"heuristic_exponent", settings.heuristic_exponent}}) {
      require(value >= 0 && value <= 30, field, "lie in [0, 30]", value);
    }
    return settings;
  }

  bool improves(const score& value) {
    if (!best_.empty() && !cost_order_of(*problem_)(value, best_score_)) return false;
    best_score_ = value;
    stalled_ = 0;
    return true;
  }

  void send_wave(std::size_t first, std::size_t count, const context& run) {
    run.for_each(count, [&](std::size_t k, const context& task) {
      std::vector<int>& walk = trials_[first + k].walk;
      walk.clear();
      if (first + k > 0 && task.interrupted()) return;
      worker& mine = workers_[task.worker()];
      rng random = task.stream(first + k);
      mine.ant.walk(mine.graph, trails_, choice_, random, walk);
    });
    if constexpr (wears) {
      for (const trial& walked : std::span(trials_).subspan(first, count)) {
        trails_.update(walked.walk, [&](double trail) { return rule_.wear(trail); });
      }
    }
  }

  /// Makes the solution of an ant's walk, or a scout's.
  void complete(std::size_t k, const context& task) {
    worker& mine = workers_[task.worker()];
    auto& [walk, solution] = trials_[k];
    [[maybe_unused]] rng random = task.stream(k);
    if constexpr (scouting_phase<phase_type>) {
      if (k >= settings_.ants) {
        walk = best_;
        mine.phase.scout(std::span(walk), random);
      }
    }
    if (searches && k > 0 && task.interrupted()) walk.clear();
    if (walk.empty()) return;
    mine.graph.decode(std::span<const int>(walk), solution);
    if constexpr (searches) {
      detail::call_policy(mine.phase, task, solution, random);
      mine.graph.encode(std::as_const(solution), walk);
    }
  }

  const Problem* problem_;
  ant_colony_settings settings_;
  Rule rule_;
  Choice choice_;
  std::vector<worker> workers_;
  pheromone_table trails_;
  std::vector<trial> trials_;
  std::vector<score> scores_;
  std::vector<int> best_;
  score best_score_;
  double first_cost_ = infinity;
  std::uint64_t stalled_ = 0;
};

/// Ant colony optimisation. `graph` is a construction_graph, or has `bind(problem)` that returns
/// one. `improvement` is a local search `(solution&, rng&)` that every candidate passes through, a
/// scouting_phase, or both; it may have `bind(problem)` too.
template <class Graph, pheromone_rule Rule = max_min_rule, choice_rule Choice = proportional_choice,
          class Improvement = no_improvement>
class ant_colony {
 public:
  ant_colony(ant_colony_settings settings, Graph graph, Rule rule = {}, Choice choice = {},
             Improvement improvement = {})
      : settings_(settings),
        graph_(std::move(graph)),
        rule_(std::move(rule)),
        choice_(std::move(choice)),
        improvement_(std::move(improvement)) {}

  template <problem Problem>
  [[nodiscard]] auto start(const Problem& instance, const context& run) const {
    return ant_colony_state<Problem, Graph, Rule, Choice, Improvement>(
        instance, settings_, graph_, rule_, choice_, improvement_, run);
  }

  template <problem Problem>
  [[nodiscard]] stop_criterion default_stop(const Problem& /*instance*/) const {
    return stall(settings_.stalled_generations);
  }

  [[nodiscard]] const ant_colony_settings& settings() const { return settings_; }
  [[nodiscard]] auto fields() const {
    return std::tie(settings_, graph_, rule_, choice_, improvement_);
  }

 private:
  ant_colony_settings settings_;
  Graph graph_;
  Rule rule_;
  Choice choice_;
  Improvement improvement_;
};

}  // namespace evolute
