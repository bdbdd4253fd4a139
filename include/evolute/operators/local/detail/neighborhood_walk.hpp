#pragma once

#include <evolute/operators/discrete/spaces.hpp>
#include <evolute/operators/local/detail/change_tracker.hpp>
#include <evolute/operators/local/detail/move_arm.hpp>
#include <evolute/operators/local/detail/move_chooser.hpp>
#include <evolute/operators/local/detail/walk_position.hpp>
#include <evolute/operators/local/detail/walk_traits.hpp>
#include <evolute/operators/local/walk.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <tuple>
#include <utility>

namespace evolute::detail {

/// The walk of a problem through bound neighbourhoods. A move is scored by `trial()`, or by the
/// caller after `make()`.
template <problem Problem, class... Neighborhoods>
class neighborhood_walk : public walk_position<Problem> {
  using base = walk_position<Problem>;
  using base::current_;
  using base::problem_;
  using base::value_;

 public:
  using solution_type = solution_t<Problem>;
  static constexpr std::size_t arms = sizeof...(Neighborhoods);
  template <class Neighborhood>
  static constexpr bool walks = (std::same_as<Neighborhood, Neighborhoods> || ...);
  static constexpr bool sized = (move_arm<Neighborhoods, solution_type>::sized || ...);
  static constexpr bool constrained = has_violation<Problem> || has_evaluate<Problem>;
  /// Says whether any move has a cost change. If none has, every trial is a full evaluation.
  static constexpr bool has_changes =
      (change_tracker<Problem>::template knows<move_t<Neighborhoods, solution_type>> || ...);

  neighborhood_walk(const Problem& instance, Neighborhoods... neighborhoods)
      : base(instance), arms_{{std::move(neighborhoods)}...}, tracker_(instance) {
    (check_tracker<changes_t<Problem>, solution_type, move_t<Neighborhoods, solution_type>>(), ...);
  }

  /// Starts a new search at `x`, which has no score yet.
  void place(const solution_type& x) {
    current_ = x;
    made_ = false;
  }
  /// Gives the placed solution its score, and forgets the best.
  void begin(const score& value, rng& random) {
    this->begin_at(value);
    tracker_.forget();
    shuffle(random);
  }
  /// Goes on from `x` in the same search.
  void jump(const solution_type& x, const score& value) {
    this->save_best();
    current_ = x;
    this->arrive(value);
    tracker_.forget();
  }
  /// Restarts the neighbourhoods at random.
  void shuffle(rng& random) {
    std::apply([&](auto&... arm) { (arm.restart(current_, random), ...); }, arms_);
    measure();
  }
  /// Takes back the move on trial, if any, as after an exception. The tracker starts afresh, which
  /// also drops its rounding errors.
  void abandon_move() {
    if (made_) on_arm([&](auto& each) { unmake(each); });
    tracker_.forget();
  }

  /// Comes before each search for moves. With `run`, draws that find none go on until the run is
  /// interrupted, and without it only for a moment. The walk has then `paused`.
  void watch(const context* run) {
    watched_ = run;
    vain_draws_ = 0;
    paused_ = false;
  }
  [[nodiscard]] bool paused() const { return paused_; }

  /// Throws setting_error if moves that are never repaired have led out of the space.
  void check_in_space([[maybe_unused]] const solution_type& x) const {
    if constexpr ((trusted<move_arm<Neighborhoods, solution_type>> || ...)) {
      try {
        problem_->space().check(x);
      } catch (const setting_error& error) {
        throw setting_error("a move that has a cost change", "stay in the space",
                            std::string("one after which ") + error.what());
      }
    }
  }

  /// Drops what earlier searches have left: their rewards, and the count of one that has thrown.
  void forget() {
    chooser_ = {};
    spent_ = {};
    trust_ = 1;
  }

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

  /// Returns the steps that it takes to try the usual moves, and at least the first neighbourhood.
  [[nodiscard]] double sweep_length() const { return (std::max)(size(), sizes_.front()); }

  bool propose(rng& random) { return draw(random) || keep_drawing(random); }

  std::size_t choose(rng& random) { return chooser_.arm(sizes_, random); }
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
        return check_in_space(current_);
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
    this->save_best();
    on_arm([&](auto& each) { make(each); });
    check_in_space(current_);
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
    this->leave_for(next);
    on_arm([&](auto& each) { commit(each); });
    this->arrive(next);
  }
  void reject() {
    count_trial();
    if (made_) on_arm([&](auto& each) { unmake(each); });
  }

  auto fields() { return std::tuple_cat(format_2_fields(), std::tie(trust_)); }
  auto format_2_fields() {
    return std::tie(arms_, chooser_, sizes_, arm_, held_, repair_seed_, current_, before_,
                    this->best_, value_, this->best_value_, this->saved_value_, made_,
                    this->best_is_current_, this->trials_since_copy_);
  }

 private:
  /// A walk is stuck after this many empty draws in a row, and on trust after these draws and
  /// sweeps more.
  static constexpr double empty_draws = 64;
  static constexpr double usual_patience = 10'000;
  static constexpr double empty_sweeps = 12;
  static constexpr std::size_t most_unwatched_draws = 1024;
  /// A sum of changes counts as no violation below this share of its terms.
  static constexpr double rounding = 1e-12;

  struct tally {
    std::uint64_t evaluations = 0;
    std::uint64_t nan_evaluations = 0;
  };

  template <class Arm>
  static constexpr bool tracked = change_tracker<Problem>::template knows<typename Arm::move_type>;
  template <class Arm>
  static constexpr bool may_stray = may_leave_space<Problem, decltype(Arm::moves)>;
  /// A move with a cost change is not repaired, since that would falsify the change.
  template <class Arm>
  static constexpr bool repaired = (has_own_repair<Problem> || may_stray<Arm>) && !tracked<Arm>;
  static constexpr bool any_repaired = (repaired<move_arm<Neighborhoods, solution_type>> || ...);
  template <class Arm>
  static constexpr bool trusted = may_stray<Arm> && tracked<Arm>;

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
      if constexpr (any_repaired) repair_seed_ = random();
      return true;
    }
    chooser_.note_empty_draw();
    paused_ = watched_ != nullptr ? poll_([&] { return watched_->interrupted(); })
                                  : ++vain_draws_ > most_unwatched_draws;
    return false;
  }
  bool draw(rng& random) {
    return pick(choose(random), random, [&](auto& each) { return each.draw(current_, random); });
  }
  bool keep_drawing(rng& random) {
    const double patience =
        empty_draws + (trust_ * (usual_patience + (empty_sweeps * (std::ranges::max)(sizes_))));
    for (double draws = 0; draws < patience && !paused_; ++draws) {
      if (draw(random)) return true;
    }
    if (!paused_) trust_ /= 2;
    return false;
  }

  template <class Arm>
  void make(Arm& arm) {
    if constexpr (!Arm::undoes || repaired<Arm>) {
      before_ = current_;
      made_ = true;  // An exception may leave the move half made.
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
      if constexpr (may_stray<Arm>) problem_->space().repair(current_, random);
      repair_start(*problem_, current_, random);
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
    if (!repaired<Arm> && tracker_.template follows<typename Arm::move_type>()) {
      if (made_) unmake(arm);
      tracker_.follow(*problem_, current_, std::as_const(arm.move));
      apply(arm);
    } else {
      if (!std::exchange(made_, false)) apply(arm);
      tracker_.forget();
    }
  }

  template <class Arm>
  score trial([[maybe_unused]] Arm& arm) {
    if constexpr (tracked<Arm>) {
      if (is_finite(value_)) [[likely]] {
        if constexpr (requires { Problem::checks_changes; }) {
          return checked_trial(arm);
        } else {
          return unless_failed(*problem_, [&] { return tracked_trial(arm); });
        }
      }
    }
    return full_trial();
  }

  score full_trial() {
    make();
    return evolute::evaluate(*problem_, std::as_const(current_));
  }

  template <class Arm>
  score tracked_trial(Arm& arm) {
    const auto change = [&] { return tracker_.change(current_, std::as_const(arm.move)); };
    score next{.cost = infinity, .violation = 0};
    const auto is_costed = [&] {
      return next.feasible() || !options_of(*problem_).constraints_first;
    };
    if constexpr (std::same_as<decltype(change()), score_change>) {
      const score_change both = change();
      next.violation = value_.violation + both.violation;
      if (next.violation <= rounding * value_.violation) next.violation = 0;
      if (is_costed()) next.cost = value_.cost + both.cost;
    } else {
      static_assert(has_violation<Problem> || !constrained,
                    "evolute: a problem with `evaluate` and no `violation` needs a `change` that "
                    "returns a score_change");
      if constexpr (has_violation<Problem>) {
        make(arm);
        next.violation = violation_of(*problem_, current_);
        unmake(arm);
      }
      if (is_costed()) next.cost = value_.cost + static_cast<double>(change());
    }
    return next;
  }

  /// The change is asked for only where the full score has one to compare it with.
  template <class Arm>
  score checked_trial(Arm& arm) {
    const score exact = full_trial();
    if (!is_finite(exact)) return exact;
    unmake(arm);
    std::optional<decltype(tracker_.change(current_, std::as_const(arm.move)))> stated;
    unless_failed(*problem_, [&] {
      stated = tracker_.change(current_, std::as_const(arm.move));
      return exact;
    });
    if (stated) tracker_.verify(*problem_, arm.move, value_, *stated, exact);
    return exact;
  }

  void count_trial() {
    chooser_.note_trial(arm_);
    trust_ = 1;
    ++this->trials_since_copy_;
  }

  std::tuple<move_arm<Neighborhoods, solution_type>...> arms_;
  change_tracker<Problem> tracker_;
  move_chooser<arms> chooser_;
  std::array<double, arms> sizes_{};
  std::size_t arm_ = 0;
  std::pair<std::size_t, std::uint64_t> held_{};
  std::uint64_t repair_seed_ = 0;
  /// The current solution, while a move that cannot be undone is on trial.
  solution_type before_{};
  /// Says whether `current_` has the move on trial in it.
  bool made_ = false;
  tally spent_;
  /// Halves with each search in a row that finds no move, so that together they take bounded work.
  double trust_ = 1;

  const context* watched_ = nullptr;
  interruption_poll poll_{quick_stride};
  std::size_t vain_draws_ = 0;
  bool paused_ = false;
};

}  // namespace evolute::detail
