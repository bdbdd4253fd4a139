#pragma once

#include <evolute/core/context.hpp>
#include <evolute/core/detail/batch_member.hpp>
#include <evolute/core/detail/interruption_poll.hpp>
#include <evolute/core/problem.hpp>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

// How a batch, which is anything with `candidate(i)`, is scored. The library's own states may take
// part in that, through these optional members. They are not for other algorithms.
//
//   evaluate_range(first, scores, costs)  scores a range, for a state that wraps others, whose
//   scores_in_blocks()                    ranges may go to the problem in one call
//   evaluates_itself(first, scores)       scores it if it needs more than the scores, or is false
//   share_scores(first, scores, ...)      runs the scoring across processes, and joins the results
//   run_chain(chain, rounds, ...)         follows a chain of a wrapped state; see chains.hpp
//   follow(chain, score, context*)        is `follow` with a clock
namespace evolute::detail {

/// Scores candidates by the problem's cost_batch. False if they must be taken one by one: because
/// the constraints come first, or to find which of them has failed.
template <class Problem, class Batch>
bool evaluate_block(const Problem& instance, const Batch& batch, std::size_t first,
                    std::span<score> scores, std::span<double> costs) {
  const auto whole = [&] {
    instance.cost_batch(batch.candidates(first, first + scores.size()), costs);
    for (std::size_t i = 0; i < scores.size(); ++i) {
      scores[i] = {costs[i], violation_of(instance, batch.candidate(first + i))};
    }
    return score{};
  };
  return !options_of(instance).constraints_first && !unless_failed(instance, whole).is_nan();
}

/// Scores the candidates from `first` on, in this thread. `costs` has room for the objectives of
/// each; it is filled if there are several, and is scratch otherwise.
template <class Problem, class Batch>
void evaluate_range(const Problem& instance, const Batch& batch, std::size_t first,
                    std::span<score> scores, std::span<double> costs) {
  if constexpr (requires { batch.evaluate_range(first, scores, costs); }) {
    batch.evaluate_range(first, scores, costs);
  } else if constexpr (multi_objective_problem<Problem>) {
    const std::size_t count = objective_count_of(instance);
    for (std::size_t i = 0; i < scores.size(); ++i) {
      scores[i] =
          evaluate_point(instance, batch.candidate(first + i), costs.subspan(i * count, count));
    }
  } else {
    if constexpr (requires { batch.evaluates_itself(first, scores); }) {
      if (batch.evaluates_itself(first, scores)) return;  // to see more than the scores
    }
    if constexpr (evaluates_blocks<Problem, Batch>) {
      if (evaluate_block(instance, batch, first, scores, costs)) return;
    }
    for (std::size_t i = 0; i < scores.size(); ++i) {
      scores[i] = evolute::evaluate(instance, batch.candidate(first + i));
    }
  }
}

/// Returns the score of a solution whose cost was found elsewhere.
template <class Problem>
score told_score(const Problem& instance, const solution_t<Problem>& solution, double cost) {
  return unless_failed(instance, [&] {
    constexpr bool joint = has_evaluate<Problem> && !has_violation<Problem>;
    return score{cost, joint ? evolute::evaluate(instance, solution).violation
                             : violation_of(instance, solution)};
  });
}

/// Runs `task`, which fills `scores`, across processes. Any of them can score any candidate, unless
/// the batch says where its candidates are.
template <class Batch>
void share_scores(const Batch& batch, std::size_t first, std::span<score> scores,
                  executor_ref runner, range_task task) {
  if constexpr (requires { batch.share_scores(first, scores, runner, task); }) {
    batch.share_scores(first, scores, runner, task);
  } else {
    runner.processes()->share(scores, task);
  }
}

/// Runs a generation's evaluations on the executor, and gives up between them when a costly
/// objective would carry the run past its time limit or a stop request.
class evaluator {
 public:
  /// Scores the candidates from `first` on, and returns how many at the front of `scores` are set:
  /// at least one.
  template <class Problem, class Batch>
  std::size_t operator()(const Problem& instance, const Batch& batch, std::size_t first,
                         std::span<score> scores, const run_view& run, executor_ref runner) {
    std::size_t width = 1;
    if constexpr (multi_objective_problem<Problem>) {
      width = objective_count_of(instance);
      costs_.assign(scores.size() * width, -infinity);
    }
    costs_.resize(scores.size() * width);
    const auto range = [&](std::size_t begin, std::size_t end, std::size_t /*worker*/) {
      evaluate_range(instance, batch, first + begin, scores.subspan(begin, end - begin),
                     std::span(costs_).subspan(begin * width, (end - begin) * width));
    };
    if (runner.processes() != nullptr) {
      share_scores(batch, first, scores, runner, range_task(range));
      // Each point is known to one process, and is minus infinity on the others.
      if constexpr (multi_objective_problem<Problem>) runner.processes()->maximum(costs_);
    } else if (run.stop.interrupts()) {
      const bool in_blocks = detail::scores_in_blocks(instance, batch);
      return until_interrupted(scores.size(), range_task(range), in_blocks, run, runner);
    } else {
      runner.for_each(scores.size(), range_task(range));
    }
    return scores.size();
  }

  /// Returns the objectives of the last call's candidates, for a problem that has several.
  std::vector<double>& points() { return costs_; }

 private:
  using clock = std::chrono::steady_clock;

  /// Candidates that were costly to build are often cheap to score, and get this many seconds.
  static constexpr double grace = 0.015;

  static double seconds_since(clock::time_point start) {
    return std::chrono::duration<double>(clock::now() - start).count();
  }

  /// Looks at the clock after every call of the problem, since cheap evaluations can give way to
  /// costly ones at any time. A block is as large as the last block's pace lets the time allow.
  std::size_t until_interrupted(std::size_t count, range_task range, bool in_blocks,
                                const run_view& run, executor_ref runner) {
    const auto started = clock::now();
    const auto is_over = [&] { return run.is_over() && seconds_since(started) > grace; };
    std::atomic<std::size_t> done = count;
    std::atomic<double> pace = seconds_each_;
    const auto score_block = [&](std::size_t begin, std::size_t end, std::size_t worker) {
      const double left = (std::max)(run.seconds_left(), grace);
      const auto all = static_cast<double>(end - begin);
      const double size = left < infinity ? std::clamp(std::floor(left / pace), 1.0, all) : all;
      const auto opened = clock::now();
      range(begin, begin + static_cast<std::size_t>(size), worker);
      pace = (std::max)(seconds_since(opened) / size, 1e-12);
      return static_cast<std::size_t>(size);
    };
    const auto polled = [&](std::size_t begin, std::size_t end, std::size_t worker) {
      interruption_poll poll;
      for (bool over = begin > 0 && is_over(); begin < end && !over; over = poll(is_over)) {
        if (!in_blocks) range(begin, begin + 1, worker);
        begin += in_blocks ? score_block(begin, end, worker) : 1;
      }
      for (std::size_t seen = done;
           begin < (std::min)(seen, end) && !done.compare_exchange_weak(seen, begin);) {
      }
    };
    runner.for_each(count, range_task(polled));
    seconds_each_ = pace;
    return done;
  }

  std::vector<double> costs_;
  /// The time that the last block took for each candidate.
  double seconds_each_ = infinity;
};

}  // namespace evolute::detail
