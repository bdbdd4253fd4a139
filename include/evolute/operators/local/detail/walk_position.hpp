#pragma once

#include <evolute/core/problem.hpp>
#include <evolute/operators/local/detail/walk_traits.hpp>

#include <cstddef>
#include <utility>

namespace evolute::detail {

/// Where a walk stands, and the best solution that it has been at. That one is copied only when the
/// walk leaves it.
template <problem Problem>
class walk_position {
 public:
  using solution_type = solution_t<Problem>;

  explicit walk_position(const Problem& instance) : problem_(&instance) {}

  [[nodiscard]] const solution_type& current() const { return current_; }
  [[nodiscard]] const score& value() const { return value_; }
  [[nodiscard]] const solution_type& best() const { return best_is_current_ ? current_ : best_; }
  [[nodiscard]] const score& best_value() const { return best_value_; }
  [[nodiscard]] double length() const { return length_of(current_); }
  [[nodiscard]] bool better(const score& a, const score& b) const {
    return cost_order_of(*problem_)(a, b);
  }

  /// Replaces a sum of changes by a full evaluation.
  void correct_best(const score& exact) {
    best_value_ = exact;
    if (best_is_current_) value_ = exact;
  }
  void correct_current(const score& exact) {
    value_ = exact;
    if (best_is_current_) best_value_ = exact;
  }

 protected:
  /// Makes the current solution the first and the best.
  void begin_at(const score& value) {
    best_ = current_;
    best_value_ = value_ = value;
    best_is_current_ = false;
    trials_since_copy_ = 0;
  }

  /// Comes after the current solution has changed.
  void arrive(const score& value) {
    value_ = value;
    if (better(value_, best_value_)) {
      if (!best_is_current_) saved_value_ = best_value_;
      best_value_ = value_;
      best_is_current_ = true;
    }
  }

  /// Comes before the current solution changes.
  void save_best() {
    if (!std::exchange(best_is_current_, false)) return;
    best_ = current_;
    trials_since_copy_ = 0;
  }

  /// Does the same before a step to a known score. A long solution is not copied again and again in
  /// quick succession: the walk that has only just improved on its last copy falls back on that
  /// one.
  void leave_for(const score& next) {
    if (!best_is_current_ || !better(best_value_, next)) return;
    if (static_cast<double>((trials_since_copy_ + 1) * items_for_a_trial) < length()) {
      best_value_ = saved_value_;
      best_is_current_ = false;
    }
    save_best();
  }

  const Problem* problem_;
  solution_type current_{};
  solution_type best_{};
  score value_;
  score best_value_;
  /// The score of `best_`, while the current solution is better.
  score saved_value_;
  bool best_is_current_ = false;
  std::size_t trials_since_copy_ = 0;

 private:
  /// A solution this long takes about as long to copy as a move takes to try.
  static constexpr std::size_t items_for_a_trial = 512;
};

}  // namespace evolute::detail
