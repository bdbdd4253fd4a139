#pragma once

#include <evolute/core/score.hpp>

#include <array>
#include <cstddef>
#include <cstdint>

// This is the schedule of the portfolio. Each stage has a number of runs that are due. The first
// stage in the table with one due runs next; when none is, `descend` and `evolve` take turns.
namespace evolute::detail {

enum class stage : std::uint8_t {
  look,        ///< the start or the centre alone
  model,       ///< a trust region from the best point, while its steps are long
  neighbours,  ///< a step up and down in each integer, and the other categories
  blocks,      ///< one quasi-Newton step in each block of a few variables
  refine,      ///< quasi-Newton or SQP from the best point
  multistart,  ///< SQP from a random point
  narrow,      ///< CMA-ES close to the best point
  surrogate,   ///< CMA-ES with a surrogate, widely around the best point
  scan,        ///< a grid along each axis
  polish,      ///< CMA-ES very close to the best point
  probe,       ///< a small, narrow CMA-ES run from a random point
  evolve,      ///< L-SHADE
  descend,     ///< CMA-ES from a random point, with a growing population
};
inline constexpr std::size_t stage_count = 13;

/// An engine is the search that runs a stage.
enum class engine : std::uint8_t { point, trust, descent, gaussian, scan, differential };

/// Returns a set of stages, or of traits, with a bit for each.
template <class... Members>
constexpr unsigned set_of(Members... members) {
  return ((1U << static_cast<unsigned>(members)) | ... | 0U);
}

/// A trait is something that the schedule knows of a run.
enum class trait : std::uint8_t {
  costly,       ///< the budget is so small that a model's own work does not matter
  constrained,  ///< each constraint's value can be seen
  plain,        ///< there are no such constraints
  started,      ///< there is a warm start, or the box has a start
  vast,         ///< the bounds of a variable only stand for "none"
  large,        ///< there are too many variables to learn their covariance within the budget
  continuous,   ///< some variable is continuous, and slopes can be used
  discrete,     ///< some variable is not
  few_levels,   ///< no variable has more than a few values
  brief,        ///< the run is costly, or has as small a budget and climbs in place of the models
};

struct stage_rule {
  stage name;
  detail::engine engine;
  /// The stage is passed over unless the run has all of these traits.
  unsigned needs;
  /// It is due at the beginning if the run has any of these.
  unsigned opens;
  /// These are its first step as a share of each range, without and with the trait `started`.
  double step;
  double step_from_start;
  /// It ends after this number of evaluations for each variable, if it has not converged by then.
  double effort;
  /// These become due if it has improved the best point.
  unsigned after_gain;
};

inline constexpr std::array<stage_rule, stage_count> portfolio_schedule = [] {
  using enum stage;
  using enum trait;
  constexpr double open = infinity;
  // clang-format off
  return std::array<stage_rule, stage_count>{{
    // stage     engine                needs                            opens                                               step   started effort after a gain
    {look,       engine::point,        set_of(),                        set_of(brief, constrained, started, vast, large),   0,     0,      0,     set_of()},
    {model,      engine::trust,        set_of(costly, plain),           set_of(costly),                                     0.2,   0.05,   3,     set_of()},
    {neighbours, engine::scan,         set_of(brief, discrete),         set_of(brief),                                      0.25,  0,      open,  set_of(neighbours, refine)},
    {blocks,     engine::descent,      set_of(large, plain, continuous), set_of(large),                                     0.2,   0.05,   open,  set_of()},
    {refine,     engine::descent,      set_of(continuous),              set_of(costly, constrained, started, vast, large),  0.1,   0.05,   100,   set_of(neighbours)},
    {multistart, engine::descent,      set_of(constrained, continuous), set_of(constrained),                                0.2,   0.2,    100,   set_of(neighbours)},
    {narrow,     engine::gaussian,     set_of(),                        set_of(started, large),                             0.02,  0.02,   open,  set_of(scan)},
    {surrogate,  engine::gaussian,     set_of(costly, plain),           set_of(costly),                                     0.15,  0.15,   300,   set_of(neighbours, refine, scan)},
    {scan,       engine::scan,         set_of(),                        set_of(),                                           0,     0,      open,  set_of(polish)},
    {polish,     engine::gaussian,     set_of(),                        set_of(),                                           0.001, 0.001,  open,  set_of()},
    {probe,      engine::gaussian,     set_of(),                        set_of(),                                           0.1,   0.1,    open,  set_of(scan)},
    {evolve,     engine::differential, set_of(),                        set_of(),                                           0,     0,      open,  set_of(scan, polish)},
    {descend,    engine::gaussian,     set_of(),                        set_of(),                                           0.25,  0.25,   open,  set_of(scan)},
  }};
  // clang-format on
}();

constexpr const stage_rule& rule_of(stage name) {
  return portfolio_schedule[static_cast<std::size_t>(name)];
}

}  // namespace evolute::detail
