#pragma once

#include <evolute/algorithms/detail/eigen_build_kind.hpp>
#include <evolute/algorithms/detail/portfolio_state.hpp>
#include <evolute/core/solve.hpp>

#include <cstddef>
#include <cstdint>
#include <utility>

namespace evolute {

/// The default for a box, with nothing to tune. It runs the stages of
/// detail::portfolio_schedule.
///
/// On a small budget it begins with model-based searches: a trust region, a quasi-Newton method and
/// CMA-ES with a surrogate. Constraints get SQP, and a warm start a narrow search. Then runs of
/// CMA-ES, with growing populations, take turns with runs of L-SHADE, and the one that leads gets
/// more of the budget. Each new best point is scanned along every axis and polished.
///
/// In a box without continuous variables it evaluates no point twice, and is finished when none is
/// left.
struct portfolio {
  /// Every generation has at least this number of candidates, to keep as many workers busy.
  std::size_t least_batch = 1;
  /// The portfolio plans for this number of evaluations; with 0 it goes by the stop criterion.
  std::uint64_t expected_evaluations = 0;

  template <box_problem Problem>
  [[nodiscard]] portfolio_state<Problem> start(const Problem& instance, const context& run) const {
    require(least_batch >= 1 && least_batch <= 1'000'000, "least_batch", "lie in [1, 1000000]",
            least_batch);
    return {instance, run, least_batch, expected_evaluations};
  }
  template <box_problem Problem>
  [[nodiscard]] stop_criterion default_stop(const Problem& instance) const {
    return detail::usual_box_budget(instance);
  }
};

namespace detail {

template <box_problem Problem>
  requires(!multi_objective_problem<Problem>)
portfolio default_algorithm(default_lookup, const Problem&);

template <>
inline constexpr std::uint64_t build_kind<portfolio> = eigen_build_kind;

#define EVOLUTE_DETAIL_BOX_ENGINES(ENGINE) \
  ENGINE(portfolio, box<>, false, false)   \
  ENGINE(portfolio, box<>, true, false)
#ifdef EVOLUTE_COMPILED
EVOLUTE_DETAIL_BOX_ENGINES(EVOLUTE_DETAIL_DECLARE_ENGINE)
#endif

}  // namespace detail

}  // namespace evolute
