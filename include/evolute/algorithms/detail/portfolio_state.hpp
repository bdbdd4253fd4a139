#pragma once

#include <evolute/algorithms/detail/axis_scan.hpp>
#include <evolute/algorithms/detail/batch_relay.hpp>
#include <evolute/algorithms/detail/portfolio_planner.hpp>
#include <evolute/algorithms/differential_evolution.hpp>
#include <evolute/algorithms/sqp.hpp>
#include <evolute/algorithms/surrogate_cma_es.hpp>
#include <evolute/algorithms/trust_region.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <tuple>
#include <utility>
#include <vector>

namespace evolute {

/// The run state of portfolio. It holds one search of each kind, its engines, and gives the driver
/// the candidates of the one whose stage it is.
template <box_problem Problem>
class portfolio_state {
  using engine = detail::engine;
  using stage = detail::stage;
  using trait = detail::trait;
  using manner = detail::manner;
  using solution_type = solution_t<Problem>;
  using evolution = state_t<decltype(lshade()), Problem>;
  using candidate_block = detail::box_candidates<Problem>;
  static constexpr bool itemized = itemized_problem<Problem>;
  /// Such a problem may know only after an evaluation whether it has any.
  static constexpr bool learns_constraints =
      itemized && requires(const Problem& instance) { instance.has_constraints(); };

 public:
  [[gnu::cold, gnu::noinline]] portfolio_state(const Problem& instance, const context& run,
                                               std::size_t least_batch = 1,
                                               std::uint64_t expected_evaluations = 0)
      : problem_(&instance),
        least_batch_(least_batch),
        expected_evaluations_(expected_evaluations),
        gaussian_(instance, {}, run.stream(0)),
        differential_(instance, differential_evolution(
                                    {.population = 4}, current_to_pbest_1{}, binomial_crossover{},
                                    success_history{.final_population =
                                                        (std::max<std::size_t>)(4, least_batch)})),
        scan_(instance),
        trust_(instance),
        descent_(instance),
        relay_(instance, run),
        best_(relay_.first_point()),
        first_population_((std::max)(gaussian_.population(), least_batch)) {
    plan_.dimension = static_cast<double>(best_.size());
  }

  std::size_t ask(const context& run) {
    std::size_t count = ask_stage(run);
    relayed_ = relay_.remembers() || count < least_batch_ || count == 0;
    if (!relayed_) return count;
    relay_.open(active(), count, least_batch_);
    // A costly search or a climb goes on by itself while it asks only for what is known. A cheap
    // one would spend most of its time on that, and gets new points in place of the known ones.
    const bool sparing = plan_.has(trait::costly) || plan_.is_climbing();
    const detail::halt halted(run);
    for (std::size_t round = 0;
         sparing && relay_.size() == 0 && count > 0 && round < most_idle_rounds && !halted();
         ++round) {
      tell_stage(relay_.close({}), run.branch(2 * round + 1));
      count = ask_stage(run.branch(2 * round + 2));
      relay_.open(active(), count, least_batch_);
    }
    if (count == 0) relay_.offer_repaired(best_, run.stream(1));
    relay_.fill(best_, sparing ? least_batch_ : (std::max)(count, least_batch_), run.stream(2),
                halted);
    return relay_.size();
  }

  [[nodiscard]] auto candidate(std::size_t i) const { return shown().candidate(i); }
  [[nodiscard]] auto candidates(std::size_t begin, std::size_t end) const {
    return shown().candidates(begin, end);
  }

  /// Keeps the constraints' values for SQP, which the driver's own evaluation would sum up.
  [[nodiscard]] bool evaluates_itself(std::size_t first, std::span<score> scores) const
    requires itemized
  {
    if (rule().engine != engine::descent) return false;
    for (std::size_t i = 0; i < scores.size(); ++i) {
      scores[i] = first + i < descent_.size() ? descent_.evaluate(first + i)
                                              : evolute::evaluate(*problem_, candidate(first + i));
    }
    return true;
  }
  void share_scores(std::size_t /*first*/, std::span<score> scores, executor_ref runner,
                    range_task task) const
    requires itemized
  {
    runner.processes()->share(scores, task);
    if (rule().engine == engine::descent) descent_.share_values(*runner.processes());
  }

  void tell(std::span<const score> values, const context& run) {
    if (!values.empty()) {
      const std::size_t leader = best_index(values, better());
      keep(candidate(leader).data(), values[leader]);
      if (better()(values[leader], stage_best_)) stage_best_ = values[leader];
    }
    plan_.total += static_cast<double>(values.size());
    tell_stage(relayed_ ? relay_.close(values) : values, run);
  }

  /// A warm start is where the opening stages begin.
  [[gnu::cold]] void start_from(const solution_type& solution, const score& value) {
    problem_->bounds().check(solution);
    relay_.remember(solution.data(), value);
    if (keep(solution.data(), value)) plan_.traits |= detail::set_of(trait::started);
    plan_.total += 1;
  }

  [[gnu::cold]] void receive(const solution_type& solution, const score& value) {
    problem_->bounds().check(solution);
    relay_.remember(solution.data(), value);
    if (!keep(solution.data(), value)) return;
    with_engine(*this, [&](auto& search) {
      if constexpr (requires { search.receive(solution, value); }) search.receive(solution, value);
    });
  }

  [[nodiscard]] bool finished() const { return relay_.exhausted(); }

  /// Returns the best point, and the population of L-SHADE or the last generation of CMA-ES.
  [[nodiscard]] std::vector<individual<solution_type>> members() const {
    auto all =
        rule().engine == engine::differential ? differential_.members() : gaussian_.members();
    const auto is_best = [&](const individual<solution_type>& one) {
      return one.score == best_score_;
    };
    if (plan_.total > 0 && std::ranges::none_of(all, is_best)) all.push_back({best_, best_score_});
    return all;
  }

  auto fields() {
    return std::tie(layout_, gaussian_, differential_, scan_, trust_, descent_, relay_, best_,
                    best_score_, score_before_, stage_best_, plan_, block_, relayed_);
  }

  /// Reads `fields()`, or the state of release 1.0, which began with a small number.
  template <class Reader>
  void read_any_layout(Reader& reader) {
    if (Reader(reader).template take<std::uint64_t>() == second_layout) {
      auto all = fields();
      reader.read(all);
      if (plan_.has(trait::costly)) plan_.traits |= detail::set_of(trait::brief);
    } else {
      read_first_layout(reader);
    }
    if (static_cast<std::size_t>(plan_.current) >= detail::stage_count)
      throw std::length_error("the stage is unknown");
    scan_.set_mode(scan_mode());
  }

 private:
  static constexpr std::uint64_t second_layout = ~std::uint64_t{1};
  static constexpr std::size_t most_idle_rounds = 30;
  /// The stage `blocks` moves this number of variables at a time.
  static constexpr std::size_t block_size = 32;

  [[nodiscard]] const detail::stage_rule& rule() const { return detail::rule_of(plan_.current); }
  [[nodiscard]] auto better() const { return cost_order_of(*problem_); }

  /// Calls `use` with the engine of the current stage. Each is a candidate_block with `ask`, `tell`
  /// and `converged`, and has an overload of `begin`. The scan stands by for a single point.
  template <class State, class Use>
  static auto with_engine(State& state, const Use& use) {
    const engine kind = state.rule().engine;
    if (kind == engine::gaussian) return use(state.gaussian_);
    if (kind == engine::differential) return use(state.differential_);
    if (kind == engine::trust) return use(state.trust_);
    if (kind == engine::descent) return use(state.descent_);
    return use(state.scan_);
  }
  [[nodiscard]] const candidate_block& active() const {
    return *with_engine(*this, [](const candidate_block& search) { return &search; });
  }
  [[nodiscard]] const candidate_block& shown() const { return relayed_ ? relay_ : active(); }

  [[nodiscard]] bool is_constrained() const {
    if constexpr (learns_constraints) return problem_->has_constraints();
    return itemized;
  }

  /// Returns the run's traits, except those that depend on the budget. Models know only the usual
  /// order of scores.
  [[nodiscard, gnu::cold]] unsigned traits() const {
    using detail::set_of;
    const auto& bounds = problem_->bounds();
    constexpr bool modelled = std::same_as<decltype(better()), feasibility_order>;
    const bool sloped =
        modelled && (!itemized || bounds.size() <= detail::most_constrained_variables);
    unsigned all = !modelled ? 0 : set_of(is_constrained() ? trait::constrained : trait::plain);
    if (std::cmp_greater(bounds.size(), cma_settings{}.full_covariance_limit))
      all |= set_of(trait::large);
    all |= set_of(trait::few_levels);
    for (Eigen::Index k = 0; k < bounds.size(); ++k) {
      if (detail::level_count(bounds, k) > plan_.few_levels) all &= ~set_of(trait::few_levels);
      if (bounds.style(k).started) all |= set_of(trait::started);
      if (relay_.is_vast(k)) all |= set_of(trait::vast);
      if (bounds.width(k) == 0) continue;
      if (bounds.is_counted(k)) all |= set_of(trait::discrete);
      if (!bounds.is_integer(k) && bounds.style(k).step <= 0 && !bounds.is_counted(k) && sloped)
        all |= set_of(trait::continuous);
    }
    return all;
  }

  template <class Scalar>
  bool keep(const Scalar* point, const score& value) {
    // A point whose cost is undefined may still lead to where it is defined.
    if (!better()(value, best_score_) &&
        !(best_score_ == score{} && !detail::is_nan(value.violation)))
      return false;
    std::copy_n(point, best_.size(), best_.data());
    best_score_ = value;
    return true;
  }

  /// Returns whether `a` is better than `b` by more than the given share.
  [[nodiscard, gnu::cold]] bool clearly_better(const score& a, const score& b,
                                               double share = 1e-9) const {
    return better()({a.cost + share * std::abs(a.cost), a.violation * (1 + share)}, b);
  }

  /// Returns 0 where the candidate is the best point itself.
  std::size_t ask_stage(const context& run) {
    // The plan may need one evaluation first: to time it, or to see its constraints.
    const bool timed = expected_evaluations_ == 0 && plan_.is_timed(run.limits());
    const bool waits = plan_.total == 0 && (timed || learns_constraints);
    while (plan_.opened ? stage_is_over() : !waits) next_stage(run);
    if (rule().engine == engine::point) return 0;
    if (rule().engine == engine::gaussian && plan_.is_ending(run))
      gaussian_.narrow(2 * first_population_);
    return with_engine(*this, [&](auto& search) { return search.ask(run); });
  }

  void tell_stage(std::span<const score> values, const context& run) {
    plan_.spent += static_cast<double>((std::max<std::size_t>)(values.size(), 1));
    if (rule().engine == engine::point) return;
    with_engine(*this, [&](auto& search) { search.tell(values, run); });
  }

  [[nodiscard]] bool stage_is_over() const {
    return plan_.is_spent(static_cast<double>(least_batch_)) ||
           (itemized && plan_.nudges.under_way && descent_.search().ends_above(best_score_)) ||
           (plan_.is(manner::blockwise) && descent_.search().iterations() > 0) ||
           with_engine(*this, [](const auto& search) { return search.converged(); });
  }

  /// Returns the set of events with which the current stage has ended.
  [[nodiscard, gnu::cold]] unsigned events() const {
    using enum detail::event;
    using detail::set_of;
    const bool gain = clearly_better(best_score_, score_before_);
    const bool repetition = plan_.is(manner::nudged)
                                ? !clearly_better(best_score_, score_before_, 1e-6) &&
                                      (descent_.search().iterations() == 0 ||
                                       !clearly_better(score_before_, stage_best_, 1e-6))
                                : !gain && !clearly_better(score_before_, gaussian_.best_score()) &&
                                      gaussian_.population() > first_population_;
    return set_of(ended) | (gain ? set_of(gained) : 0) | (repetition ? set_of(repeated) : 0) |
           (scan_.jumped() ? set_of(jumped) : 0);
  }

  /// Begins the next block of the current stage, or else the next stage.
  [[gnu::cold]] void next_stage(const context& run) {
    if (!plan_.is(manner::blockwise) || run.interrupted() ||
        (block_ += block_size) >= static_cast<std::size_t>(best_.size())) {
      if (!plan_.opened) plan_.traits |= traits();
      plan_.opened ? plan_.close(events(), run) : plan_.open(run, expected_evaluations_);
      plan_.advance();
      block_ = 0;
      score_before_ = best_score_;
      stage_best_ = {};
    }
    const context opening = run.branch(0);
    with_engine(*this, [&](auto& search) { begin(search, opening); });
  }

  template <class Search>
  void begin(detail::local_state<Problem, Search>& search, [[maybe_unused]] const context& run) {
    detail::local_plan local{plan_.first_step(), least_batch_, block_};
    if (plan_.is(manner::blockwise)) local.most = block_size;
    if constexpr (Search::sees_constraints) {
      if (plan_.is(manner::nudged)) {
        rng random = run.stream(0);
        solution_type start = best_;
        if (!plan_.nudges.begin(relay_, start)) start = problem_->bounds().sample(random);
        return search.restart(start.data(), nullptr, local);
      }
    }
    search.restart(best_.data(), best_score_ == score{} ? nullptr : &best_score_, local);
  }

  [[gnu::cold]] void begin(detail::axis_scan<Problem>& search, const context& /*run*/) {
    search.set_mode(scan_mode());
    search.restart(best_, best_score_);
  }

  [[gnu::cold]] void begin(evolution& search, const context& run) {
    const std::size_t population = plan_.plan_evolution(plan_.evaluations_left(run));
    search.restart({.population = (std::max)(population, least_batch_),
                    .horizon = static_cast<std::uint64_t>(plan_.evolution_budget)});
  }

  [[gnu::cold]] void begin(surrogate_cma_state<Problem>& search, const context& run) {
    rng random = run.stream(0);
    double step = plan_.first_step();
    if (plan_.is(manner::shortened)) step *= std::pow(0.1, random.uniform());
    std::size_t population = first_population_;
    if (plan_.is(manner::growing))
      population = plan_.plan_descent(plan_.evaluations_left(run), static_cast<double>(population));
    search.restart(population, step, random);
    if (!plan_.is(manner::global)) search.begin_at(best_);
    search.assist(plan_.is(manner::assisted) && plan_.has(trait::costly) && plan_.has(trait::plain),
                  least_batch_);
  }

  [[nodiscard]] detail::scan_mode scan_mode() const {
    return {plan_.is(manner::stepwise), plan_.is_climbing(), plan_.least_stride()};
  }

  /// Release 1.0 had four stages, and flags for what was due.
  template <class Reader>
  [[gnu::cold]] void read_first_layout(Reader& reader) {
    constexpr std::array stages{stage::descend, stage::scan, stage::polish, stage::evolve};
    std::uint8_t current = 0;
    std::uint8_t last_global = 0;
    int scans = 0;
    bool polished = false;
    auto all = std::tie(static_cast<cma_state<Problem>&>(gaussian_), differential_, scan_, best_,
                        best_score_, score_before_, current, last_global, plan_.population,
                        plan_.evolution_budget, plan_.total, plan_.spent, plan_.evolution_leads,
                        plan_.runs_due(stage::probe), scans, polished);
    reader.read(all);
    plan_.opened = true;
    plan_.traits = traits();
    plan_.current = stages[current % stages.size()];
    plan_.last_global = stages[last_global % stages.size()];
    plan_.runs_due(stage::scan) = plan_.current == stage::scan ? scans - 1 : scans;
    plan_.runs_due(stage::polish) = polished ? 0 : 1;
    gaussian_.assist(false);
    relayed_ = false;
  }

  const Problem* problem_;
  std::size_t least_batch_;
  std::uint64_t expected_evaluations_;
  std::uint64_t layout_ = second_layout;
  surrogate_cma_state<Problem> gaussian_;
  evolution differential_;
  detail::axis_scan<Problem> scan_;
  detail::local_state<Problem, detail::trust_search> trust_;
  detail::local_state<Problem, detail::descent_for<Problem>> descent_;
  detail::batch_relay<Problem> relay_;
  solution_type best_;
  score best_score_;
  /// The best score when this stage began, and the best that it has found itself.
  score score_before_;
  score stage_best_;
  std::size_t first_population_;
  detail::portfolio_planner plan_;
  /// The first variable of the block that is being moved.
  std::size_t block_ = 0;
  /// The driver sees the relay's candidates.
  bool relayed_ = false;
};

}  // namespace evolute
