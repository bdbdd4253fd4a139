#pragma once

#include <evolute/core/algorithm.hpp>
#include <evolute/core/detail/interruption_poll.hpp>
#include <evolute/core/problem.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

// Generations in which each candidate leads to the next; see chained_state. A round is one
// candidate of each chain. The driver may run a chain ahead of the others, and gets the same result
// as it would round by round.
namespace evolute::detail {

/// Holds what the driver must know of a stretch of one chain. Each has a cache line of its own.
template <class Solution>
struct alignas(64) chain_log {
  std::uint64_t evaluations = 0;
  std::uint64_t nan_evaluations = 0;
  /// The score to beat, if `has_leader`. Once the chain has beaten it, the score of
  /// `best`.
  score leader{};
  bool has_leader = false;
  /// The round in which `best` was scored; `unlimited` if the chain has improved on
  /// nothing.
  std::uint64_t best_round = unlimited;
  Solution best{};
};

/// Scores at least one and at most `rounds` candidates of a pending chain, in this thread.
template <class Problem, class State>
void run_chain(const Problem& instance, State& state, std::size_t chain, std::uint64_t rounds,
               const run_view& run, chain_log<solution_t<Problem>>& log) {
  if constexpr (requires { state.run_chain(chain, rounds, run, log); }) {
    state.run_chain(chain, rounds, run, log);
  } else {
    const auto better = cost_order_of(instance);
    interruption_poll poll;
    [[maybe_unused]] const context task(run, {}, 0);
    do {
      const score value = evolute::evaluate(instance, state.candidate(chain));
      if (value.is_nan()) {
        ++log.nan_evaluations;
      } else if (!log.has_leader || better(value, log.leader)) {
        log.has_leader = true;
        log.leader = value;
        log.best_round = log.evaluations;
        log.best = state.candidate(chain);
      }
      if constexpr (requires { state.follow(chain, value, &task); }) {
        state.follow(chain, value, &task);
      } else {
        state.follow(chain, value);
      }
    } while (++log.evaluations < rounds && state.pending(chain) &&
             !poll([&] { return run.is_over(); }));
  }
}

/// Keeps the list of the chains that wait for a score, and runs them ahead on the executor.
template <class Solution>
class chain_runner {
 public:
  [[nodiscard]] const std::vector<std::size_t>& pending() const { return pending_; }

  /// Lists the pending chains anew, and returns their number.
  template <class State>
  std::size_t list_pending([[maybe_unused]] const State& state) {
    pending_.clear();
    if constexpr (chained_state<State>) {
      for (std::size_t chain = 0; chain < state.chains(); ++chain) {
        if (state.pending(chain)) pending_.push_back(chain);
      }
    }
    return pending_.size();
  }

  /// Gives each pending chain the score of its candidate.
  template <class State>
  void follow([[maybe_unused]] State& state, [[maybe_unused]] std::span<const score> scores) const {
    if constexpr (chained_state<State>) {
      for (std::size_t k = 0; k < scores.size(); ++k) state.follow(pending_[k], scores[k]);
    }
  }

  /// Follows each pending chain for at most its share of `evaluations`, and counts them in `now`.
  /// If a chain has improved on the best, `improved` gets the log with the best solution. Both
  /// happen even if the objective throws, since the chains have moved on and the step may be taken
  /// again.
  template <class Problem, chained_state State, std::invocable<const chain_log<Solution>&> Improved>
  void run(const Problem& instance, State& state, std::uint64_t evaluations, const run_view& view,
           executor_ref runner, progress& now, const Improved& improved) {
    const auto conclude = [&] {
      if (const chain_log<Solution>* log = count(now, cost_order_of(instance))) improved(*log);
    };
    try {
      run_rounds(instance, state, evaluations / pending_.size(), view, runner);
    } catch (...) {
      conclude();
      throw;
    }
    conclude();
  }

 private:
  template <class Problem, class State>
  void run_rounds(const Problem& instance, State& state, std::uint64_t rounds, const run_view& view,
                  executor_ref runner) {
    logs_.resize(pending_.size());
    for (chain_log<Solution>& log : logs_) {
      log.evaluations = log.nan_evaluations = 0;
      log.leader = {.cost = view.now.cost, .violation = view.now.violation};
      log.has_leader = view.now.found;
      log.best_round = unlimited;
    }
    const auto task = [&](std::size_t begin, std::size_t end, std::size_t /*worker*/) {
      for (std::size_t k = begin; k < end; ++k) {
        // The first chain always moves, so that even the shortest run has a solution.
        if (k > 0 && view.is_over()) return;
        run_chain(instance, state, pending_[k], rounds, view, logs_[k]);
      }
    };
    runner.for_each(pending_.size(), range_task(task));
  }

  /// Adds the evaluations to `now`. Returns the log with the best solution, which of equals is the
  /// first in the order of rounds; null if no chain has improved.
  template <cost_order Order>
  const chain_log<Solution>* count(progress& now, const Order& better) const {
    const chain_log<Solution>* first = nullptr;
    for (const chain_log<Solution>& log : logs_) {
      now.evaluations += log.evaluations;
      now.nan_evaluations += log.nan_evaluations;
      if (log.best_round != unlimited &&
          (first == nullptr || better(log.leader, first->leader) ||
           (!better(first->leader, log.leader) && log.best_round < first->best_round))) {
        first = &log;
      }
    }
    return first;
  }

  std::vector<std::size_t> pending_;
  std::vector<chain_log<Solution>> logs_;
};

/// Presents the candidates of the pending chains, as a batch.
template <class State>
struct chain_round {
  const State& state;
  const std::vector<std::size_t>& chains;
  [[nodiscard]] decltype(auto) candidate(std::size_t k) const { return state.candidate(chains[k]); }
};

}  // namespace evolute::detail
