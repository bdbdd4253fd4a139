#pragma once

#include <evolute/core/problem.hpp>
#include <evolute/operators/local/changes.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <string>
#include <utility>

namespace evolute::detail {

/// Compares the stated changes of one quantity with the true ones, allowing for rounding. A tracker
/// rounds at the size of its own sums, which a value near 0 does not show, so the allowance comes
/// from the largest value so far.
class change_auditor {
 public:
  /// Throws change_error unless `before + stated` is `after`. `sign` turns the values into those
  /// that the user wrote.
  template <class Move>
  void verify(const Move& move, const char* what, double sign, double before, double stated,
              double after) {
    largest_ = (std::max)({largest_, std::abs(before), std::abs(after)});
    values_ += after != 0 ? 1 : 0;
    const double allowed = (rounding * (std::abs(before) + std::abs(after))) +
                           (hidden_rounding * largest_) + (values_ < enough_values ? rounding : 0);
    if (before + stated == after || std::abs(before + stated - after) <= allowed) return;
    throw change_error("the change of " + describe_move(move) + " is given as " +
                       to_text(sign * stated + 0.0) + ", but the " + what + " changes by " +
                       to_text(sign * (after - before) + 0.0) + ", from " +
                       to_text(sign * before + 0.0) + " to " + to_text(sign * after + 0.0) +
                       "; the tracker's change, apply or reset is at fault");
  }

 private:
  static constexpr double rounding = 1e-9;
  static constexpr double hidden_rounding = 1e-11;
  /// Until this many values have shown the unit, it is taken to be 1.
  static constexpr double enough_values = 64;

  double largest_ = 0;
  double values_ = 0;
};

/// Keeps a problem's tracker in step with one walk. The tracker is rebuilt when it is next needed
/// after anything that it could not follow, an exception included, so its state is never saved.
template <problem Problem>
class change_tracker {
  using solution_type = solution_t<Problem>;
  using tracker_type = changes_t<Problem>;

 public:
  template <class Move>
  static constexpr bool knows = knows_change<tracker_type, solution_type, Move>;

  explicit change_tracker(const Problem& instance) : tracker_(changes_of(instance)) {}

  void forget() { in_step_ = false; }

  template <class Move>
  auto change(const solution_type& x, const Move& move) {
    if constexpr (resets<tracker_type, solution_type>) {
      if (!in_step_) [[unlikely]] {
        tracker_.reset(x);
        in_step_ = true;
      }
    }
    return change_of(tracker_, x, move);
  }

  /// Returns whether `follow` needs to see the solution as it was before a move of this type.
  template <class Move>
  [[nodiscard]] bool follows() const {
    return follows_move<tracker_type, solution_type, Move> && in_step_;
  }

  /// Comes just before `move` is made on `x`.
  template <class Move>
  void follow([[maybe_unused]] const Problem& instance, [[maybe_unused]] const solution_type& x,
              [[maybe_unused]] const Move& move) {
    if constexpr (follows_move<tracker_type, solution_type, Move>) {
      in_step_ = false;
      unless_failed(instance, [&] {
        tracker_.apply(x, move);
        in_step_ = true;
        return score{};
      });
    }
  }

  /// Throws change_error unless `stated` leads from `before` to `after`.
  template <class Move, class Change>
  void verify(const Problem& instance, const Move& move, const score& before, const Change& stated,
              const score& after) {
    const bool maximizing = maximizes(instance);
    const auto verify_cost = [&](double cost) {
      costs_.verify(move, maximizing ? "objective" : "cost", maximizing ? -1 : 1, before.cost, cost,
                    after.cost);
    };
    if constexpr (std::same_as<Change, score_change>) {
      verify_cost(stated.cost);
      violations_.verify(move, "violation", 1, before.violation, stated.violation, after.violation);
    } else {
      verify_cost(static_cast<double>(stated));
    }
  }

 private:
  tracker_type tracker_;
  bool in_step_ = false;
  change_auditor costs_;
  change_auditor violations_;
};

}  // namespace evolute::detail
