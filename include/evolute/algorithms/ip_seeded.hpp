#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

#include <evolute/core/algorithm.hpp>
#include <evolute/core/detail/archive.hpp>
#include <evolute/core/error.hpp>
#include <evolute/numerics/mip.hpp>
#include <evolute/operators/policy.hpp>

namespace evolute {

/// A relaxation is an easier problem that contains the real one.
///
///   solve(incumbent, seeds, context)   does a round of work and appends solutions to `seeds`; they
///                                      may be infeasible. `incumbent` is the cost of the best
///                                      feasible solution known, or infinity.
///   double lower_bound()               proved; infinity proves that nothing is feasible
///
/// Optional members:
///
///   add_cuts(solution)     learns from an infeasible solution. No cut may remove a feasible one.
///   bool finished()        another round would bring nothing
///   fields()               std::tie of all that changes, for checkpoints
template <class Relaxation, class Solution>
concept relaxation =
    std::copy_constructible<Relaxation> &&
    requires(Relaxation& relaxed, std::vector<Solution>& seeds, const context& run) {
      relaxed.solve(infinity, seeds, run);
      { std::as_const(relaxed).lower_bound() } -> std::convertible_to<double>;
    };

/// Returns the limits for a MIP solve inside a run, which ends with the run, or after `nodes`.
inline mip_limits limits_within(const context& run, std::uint64_t nodes = unlimited) {
  return {.seconds = run.seconds_left(), .nodes = nodes, .interrupted = [&run] {
            return run.interrupted();
          }};
}

/// When ip_seeded solves its relaxation, and when it stops by default.
struct ip_seeded_settings {
  /// The relaxation runs after the first generation, and again whenever this number of generations
  /// have stalled; with 0 it runs in every generation.
  std::uint64_t reseed_after = 30;
  /// A run that is given no budget stops below this gap between cost and bound, relative to the
  /// bound, or after `stalled_generations` without a better solution, or after `generations` in
  /// all.
  double gap = 0.005;
  std::uint64_t stalled_generations = 60;
  std::uint64_t generations = 600;
};

/// Seeds enter the population as the relaxation gives them.
struct raw_seeds {
  template <class Solution>
  void operator()(Solution& /*seed*/, rng& /*random*/) const {}
};

namespace detail {

/// Holds a bound relaxation, with the seeds of its last round and the incumbent.
template <problem Problem, class Relaxation>
class seed_source {
  using solution_type = solution_t<Problem>;
  using relaxation_type = bound_t<Relaxation, Problem>;
  static_assert(relaxation<relaxation_type, solution_type>,
                "evolute: a relaxation needs solve(double incumbent, vector<solution_type>& seeds, "
                "const context&) and double lower_bound() const");
  EVOLUTE_DETAIL_CHECK_CALL(relaxation_type, add_cuts, "void add_cuts(const solution_type&)",
                            lvalue<const solution_type>());

 public:
  seed_source(const Problem& given, const Relaxation& relaxed, const context& run)
      : relaxed_(bind_policy(relaxed, given, run)) {}

  /// Each process solves for itself and by its own clock. If that cuts any short, all take over
  /// what the first has.
  void solve(const context& run) {
    const context timed = run.on_own_clock();
    process_group* const processes = run.processes();
    on_each_process(processes, [&] { relaxed_.solve(incumbent_, seeds, timed); });
    if (processes == nullptr) return;
    double interrupted = timed.interrupted() ? 1 : 0;
    processes->maximum({&interrupted, 1});
    if (interrupted == 0) return;
    const auto adopt = [&](auto fields) {
      const bool sends = processes->rank() == 0;
      const auto messages = processes->gather(sends ? to_bytes<false>(fields) : std::string());
      if (!sends) byte_reader(messages.front()).read(fields);
    };
    if constexpr (lists_fields<relaxation_type>) {
      adopt(std::tie(relaxed_, seeds));
    } else {
      seeds.clear();
    }
  }

  void note(const score& value) {
    if (value.feasible()) incumbent_ = (std::min)(incumbent_, value.cost);
  }

  /// Cuts come from the cheapest of the infeasible candidates that would beat the incumbent.
  template <class Batch>
  void learn(const Batch& batch, std::span<const score> scores) {
    for (const score& value : scores) note(value);
    if constexpr (requires(const solution_type& solution) { relaxed_.add_cuts(solution); }) {
      std::pair cheapest{incumbent_, std::size_t{0}};
      for (std::size_t k = 0; k < scores.size(); ++k) {
        if (scores[k].violation > 0 && scores[k].cost < cheapest.first)
          cheapest = {scores[k].cost, k};
      }
      if (cheapest.first < incumbent_) relaxed_.add_cuts(batch.candidate(cheapest.second));
    }
  }

  [[nodiscard]] double lower_bound() const { return relaxed_.lower_bound(); }
  [[nodiscard]] bool finished() const {
    return has_finished(relaxed_) || lower_bound() == infinity;
  }

  [[nodiscard]] const relaxation_type& get() const { return relaxed_; }
  auto fields() { return std::tie(relaxed_, seeds, incumbent_); }

  std::vector<solution_type> seeds;

 private:
  relaxation_type relaxed_;
  double incumbent_ = infinity;
};

}  // namespace detail

/// The run state of ip_seeded.
template <problem Problem, class Relaxation, class Algorithm, class Polish>
class ip_seeded_state {
 public:
  using solution_type = solution_t<Problem>;

  ip_seeded_state(const Problem& given, const ip_seeded_settings& settings,
                  const Relaxation& relaxed, const Algorithm& algorithm, const Polish& polish,
                  const context& run)
      : reseed_after_(settings.reseed_after),
        source_(given, relaxed, run),
        population_(algorithm.start(given, run)),
        polishers_(run.workers(), detail::bind_policy(polish, given, run)) {}

  /// The population goes first, so that a slow relaxation cannot leave a run without a solution.
  std::size_t ask(const context& run) {
    children_ = population_.ask(run);
    source_.seeds.clear();
    const progress& now = run.progress();
    waited_ = now.stalled_generations == 0 ? 0 : waited_ + 1;
    const bool due = now.generations == 1 || (now.generations > 1 && waited_ >= reseed_after_);
    if (due && !source_.finished() && !run.interrupted()) {
      waited_ = 0;
      source_.solve(run.branch(100));
      run.branch(101).for_each(source_.seeds.size(), [&](std::size_t k, const context& task) {
        rng random = task.stream(k);
        detail::call_policy(polishers_[task.worker()], task, source_.seeds[k], random);
      });
    }
    return children_ + source_.seeds.size();
  }

  [[nodiscard]] const solution_type& candidate(std::size_t k) const {
    return k < children_ ? population_.candidate(k) : source_.seeds[k - children_];
  }

  void tell(std::span<const score> scores, const context& run) {
    source_.learn(*this, scores);
    population_.tell(scores.first(children_), run);
    for (std::size_t k = children_; k < scores.size(); ++k)
      population_.receive(candidate(k), scores[k]);
  }

  void receive(const solution_type& solution, const score& value) {
    source_.note(value);
    population_.receive(solution, value);
  }

  [[nodiscard]] double lower_bound() const { return source_.lower_bound(); }
  [[nodiscard]] bool finished() const { return lower_bound() == infinity; }
  [[nodiscard]] const auto& relaxed() const { return source_.get(); }
  [[nodiscard]] const auto& population() const { return population_; }
  [[nodiscard]] auto members() const { return detail::members_of<solution_type>(population_); }

  auto fields() { return std::tie(source_, population_, children_, waited_); }

 private:
  static_assert(std::is_lvalue_reference_v<
                    decltype(std::declval<const state_t<Algorithm, Problem>&>().candidate(0))>,
                "evolute: ip_seeded needs an algorithm that holds whole solutions, such as "
                "genetic_algorithm");

  std::uint64_t reseed_after_;
  detail::seed_source<Problem, Relaxation> source_;
  state_t<Algorithm, Problem> population_;
  std::vector<detail::bound_t<Polish, Problem>> polishers_;
  std::size_t children_ = 0;
  std::uint64_t waited_ = 0;
};

/// Joins a genetic algorithm and a relaxation that feed each other (Ren and Sun, 2016): seeds and a
/// bound go one way, incumbents and cuts the other. `relaxed` is a relaxation, or has
/// `bind(problem)` that returns one. Seeds pass through `polish`, a repair or local search
/// `(solution&, rng&)`. The run ends by itself once the bound meets the cost, or proves that
/// nothing is feasible. A bound that a feasible solution refutes ends it with bound_error.
template <class Relaxation, class Algorithm, class Polish = raw_seeds>
class ip_seeded {
 public:
  ip_seeded(ip_seeded_settings settings, Relaxation relaxed, Algorithm algorithm,
            Polish polish = {})
      : settings_(settings),
        relaxed_(std::move(relaxed)),
        algorithm_(std::move(algorithm)),
        polish_(std::move(polish)) {}

  template <problem Problem>
    requires algorithm_for<Algorithm, Problem>
  [[nodiscard]] auto start(const Problem& given, const context& run) const {
    detail::require_non_negative("gap", settings_.gap);
    return ip_seeded_state<Problem, Relaxation, Algorithm, Polish>(given, settings_, relaxed_,
                                                                   algorithm_, polish_, run);
  }

  template <problem Problem>
  [[nodiscard]] stop_criterion default_stop(const Problem& /*given*/) const {
    return max_generations(settings_.generations) || stall(settings_.stalled_generations) ||
           stop_when([gap = settings_.gap](const progress& now) {
             return now.feasible && now.cost - now.lower_bound < gap * std::abs(now.lower_bound);
           });
  }

  [[nodiscard]] auto fields() const { return std::tie(settings_, relaxed_, algorithm_, polish_); }

 private:
  ip_seeded_settings settings_;
  Relaxation relaxed_;
  Algorithm algorithm_;
  Polish polish_;
};

/// The run state of relaxation_search.
template <problem Problem, class Relaxation>
class relaxation_search_state {
 public:
  relaxation_search_state(const Problem& given, const Relaxation& relaxed, const context& run)
      : source_(given, relaxed, run) {}

  std::size_t ask(const context& run) {
    source_.seeds.clear();
    source_.solve(run);
    return source_.seeds.size();
  }

  [[nodiscard]] const solution_t<Problem>& candidate(std::size_t k) const {
    return source_.seeds[k];
  }
  void tell(std::span<const score> scores, const context& /*run*/) { source_.learn(*this, scores); }
  void receive(const solution_t<Problem>& /*solution*/, const score& value) { source_.note(value); }
  [[nodiscard]] double lower_bound() const { return source_.lower_bound(); }
  [[nodiscard]] bool finished() const { return source_.finished(); }
  [[nodiscard]] const auto& relaxed() const { return source_.get(); }
  auto fields() { return std::tie(source_); }

 private:
  detail::seed_source<Problem, Relaxation> source_;
};

/// Runs a relaxation alone, one round a generation, until it is finished. With cuts from its own
/// solutions, that is an exact decomposition.
template <class Relaxation>
class relaxation_search {
 public:
  explicit relaxation_search(Relaxation relaxed) : relaxed_(std::move(relaxed)) {}

  template <problem Problem>
  [[nodiscard]] auto start(const Problem& given, const context& run) const {
    return relaxation_search_state<Problem, Relaxation>(given, relaxed_, run);
  }

  template <problem Problem>
  [[nodiscard]] static stop_criterion default_stop(const Problem& /*given*/) {
    return max_generations(10'000);
  }

  [[nodiscard]] auto fields() const { return std::tie(relaxed_); }

 private:
  Relaxation relaxed_;
};

}  // namespace evolute
