#pragma once

#include <evolute/core/algorithm.hpp>
#include <evolute/core/detail/agreement.hpp>
#include <evolute/core/detail/best_so_far.hpp>
#include <evolute/core/detail/chains.hpp>
#include <evolute/core/detail/evaluation.hpp>
#include <evolute/core/detail/optimality.hpp>
#include <evolute/core/detail/warm_starts.hpp>
#include <evolute/core/run_settings.hpp>
#include <evolute/core/thread_pool.hpp>

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <utility>
#include <vector>

namespace evolute {

/// This is the one driver. It runs an algorithm on a problem, counts, keeps the best and stops.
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
        stop_(std::move(stop)),
        seed_(settings.seed),
        pool_(settings.threads),
        executor_(settings.executor),
        warm_{std::move(settings.warm_starts)},
        front_(instance, settings.front_size),
        state_(start()) {
    detail::on_each_process(executor_.processes(), [] {});
    now_.maximizing = maximizes(instance);
    now_.objective = now_.maximizing ? -infinity : infinity;
  }
  search(const Problem&&, Algorithm, stop_criterion, run_settings<solution_type> = {}) = delete;

  [[nodiscard]] bool done() const { return now_.stopped_by != stop_reason::none; }

  /// Runs one generation, or as much of it as the budget allows. It does nothing once done. If the
  /// objective throws, the step can be taken again.
  void step() {
    if (done()) return;
    const std::span<score> open = open_scores();
    if constexpr (detail::has_chains<state_type>) {
      if (chained()) return step_chains();
    }
    const detail::run_view run = view();
    accept(open.empty() ? 0
           : warming()  ? evaluator_(*problem_, warm_, first_open(), open, run, runner())
                        : evaluator_(*problem_, state_, first_open(), open, run, runner()));
  }

  /// Returns the solutions that need a score next, which may be none. They stay the same until
  /// `tell`.
  std::span<const solution_type> ask() {
    const std::size_t count = done() ? 0 : open_scores().size();
    asked_.resize((std::max)(asked_.size(), count));
    for (std::size_t i = 0; i < count; ++i) copy_candidate(first_open() + i, asked_[i]);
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
    violations_told_ = violations_told_ || !violations.empty();
    const std::size_t width = detail::objective_count_of(*problem_);
    evaluator_.points().resize(objectives.size() * width);
    tell_each(objectives.size(), [&](std::size_t i) {
      const auto point = std::span(evaluator_.points()).subspan(i * width, width);
      detail::copy_objectives(objectives[i], point);
      const double cost = detail::to_point(*problem_, point);
      return violations.empty() ? with_own_violation(i, cost)
                                : score{cost, detail::clamped_violation(violations[i])};
    });
  }

  /// Replaces the stop criterion, so that a finished run can go on.
  void continue_until(stop_criterion stop) {
    stop_ = std::move(stop);
    if (now_.evaluations > 0 || now_.generations > 0) decide();
  }

  [[nodiscard]] const evolute::progress& progress() const { return now_; }
  [[nodiscard]] const solution_type& best() const { return best_; }
  [[nodiscard]] const state_type& state() const { return state_; }
  [[nodiscard]] evolute::result<solution_type> result() const& {
    if constexpr (has_front) return {now_, best_, front_.front()};
    return {now_, best_};
  }
  [[nodiscard]] evolute::result<solution_type> result() && {
    if constexpr (has_front) return {now_, std::move(best_), front_.take_front()};
    return {now_, std::move(best_)};
  }

 private:
  friend detail::search_access;
  using clock = std::chrono::steady_clock;
  enum phase : std::uint8_t { starting, asking, telling };
  static constexpr bool has_front = multi_objective_problem<Problem>;

  score with_own_violation(std::size_t i, double cost) {
    asked_.resize((std::max)(asked_.size(), i + 1));
    copy_candidate(first_open() + i, asked_[i]);
    return detail::told_score(*problem_, asked_[i], cost);
  }

  executor_ref runner() {
    if (executor_) return executor_;
    return pool_.concurrency() > 1 ? executor_ref(pool_) : executor_ref();
  }

  // Processes must build the same candidates, so none may act on its own clock or signals.
  [[nodiscard]] detail::run_view view() const {
    const bool alone = executor_.processes() == nullptr;
    return {now_, stop_, started_, alone, alone && !finishes_generations_, violations_told_};
  }

  context context_for(const detail::run_view& run, phase now) {
    return {run, runner(), detail::derive_seed(seed_, (now_.generations * 3) + now)};
  }

  /// A failure reaches the other processes here, and success in the constructor's body.
  state_type start() {
    if (detail::process_group* const processes = executor_.processes()) {
      processes->begin_run({seed_, stop_.limits().evaluations, stop_.limits().generations,
                            warm_.solutions.size(), problem_, detail::probe_of<Problem>()});
    }
    try {
      for (const solution_type& solution : warm_.solutions)
        detail::check_start(*problem_, solution);
      const detail::run_view run = view();
      state_type first = algorithm_.start(*problem_, context_for(run, starting));
      cut_short_ = run.cut_short;
      return first;
    } catch (...) {
      detail::on_each_process(executor_.processes(), [] { throw; });
      throw;
    }
  }

  [[nodiscard]] bool warming() const { return warm_.waiting() > 0; }
  /// Returns the index of the first candidate, or warm start, that needs a score.
  [[nodiscard]] std::size_t first_open() const { return warming() ? warm_.scores.size() : scored_; }

  void copy_candidate(std::size_t index, solution_type& copy) const {
    if (warming())
      copy = warm_.candidate(index);
    else
      copy = state_.candidate(chained() ? chains_.pending()[index] : index);
  }

  /// Returns whether the open batch is a round of chains.
  [[nodiscard]] bool chained() const { return detail::chain_count(state_) > 0 && !warming(); }

  /// Follows the chains to the generation's end, or as far as the budget allows. Processes go round
  /// by round, and so does the last round of a budget.
  void step_chains() {
    const std::uint64_t generation = now_.generations;
    const bool alone = executor_.processes() == nullptr;
    do {
      const std::span<score> open = open_scores();
      const detail::run_view run = view();
      if (alone && !open.empty() && open.size() == scores_.size()) {
        chains_.run(*problem_, state_, evaluations_left(), run, runner(), now_,
                    [&](const auto& log) {
                      best_ = log.best;
                      note_best(log.leader);
                    });
        close_batch();
      } else {
        const detail::chain_round<state_type> round{state_, chains_.pending()};
        record(open.empty() ? 0 : evaluator_(*problem_, round, scored_, open, run, runner()));
      }
    } while (alone && now_.generations == generation && evaluations_left() > 0 &&
             !view().is_over());
    conclude();
  }

  [[nodiscard]] std::uint64_t evaluations_left() const {
    return stop_.limits().evaluations_left(now_);
  }

  /// Takes note of what the algorithm did with a context.
  void settle(const detail::run_view& run) {
    cut_short_ = cut_short_ || run.cut_short;
    now_.evaluations += evaluations_left() - run.meter.left;
    now_.nan_evaluations += run.meter.nan_evaluations;
  }

  /// Opens a batch if none is open, and returns its unscored part that the budget covers.
  std::span<score> open_scores() {
    if (warming()) {
      warm_.open.resize(warm_.owed
                            ? warm_.waiting()
                            : (std::min<std::uint64_t>)(warm_.waiting(), evaluations_left()));
      return warm_.open;
    }
    if (!open_) {
      const detail::run_view run = view();
      detail::on_each_process(executor_.processes(),
                              [&] { scores_.resize(state_.ask(context_for(run, asking))); });
      if (now_.generations == 0) detail::require_same_batch(executor_.processes(), scores_.size());
      settle(run);
      scored_ = 0;
      open_ = true;
    }
    if (chained()) scores_.resize(chains_.list_pending(state_));
    return std::span(scores_).subspan(
        scored_, (std::min<std::uint64_t>)(scores_.size() - scored_, evaluations_left()));
  }

  template <class Scored>
  void tell_each(std::size_t count, const Scored& scored) {
    if (!(warming() ? !warm_.open.empty() : open_) || done()) {
      throw std::logic_error("tell must follow ask, in a search that is not done");
    }
    const std::span<score> open = open_scores();
    if (count != open.size()) {
      throw setting_error("the number of scores",
                          "be the " + detail::to_text(open.size()) + " asked", count);
    }
    for (std::size_t i = 0; i < count; ++i) open[i] = scored(i);
    accept(count);
  }

  void accept(std::size_t count) {
    warming() ? record_warm_starts(count) : record(count);
    conclude();
  }

  void conclude() {
    now_.lower_bound = (std::max)(detail::lower_bound_of(state_), detail::cost_bound_of(*problem_));
    decide();
  }

  void record_warm_starts(std::size_t count) {
    keep_best(std::span(warm_.open).first(count));
    now_.evaluations += (std::min<std::uint64_t>)(count, evaluations_left());
    detail::on_each_process(executor_.processes(), [&] {
      for (std::size_t i = 0; i < count; ++i) {
        const solution_type& start = warm_.candidate(warm_.scores.size());
        if (now_.generations == 0 && !open_) detail::start_from(state_, start, warm_.open[i]);
        if constexpr (has_front)
          detail::admit(state_, start, warm_.open[i], front_.point(evaluator_.points(), i));
        warm_.scores.push_back(warm_.open[i]);
      }
    });
    warm_.open.clear();
  }

  /// Takes the next `count` scores of the open batch.
  void record(std::size_t count) {
    keep_best(std::span(scores_).subspan(scored_, count));
    scored_ += count;
    now_.evaluations += count;
    if (scored_ < scores_.size()) return;
    if (chained()) chains_.follow(state_, scores_);
    close_batch();
  }

  void close_batch() {
    if (chained()) {
      scored_ = 0;
      scores_.resize(chains_.list_pending(state_));
      if (!scores_.empty()) return;
    }
    open_ = false;
    end_generation();
  }

  /// `scores` are those of the first open candidates.
  void keep_best(std::span<const score> scores) {
    const std::size_t index = detail::find_leader(scores, now_, cost_order_of(*problem_));
    if (index < scores.size() && recommendation() == nullptr) {
      copy_candidate(first_open() + index, best_);
      note_best(scores[index]);
    }
    if constexpr (has_front) {
      front_.offer(scores, evaluator_.points(), [&](std::size_t i, solution_type& copy) {
        copy_candidate(first_open() + i, copy);
      });
      if (!warming()) front_.hold(scored_, scores.size(), evaluator_.points());
    }
  }

  [[nodiscard]] const estimate<solution_type>* recommendation() const {
    return detail::recommendation_of<solution_type>(state_);
  }

  void note_best(const score& leader) {
    improved_ = true;
    detail::record_leader(now_, leader);
  }

  void end_generation() {
    const detail::run_view run = view();
    detail::on_each_process(executor_.processes(), [&] {
      context told = context_for(run, telling);
      if constexpr (has_front) told = told.with_objectives(front_.generation());
      state_.tell(std::span<const score>(scores_), told);
      for (; warm_.received < warm_.scores.size(); ++warm_.received) {
        state_.receive(warm_.candidate(warm_.received), warm_.scores[warm_.received]);
      }
    });
    settle(run);
    if (const estimate<solution_type>* advice = recommendation()) {
      const bool gained = cost_order_of(*problem_)(advice->mean, score{now_.cost, now_.violation});
      best_ = advice->solution;
      note_best(advice->mean);
      improved_ = gained;
    }
    if constexpr (has_front) improved_ = now_.feasible ? front_.has_improved() : improved_;
    ++now_.generations;
    now_.stalled_generations = std::exchange(improved_, false) ? 0 : now_.stalled_generations + 1;
  }

  void decide() {
    if constexpr (has_front) front_.describe(now_);
    now_.seconds = std::chrono::duration<double>(clock::now() - started_).count();
    if (detail::expects_noise(state_)) {
      now_.standard_error =
          recommendation() != nullptr ? recommendation()->standard_error : infinity;
    }
    detail::process_group* const processes = executor_.processes();
    detail::on_each_process(processes, [&] { now_.stopped_by = reason_to_stop(); });
    if (processes != nullptr) detail::agree_on_progress(*processes, now_, cut_short_);
  }

  [[nodiscard]] stop_reason reason_to_stop() {
    if (warm_.owed && warming()) return stop_reason::none;
    if (detail::meets_bound(now_, detail::cost_step_of(*problem_))) return stop_reason::optimal;
    const stop_reason reason = stop_(now_);
    const bool finished = !open_ && now_.generations > 0 && detail::has_finished(state_);
    return reason == stop_reason::none && finished ? stop_reason::finished : reason;
  }

  const Problem* problem_;
  Algorithm algorithm_;
  stop_criterion stop_;
  std::uint64_t seed_;
  thread_pool pool_;
  executor_ref executor_;
  clock::time_point started_ = clock::now();
  /// A stop request waits for the generation's end, so that the state can be saved.
  bool finishes_generations_ = false;
  bool violations_told_ = false;
  /// The algorithm has acted on the clock or a request, and left the path that its seed fixes.
  bool cut_short_ = false;
  evolute::progress now_;
  detail::warm_starts<solution_type> warm_;
  std::conditional_t<has_front, detail::front_keeper<Problem>, detail::no_front> front_;
  state_type state_;
  solution_type best_{};
  bool improved_ = false;
  bool open_ = false;
  std::size_t scored_ = 0;
  std::vector<score> scores_;
  std::vector<solution_type> asked_;
  detail::chain_runner<solution_type> chains_;
  detail::evaluator evaluator_;
};

}  // namespace evolute
