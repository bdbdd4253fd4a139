#pragma once

#include <evolute/core/detail/engines.hpp>
#include <evolute/core/search.hpp>

#include <concepts>
#include <cstdint>
#include <type_traits>
#include <utility>

namespace evolute {

/// An observer is called after every step with the progress and, if it takes a second argument, the
/// search. It may also have `begin(search&)` and `end(search&)`, called once before and after the
/// run.
template <class Observer, class Search>
concept observer_of = std::invocable<Observer&, const progress&, const Search&> ||
                      std::invocable<Observer&, const progress&>;

namespace detail {

template <class Observer, class Search>
void begin_observing(Observer& observer, Search& run) {
  // A `begin` or an `end` without parameters is the observer's own, as in a container.
  EVOLUTE_DETAIL_CHECK_MEMBER(
      Observer, begin, requires { observer.begin(run); } || requires { observer.begin(); },
      "void begin(auto& search)");
  EVOLUTE_DETAIL_CHECK_MEMBER(
      Observer, end, requires { observer.end(run); } || requires { observer.end(); },
      "void end(auto& search)");
  if constexpr (requires { observer.begin(run); }) {
    observer.begin(run);
  }
}

template <class Observer, class Search>
void notify(Observer& observer, const Search& run) {
  if constexpr (std::invocable<Observer&, const progress&, const Search&>) {
    observer(run.progress(), run);
  } else {
    observer(run.progress());
  }
}

template <class Observer, class Search>
void end_observing(Observer& observer, Search& run) {
  if constexpr (requires { observer.end(run); }) {
    observer.end(run);
  }
}

}  // namespace detail

/// Runs `algorithm` on `instance` until `stop`. Throws setting_error for a bad setting or warm
/// start, and passes on what the problem or an observer throws, with no thread left running.
template <problem Problem, algorithm_for<Problem> Algorithm,
          observer_of<search<Problem, Algorithm>>... Observers>
result<solution_t<Problem>> solve(const Problem& instance, Algorithm algorithm, stop_criterion stop,
                                  run_settings<solution_t<Problem>> settings = {},
                                  Observers&&... observers) {
  [[maybe_unused]] detail::process_group* const processes = settings.executor.processes();
  search<Problem, Algorithm> run(instance, std::move(algorithm), std::move(stop),
                                 std::move(settings));
  (detail::on_each_process(processes, [&] { detail::begin_observing(observers, run); }), ...);
  while (!run.done()) {
    run.step();
    (detail::on_each_process(processes, [&] { detail::notify(observers, run); }), ...);
  }
  (detail::on_each_process(processes, [&] { detail::end_observing(observers, run); }), ...);
  return std::move(run).result();
}

/// Runs `algorithm` for its own budget.
template <problem Problem, algorithm_for<Problem> Algorithm>
result<solution_t<Problem>> solve(const Problem& instance, Algorithm algorithm) {
  stop_criterion stop = default_stop(instance, algorithm);
  return evolute::solve(instance, std::move(algorithm), std::move(stop));
}

/// Does the same with a seed, threads, warm starts or observers: `solve(problem, algorithm, {.seed
/// = 7})`.
template <problem Problem, algorithm_for<Problem> Algorithm,
          observer_of<search<Problem, Algorithm>>... Observers>
result<solution_t<Problem>> solve(const Problem& instance, Algorithm algorithm,
                                  run_settings<solution_t<Problem>> settings,
                                  Observers&&... observers) {
  stop_criterion stop = default_stop(instance, algorithm);
  return evolute::solve(instance, std::move(algorithm), std::move(stop), std::move(settings),
                        std::forward<Observers>(observers)...);
}

namespace detail {

/// What a bare `{}` converts to more readily than to a stop criterion or to settings.
enum class empty_braces : bool {};

}  // namespace detail

/// A bare `{}` after the algorithm is the stop criterion that never stops.
template <problem Problem, algorithm_for<Problem> Algorithm>
result<solution_t<Problem>> solve(const Problem& instance, Algorithm algorithm,
                                  detail::empty_braces /*stop*/) {
  return evolute::solve(instance, std::move(algorithm), stop_criterion());
}

namespace detail {

/// The header of each default algorithm declares `Algorithm default_algorithm(default_lookup, const
/// Problem&)` for the problems that it serves. The first argument lets a call find it.
struct default_lookup {};

template <class Problem>
using default_t = decltype(default_algorithm(default_lookup{}, std::declval<const Problem&>()));

template <class Type>
inline constexpr bool is_run_settings = false;
template <class Solution>
inline constexpr bool is_run_settings<run_settings<Solution>> = true;

/// The boundary at which the defaults are compiled, once for each kind of erased_problem. Without a
/// stop criterion the algorithm's own budget applies. `Build` is a build_kind.
template <class Algorithm, class Erased, std::uint64_t Build>
result<solution_t<Erased>> solve_erased(const Erased& instance, const stop_criterion* stop,
                                        run_settings<solution_t<Erased>>& settings) {
  return evolute::solve(instance, Algorithm(),
                        stop != nullptr ? *stop : evolute::default_stop(instance, Algorithm()),
                        std::move(settings));
}

/// Observers may look at the search, and so need one of the problem's own type.
template <class Algorithm, class Problem, class... Observers>
result<solution_t<Problem>> solve_by_default(const Problem& instance, const stop_criterion* stop,
                                             run_settings<solution_t<Problem>>& settings,
                                             Observers&... observers) {
  if constexpr (erasable_problem<Problem> && sizeof...(Observers) == 0) {
    const auto erased = erasure<Problem>::of(instance);
    return solve_erased<Algorithm, std::remove_const_t<decltype(erased)>, build_kind<Algorithm>>(
        erased, stop, settings);
  } else {
    return evolute::solve(instance, Algorithm(),
                          stop != nullptr ? *stop : evolute::default_stop(instance, Algorithm()),
                          std::move(settings), observers...);
  }
}

}  // namespace detail

/// Solves a problem with its default algorithm: `portfolio` on a box, `memetic_annealing` on a
/// discrete space, and `pareto_search` for several objectives.
template <problem Problem, class... Observers, class Default = detail::default_t<Problem>>
result<solution_t<Problem>> solve(const Problem& instance, stop_criterion stop,
                                  run_settings<solution_t<Problem>> settings = {},
                                  Observers&&... observers) {
  return detail::solve_by_default<Default>(instance, &stop, settings, observers...);
}

/// Does the same with that algorithm's own budget, as in `solve(problem, {.seed = 7})`.
template <problem Problem, class... Observers, class Default = detail::default_t<Problem>>
  requires(!detail::is_run_settings<std::remove_cvref_t<Observers>> && ...)
result<solution_t<Problem>> solve(const Problem& instance,
                                  run_settings<solution_t<Problem>> settings,
                                  Observers&&... observers) {
  return detail::solve_by_default<Default>(instance, nullptr, settings, observers...);
}

/// Does the same with the default settings.
template <problem Problem, class = detail::default_t<Problem>>
result<solution_t<Problem>> solve(const Problem& instance) {
  return evolute::solve(instance, run_settings<solution_t<Problem>>{});
}

namespace detail {

/// Stands for arguments that no longer matter, so that the diagnosis below is what the user sees.
struct ignored_settings {
  std::uint64_t seed = 1;
  std::size_t threads = 1;
};

/// A stop criterion converts to this, so any default algorithm's `solve` is a better match.
struct unmatched_stop {
  template <std::same_as<stop_criterion> Stop>
  unmatched_stop(const Stop& /*stop*/) {}
};

}  // namespace detail

/// Turns a mismatch into a short message.
template <class Problem, class Algorithm>
  requires(!algorithm_for<Algorithm, Problem> && !std::same_as<Algorithm, stop_criterion> &&
           !detail::is_run_settings<Algorithm>)
auto solve(const Problem& instance, const Algorithm& algorithm, const stop_criterion& /*stop*/ = {},
           detail::ignored_settings /*settings*/ = {}) {
  if constexpr (!detail::has_solution_type<Problem>) {
    static_assert(detail::has_solution_type<Problem>,
                  "evolute: a problem needs `using solution_type = ...;`, a copyable type with a "
                  "default constructor");
  } else if constexpr (!problem<Problem>) {
    static_assert(detail::has_cost<Problem>,
                  "evolute: a problem needs `double cost(const solution_type&) const`");
  } else {
    static_assert(algorithm_for<Algorithm, Problem>,
                  "evolute: this algorithm cannot start on this problem. Those on real vectors "
                  "need a box_problem, such as continuous_problem(box, objective). The next error "
                  "names what is missing");
    (void)sizeof(algorithm.start(instance, std::declval<const context&>()));
  }
}

/// Gives a short message where no algorithm is named and the problem has no default.
template <problem Problem>
auto solve(const Problem& /*instance*/, detail::unmatched_stop /*stop*/,
           detail::ignored_settings /*settings*/ = {}) {
  static_assert(!problem<Problem>,
                "evolute: this problem has no default algorithm. Name one, as in solve(instance, "
                "automatic(instance), stop) for a ready-made problem. A problem of your own gets a "
                "default with `bounds()` and <evolute/continuous.hpp>, or with `space()` and "
                "<evolute/discrete.hpp>; for several objectives include <evolute/pareto.hpp>");
}

}  // namespace evolute
