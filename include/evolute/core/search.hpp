#pragma once

#include <evolute/core/algorithm.hpp>
#include <evolute/core/detail/generation.hpp>
#include <evolute/core/detail/warm_starts.hpp>
#include <evolute/core/run_settings.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

namespace evolute {

/// The one driver. It runs an algorithm on a problem, counts, keeps the best and stops.
/// Call `step()` until `done()`, or evaluate elsewhere between `ask()` and `tell()`. A copy goes on
/// as the original would. The problem must outlive it.
template <problem Problem, algorithm_for<Problem> Algorithm>
class search {
  static_assert(detail::check_problem_members<Problem>());

 public:
  using solution_type = solution_t<Problem>;
  using state_type = state_t<Algorithm, Problem>;
  static_assert(detail::check_objective_support<Problem, state_type>());
  static_assert(detail::check_batch_member<Problem, state_type>());

  search(const Problem& instance, Algorithm algorithm, stop_criterion stop,
         run_settings<solution_type> settings = {})
      : problem_(&instance),
        algorithm_(std::move(algorithm)),
        control_(std::move(stop), settings.seed, settings.threads, settings.executor),
        warm_{std::move(settings.warm_starts)},
        board_(instance, settings.front_size, control_.now),
        generation_([this](const context& run) { return start(run); }, control_.view(), control_) {
    detail::on_each_process(control_.processes(), [] {});
  }
  search(const Problem&&, Algorithm, stop_criterion, run_settings<solution_type> = {}) = delete;

  [[nodiscard]] bool done() const { return progress().stopped_by != stop_reason::none; }

  /// Runs one generation, or as much of it as the budget allows. It does nothing once done. If the
  /// objective throws, the step can be taken again.
  void step() {
    if (done()) return;
    if (warm_.waiting() > 0) {
      accept(control_.evaluate(*problem_, warm_, warm_.scores.size(), open_scores()));
    } else {
      do {
        const std::span<score> room = generation_.ask(control_);
        const std::size_t count = generation_.evaluate(*problem_, room, control_, board_);
        accept(count);
      } while (generation_.in_chains() && control_.allows_another_round());
    }
    decide();
  }

  /// Returns the solutions that need a score next, which may be none. They stay the same until
  /// `tell`.
  std::span<const solution_type> ask() {
    const std::size_t count = done() ? 0 : open_scores().size();
    asked_.resize((std::max)(asked_.size(), count));
    for (std::size_t i = 0; i < count; ++i) copy_open(i, asked_[i]);
    return {asked_.data(), count};
  }

  /// Takes the scores of what `ask` gave, in its order.
  void tell(std::span<const score> scores)
    requires(!multi_objective_problem<Problem>)
  {
    tell_each(scores.size(), [&](std::size_t i) {
      return score{scores[i].cost, detail::clamped_violation(scores[i].violation)};
    });
  }
  /// Takes their costs alone. The violations then come from the problem's own constraints.
  void tell(std::span<const double> costs)
    requires(!multi_objective_problem<Problem>)
  {
    tell_each(costs.size(), [&](std::size_t i) { return with_own_violation(i, costs[i]); });
  }
  /// Takes their objectives, as the problem states them. Without `violations`, those come from the
  /// problem's own constraints.
  void tell(std::span<const std::vector<double>> objectives,
            std::span<const double> violations = {})
    requires multi_objective_problem<Problem>
  {
    require(violations.empty() || violations.size() == objectives.size(),
            "the number of violations", "be 0 or that of the points", violations.size());
    control_.violations_told = control_.violations_told || !violations.empty();
    const std::size_t width = detail::objective_count_of(*problem_);
    control_.points().resize(objectives.size() * width);
    tell_each(objectives.size(), [&](std::size_t i) {
      const auto point = std::span(control_.points()).subspan(i * width, width);
      detail::copy_objectives(objectives[i], point);
      const double cost = detail::to_point(*problem_, point);
      return violations.empty() ? with_own_violation(i, cost)
                                : score{cost, detail::clamped_violation(violations[i])};
    });
  }

  /// Replaces the stop criterion, so that a finished run can go on.
  void continue_until(stop_criterion stop) {
    control_.stop = std::move(stop);
    if (progress().evaluations > 0 || progress().generations > 0) decide_again();
  }

  [[nodiscard]] const evolute::progress& progress() const { return control_.now; }
  [[nodiscard]] const solution_type& best() const { return board_.best; }
  [[nodiscard]] const state_type& state() const { return generation_.state; }
  [[nodiscard]] evolute::result<solution_type> result() const& {
    if constexpr (has_front) return {progress(), best(), board_.front.front()};
    return {progress(), best()};
  }
  [[nodiscard]] evolute::result<solution_type> result() && {
    if constexpr (has_front) return {progress(), std::move(board_.best), board_.front.take_front()};
    return {progress(), std::move(board_.best)};
  }

 private:
  friend detail::search_access;
  static constexpr bool has_front = multi_objective_problem<Problem>;

  /// A failure reaches the other processes here, and success in the constructor's body.
  state_type start(const context& run) {
    if (detail::process_group* const processes = control_.processes()) {
      const budget& limits = control_.stop.limits();
      processes->begin_run({control_.seed, limits.evaluations, limits.generations,
                            warm_.solutions.size(), problem_, detail::probe_of<Problem>()});
    }
    try {
      for (const solution_type& solution : warm_.solutions)
        detail::check_start(*problem_, solution);
      return algorithm_.start(*problem_, run);
    } catch (...) {
      detail::on_each_process(control_.processes(), [] { throw; });
      throw;
    }
  }

  /// Returns room for the scores that are needed next. Warm starts come before the generation.
  std::span<score> open_scores() {
    if (warm_.waiting() == 0) return generation_.ask(control_);
    warm_.open.resize(warm_.owed ? warm_.waiting() : control_.affordable(warm_.waiting()));
    return warm_.open;
  }

  /// Copies the i-th of the solutions that need a score.
  void copy_open(std::size_t i, solution_type& copy) const {
    if (warm_.waiting() == 0) return generation_.copy(i, copy);
    copy = warm_.candidate(warm_.scores.size() + i);
  }

  score with_own_violation(std::size_t i, double cost) {
    asked_.resize((std::max)(asked_.size(), i + 1));
    copy_open(i, asked_[i]);
    return detail::told_score(*problem_, asked_[i], cost);
  }

  template <class Scored>
  void tell_each(std::size_t count, const Scored& scored) {
    if (!(warm_.waiting() > 0 ? !warm_.open.empty() : generation_.open) || done()) {
      throw std::logic_error("tell must follow ask, in a search that is not done");
    }
    const std::span<score> open = open_scores();
    if (count != open.size()) {
      throw setting_error("the number of scores",
                          "be the " + detail::to_text(open.size()) + " asked", count);
    }
    for (std::size_t i = 0; i < count; ++i) open[i] = scored(i);
    accept(count);
    decide();
  }

  /// Takes the first `count` of the open scores, and tells the algorithm once it has all.
  void accept(std::size_t count) {
    const bool warming = warm_.waiting() > 0;
    const score* scores =
        warming ? warm_.open.data() : generation_.scores.data() + generation_.scored;
    board_.offer({scores, count}, control_.points(), recommendation() != nullptr, control_.now,
                 [this](std::size_t i, solution_type& copy) { copy_open(i, copy); });
    control_.now.evaluations += warming ? control_.affordable(count) : count;
    if (warming) return announce_warm_starts(count);
    if constexpr (has_front) board_.front.hold(generation_.scored, count, control_.points());
    if (generation_.advance(count)) end_generation();
  }

  void announce_warm_starts(std::size_t count) {
    state_type& own = generation_.state;
    const bool first = progress().generations == 0 && !generation_.open;
    detail::on_each_process(control_.processes(), [&] {
      for (std::size_t i = 0; i < count; ++i) {
        const solution_type& start = warm_.candidate(warm_.scores.size());
        if (first) detail::start_from(own, start, warm_.open[i]);
        if constexpr (has_front)
          detail::admit(own, start, warm_.open[i], board_.front.point(control_.points(), i));
        warm_.scores.push_back(warm_.open[i]);
      }
    });
    warm_.open.clear();
  }

  void end_generation() {
    state_type& own = generation_.state;
    control_.call(detail::run_phase::telling, [&](context run) {
      if constexpr (has_front) run = run.with_objectives(board_.front.generation());
      own.tell(std::span<const score>(generation_.scores), run);
      for (; warm_.received < warm_.scores.size(); ++warm_.received) {
        own.receive(warm_.candidate(warm_.received), warm_.scores[warm_.received]);
      }
    });
    board_.end_generation(recommendation(), control_.now);
  }

  [[nodiscard]] const estimate<solution_type>* recommendation() const {
    return detail::recommendation_of<solution_type>(state());
  }

  /// Without a bound none is assigned, since -ffast-math may turn an infinity into any value.
  void decide() {
    if constexpr (requires { state().lower_bound(); } || requires { problem_->cost_bound(); }) {
      control_.now.lower_bound =
          (std::max)(detail::lower_bound_of(state()), detail::cost_bound_of(*problem_));
    } else {
      static_cast<void>(detail::lower_bound_of(state()));  // refuses a misdeclared member
    }
    decide_again();
  }

  void decide_again() {
    if constexpr (has_front) board_.front.describe(control_.now);
    if (detail::expects_noise(state())) {
      control_.now.standard_error =
          recommendation() != nullptr ? recommendation()->standard_error : infinity;
    }
    control_.decide({.cost_step = detail::cost_step_of(*problem_),
                     .finished = !generation_.open && progress().generations > 0 &&
                                 detail::has_finished(state()),
                     .owes_scores = warm_.owed && warm_.waiting() > 0});
  }

  const Problem* problem_;
  Algorithm algorithm_;
  detail::run_control control_;
  detail::warm_starts<solution_type> warm_;
  detail::scoreboard<Problem> board_;
  detail::generation<Problem, state_type> generation_;
  std::vector<solution_type> asked_;
};

}  // namespace evolute
