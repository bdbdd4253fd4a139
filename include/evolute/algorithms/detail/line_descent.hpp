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
#include <vector>

namespace evolute::detail {

/// This is one run of a quasi-Newton method: a gradient by finite differences, a step by `Rule`,
/// and a line search on the rule's merit. When a line search fails the differences become central,
/// and then wider, before the run ends. If the first differences are all 0, as those of a rounded
/// cost are, the run goes on with coarse ones.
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
    vectors_.set(vectors_[here], 1, start);
    if (known != nullptr && !sees_constraints) begin(*known, {});
  }

  [[nodiscard]] const double* point(std::size_t i) const { return points_[i]; }
  [[nodiscard]] bool converged() const { return phase_ == ended; }
  [[nodiscard]] std::size_t iterations() const { return iterations_; }

  /// Returns whether the run is about to converge at a cost that is clearly above a feasible score.
  [[nodiscard]] bool ends_above(const score& rival) const {
    return rival.feasible() && phase_ == searching && iterations_ >= 2 &&
           merit(values_[0]) + hope_factor * slope_ >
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
    std::size_t best = 0;
    for (std::size_t i = 0; i < scores.size(); ++i) {
      if (seeking_ && scores[i].feasible()) {
        vectors_.set(vectors_[here], 1, points_[i]);
        rule_.reset();
        return begin(scores[i], of(i));
      }
      list(scores[i], of(i), found[i]);
      if (phase_ == probing) differences_.take(axes_, vectors_[here], found[i], values_[0]);
      if (phase_ == searching && merit(found[i]) < merit(found[best])) best = i;
    }
    if (phase_ == searching) {
      length_ = trial_length(best);
      judge(points_[best], found[best], halted);
    } else if (phase_ == probing && differences_.waiting() == 0) {
      if (!is_blind()) return aim(halted);
      accuracy_ = coarse;
      probe();
    }
  }

  auto fields(auto&... none) {
    return std::tie(axes_, rule_, differences_, vectors_, values_, points_, phase_, slope_, length_,
                    best_length_, trials_, corrections_, stiffenings_, iterations_, slow_,
                    accuracy_, seeking_, moved_, none...);
  }

 private:
  enum row : std::size_t { here, step, best_trial, last_move, rows };
  enum phase : std::uint8_t { starting, probing, searching, ended };
  static constexpr std::size_t most_probes = 64;
  static constexpr std::size_t most_trials = 12;
  static constexpr int most_corrections = 2;
  /// A run is taken to gain at most this multiple of what its next step promises. A smaller factor
  /// gives up sooner, and more often by mistake.
  static constexpr double hope_factor = 100;
  /// A run that would end within this share of a rival may yet beat it, and goes on.
  static constexpr double clear_share = 1e-3;
  /// The line search accepts a step that is within this share of the minimum along the line.
  static constexpr double line_tolerance = 0.3;
  /// A step of this share of the ranges is about as short as a forward difference.
  static constexpr double crawling_step = 1e-9;
  /// The accuracy of coarse differences, and their step as a share of the ranges.
  static constexpr int coarse = 3;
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
    list(value, each, values_[0]);
    if constexpr (sees_constraints) rule_.set_limits(each);
    const bool defined = sees_constraints ? is_finite(value.violation) : values_[0][0] < infinity;
    defined ? probe() : void(phase_ = ended);
  }

  [[gnu::cold]] void probe() {
    phase_ = ended;
    if (axes_.empty()) return;
    const double epsilon = axes_.front().epsilon();
    const double relative = accuracy_ == 0   ? std::sqrt(epsilon)
                            : accuracy_ == 1 ? std::cbrt(epsilon)
                                             : (std::max)(3e-3, 4 * std::cbrt(epsilon));
    differences_ = {axes_,    vectors_[here], values_.rows(),
                    relative, accuracy_ > 0,  accuracy_ == coarse ? coarse_step : 0};
    if (differences_.waiting() > 0) phase_ = probing;
  }

  /// Returns whether the run's first differences have shown no change at all.
  [[nodiscard]] bool is_blind() const {
    const double* slopes = differences_.slopes()[0];
    return !sees_constraints && accuracy_ == 0 && iterations_ == 0 &&
           std::all_of(slopes, slopes + axes_.size(), [](double slope) { return slope == 0; });
  }

  [[gnu::cold]] void aim(const halt& halted) {
    if (std::exchange(moved_, false)) rule_.learn(vectors_[last_move], differences_.slopes());
    slope_ =
        rule_.aim(axes_, vectors_[here], values_[0], differences_.slopes(), vectors_[step], halted);
    length_ = 1;
    best_length_ = 0;
    trials_ = corrections_ = 0;
    phase_ = searching;
    if (!(-slope_ > rounding()) || !is_finite(slope_)) {
      iterations_ > 1 && slope_ <= 0 ? void(phase_ = ended) : recover(halted);
    }
  }

  /// Returns a gain that is too small to show in the merit.
  [[nodiscard]] double rounding() const { return 1e-15 * std::abs(merit(values_[0])); }

  /// Recovers from a failed line search with more accurate differences or with steepest descent, or
  /// else ends the run. Wide differences are for functions with few digits, on which the first
  /// steps fail already.
  [[gnu::cold]] void recover(const halt& halted) {
    if (accuracy_ == coarse || accuracy_ < (iterations_ < 4 ? 2 : 1)) {
      accuracy_ += accuracy_ == coarse ? -1 : 1;
      probe();
    } else if (slow_++ < 2 && rule_.reset()) {
      aim(halted);
    } else {
      phase_ = ended;
    }
  }

  [[gnu::cold]] void judge(const double* point, const double* values, const halt& halted) {
    ++trials_;
    const double start = merit(values_[0]);
    const double gain = start - merit(values);
    const bool better =
        gain > -1e-4 * length_ * slope_ && (best_length_ == 0 || merit(values) < merit(values_[1]));
    if (better) {
      best_length_ = length_;
      vectors_.set(vectors_[best_trial], 1, point);
      values_.set(values_[1], 1, values);
    }
    if constexpr (sees_constraints) {
      const bool walled = values[0] == infinity;
      if (!better && length_ == 1 && corrections_ < (walled ? 4 : 1) * most_corrections) {
        if (corrections_++ == 0) vectors_.set(vectors_[last_move], 1, vectors_[step]);
        if (rule_.correct(axes_, vectors_[here], values, vectors_[step], halted)) return;
      }
      if (!better && walled && stiffenings_++ < most_trials && rule_.stiffen()) return aim(halted);
      if (!better && length_ == 1 && corrections_ > 0)
        vectors_.set(vectors_[step], 1, vectors_[last_move]);
    }
    // Find the minimum of the parabola through the known values, as a multiple of this length.
    const double bend = -gain - length_ * slope_;
    const double ideal = bend > 0 ? -length_ * slope_ / (2 * bend) : infinity;
    // Slopes cost an evaluation a variable, so a step that is far from the least is worth mending.
    const bool mends = !sees_constraints && better && axes_.size() > 2 && trials_ < most_trials &&
                       (ideal > 1 + line_tolerance || ideal < 1 - line_tolerance) &&
                       moves_beyond(point);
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

  /// Returns whether the bounds leave room for a longer step than that to `point`.
  [[nodiscard]] bool moves_beyond(const double* point) const {
    for (std::size_t k = 0; k < axes_.size(); ++k) {
      if (vectors_[step][k] != 0 && point[k] > axes_[k].lower && point[k] < axes_[k].upper)
        return true;
    }
    return false;
  }

  [[gnu::cold]] void move() {
    const double gain = merit(values_[0]) - merit(values_[1]);
    step_between(axes_, vectors_[here], vectors_[best_trial], vectors_[last_move]);
    vectors_.set(vectors_[here], 1, vectors_[best_trial]);
    values_.set(values_[0], 1, values_[1]);
    moved_ = true;
    stiffenings_ = 0;
    ++iterations_;
    // Steps no longer than the differences show that the slopes' errors have taken over.
    const double distance = std::sqrt(vectors_.dot(vectors_[last_move], vectors_[last_move]));
    const bool crawls = distance < crawling_step || gain < 1000 * rounding();
    if (crawls && ++slow_ >= 3) {
      slow_ = 0;
      if (accuracy_++ > 0) return void(phase_ = ended);
    }
    probe();
  }

  local_box axes_;
  Rule rule_;
  finite_differences differences_;
  small_matrix vectors_;
  /// These are the functions' values at the current point, and at the best trial of this line
  /// search.
  small_matrix values_;
  small_matrix points_;
  phase phase_ = starting;
  double slope_ = 0;
  /// These are multiples of the step: the next trial's, and the best trial's or 0.
  double length_ = 1;
  double best_length_ = 0;
  std::size_t trials_ = 0;
  int corrections_ = 0;
  std::size_t stiffenings_ = 0;
  std::size_t iterations_ = 0;
  /// This counts the steps that have gained next to nothing.
  int slow_ = 0;
  /// This is 0 for forward differences, 1 for central ones, 2 for wide ones, or `coarse`.
  int accuracy_ = 0;
  bool seeking_ = false;
  bool moved_ = false;
};

}  // namespace evolute::detail
