#pragma once

#include <evolute/core/score.hpp>

#include <array>
#include <cstddef>
#include <cstdint>

// The schedule of the portfolio. Each stage has a number of runs that are due. The first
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

/// The search that runs a stage.
enum class engine : std::uint8_t { point, trust, descent, gaussian, scan, differential };

/// Returns a set of stages, traits or manners, with a bit for each.
template <class... Members>
constexpr unsigned set_of(Members... members) {
  return ((1U << static_cast<unsigned>(members)) | ... | 0U);
}

/// Something that the schedule knows of a run.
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
  brief,        ///< the run is costly or climbing
  climbing,     ///< on as small a budget, `neighbours` is the main search in place of the models
};

/// A way in which a stage uses its engine.
enum class manner : std::uint8_t {
  global,     ///< from random points, and not from the best
  nudged,     ///< from each nudge of the best point, and then from random points
  blockwise,  ///< for one step in each block of variables
  stepwise,   ///< to the neighbours of each integer, and not over a grid
  assisted,   ///< with a surrogate, in a costly run without constraints
  shortened,  ///< with a first step that is drawn, down to a tenth
  growing,    ///< with a larger population each time
};

struct stage_rule {
  stage name;
  detail::engine engine;
  unsigned manners;
  /// The stage is passed over unless the run has all of these traits.
  unsigned needs;
  /// It is due at the beginning if the run has any of these.
  unsigned opens;
  /// Its first step as a share of each range, without and with the trait `started`.
  std::array<double, 2> step;
  /// Its most evaluations for each variable, without and with the trait `discrete`.
  std::array<double, 2> effort{infinity, infinity};
};

/// The end of a stage, and what it has shown.
enum class event : std::uint8_t {
  ended,
  gained,    ///< it has improved the best point by more than rounding
  repeated,  ///< it has found the best point again, or could not move at all
  jumped,    ///< a scan has moved a variable further than a local search would have
};

/// After one of the stages `after`, in a run with the traits `needs`, each of the stages `then` has
/// at least `runs` due.
struct follow_up {
  unsigned after;
  event when;
  unsigned needs;
  unsigned then;
  int runs = 1;
};

/// A stage that draws its steps or starts goes on until this many runs in a row bring nothing new.
inline constexpr int stage_patience = 8;

// clang-format off
inline constexpr std::array<stage_rule, stage_count> portfolio_schedule = [] {
  using enum stage;
  using enum trait;
  using enum manner;
  return std::array<stage_rule, stage_count>{{
    // stage     engine                manners                    needs                             opens                                              step            effort
    {look,       engine::point,        set_of(),                  set_of(),                         set_of(brief, constrained, started, vast, large),  {},             {0, 0}},
    {model,      engine::trust,        set_of(),                  set_of(costly, plain),            set_of(costly),                                    {0.2, 0.05},    {3, 15}},
    {neighbours, engine::scan,         set_of(stepwise),          set_of(brief, discrete),          set_of(brief),                                     {0.25, 0}},
    {blocks,     engine::descent,      set_of(blockwise),         set_of(large, plain, continuous), set_of(large),                                     {0.2, 0.05}},
    {refine,     engine::descent,      set_of(),                  set_of(continuous),               set_of(costly, constrained, started, vast, large), {0.1, 0.05},    {100, 100}},
    {multistart, engine::descent,      set_of(nudged),            set_of(constrained, continuous),  set_of(constrained),                               {0.2, 0.2},     {100, 100}},
    {narrow,     engine::gaussian,     set_of(assisted),          set_of(),                         set_of(started, large),                            {0.02, 0.02}},
    {surrogate,  engine::gaussian,     set_of(assisted),          set_of(costly, plain),            set_of(costly),                                    {0.15, 0.15},   {300, 300}},
    {scan,       engine::scan,         set_of(),                  set_of(),                         set_of(),                                          {}},
    {polish,     engine::gaussian,     set_of(),                  set_of(),                         set_of(),                                          {0.001, 0.001}},
    {probe,      engine::gaussian,     set_of(global, shortened), set_of(),                         set_of(),                                          {0.1, 0.1}},
    {evolve,     engine::differential, set_of(global),            set_of(),                         set_of(),                                          {}},
    {descend,    engine::gaussian,     set_of(global, growing),   set_of(),                         set_of(),                                          {0.25, 0.25}},
  }};
}();

inline constexpr std::array<follow_up, 9> portfolio_follow_ups = [] {
  using enum stage;
  using enum trait;
  using enum event;
  return std::array<follow_up, 9>{{
    // after                                               when      needs                then
    {set_of(neighbours, refine, multistart, surrogate),    gained,   set_of(),            set_of(neighbours)},
    {set_of(neighbours, surrogate),                        gained,   set_of(),            set_of(refine)},
    {set_of(narrow, surrogate, probe, evolve, descend),    gained,   set_of(),            set_of(scan)},
    {set_of(scan, evolve),                                 gained,   set_of(),            set_of(polish)},
    {set_of(narrow, scan, polish, probe, evolve, descend), gained,   set_of(constrained), set_of(refine)},
    {set_of(evolve),                                       ended,    set_of(constrained), set_of(multistart)},
    {~set_of(),                                            gained,   set_of(climbing),    set_of(neighbours), stage_patience},
    // One grid can miss a narrow minimum.
    {set_of(scan),                                         jumped,   set_of(),            set_of(scan), 2},
    // A wide CMA-ES run that has only found the best point again calls for narrow ones.
    {set_of(descend),                                      repeated, set_of(),            set_of(probe), 4},
  }};
}();
// clang-format on

constexpr const stage_rule& rule_of(stage name) {
  return portfolio_schedule[static_cast<std::size_t>(name)];
}

}  // namespace evolute::detail
