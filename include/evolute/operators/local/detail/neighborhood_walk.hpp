#pragma once

#include <evolute/operators/discrete/spaces.hpp>
#include <evolute/operators/local/detail/move_arm.hpp>
#include <evolute/operators/local/detail/move_chooser.hpp>
#include <evolute/operators/local/detail/walk_traits.hpp>
#include <evolute/operators/local/walk.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <tuple>
#include <utility>

namespace evolute::detail {

/// This is the walk of a problem through bound neighbourhoods. It keeps the best solution that it
/// has been at. A move is scored by `trial()`, or by the caller after `make()`.
template <problem Problem, class... Neighborhoods>
class neighborhood_walk {
  using tracker_type = changes_t<Problem>;

 public:
  using solution_type = solution_t<Problem>;
  static constexpr std::size_t arms = sizeof...(Neighborhoods);
  static constexpr bool constrained = has_violation<Problem> || has_evaluate<Problem>;
  /// Says whether any move has a cost change. If none has, every trial is a full evaluation.
  static constexpr bool has_changes =
      (knows_change<tracker_type, solution_type, move_t<Neighborhoods, solution_type>> || ...);

  neighborhood_walk(const Problem& instance, Neighborhoods... neighborhoods)
      : problem_(&instance), arms_{{std::move(neighborhoods)}...}, tracker_(changes_of(instance)) {
    (check_tracker<tracker_type, solution_type, move_t<Neighborhoods, solution_type>>(), ...);
  }

  /// Starts a new search at `x`, which has no score yet.
  void place(const solution_type& x) {
    current_ = x;
    made_ = false;
  }
  /// Gives the placed solution its score, and forgets the best.
  void begin(const score& value, rng& random) {
    best_ = current_;
    best_value_ = value_ = value;
    best_is_current_ = false;
    trials_since_copy_ = 0;
    refresh();
    shuffle(random);
  }
  /// Goes on from `x` in the same search.
  void jump(const solution_type& x, const score& value) {
    save_best();
    current_ = x;
    value_ = value;
    note_arrival();
    refresh();
  }
  /// Restarts the neighbourhoods at random.
  void shuffle(rng& random) {
    std::apply([&](auto&... arm) { (arm.restart(current_, random), ...); }, arms_);
    measure();
  }
  /// Rebuilds the tracker, whose state is not saved.
  void refresh() {
    if constexpr (resets<tracker_type, solution_type>) tracker_.reset(std::as_const(current_));
  }
  void forget_rewards() { chooser_ = {}; }

  [[nodiscard]] const solution_type& current() const { return current_; }
  [[nodiscard]] const score& value() const { return value_; }
  [[nodiscard]] const solution_type& best() const { return best_is_current_ ? current_ : best_; }
  [[nodiscard]] const score& best_value() const { return best_value_; }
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

  [[nodiscard]] double length() const { return length_of(current_); }
  [[nodiscard]] std::size_t arm() const { return arm_; }
  [[nodiscard]] const std::array<double, arms>& shares() const { return chooser_.shares(); }
  /// Returns the number of moves in each neighbourhood, as last measured.
  [[nodiscard]] const std::array<double, arms>& sizes() const { return sizes_; }
  void measure() {
    sizes_ = std::apply([&](auto&... arm) { return std::array{arm.size(current_)...}; }, arms_);
    chooser_.restart(sizes_);
  }
  /// The number of moves in the neighbourhoods, each weighted by how often it is drawn.
  [[nodiscard]] double size() const {
    double logarithm = 0;
    for (std::size_t k = 0; k < arms; ++k) logarithm += shares()[k] * std::log1p(sizes_[k]);
    return std::expm1(logarithm);
  }

  bool propose(rng& random) { return draw(random) || keep_drawing(random); }

  std::size_t choose(rng& random) { return chooser_.arm(random); }
  /// Proposes the next move of one neighbourhood, in an order that leaves none out. It may find no
  /// move.
  bool scan(std::size_t arm, rng& random) {
    return pick(arm, random, [&](auto& each) { return each.scan(current_, random); });
  }

  auto key() {
    return on_arm([&](auto& each) { return each.key(current_); });
  }
  auto touched() {
    return on_arm([&](auto& each) { return each.touched(current_); });
  }

  /// Makes a random move of one neighbourhood on the placed solution, outside any search.
  void step_at_random(std::size_t arm, rng& random) {
    arm_ = arm;
    on_arm([&](auto& each) {
      for (double draws = 0; draws < empty_draws && each.size(current_) > 0; ++draws) {
        each.restart(current_, random);
        if (!each.draw(current_, random)) continue;
        repair_seed_ = random();
        apply(each);
        return;
      }
    });
  }

  /// Puts the drawn move aside; `recall` makes it the drawn one again.
  void hold() {
    on_arm([](auto& each) { each.held = each.move; });
    held_ = {arm_, repair_seed_};
  }
  void recall() {
    std::tie(arm_, repair_seed_) = held_;
    on_arm([](auto& each) { each.move = each.held; });
  }

  /// Makes the drawn move, so that `current()` is the solution on trial.
  void make() {
    save_best();
    on_arm([&](auto& each) { make(each); });
  }

  score trial() {
    ++spent_.evaluations;
    const score next = on_arm([&](auto& each) { return trial(each); });
    if (next.is_nan()) [[unlikely]]
      ++spent_.nan_evaluations;
    return next;
  }
  /// Returns the full score of the placed solution.
  score evaluate() {
    const score value = evolute::evaluate(*problem_, std::as_const(current_));
    ++spent_.evaluations;
    spent_.nan_evaluations += value.is_nan() ? 1U : 0U;
    return value;
  }
  /// Hands the count of `trial` and `evaluate` calls to the run.
  void report(const context& run) {
    const tally spent = std::exchange(spent_, {});
    run.spend(spent.evaluations, spent.nan_evaluations);
  }

  /// `reward` tells the bandit what the move was worth.
  void accept(const score& next, double reward = 0) {
    count_trial();
    chooser_.note_reward(arm_, reward);
    if (best_is_current_ && better(best_value_, next)) leave_best();
    on_arm([&](auto& each) { commit(each); });
    value_ = next;
    note_arrival();
  }
  void reject() {
    count_trial();
    if (made_) on_arm([&](auto& each) { unmake(each); });
  }

  auto fields() {
    return std::tie(arms_, chooser_, sizes_, arm_, held_, repair_seed_, current_, before_, best_,
                    value_, best_value_, saved_value_, made_, best_is_current_, trials_since_copy_);
  }

 private:
  /// A walk is stuck once its empty draws in a row reach this multiple of the number of moves.
  static constexpr double empty_draws = 64;
  /// A sum of changes counts as no violation below this share of its terms.
  static constexpr double rounding = 1e-12;
  /// A solution this long takes about as long to copy as a move takes to try.
  static constexpr std::size_t items_for_a_trial = 512;

  struct tally {
    std::uint64_t evaluations = 0;
    std::uint64_t nan_evaluations = 0;
  };

  template <class Arm>
  static constexpr bool tracked =
      knows_change<tracker_type, solution_type, typename Arm::move_type>;
  /// A move with a cost change is taken to keep a solution valid.
  template <class Arm>
  static constexpr bool repaired = has_own_repair<Problem> && !tracked<Arm>;

  template <std::size_t Index = 0, class Function>
  decltype(auto) on_arm(const Function& function) {
    if constexpr (Index + 1 < arms) {
      if (arm_ != Index) return on_arm<Index + 1>(function);
    }
    return function(std::get<Index>(arms_));
  }

  template <class Pick>
  bool pick(std::size_t arm, [[maybe_unused]] rng& random, const Pick& from) {
    if constexpr (arms > 1) arm_ = arm;
    if (sizes_[arm] > 0 && on_arm(from)) {
      if constexpr (has_own_repair<Problem>) repair_seed_ = random();
      return true;
    }
    chooser_.note_empty_draw();
    return false;
  }
  bool draw(rng& random) {
    return pick(choose(random), random, [&](auto& each) { return each.draw(current_, random); });
  }
  bool keep_drawing(rng& random) {
    const double patience = empty_draws * (1 + (std::ranges::max)(sizes_));
    for (double draws = 0; draws < patience; ++draws) {
      if (draw(random)) return true;
    }
    return false;
  }

  template <class Arm>
  void make(Arm& arm) {
    if constexpr (!Arm::undoes || repaired<Arm>) {
      before_ = current_;
    } else if constexpr (std::same_as<solution_type, bit_string>) {
      current_.unpack();
    }
    apply(arm);
    made_ = true;
  }
  template <class Arm>
  void apply(Arm& arm) {
    arm.moves.apply(current_, std::as_const(arm.move));
    if constexpr (repaired<Arm>) {
      rng random(repair_seed_);
      problem_->repair(current_, random);
    }
  }
  template <class Arm>
  void unmake(Arm& arm) {
    if constexpr (Arm::undoes && !repaired<Arm>) {
      arm.moves.undo(current_, std::as_const(arm.move));
    } else {
      std::swap(current_, before_);
    }
    made_ = false;
  }

  template <class Arm>
  void commit(Arm& arm) {
    if constexpr (follows_move<tracker_type, solution_type, typename Arm::move_type> &&
                  !repaired<Arm>) {
      if (made_) unmake(arm);
      tracker_.apply(std::as_const(current_), std::as_const(arm.move));
      apply(arm);
    } else {
      if (!std::exchange(made_, false)) apply(arm);
      refresh();
    }
  }

  template <class Arm>
  score trial(Arm& arm) {
    if constexpr (tracked<Arm>) {
      if (is_finite(value_)) [[likely]] {
        const auto change = change_of(tracker_, std::as_const(current_), std::as_const(arm.move));
        if constexpr (requires { Problem::checks_changes; }) {
          return checked_trial(arm, change);
        } else {
          return after(arm, change);
        }
      }
    }
    return full_trial(arm);
  }
  template <class Arm>
  score full_trial(Arm& arm) {
    save_best();
    make(arm);
    return evolute::evaluate(*problem_, std::as_const(current_));
  }

  template <class Arm>
  score after(Arm& /*arm*/, const score_change& change) const {
    const double violation = value_.violation + change.violation;
    return {.cost = value_.cost + change.cost,
            .violation = violation <= rounding * value_.violation ? 0 : violation};
  }
  template <class Arm>
  score after([[maybe_unused]] Arm& arm, double change) {
    static_assert(has_violation<Problem> || !constrained,
                  "evolute: a problem with `evaluate` and no `violation` needs a `change` that "
                  "returns a score_change");
    score next{.cost = value_.cost + change, .violation = 0};
    if constexpr (has_violation<Problem>) {
      make(arm);
      next.violation = violation_of(*problem_, current_);
      unmake(arm);
    }
    return next;
  }

  template <class Arm, class Change>
  score checked_trial(Arm& arm, const Change& change) {
    const score exact = full_trial(arm);
    if (!is_finite(exact)) return exact;
    const bool maximizing = maximizes(*problem_);
    const auto verify_cost = [&](double stated) {
      verify_change(arm.move, maximizing ? "objective" : "cost", maximizing ? -1 : 1, value_.cost,
                    stated, exact.cost);
    };
    if constexpr (std::same_as<Change, score_change>) {
      verify_cost(change.cost);
      verify_change(arm.move, "violation", 1, value_.violation, change.violation, exact.violation);
    } else {
      verify_cost(static_cast<double>(change));
    }
    return exact;
  }

  void count_trial() {
    chooser_.note_trial(arm_);
    ++trials_since_copy_;
  }

  /// The best solution is copied only when the walk leaves it.
  void note_arrival() {
    if (better(value_, best_value_)) {
      if (!best_is_current_) saved_value_ = best_value_;
      best_value_ = value_;
      best_is_current_ = true;
    }
  }
  void save_best() {
    if (!std::exchange(best_is_current_, false)) return;
    best_ = current_;
    trials_since_copy_ = 0;
  }
  /// A long solution is not copied again and again in quick succession: the walk that has only just
  /// improved on its last copy falls back on that one.
  void leave_best() {
    if (static_cast<double>((trials_since_copy_ + 1) * items_for_a_trial) < length()) {
      best_value_ = saved_value_;
      best_is_current_ = false;
    }
    save_best();
  }

  const Problem* problem_;
  std::tuple<move_arm<Neighborhoods, solution_type>...> arms_;
  tracker_type tracker_;
  move_chooser<arms> chooser_;
  std::array<double, arms> sizes_{};
  std::size_t arm_ = 0;
  std::pair<std::size_t, std::uint64_t> held_{};
  std::uint64_t repair_seed_ = 0;
  solution_type current_{};
  /// This is the current solution, while a move that cannot be undone is on trial.
  solution_type before_{};
  solution_type best_{};
  score value_;
  score best_value_;
  /// This is the score of `best_`, while the current solution is better.
  score saved_value_;
  /// Says whether `current_` has the move on trial in it.
  bool made_ = false;
  bool best_is_current_ = false;
  std::size_t trials_since_copy_ = 0;
  tally spent_;
};

}  // namespace evolute::detail
