#pragma once

#include <evolute/algorithms/detail/format_2.hpp>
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
  static constexpr bool has_changes = Walk::has_changes;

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
  void seed(const rng& random) { random_ = random; }

  /// Goes on from `x`, in the same search if one is under way. No candidate may be pending.
  void jump(const solution_type& x, const score& value) {
    placed_ || ended_ ? restart(x, value) : path_.jump(x, value);
  }

  /// Begins a generation of at most `part.steps` candidates.
  void offer(const stretch& part, const context& task) {
    open(part);
    if (placed_) {
      offered_ = offered::start;
    } else {
      offer_move(&task);
    }
  }

  /// Makes a generation of at most `part.steps` evaluations, of which all but the last are changes.
  void run_alone(const stretch& part, const context& task) {
    open(part);
    std::uint64_t steps = (std::min)(std::exchange(steps_, 1), task.allowance());
    const bool starting = placed_;
    if (starting) {
      offered_ = offered::start;
      if (steps < 2) return;
      follow(path_.evaluate());
      --steps;
    }
    const score before = path_.best_value();
    const auto offer_result = [&] {
      path_.abandon_move();
      const bool gained = starting || path_.better(path_.best_value(), before);
      offered_ = gained ? offered::best : offered::current;
    };
    try {
      path_.watch(&task);
      if (!ended_ && steps > 1 && !evolute::run_walk(method_, path_, steps - 1, random_, task)) {
        ended_ = !path_.paused();
      }
    } catch (...) {
      offer_result();  // What it has found stands if the step is taken again.
      throw;
    }
    offer_result();
    path_.check_in_space(candidate());
  }

  /// Hands the run the count of the evaluations that `run_alone` has made.
  void report(const context& run) { path_.report(run); }

  [[nodiscard]] bool pending() const { return offered_ != offered::nothing; }
  [[nodiscard]] const solution_type& candidate() const {
    return offered_ == offered::best ? path_.best() : path_.current();
  }

  /// Takes the candidate's score.
  void follow(const score& value) {
    const offered scored = std::exchange(offered_, offered::nothing);
    if (scored == offered::move) [[likely]] {
      method_.judge(path_, value, random_);
    } else if (scored == offered::start) {
      begin(value);
      pace();
    } else {
      scored == offered::best ? path_.correct_best(value) : path_.correct_current(value);
      return;
    }
    if (steps_ > 1) {
      --steps_;
      offer_move(nullptr);
    }
  }

  // Other ways to be done with a candidate. None of them counts as a step.

  /// Takes a score that was known.
  void recall(const score& value) {
    ++steps_;
    follow(value);
  }
  /// Goes to the candidate, whatever the method would say.
  void drift(const score& value) {
    if (offered_ != offered::move) return recall(value);
    path_.accept(value);
    offer_move(nullptr);
  }
  /// Draws another move. A start waits for the next generation.
  void pass() {
    const bool moving = offered_ == offered::move;
    withdraw();
    if (moving) offer_move(nullptr);
  }
  /// Ends the generation.
  void withdraw() {
    path_.abandon_move();
    offered_ = offered::nothing;
  }

  /// Returns whether the method has ended the search, or no move is left.
  [[nodiscard]] bool ended() const { return ended_; }
  [[nodiscard]] const Walk& path() const { return path_; }
  [[nodiscard]] Method& method() { return method_; }
  [[nodiscard]] const Method& method() const { return method_; }

  auto fields() {
    return std::tie(path_, method_, random_, part_, steps_, offered_, placed_, ended_);
  }

  void read_format_2(byte_reader& reader) {
    auto walked = path_.format_2_fields();
    reader.read(walked);
    if constexpr (requires { method_.set_heat(1.0); }) {
      skip_format_2_annealing(reader);
    } else {
      reader.read(method_);
    }
    reader.each()(random_, part_, steps_, offered_, placed_, ended_);
    if (!placed_) pace();
  }

 private:
  enum class offered : std::uint8_t { nothing, start, move, current, best };

  void open(const stretch& part) {
    part_ = part;
    steps_ = static_cast<std::uint64_t>(part.steps);
    if (placed_) return;
    path_.abandon_move();
    path_.measure();
    pace();
  }

  void begin(const score& value) {
    path_.begin(value, random_);
    method_.begin(path_, random_);
    placed_ = false;
  }

  void pace() {
    if constexpr (paced) method_.pace(path_, part_);
  }

  /// Without a context to ask for the time, it soon leaves a long search for a move to the next
  /// generation.
  void offer_move(const context* task) {
    offered_ = offered::nothing;
    if (ended_) return;
    path_.watch(task);
    if (method_.propose(path_, random_)) {
      path_.make();
      offered_ = offered::move;
    } else {
      ended_ = !path_.paused();
    }
  }

  Walk path_;
  Method method_;
  rng random_;
  stretch part_;
  std::uint64_t steps_ = 0;
  offered offered_ = offered::nothing;
  /// Whether the current solution is a new start that has no score yet.
  bool placed_ = false;
  bool ended_ = false;
};

}  // namespace evolute::detail
