#pragma once

#include <evolute/algorithms/detail/box_candidates.hpp>
#include <evolute/algorithms/detail/check_policies.hpp>
#include <evolute/operators/real/differential.hpp>
#include <evolute/operators/real/parameter_control.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

namespace evolute {

/// The population of differential_evolution. F and CR come from its parameter
/// control.
struct differential_settings {
  /// The population is at least 4. With 0 it is chosen by the dimension D: 10 D within [20, 100],
  /// or 18 D within [30, 600] if the parameter control shrinks the population.
  std::size_t population = 0;
  /// The population shrinks over this number of evaluations; 0 chooses the run's budget.
  std::uint64_t horizon = 0;
};

/// The run state of differential_evolution.
template <box_problem Problem, class Algorithm>
class differential_state : public detail::box_population<Problem> {
  using base = detail::box_population<Problem>;
  using base::candidates_;
  using base::members_;
  using base::scores_;
  using scalar = typename base::scalar_type;

  static auto start_control(const Algorithm& algorithm) {
    using given = decltype(algorithm.control);
    EVOLUTE_DETAIL_CHECK_CONST(given, start, "auto start() const");
    if constexpr (requires { algorithm.control.start(); }) {
      return algorithm.control.start();
    } else {
      return algorithm.control;
    }
  }
  using control_type = decltype(start_control(std::declval<const Algorithm&>()));
  static constexpr bool learns = requires(control_type& control) { control.learn({}); };
  EVOLUTE_DETAIL_CHECK_CALL(control_type, learn,
                            "void learn(std::span<const differential_success>)", {});

 public:
  [[gnu::cold]] differential_state(const Problem& instance, const Algorithm& algorithm)
      : base(instance, population_for(instance, algorithm.settings)),
        algorithm_(algorithm),
        control_(start_control(algorithm)),
        horizon_(algorithm.settings.horizon) {
    detail::check_policies(algorithm.mutation, algorithm.crossover, algorithm.control);
    allocate(members_.size());
  }

  std::size_t ask(const context& run) {
    block_rng random(run.stream(0));
    if (!this->started()) return this->sample_all(random, run);
    if constexpr (requires { requires decltype(algorithm_.mutation)::ranks; }) {
      rank_scores(scores_, this->order(), ranking_);
    }
    const std::size_t size = scores_.size();
    const differential_parents<scalar> parents{
        members_, size, best_index(scores_, this->order()), ranking_, archive_, archived_};
    // The trials are built in two passes, since one that was just written in parts is slow to read
    // back. Once halted, the remaining places keep their last trials.
    const detail::halt halted(run);
    std::size_t built = 0;
    for (std::size_t i = 0; i < size && !halted.at(i); built = ++i) {
      const differential_parameters drawn = control_(random);
      if constexpr (learns) parameters_[i] = drawn;
      algorithm_.mutation(parents, i, static_cast<scalar>(drawn.weight), candidates_[i], random);
      algorithm_.crossover(parents.members[i], candidates_[i], this->bounds().size(),
                           static_cast<scalar>(drawn.crossover_rate), random);
    }
    for (std::size_t i = 0; i < built; ++i) {
      this->confine(i, members_.data(i), algorithm_.bound_handling, random);
    }
    return this->present(size, run);
  }

  void tell(std::span<const score> values, const context& run) {
    spent_ += values.size();
    const detail::halt halted(run);
    const bool noted = this->started() && (learns || archive_room(values.size()) > 0);
    [[maybe_unused]] const std::size_t successes =
        noted ? note_successes(values, run.stream(0), halted) : 0;
    this->keep_better(values, halted);
    if constexpr (learns) {
      control_.learn({successes_.data(), successes});
      const double used = horizon_ == 0
                              ? run.budget_used()
                              : static_cast<double>(spent_) / static_cast<double>(horizon_);
      shrink(control_.population(members_.size(), (std::min)(used, 1.0)), halted);
    }
  }

  /// The population goes on for as long as it is asked to.
  [[nodiscard]] static bool converged() { return false; }

  /// Begins again from random points.
  [[gnu::cold]] void restart(const differential_settings& settings) {
    allocate(settings.population);
    control_ = start_control(algorithm_);
    horizon_ = settings.horizon;
  }

  auto fields() {
    const auto own = std::tie(archive_, archived_, parameters_, spent_, horizon_);
    if constexpr (learns) {
      return std::tuple_cat(this->population_fields(), own, std::tie(control_));
    } else {
      return std::tuple_cat(this->population_fields(), own);
    }
  }

 private:
  static std::size_t population_for(const Problem& instance, const differential_settings& given) {
    if (given.population == 0) {
      const auto size = static_cast<std::size_t>(instance.bounds().size());
      return learns ? std::clamp<std::size_t>(18 * size, 30, 600)
                    : std::clamp<std::size_t>(10 * size, 20, 100);
    }
    detail::require_at_least("population", given.population, 4);
    return given.population;
  }

  [[nodiscard]] std::size_t archive_room([[maybe_unused]] std::size_t population) const {
    if constexpr (requires { algorithm_.mutation.archive; }) {
      return static_cast<std::size_t>(algorithm_.mutation.archive *
                                      static_cast<double>(population));
    } else {
      return 0;
    }
  }

  [[gnu::cold]] void allocate(std::size_t population) {
    if (members_.size() != population) {
      candidates_ = members_ = columns<scalar>(this->bounds().size(), population);
    }
    archive_ = {};
    parameters_ = std::vector<differential_parameters>(learns ? population : 0);
    scores_.clear();
    archived_ = 0;
    spent_ = 0;
  }

  /// Returns how many it has put at the front of `successes_`.
  std::size_t note_successes(std::span<const score> values, rng random,
                             const detail::halt& halted) {
    const auto better = this->order();
    const std::size_t room = archive_room(values.size());
    // It is not saved, and a restored run may have a larger population than this one began with.
    if (successes_.size() < parameters_.size())
      successes_ = std::vector<differential_success>(parameters_.size());
    std::size_t count = 0;
    for (std::size_t i = 0; i < values.size() && !halted.at(i); ++i) {
      if (!better(values[i], scores_[i])) continue;
      if (room > 0) {
        // The archive is larger than the population, and grows only as it fills.
        if (archived_ < room && archived_ == archive_.size())
          archive_.grow(this->bounds().size(), (std::min)(room, archived_ + (archived_ / 4) + 16));
        archive_.assign(archived_ < room ? archived_++ : random.below(room), members_.data(i));
      }
      const double gain = scores_[i].feasible() ? scores_[i].cost - values[i].cost
                                                : scores_[i].violation - values[i].violation;
      if (learns && gain > 1e-290 && gain < 1e290) successes_[count++] = {parameters_[i], gain};
    }
    return count;
  }

  void shrink(std::size_t size, const detail::halt& halted) {
    while (scores_.size() > (std::max<std::size_t>)(size, 4) && !halted()) {
      const std::size_t worst = worst_index(scores_, this->order());
      members_.assign(worst, members_.data(scores_.size() - 1));
      scores_[worst] = scores_.back();
      scores_.pop_back();
    }
    archived_ = (std::min)(archived_, archive_room(scores_.size()));
  }

  Algorithm algorithm_;
  control_type control_;
  std::uint64_t horizon_;
  std::uint64_t spent_ = 0;
  columns<scalar> archive_;
  std::size_t archived_ = 0;
  std::vector<differential_parameters> parameters_;
  std::vector<differential_success> successes_;
  std::vector<std::size_t> ranking_;
};

/// Differential evolution (Storn and Price, 1997), by default rand/1/bin. Each member meets
/// one trial a generation and gives way unless the trial is worse.
template <class Mutation = rand_1, class Crossover = binomial_crossover,
          parameter_control Control = fixed_parameters, bound_rule Bounds = halfway_to_bounds>
struct differential_evolution {
  explicit differential_evolution(differential_settings given = {}, Mutation mutate = {},
                                  Crossover cross = {}, Control parameters = {}, Bounds rule = {})
      : settings(given),
        mutation(mutate),
        crossover(cross),
        control(parameters),
        bound_handling(rule) {}

  template <box_problem Problem>
    requires differential_mutation<Mutation, scalar_t<Problem>> &&
             differential_crossover<Crossover, scalar_t<Problem>>
  [[nodiscard]] auto start(const Problem& instance, const context& /*run*/) const {
    return differential_state<Problem, differential_evolution>(instance, *this);
  }
  template <box_problem Problem>
  [[nodiscard]] stop_criterion default_stop(const Problem& instance) const {
    return detail::usual_box_budget(instance);
  }
  auto fields() { return std::tie(settings, mutation, crossover, control, bound_handling); }

  differential_settings settings;
  Mutation mutation;
  Crossover crossover;
  Control control;
  Bounds bound_handling;
};

/// Returns L-SHADE (Tanabe and Fukunaga, 2014), which is current-to-pbest/1/bin with
/// success-history parameters and a shrinking population.
inline auto lshade(differential_settings settings = {}) {
  return differential_evolution(settings, current_to_pbest_1{}, binomial_crossover{},
                                success_history{});
}

}  // namespace evolute
