#pragma once

#include <evolute/core/detail/chains.hpp>
#include <evolute/core/detail/run_control.hpp>
#include <evolute/core/detail/scoreboard.hpp>

#include <concepts>
#include <cstddef>
#include <span>
#include <vector>

namespace evolute::detail {

/// An algorithm's state with the generation that it has open. A generation is one round of
/// candidates, or for a chained_state one round after another until no chain is pending.
template <class Problem, class State>
struct generation {
  /// Builds the state in place, from `start(context)`.
  template <std::invocable<const context&> Start>
  generation(const Start& start, const run_view& run, run_control& control)
      : state(start(control.context_for(run, run_phase::starting))) {
    control.cut_short = run.cut_short;
  }

  /// Opens a generation if none is open. Returns room for the scores that its round still needs, as
  /// far as the budget covers them.
  std::span<score> ask(run_control& control) {
    if (!open) {
      control.call(run_phase::asking, [&](const context& run) { scores.resize(state.ask(run)); });
      if (control.now.generations == 0) require_same_batch(control.processes(), scores.size());
      scored = 0;
      open = true;
    }
    if (in_chains()) scores.resize(chains_.list_pending(state));
    return std::span(scores).subspan(scored, control.affordable(scores.size() - scored));
  }

  /// Copies the i-th of the candidates that need a score.
  void copy(std::size_t i, solution_t<Problem>& solution) const {
    solution = state.candidate(in_chains() ? chains_.pending()[scored + i] : scored + i);
  }

  /// Fills the room that `ask` gave, and returns how much of it is set. Where the budget covers a
  /// whole round, chains run ahead of each other and go straight to the scoreboard.
  std::size_t evaluate(const Problem& instance, std::span<score> room, run_control& control,
                       [[maybe_unused]] scoreboard<Problem>& board) {
    if constexpr (chained_state<State>) {
      if (in_chains() && control.is_alone() && !room.empty() && room.size() == scores.size()) {
        const run_view run = control.view();
        chains_.run(instance, state, control.evaluations_left(), run, control.runner(), control.now,
                    [&](const auto& log) {
                      board.best = log.best;
                      board.lead(log.leader, control.now);
                    });
        control.cut_short = control.cut_short || run.cut_short;
        scores.clear();
        return 0;
      }
      if (in_chains()) {
        return control.evaluate(instance, chain_round<State>{state, chains_.pending()}, scored,
                                room);
      }
    }
    return control.evaluate(instance, state, scored, room);
  }

  /// Takes the next `count` scores, and returns whether the generation is complete.
  bool advance(std::size_t count) {
    scored += count;
    if (scored == scores.size() && in_chains()) {
      chains_.follow(state, scores);
      scored = 0;
      scores.resize(chains_.list_pending(state));
    }
    open = scored < scores.size();
    return !open;
  }

  [[nodiscard]] bool in_chains() const {
    if constexpr (chained_state<State>) return open && state.chains() > 0;
    return false;
  }

  State state;
  bool open = false;
  /// The scores of the round, of which the first `scored` are set.
  std::vector<score> scores;
  std::size_t scored = 0;

 private:
  chain_runner<solution_t<Problem>> chains_;
};

}  // namespace evolute::detail
