#pragma once

#include <evolute/algorithms/detail/walker_team.hpp>
#include <evolute/operators/local/detail/annealer.hpp>
#include <evolute/operators/local/detail/descent_methods.hpp>
#include <evolute/operators/local/detail/late_acceptance_method.hpp>
#include <evolute/operators/local/detail/tabu_method.hpp>
#include <evolute/operators/local/detail/weighted_objectives.hpp>

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

namespace evolute {

namespace detail {

/// Directs one chain. A method with a schedule goes through it once in the budget; without a budget
/// it does so again and again from the best solution, each time twice as slowly.
class lone_director {
 public:
  template <class Walker>
  stretch plan(std::vector<Walker>& walkers, const context& run) {
    Walker& only = walkers.front();
    if (pace_.round_ends) {
      only.restart(typename Walker::solution_type(only.path().best()),
                   score(only.path().best_value()));
      pace_.begin_round(run);
      sweeps_ *= 2;
    }
    const double longest = longest_generation(only.path());
    const bool in_rounds = Walker::paced && walk_pace::expected_total(run, longest) == infinity;
    return pace_.next(run, 1, in_rounds ? sweeps_ * (only.path().size() + 1) : infinity, longest);
  }

  template <class Walker>
  static void receive(std::vector<Walker>& walkers, const typename Walker::solution_type& solution,
                      const score& value) {
    Walker& only = walkers.front();
    if (only.path().better(value, only.path().best_value())) only.restart(solution, value);
  }

  template <class Walker>
  static bool finished(const std::vector<Walker>& walkers) {
    return walkers.front().ended();
  }

  auto fields() { return std::tie(pace_, sweeps_); }
  void read_format_2(byte_reader& reader) { reader.read(*this); }

 private:
  walk_pace pace_;
  /// The length of a round, in sweeps of the neighbourhood.
  double sweeps_ = 50;
};

/// Runs a local search as a policy. It leaves the best solution that it has seen.
template <class Walk, class Method>
class improver {
 public:
  /// With `steps` of 0, a search has `sweeps` times as many steps as there are moves.
  improver(Walk path, Method method, std::uint64_t steps, double sweeps)
      : path_(std::move(path)),
        fresh_(method),
        method_(std::move(method)),
        steps_(steps),
        sweeps_(sweeps) {}

  void operator()(typename Walk::solution_type& x, rng& random, const context& task) {
    // One evaluation is for the start, and one is left for the driver to score the result.
    constexpr std::uint64_t overhead = 2;
    if (task.allowance() <= overhead) return;
    path_.forget();
    path_.watch(&task);
    path_.place(x);
    path_.begin(path_.evaluate(), random);
    const double usual = (std::min)(sweeps_ * (path_.size() + 1), most_steps);
    const std::uint64_t steps = (std::min)(task.allowance() - overhead,
                                           steps_ > 0 ? steps_ : static_cast<std::uint64_t>(usual));
    method_ = fresh_;
    method_.begin(path_, random);
    if constexpr (paced_method<Method, Walk>) {
      method_.pace(path_, {.steps = static_cast<double>(steps)});
    }
    evolute::run_walk(method_, path_, steps, random, task);
    path_.report(task);
    path_.abandon_move();
    path_.check_in_space(path_.best());
    x = path_.best();
  }

 private:
  static constexpr double most_steps = 1e7;

  Walk path_;
  Method fresh_;
  Method method_;
  std::uint64_t steps_;
  double sweeps_;
};

}  // namespace detail

/// Holds a method and the neighbourhoods that it walks, as the functions below make it. Without
/// any, it takes the problem's `neighborhoods()`, or else those of its `space()`; among several, it
/// learns which pay.
///
/// It is an algorithm for `solve`, and also a local search policy for the genetic algorithm, the
/// ant colony and IP seeding. Every move that it tries counts as an evaluation.
template <template <class> class Method, class Settings, std::copy_constructible... Neighborhoods>
class local_searcher {
 public:
  static constexpr policy_role role = policy_role::local_search;

  explicit local_searcher(Settings settings, Neighborhoods... neighborhoods)
      : settings_(settings), neighborhoods_(std::move(neighborhoods)...) {
    if constexpr (requires { settings_.check(); }) settings_.check();
  }

  template <problem Problem>
  [[nodiscard]] auto start(const Problem& instance, const context& run) const {
    auto path = detail::make_walk(instance, neighborhoods_, run);
    Method<decltype(path)> method(settings_);
    return detail::walker_team(instance, detail::walker(std::move(path), std::move(method)), 1,
                               detail::lone_director{});
  }

  template <problem Problem>
  [[nodiscard]] stop_criterion default_stop(const Problem& instance) const {
    return max_evaluations(settings_.steps > 0 ? settings_.steps : detail::usual_steps(instance));
  }

  /// With several objectives, each call improves a sum of them with random weights.
  template <multi_objective_problem Problem>
  [[nodiscard]] auto bind(const Problem& instance, const context& /*run*/) const {
    return detail::weighted_improver<Problem, local_searcher>{&instance, *this};
  }

  template <problem Problem>
  [[nodiscard]] auto bind(const Problem& instance, const context& run) const {
    auto path = detail::make_walk(instance, neighborhoods_, run);
    Method<decltype(path)> method(settings_);
    return detail::improver(std::move(path), std::move(method), settings_.steps,
                            std::same_as<Settings, descent_settings> ? infinity : usual_sweeps);
  }

  /// Returns the neighbourhoods that were given. With none it walks the problem's usual ones.
  [[nodiscard]] const std::tuple<Neighborhoods...>& neighborhoods() const { return neighborhoods_; }
  [[nodiscard]] auto fields() const { return std::tie(settings_, neighborhoods_); }

 private:
  /// The length of a policy's search, in sweeps of the neighbourhood. A descent ends by
  /// itself.
  static constexpr double usual_sweeps = 20;

  Settings settings_;
  std::tuple<Neighborhoods...> neighborhoods_;
};

/// Makes each improving move as it comes, and ends at a local optimum.
template <std::copy_constructible... Neighborhoods>
auto descent(descent_settings settings = {}, Neighborhoods... neighborhoods) {
  return local_searcher<detail::descent_method, descent_settings, Neighborhoods...>(
      settings, std::move(neighborhoods)...);
}

/// Returns simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983). The schedule is fitted to
/// the budget. If a setting is not given, the search climbs first, and measures it.
template <std::copy_constructible... Neighborhoods>
auto simulated_annealing(annealing_settings settings = {}, Neighborhoods... neighborhoods) {
  return local_searcher<detail::stated_annealer, annealing_settings, Neighborhoods...>(
      settings, std::move(neighborhoods)...);
}

/// Returns late acceptance hill climbing (Burke and Bykov, 2017). It only compares scores, so it
/// suits any cost order.
template <std::copy_constructible... Neighborhoods>
auto late_acceptance(late_acceptance_settings settings = {}, Neighborhoods... neighborhoods) {
  return local_searcher<detail::late_acceptance_method, late_acceptance_settings, Neighborhoods...>(
      settings, std::move(neighborhoods)...);
}

/// Returns tabu search (Glover, 1989), with a random tenure and aspiration by the best score.
template <std::copy_constructible... Neighborhoods>
auto tabu_local_search(tabu_settings settings = {}, Neighborhoods... neighborhoods) {
  return local_searcher<detail::tabu_method, tabu_settings, Neighborhoods...>(
      settings, std::move(neighborhoods)...);
}

/// Returns iterated local search, which descends after each perturbation and keeps the result if it
/// ends no worse.
template <std::copy_constructible... Neighborhoods>
auto iterated_local_search(iterated_search_settings settings = {}, Neighborhoods... neighborhoods) {
  return local_searcher<detail::iterated_method, iterated_search_settings, Neighborhoods...>(
      settings, std::move(neighborhoods)...);
}

/// Returns large neighbourhood search, which is annealing over one or more `rebuilds(ruin,
/// recreate)`. With several it is the adaptive method of Ropke and Pisinger (2006).
template <std::copy_constructible First, std::copy_constructible... Others>
auto large_neighborhood_search(annealing_settings settings, First first, Others... others) {
  return evolute::simulated_annealing(settings, std::move(first), std::move(others)...);
}

}  // namespace evolute
