#pragma once

#include <evolute/core/context.hpp>
#include <evolute/core/detail/problem_members.hpp>
#include <evolute/core/problem.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace evolute {

/// A search state is the run state of an algorithm: a copyable ask/tell machine that never stops by
/// itself. It may keep a pointer to the problem. What it evaluates itself, it reports to
/// `context::spend`.
///
///   size_t ask(context)          builds a generation's candidates, and returns how many
///   candidate(i)                 one of them: a solution, or a view that can be assigned to one
///   tell(scores, context)        takes the scores of all of them
///   receive(solution, score)     adopts a warm start or a migrant; comes only just after a tell
///
/// Optional members:
///
///   candidates(begin, end)       a contiguous block of them, for the problem's cost_batch
///   double lower_bound()         a proved bound on the cost
///   bool finished()              there is nothing left to try
///   start_from(solution, score)  is told of each warm start before the first `ask`
///   members()                    the population, as a range of `individual`
///   recommendation()             points to an `estimate` that replaces the best score seen
///   bool expects_noise()         evaluations need not repeat, so a checkpoint compares none
///   fields()                     std::tie of all that changes, for checkpoints. A run can be saved
///                                between ask and tell, so that includes the candidates.
///
/// A state for a multi_objective_problem has `static constexpr bool takes_objectives = true`, and
/// finds the objectives in the context of `tell`. Its optional `admit(solution, score, objectives)`
/// is told of each warm start as soon as that is scored, and so before `receive`.
template <class State, class Solution>
concept search_state =
    std::copy_constructible<State> &&
    requires(State& state, const context& run, std::span<const score> scores, Solution& solution) {
      { state.ask(run) } -> std::convertible_to<std::size_t>;
      solution = std::as_const(state).candidate(std::size_t{0});
      state.tell(scores, run);
      state.receive(std::as_const(solution), score{});
    };

/// A state in which each candidate depends on the score of the one before, as in a local search. A
/// generation is then a stretch of each of its chains.
///
///   size_t chains()              how many there are; candidate(i) is the next one of chain i
///   bool pending(i)              chain i has a candidate that needs a score in this generation
///   follow(i, score)             takes that score. Different chains are followed concurrently.
///
/// When no chain is pending, `tell` comes without scores. A generation with 0 chains is a plain
/// batch. An algorithm that wraps the state need not know of chains: a `tell` with one score for
/// each chain takes one step of each.
template <class State>
concept chained_state = requires(State& state, const State& fixed, std::size_t chain) {
  { fixed.chains() } -> std::convertible_to<std::size_t>;
  { fixed.pending(chain) } -> std::convertible_to<bool>;
  state.follow(chain, score{});
};

/// An algorithm holds settings and policies, from which `start(problem, context)` makes the run
/// state. `start` checks the settings. Optional members: `stop_criterion default_stop(problem)`,
/// the method's own budget, and `fields()`, a std::tie of the settings for checkpoint fingerprints.
template <class Algorithm, class Problem>
concept algorithm_for = problem<Problem> && requires(const Algorithm& algorithm,
                                                     const Problem& instance, const context& run) {
  { algorithm.start(instance, run) } -> search_state<solution_t<Problem>>;
};

/// The run state that an algorithm's `start` returns for a problem.
template <class Algorithm, class Problem>
using state_t = decltype(std::declval<const Algorithm&>().start(std::declval<const Problem&>(),
                                                                std::declval<const context&>()));

/// An individual is a member of a population, or a child.
template <class Solution>
struct individual {
  Solution solution{};
  evolute::score score{};
  /// Never reused in a run of the genetic algorithm, so a policy can keep data about a member for
  /// as long as it lives.
  std::uint64_t id = 0;
  /// For a child, this is the place among the members of the first parent given to the crossover.
  std::size_t parent = 0;
};

/// Holds what is known of a solution whose evaluations are noisy.
template <class Solution>
struct estimate {
  Solution solution{};
  score mean{};
  double standard_error = infinity;
};

namespace detail {

template <class Solution, class State>
const estimate<Solution>* recommendation_of([[maybe_unused]] const State& state) {
  if constexpr (requires { state.recommendation(); }) {
    return state.recommendation();
  } else {
    return nullptr;
  }
}

template <class State>
bool expects_noise([[maybe_unused]] const State& state) {
  if constexpr (requires { state.expects_noise(); }) {
    return state.expects_noise();
  } else {
    return false;
  }
}

template <class State, class Solution>
void start_from([[maybe_unused]] State& state, [[maybe_unused]] const Solution& solution,
                [[maybe_unused]] const score& value) {
  EVOLUTE_DETAIL_CHECK_CALL(State, start_from,
                            "void start_from(const solution_type&, const score&)",
                            lvalue<const Solution>(), score{});
  if constexpr (requires { state.start_from(solution, value); }) state.start_from(solution, value);
}

template <class State, class Solution>
void admit([[maybe_unused]] State& state, [[maybe_unused]] const Solution& solution,
           [[maybe_unused]] const score& value, [[maybe_unused]] std::span<const double> point) {
  if constexpr (requires { state.admit(solution, value, point); })
    state.admit(solution, value, point);
}

/// Returns a copy of the population; empty for a state that has none.
template <class Solution, class State>
std::vector<individual<Solution>> members_of([[maybe_unused]] const State& state) {
  std::vector<individual<Solution>> copy;
  if constexpr (requires { copy.push_back(*state.members().begin()); }) {
    for (const auto& member : state.members()) copy.push_back(member);
  }
  return copy;
}

/// Refuses an algorithm that would look at the first of several objectives only.
template <class Problem, class State>
constexpr bool check_objective_support() {
  static_assert(
      !multi_objective_problem<Problem> || requires { requires State::takes_objectives; },
      "evolute: this algorithm is for one objective. For several, name no algorithm, or "
      "nsga2, nsga3 or moead");
  return true;
}

template <class State>
double lower_bound_of([[maybe_unused]] const State& state) {
  EVOLUTE_DETAIL_CHECK_CONST(State, lower_bound, "double lower_bound() const");
  if constexpr (requires { state.lower_bound(); }) {
    return state.lower_bound();
  } else {
    return -infinity;
  }
}

template <class State>
bool has_finished([[maybe_unused]] const State& state) {
  EVOLUTE_DETAIL_CHECK_CONST(State, finished, "bool finished() const");
  if constexpr (requires { state.finished(); }) {
    return state.finished();
  } else {
    return false;
  }
}

}  // namespace detail

/// Returns the budget that a run has when the caller gives none.
template <problem Problem, algorithm_for<Problem> Algorithm>
stop_criterion default_stop(const Problem& instance, const Algorithm& algorithm) {
  EVOLUTE_DETAIL_CHECK_CONST(Algorithm, default_stop,
                             "stop_criterion default_stop(const Problem&) const",
                             detail::lvalue<const Problem>());
  if constexpr (requires { algorithm.default_stop(instance); }) {
    return algorithm.default_stop(instance);
  } else {
    return max_generations(1000);
  }
}

}  // namespace evolute
