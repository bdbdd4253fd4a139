#pragma once

#include <evolute/core/context.hpp>
#include <evolute/core/detail/agreement.hpp>
#include <evolute/core/detail/evaluation.hpp>
#include <evolute/core/detail/optimality.hpp>
#include <evolute/core/thread_pool.hpp>

#include <algorithm>
#include <chrono>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace evolute::detail {

/// The calls of an algorithm, each of which has random streams of its own.
enum class run_phase : std::uint8_t { starting, asking, telling };

/// What a decision to stop needs to know beside the progress.
struct run_outlook {
  double cost_step = 0;
  /// The algorithm has nothing left to try.
  bool finished = false;
  /// Warm starts must be scored, even if the run has ended.
  bool owes_scores = false;
};

/// The part of the driver that is the same for every problem: budget, clock, threads and processes.
class run_control {
 public:
  run_control(stop_criterion criterion, std::uint64_t first_seed, std::size_t threads,
              executor_ref given)
      : stop(std::move(criterion)), seed(first_seed), pool_(threads), executor_(given) {}

  [[nodiscard]] process_group* processes() const { return executor_.processes(); }
  [[nodiscard]] bool is_alone() const { return processes() == nullptr; }
  [[nodiscard]] std::uint64_t evaluations_left() const {
    return stop.limits().evaluations_left(now);
  }
  /// Returns as many of `count` evaluations as the budget covers.
  [[nodiscard]] std::size_t affordable(std::size_t count) const {
    return (std::min<std::uint64_t>)(count, evaluations_left());
  }

  executor_ref runner() {
    if (executor_) return executor_;
    return pool_.concurrency() > 1 ? executor_ref(pool_) : executor_ref();
  }

  /// Processes must build the same candidates, so none may act on its own clock or signals.
  [[nodiscard]] run_view view() const {
    return {now, stop, started_, is_alone(), is_alone() && !finishes_generations, violations_told};
  }
  context context_for(const run_view& run, run_phase phase) {
    return {run, runner(), derive_seed(seed, (now.generations * 3) + static_cast<unsigned>(phase))};
  }

  /// Lends `function` a context, and counts the evaluations that it has made itself.
  template <std::invocable<const context&> Function>
  void call(run_phase phase, const Function& function) {
    const run_view run = view();
    on_each_process(processes(), [&] { function(context_for(run, phase)); });
    cut_short = cut_short || run.cut_short;
    now.evaluations += evaluations_left() - run.meter.left;
    now.nan_evaluations += run.meter.nan_evaluations;
  }

  /// Scores the candidates of a batch from `first` on, and returns how many of `scores` are set.
  template <class Problem, class Batch>
  std::size_t evaluate(const Problem& instance, const Batch& batch, std::size_t first,
                       std::span<score> scores) {
    return scores.empty() ? 0 : evaluator_(instance, batch, first, scores, view(), runner());
  }
  /// The objectives of the candidates that were last scored, for a problem that has several.
  std::vector<double>& points() { return evaluator_.points(); }

  /// Returns whether a step may take another round of chains. Processes take one in each step.
  [[nodiscard]] bool allows_another_round() const {
    return is_alone() && evaluations_left() > 0 && !view().is_over();
  }

  /// Brings the clock up to date, and sets the reason to stop, alike on all processes.
  void decide(const run_outlook& outlook) {
    now.seconds = std::chrono::duration<double>(clock::now() - started_).count();
    on_each_process(processes(), [&] { now.stopped_by = reason_to_stop(outlook); });
    if (!is_alone()) agree_on_progress(*processes(), now, cut_short);
  }

  /// Sets the clock to the seconds of a restored progress.
  void resume_clock() {
    started_ = clock::now() - std::chrono::duration_cast<clock::duration>(
                                  std::chrono::duration<double>(now.seconds));
    cut_short = false;
  }

  progress now;
  stop_criterion stop;
  std::uint64_t seed;
  /// A stop request waits for the generation's end, so that the state can be saved.
  bool finishes_generations = false;
  bool violations_told = false;
  /// The algorithm has acted on the clock or a request, and left the path that its seed fixes.
  bool cut_short = false;

 private:
  using clock = std::chrono::steady_clock;

  stop_reason reason_to_stop(const run_outlook& outlook) {
    if (outlook.owes_scores) return stop_reason::none;
    if (meets_bound(now, outlook.cost_step)) return stop_reason::optimal;
    const stop_reason reason = stop(now);
    return reason == stop_reason::none && outlook.finished ? stop_reason::finished : reason;
  }

  thread_pool pool_;
  executor_ref executor_;
  clock::time_point started_ = clock::now();
  evaluator evaluator_;
};

}  // namespace evolute::detail
