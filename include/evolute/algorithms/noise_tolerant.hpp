#pragma once

#include <evolute/algorithms/cma_es.hpp>
#include <evolute/algorithms/detail/dueling_search.hpp>
#include <evolute/core/algorithm.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>
#include <type_traits>
#include <utility>

namespace evolute {

// Only a program that includes the discrete default has it compiled.
class memetic_annealing;

namespace detail {

/// CMA-ES with a population that grows with the budget, since only that averages noise out.
struct averaging_cma_es {
  template <box_problem Problem>
  [[nodiscard]] cma_state<Problem> start(const Problem& instance, const context& run) const {
    const auto size = static_cast<double>(instance.bounds().size());
    const double usual = 4 + 3 * std::log(size);
    const std::uint64_t budget = run.limits().evaluations;
    const double affordable =
        budget == unlimited ? 4 * usual : static_cast<double>(budget) / (40 + 8 * size);
    const auto population = static_cast<std::size_t>(std::clamp(affordable, usual, 100 * usual));
    return cma_es({.population = population}).start(instance, run);
  }
  template <box_problem Problem>
  [[nodiscard]] stop_criterion default_stop(const Problem& instance) const {
    return usual_box_budget(instance);
  }
};

/// The algorithm that noise_tolerant runs: the given one, or by default the one for the problem.
template <class Algorithm, class Problem>
using noisy_choice =
    std::conditional_t<std::same_as<Algorithm, averaging_cma_es> && !box_problem<Problem>,
                       memetic_annealing, Algorithm>;

/// As an argument it lets a call find `make_walk`, which this header does not include.
struct walk_context : context {};

/// Returns a walk through the moves of a local search. Any other algorithm may keep to a part of
/// the space in ways that are not known here.
template <class Problem, class Algorithm>
auto walk_of([[maybe_unused]] const Problem& instance, [[maybe_unused]] const Algorithm& algorithm,
             [[maybe_unused]] const context& run) {
  if constexpr (requires {
                  requires Algorithm::role == policy_role::local_search;
                  algorithm.neighborhoods();
                }) {
    return make_walk(instance, algorithm.neighborhoods(), walk_context{run});
  } else if constexpr (requires { typename Algorithm::walks_usual_neighborhoods; }) {
    return make_walk(instance, std::tuple<>(), walk_context{run});
  } else {
    return no_walk{};
  }
}

/// Starts the search that noise_tolerant wraps.
template <class Problem, class Algorithm>
auto start_under_noise(const Problem& instance, const Algorithm& algorithm, const context& run) {
  if constexpr (box_problem<Problem>) {
    return algorithm.start(instance, run);
  } else {
    using walk = decltype(detail::walk_of(instance, algorithm, run));
    return dueling_search<Problem, state_t<Algorithm, Problem>, walk>(
        instance, algorithm, detail::walk_of(instance, algorithm, run), run);
  }
}

}  // namespace detail

/// The run state of noise_tolerant. Rounds of the search alternate with a contest and an
/// estimate.
template <problem Problem, class State>
class noise_tolerant_state {
  using solution_type = solution_t<Problem>;

 public:
  noise_tolerant_state(const Problem& instance, State search)
      : problem_(&instance), search_(std::move(search)) {}

  std::size_t ask(const context& run) {
    const std::uint64_t spent = run.progress().evaluations;
    const std::uint64_t left = run.limits().evaluations_left(run.progress());
    const std::uint64_t reserve = (std::min)(run.limits().evaluations / 10, most_reserved);
    const bool ending = detail::has_finished(search_) || left <= reserve + generation_;
    if (phase_ == searching && nominated_ && (ending || spent >= next_contest_))
      phase_ = contesting;
    if (phase_ == searching && has_champion_ && ending && spent > warm_starts_) phase_ = estimating;
    if (phase_ == searching) return generation_ = search_.ask(run.with_noise());
    const std::uint64_t repeats = (std::min)(3 + spent / 100, most_reserved / 4);
    // A last batch that the budget cuts short would never be told.
    if (phase_ == estimating)
      return ending ? (std::min)(left, reserve + generation_) : (std::min)(repeats, left);
    return 2 * (ending ? (std::max<std::uint64_t>)((std::min)(left, reserve) / 5, 1) : repeats);
  }

  [[nodiscard]] solution_type candidate(std::size_t i) const {
    solution_type solution;
    if (phase_ == searching) {
      solution = search_.candidate(i);
    } else {
      solution = phase_ == contesting && i % 2 == 1 ? nominee_ : champion_;
    }
    return solution;
  }

  void tell(std::span<const score> scores, const context& run) {
    if (phase_ == searching) {
      nominate(scores, run);
    } else if (phase_ == contesting) {
      contest(scores);
      next_contest_ =
          run.progress().evaluations + run.progress().evaluations / 5 + 2 * scores.size();
    } else {
      samples_.add(scores);
      if (samples_.count > 0) advice_ = {champion_, samples_.mean, samples_.standard_error()};
      advised_ = advised_ || samples_.count > 0;
      phase_ = searching;
    }
  }

  /// A warm start is the first champion.
  void start_from(const solution_type& solution, const score& value) {
    detail::start_from(search_, solution, value);
    ++warm_starts_;
    if (value.is_nan() || (advised_ && !cost_order_of(*problem_)(value, advice_.mean))) return;
    champion_ = solution;
    advice_ = {solution, value};
    has_champion_ = advised_ = true;
  }
  void receive(const solution_type& solution, const score& value) {
    search_.receive(solution, value);
  }

  [[nodiscard]] const estimate<solution_type>* recommendation() const {
    return advised_ ? &advice_ : nullptr;
  }
  static bool expects_noise() { return true; }
  [[nodiscard]] bool finished() const {
    return detail::has_finished(search_) && phase_ == searching && !nominated_;
  }
  [[nodiscard]] auto members() const { return detail::members_of<solution_type>(search_); }

  auto fields() {
    return std::tie(search_, phase_, generation_, next_contest_, warm_starts_, nominee_, champion_,
                    samples_, advice_, nominated_, has_champion_, advised_);
  }

 private:
  enum phase : std::uint8_t { searching, contesting, estimating };
  /// A tenth of an evaluation budget, and at most this, goes to the last contest and estimate.
  static constexpr std::uint64_t most_reserved = 2000;

  /// The nominee is the centre of the search if it has one, which averages over a generation.
  void nominate(std::span<const score> scores, const context& run) {
    if (scores.empty()) return search_.tell(scores, run.with_noise());
    constexpr bool centred = requires { nominee_ = search_.centre(); };
    if (!centred) nominee_ = search_.candidate(best_index(scores, cost_order_of(*problem_)));
    search_.tell(scores, run.with_noise());
    if constexpr (centred) nominee_ = search_.centre();
    if constexpr (centred && box_problem<Problem>) {
      rng random = run.stream(1);
      detail::repair_in_box(*problem_, nominee_, random);
    }
    nominated_ = true;
    if (!has_champion_) crown();
  }

  /// The search has learnt more since the champion was chosen, so the nominee wins unless it is
  /// worse by more than a standard error.
  void contest(std::span<const score> scores) {
    detail::repeated_score held;
    detail::repeated_score offered;
    for (std::size_t i = 0; i < scores.size(); ++i)
      (i % 2 == 0 ? held : offered).add(scores.subspan(i, 1));
    const double doubt = std::hypot(held.standard_error(), offered.standard_error());
    const score favoured{offered.mean.cost - (doubt < infinity ? doubt : 0),
                         offered.mean.violation};
    const score& known = held.count > 0 || !advised_ ? held.mean : advice_.mean;
    phase_ = estimating;
    nominated_ = false;
    if (cost_order_of(*problem_)(favoured, known)) crown();
  }

  void crown() {
    champion_ = nominee_;
    samples_ = {};
    has_champion_ = true;
    nominated_ = false;
    phase_ = estimating;
  }

  const Problem* problem_;
  State search_;
  phase phase_ = searching;
  /// The size of the search's last generation.
  std::uint64_t generation_ = 0;
  std::uint64_t next_contest_ = 0;
  std::uint64_t warm_starts_ = 0;
  solution_type nominee_{};
  solution_type champion_{};
  /// Evaluations of the champion on which no choice has depended.
  detail::repeated_score samples_;
  estimate<solution_type> advice_;
  bool nominated_ = false;
  bool has_champion_ = false;
  bool advised_ = false;
};

/// Runs an algorithm on an objective whose evaluations are noisy. The least cost seen is then
/// mostly luck. So from time to time the search's favourite and the champion so far are both
/// evaluated several times, and the winner is evaluated again. The result's `cost` is the mean of
/// those last evaluations, which took no part in any choice, and `standard_error` is its
/// uncertainty. They all count towards the budget. On a box, `noise_tolerant()` runs CMA-ES with a
/// large population, and on a discrete problem memetic_annealing, for which <evolute/discrete.hpp>
/// must be included.
template <class Algorithm = detail::averaging_cma_es>
class noise_tolerant {
 public:
  explicit noise_tolerant(Algorithm algorithm = {}) : algorithm_(std::move(algorithm)) {}

  template <problem Problem>
    requires algorithm_for<detail::noisy_choice<Algorithm, Problem>, Problem>
  [[nodiscard]] auto start(const Problem& instance, const context& run) const {
    auto inner = detail::start_under_noise(instance, chosen<Problem>(), run.with_noise());
    return noise_tolerant_state<Problem, decltype(inner)>(instance, std::move(inner));
  }
  template <problem Problem>
  [[nodiscard]] stop_criterion default_stop(const Problem& instance) const {
    return evolute::default_stop(instance, chosen<Problem>());
  }
  [[nodiscard]] auto fields() const { return std::tie(algorithm_); }

 private:
  template <class Problem>
  [[nodiscard]] decltype(auto) chosen() const {
    using choice = detail::noisy_choice<Algorithm, Problem>;
    if constexpr (std::same_as<choice, Algorithm>) {
      return (algorithm_);
    } else {
      return choice();
    }
  }

  Algorithm algorithm_;
};

}  // namespace evolute
