#pragma once

#include <evolute/algorithms/detail/finite_differences.hpp>
#include <evolute/core/constraint.hpp>
#include <evolute/core/random.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>
#include <utility>

namespace evolute::detail {

/// One run of a line-search quasi-Newton method (Nocedal and Wright, 2006, chapter 3), cut at each
/// evaluation so that it can be asked and told. An iteration has four parts:
///
/// 1. `probe` estimates the slopes by finite differences.
/// 2. `aim` has the `Rule` learn from the last move and choose a step.
/// 3. `judge` searches along that step for a sufficient decrease of the rule's merit.
/// 4. `move` goes there. If there is none, `recover` tries other differences or a fresh rule.
template <class Rule>
class line_descent {
 public:
  static constexpr bool sees_constraints = Rule::sees_constraints;
  static constexpr bool moves_integers = false;

  line_descent() = default;
  /// `start` has a value for each axis. `known` is its score, or null.
  [[gnu::cold]] line_descent(const local_box& axes, const double* start, const score* known,
                             double radius)
      : axes_(axes), rule_(axes.size(), radius), vectors_(axes.size(), rows) {
    vectors_.copy(vectors_[here], start);
    if (known != nullptr && !sees_constraints) begin(*known, {});
  }

  [[nodiscard]] const double* point(std::size_t i) const { return points_[i]; }
  [[nodiscard]] bool converged() const { return phase_ == ended; }
  [[nodiscard]] std::size_t iterations() const { return iterations_; }

  /// Returns whether the run is about to converge at a cost that is clearly above a feasible score.
  [[nodiscard]] bool ends_above(const score& rival) const {
    return rival.feasible() && phase_ == searching && iterations_ >= 2 &&
           merit(values_[at_point]) + hope_factor * slope_ >
               rival.cost + clear_share * std::abs(rival.cost);
  }

  /// Builds the next points, and returns their number. A line search uses up to `least` workers.
  [[gnu::cold]] std::size_t ask(rng& /*random*/, std::size_t least, const halt& /*halted*/) {
    std::size_t count = 1;
    if (phase_ == probing)
      count = (std::min)(differences_.waiting(), (std::max)(least, most_probes));
    if (phase_ == searching && trials_ == 0) count = (std::min)(least, most_trials);
    points_ = small_matrix(axes_.size(), count);
    for (std::size_t i = 0; i < count; ++i) {
      step_to(axes_, vectors_[here], phase_ == searching ? trial_length(i) : 0, vectors_[step],
              points_[i]);
      if (phase_ == probing) differences_.place(i, points_[i]);
    }
    return count;
  }

  /// `values` has the constraints' values at each point, if the rule sees them.
  [[gnu::cold]] void tell(std::span<const score> scores, constraint_table values,
                          const halt& halted) {
    const auto of = [&](std::size_t i) {
      return sees_constraints ? std::span<const constraint_value>(values[i])
                              : std::span<const constraint_value>();
    };
    if (phase_ == starting) return begin(scores[0], of(0));
    small_matrix found(values_.rows(), scores.size());
    for (std::size_t i = 0; i < scores.size(); ++i) {
      if (seeking_ && scores[i].feasible()) {  // From here on the run follows the cost.
        vectors_.copy(vectors_[here], points_[i]);
        rule_.reset();
        return begin(scores[i], of(i));
      }
      list(scores[i], of(i), found[i]);
    }
    if (phase_ == probing) return take_probes(found, halted);
    if (phase_ == searching) take_trials(found, halted);
  }

  auto fields() {
    return std::tie(axes_, rule_, differences_, vectors_, values_, points_, phase_, slope_, length_,
                    best_length_, trials_, corrections_, stiffenings_, iterations_, slow_,
                    accuracy_, seeking_, moved_);
  }

 private:
  enum row : std::size_t { here, step, best_trial, last_move, rows };
  enum place : std::size_t { at_point, at_best_trial };
  enum phase : std::uint8_t { starting, probing, searching, ended };
  /// The kinds of differences. Wide ones are for a cost with few digits, and coarse ones for a cost
  /// that is rounded so far that the others are all 0.
  enum accuracy : int { forward, central, wide, coarse };
  static constexpr std::size_t most_probes = 64;
  static constexpr std::size_t most_trials = 12;
  static constexpr int most_corrections = 2;
  /// A run is taken to gain at most this multiple of what its next step promises. A smaller factor
  /// gives up sooner, and more often by mistake.
  static constexpr double hope_factor = 100;
  /// A run that would end within this share of a rival may yet beat it, and goes on.
  static constexpr double clear_share = 1e-3;
  /// The share of its promised gain that a step must make, by the Armijo condition.
  static constexpr double sufficient_share = 1e-4;
  /// The line search accepts a step that is within this share of the minimum along the line.
  static constexpr double line_tolerance = 0.3;
  /// A step of this share of the ranges is about as short as a forward difference.
  static constexpr double crawling_step = 1e-9;
  /// The step of coarse differences, as a share of the ranges.
  static constexpr double coarse_step = 0.05;

  /// Returns the step length for worker `i`, which is 1, 1/2, 2, 1/4, 4, ... times the next length.
  [[nodiscard]] double trial_length(std::size_t i) const {
    const auto power = static_cast<int>(sees_constraints ? i : (i + 1) / 2);
    return std::ldexp(length_, sees_constraints || i % 2 == 1 ? -power : power);
  }

  [[nodiscard]] double merit(const double* values) const {
    const double value = rule_.merit(values);
    return is_finite(value) ? value : infinity;
  }

  /// Lists the cost and the constraints' values, as the rule takes them.
  void list(const score& value, std::span<const constraint_value> each, double* numbers) const {
    numbers[0] = sees_constraints ? value.cost : modelled_value(value, seeking_);
    for (std::size_t j = 1; j < values_.rows(); ++j) {
      numbers[j] = each.size() + 1 == values_.rows() ? each[j - 1].value : infinity;
    }
  }

  [[gnu::cold]] void begin(const score& value, std::span<const constraint_value> each) {
    seeking_ = !sees_constraints && !value.feasible();
    moved_ = false;
    values_ = small_matrix(each.size() + 1, 2);
    list(value, each, values_[at_point]);
    if constexpr (sees_constraints) rule_.set_limits(each);
    phase_ = ended;
    if (is_finite(sees_constraints ? value.violation : values_[at_point][0])) probe();
  }

  /// Plans the differences, with the steps that balance rounding against curvature (section 8.1).
  [[gnu::cold]] void probe() {
    phase_ = ended;
    if (axes_.empty()) return;
    const double epsilon = axes_.front().epsilon();
    const double relative = accuracy_ == forward   ? std::sqrt(epsilon)
                            : accuracy_ == central ? std::cbrt(epsilon)
                                                   : (std::max)(3e-3, 4 * std::cbrt(epsilon));
    differences_ = finite_differences(axes_, vectors_[here], values_.rows(), relative,
                                      accuracy_ != forward, accuracy_ == coarse ? coarse_step : 0);
    if (differences_.waiting() > 0) phase_ = probing;
  }

  [[gnu::cold]] void take_probes(const small_matrix& found, const halt& halted) {
    for (std::size_t i = 0; i < found.columns(); ++i)
      differences_.take(axes_, vectors_[here], found[i], values_[at_point]);
    if (differences_.waiting() > 0) return;
    const double* slopes = differences_.slopes()[0];
    const bool blind = !sees_constraints && accuracy_ == forward && iterations_ == 0 &&
                       std::all_of(slopes, slopes + axes_.size(), [](double s) { return s == 0; });
    if (!blind) return aim(halted);
    accuracy_ = coarse;
    probe();
  }

  [[gnu::cold]] void aim(const halt& halted) {
    if (std::exchange(moved_, false)) rule_.learn(vectors_[last_move], differences_.slopes());
    slope_ = rule_.aim(axes_, vectors_[here], values_[at_point], differences_.slopes(),
                       vectors_[step], halted);
    length_ = 1;
    best_length_ = 0;
    trials_ = corrections_ = 0;
    phase_ = searching;
    if (-slope_ > rounding() && is_finite(slope_)) return;
    // A step that promises nothing shows a minimum, unless the run has hardly moved.
    if (iterations_ <= 1 || !(slope_ <= 0)) return recover(halted);
    phase_ = ended;
  }

  /// Returns a gain that is too small to show in the merit.
  [[nodiscard]] double rounding() const { return 1e-15 * std::abs(merit(values_[at_point])); }

  void take_trials(const small_matrix& found, const halt& halted) {
    std::size_t best = 0;
    for (std::size_t i = 1; i < found.columns(); ++i) {
      if (merit(found[i]) < merit(found[best])) best = i;
    }
    length_ = trial_length(best);
    judge(points_[best], found[best], halted);
  }

  /// Backtracks (algorithm 3.1) to the minimum of the parabola through the merit at the point, its
  /// slope, and the merit at this trial (equation 3.58).
  [[gnu::cold]] void judge(const double* trial, const double* values, const halt& halted) {
    ++trials_;
    const double promised = -length_ * slope_;
    const double gain = merit(values_[at_point]) - merit(values);
    const bool better = gain > sufficient_share * promised &&
                        (best_length_ == 0 || merit(values) < merit(values_[at_best_trial]));
    if (better) {
      best_length_ = length_;
      vectors_.copy(vectors_[best_trial], trial);
      values_.copy(values_[at_best_trial], values);
    } else if constexpr (sees_constraints) {
      if (replaces_step(values, halted)) return;
    }
    const double bend = promised - gain;
    const double ideal = bend > 0 ? promised / (2 * bend) : infinity;  // as a multiple of length_
    // Slopes cost an evaluation a variable, so a step that is far from the least is worth mending.
    const bool mends = !sees_constraints && better && axes_.size() > 2 && trials_ < most_trials &&
                       std::abs(ideal - 1) > line_tolerance && moves_beyond(trial);
    if (mends) {
      length_ *= (std::min)(ideal, bend > 0 ? 100.0 : 4.0);
    } else if (best_length_ > 0) {
      move();
    } else {
      length_ *= std::clamp(ideal, 0.1, 0.5);
      if (trials_ >= most_trials + static_cast<std::size_t>(corrections_) ||
          -length_ * slope_ < rounding())
        recover(halted);
    }
  }

  /// After a failed trial under constraints, tries a second-order correction of the full step
  /// (section 15.6), or a stiffer rule where the cost was infinite. False if the search is to
  /// backtrack along the first step, which `last_move` keeps meanwhile.
  [[gnu::cold]] bool replaces_step(const double* values, const halt& halted) {
    const bool walled = values[0] == infinity;
    if (length_ == 1 && corrections_ < (walled ? 4 : 1) * most_corrections) {
      if (corrections_++ == 0) vectors_.copy(vectors_[last_move], vectors_[step]);
      if (rule_.correct(axes_, vectors_[here], values, vectors_[step], halted)) return true;
    }
    if (walled && stiffenings_++ < most_trials && rule_.stiffen()) {
      aim(halted);
      return true;
    }
    if (length_ == 1 && corrections_ > 0) vectors_.copy(vectors_[step], vectors_[last_move]);
    return false;
  }

  /// Returns whether the bounds leave room for a longer step than that to `point`.
  [[nodiscard]] bool moves_beyond(const double* point) const {
    for (std::size_t k = 0; k < axes_.size(); ++k) {
      if (vectors_[step][k] != 0 && point[k] > axes_[k].lower && point[k] < axes_[k].upper)
        return true;
    }
    return false;
  }

  [[gnu::cold]] void move() {
    const double gain = merit(values_[at_point]) - merit(values_[at_best_trial]);
    step_between(axes_, vectors_[here], vectors_[best_trial], vectors_[last_move]);
    vectors_.copy(vectors_[here], vectors_[best_trial]);
    values_.copy(values_[at_point], values_[at_best_trial]);
    moved_ = true;
    stiffenings_ = 0;
    ++iterations_;
    // Steps no longer than the differences show that the slopes' errors have taken over.
    const bool crawls =
        vectors_.norm(vectors_[last_move]) < crawling_step || gain < 1000 * rounding();
    if (crawls && ++slow_ >= 3) {
      slow_ = 0;
      phase_ = ended;
      if (std::exchange(accuracy_, central) != forward) return;
    }
    probe();
  }

  /// Follows a failed line search with the next kind of differences, then with steepest descent,
  /// and else ends the run. Wide differences help only if the first steps fail already.
  void recover(const halt& halted) {
    if (accuracy_ == forward || accuracy_ == coarse || (accuracy_ == central && iterations_ < 4)) {
      accuracy_ = accuracy_ == forward ? central : wide;
      probe();
    } else if (slow_++ < 2 && rule_.reset()) {
      aim(halted);
    } else {
      phase_ = ended;
    }
  }

  local_box axes_;
  Rule rule_;
  finite_differences differences_;
  small_matrix vectors_;
  /// The functions' values, with a column for each `place`.
  small_matrix values_;
  small_matrix points_;
  phase phase_ = starting;
  /// The slope of the merit along the step.
  double slope_ = 0;
  /// Multiples of the step: the next trial's, and the best trial's or 0.
  double length_ = 1;
  double best_length_ = 0;
  std::size_t trials_ = 0;
  int corrections_ = 0;
  std::size_t stiffenings_ = 0;
  std::size_t iterations_ = 0;
  /// Counts the steps that have gained next to nothing.
  int slow_ = 0;
  accuracy accuracy_ = forward;
  /// The run follows the violation, until it finds a feasible point.
  bool seeking_ = false;
  bool moved_ = false;
};

}  // namespace evolute::detail
