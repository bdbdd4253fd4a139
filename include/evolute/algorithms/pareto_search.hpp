#pragma once

#include <evolute/algorithms/detail/eigen_build_kind.hpp>
#include <evolute/algorithms/detail/front_state.hpp>
#include <evolute/algorithms/memetic_annealing.hpp>
#include <evolute/operators/pareto/detail/box_variation.hpp>
#include <evolute/operators/pareto/detail/discrete_variation.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <tuple>
#include <utility>

namespace evolute {

/// A Pareto problem has several objectives, and solutions that the library can vary by itself.
template <class Problem>
concept pareto_problem =
    multi_objective_problem<Problem> && (box_problem<Problem> || walkable_problem<Problem>);

/// The settings of pareto_search. If neither is changed, a discrete search has smaller
/// generations where its budget has few evaluations for each item.
struct pareto_search_settings {
  /// With 0 the population is small at first, when converging matters most, and grows to cover the
  /// front as the budget is spent.
  std::size_t population = 0;
  /// A generation has this number of candidates, and no more can be evaluated at once.
  std::size_t offspring = 24;
};

/// The default for several objectives, over a box or a discrete space, with nothing to
/// tune. Members survive by front and then by what they add to it, whatever the objectives' units.
/// Children come from several kinds of variation, each used as often as its children survive.
/// They are projected onto equality constraints. Where solutions can be counted none is evaluated
/// twice, and the run finishes when none is left.
class pareto_search {
 public:
  explicit pareto_search(pareto_search_settings settings = {}) : settings_(settings) {
    require(settings.population != 1, "population", "be 0 or at least 2", settings.population);
    detail::require_at_least("offspring", settings.offspring, 1);
  }

  template <pareto_problem Problem>
  [[nodiscard]] auto start(const Problem& instance, const context& run) const {
    const auto [population, offspring] = settings_;
    if constexpr (box_problem<Problem>) {
      return detail::front_state<Problem, detail::box_variation<Problem>>(instance, population,
                                                                          offspring, 0, run);
    } else {
      const bool adapts = population == 0 && offspring == pareto_search_settings().offspring;
      return detail::front_state<Problem, detail::discrete_variation<Problem>>(
          instance, population, offspring, adapts ? detail::usual_length(instance) : 0, run);
    }
  }

  /// The default budget is 5,000 evaluations for each variable or item, from 25,000 to 1,000,000.
  template <pareto_problem Problem>
  [[nodiscard]] static stop_criterion default_stop(const Problem& instance) {
    double length = 0;
    if constexpr (box_problem<Problem>) {
      length = static_cast<double>(instance.bounds().size());
    } else {
      length = detail::usual_length(instance);
    }
    return max_evaluations(static_cast<std::uint64_t>(std::clamp(5000 * length, 25'000.0, 1e6)));
  }

  [[nodiscard]] auto fields() const { return std::tie(settings_); }

 private:
  pareto_search_settings settings_;
};

namespace detail {

template <pareto_problem Problem>
pareto_search default_algorithm(default_lookup, const Problem&);

template <>
inline constexpr std::uint64_t build_kind<pareto_search> = eigen_build_kind;

#define EVOLUTE_DETAIL_FRONT_ENGINES(ENGINE)             \
  ENGINE(pareto_search, box<>, false, true)              \
  ENGINE(pareto_search, box<>, true, true)               \
  ENGINE(pareto_search, permutations, true, true)        \
  ENGINE(pareto_search, subset_space<false>, true, true) \
  ENGINE(pareto_search, subset_space<true>, true, true)  \
  ENGINE(pareto_search, labelings, true, true)
#ifdef EVOLUTE_COMPILED
EVOLUTE_DETAIL_FRONT_ENGINES(EVOLUTE_DETAIL_DECLARE_ENGINE)
#endif

}  // namespace detail

}  // namespace evolute
