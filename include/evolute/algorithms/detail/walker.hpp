#pragma once

#include <evolute/operators/local/detail/neighborhood_walk.hpp>
#include <evolute/operators/local/settings.hpp>

#include <algorithm>
#include <cstdint>
#include <tuple>
#include <utility>

namespace evolute::detail {

/// A paced method has a schedule, and is told how far along it the next steps should take it.
template <class Method, class Walk>
concept paced_method = requires(Method& method, Walk& path) { method.pace(path, stretch{}); };

/// A walker is one chain of a local search, as the driver sees it. By cost alone, each move is a
/// candidate. With cost changes the walker takes its steps itself, and its one candidate is where
/// they have led, so every score that a run reports comes from the full cost.
template <class Walk, class Method>
class alignas(64) walker {
 public:
  using solution_type = typename Walk::solution_type;
  static constexpr bool paced = paced_method<Method, Walk>;

  walker(Walk path, Method method) : path_(std::move(path)), method_(std::move(method)) {}

  /// The next stretch starts a new search at `x`.
  void restart(const solution_type& x) {
    path_.place(x);
    placed_ = true;
    ended_ = false;
  }
  void restart(const solution_type& x, const score& value) {
    restart(x);
    begin(value);
  }
  /// Goes on from `x` in the same search. No candidate may be pending.
  void jump(const solution_type& x, const score& value) { path_.jump(x, value); }

  /// Makes the placed solution the one candidate of this generation.
  void offer_start(const context& task) {
    random_ = task.stream(0);
    steps_ = 1;
    offered_ = offer::start;
  }

  /// Begins a generation of at most `part.steps` evaluations.
  void run(const stretch& part, const context& task) {
    part_ = part;
    steps_ = static_cast<std::uint64_t>(part.steps);
    if (!placed_) pace();
    if constexpr (Walk::has_changes) {
      run_alone(task);
    } else if (placed_) {
      offered_ = offer::start;
    } else {
      offer_move();
    }
  }

  [[nodiscard]] bool pending() const { return offered_ != offer::nothing; }
  [[nodiscard]] const solution_type& candidate() const {
    return offered_ == offer::best ? path_.best() : path_.current();
  }

  void follow(const score& value) {
    const offer scored = std::exchange(offered_, offer::nothing);
    if (scored == offer::start) {
      begin(value);
      pace();
    } else if constexpr (Walk::has_changes) {
      scored == offer::best ? path_.correct_best(value) : path_.correct_current(value);
    } else {
      method_.judge(path_, value, random_);
    }
    if constexpr (!Walk::has_changes) {
      if (--steps_ > 0) offer_move();
    }
  }

  /// Returns whether the method has ended the search, or no move is left.
  [[nodiscard]] bool ended() const { return ended_; }
  [[nodiscard]] const Walk& path() const { return path_; }
  [[nodiscard]] Method& method() { return method_; }
  [[nodiscard]] const Method& method() const { return method_; }

  auto fields() {
    return std::tie(path_, method_, random_, part_, steps_, offered_, placed_, ended_);
  }

 private:
  enum class offer : std::uint8_t { nothing, start, move, current, best };

  void begin(const score& value) {
    path_.begin(value, random_);
    method_.begin(path_, random_);
    placed_ = false;
  }

  void pace() {
    if constexpr (paced) method_.pace(path_, part_);
  }

  void offer_move() {
    ended_ = ended_ || !method_.propose(path_, random_);
    if (ended_) return;
    path_.make();
    offered_ = offer::move;
  }

  void run_alone(const context& task) {
    std::uint64_t steps = (std::min)(steps_, task.allowance());
    if (placed_ && steps < 2) {
      offered_ = offer::start;
      return;
    }
    score before = path_.best_value();
    if (placed_) {
      begin(path_.evaluate());
      pace();
      before = {};
      --steps;
    } else {
      path_.refresh();
    }
    if (!ended_ && steps > 1) ended_ = !evolute::run_walk(method_, path_, steps - 1, random_, task);
    path_.report(task);
    offered_ = path_.better(path_.best_value(), before) ? offer::best : offer::current;
  }

  Walk path_;
  Method method_;
  rng random_;
  stretch part_;
  std::uint64_t steps_ = 0;
  offer offered_ = offer::nothing;
  /// Says whether the current solution is a new start that has no score yet.
  bool placed_ = false;
  bool ended_ = false;
};

}  // namespace evolute::detail
