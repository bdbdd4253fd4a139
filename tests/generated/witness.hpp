#pragma once

#include "generated/trial.hpp"

#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <mutex>
#include <set>
#include <stdexcept>
#include <string>
#include <thread>

namespace generated {

/// The exception of a generated objective.
struct objective_failure : std::runtime_error {
  objective_failure() : std::runtime_error("the objective has failed") {}
};

/// Answers every call that a run makes of its problem, and notes what the run has asked for.
class witness {
 public:
  /// After a stop request a run may make `cheap_evaluations` that take no time, and then
  /// `costly_evaluations` of a millisecond each. So a slow machine only lowers the counts.
  static constexpr std::uint64_t cheap_evaluations = 2000;
  static constexpr std::uint64_t costly_evaluations = 64;
  /// It may also make this number of draws, repairs, cost changes and tests of the constraint.
  static constexpr std::uint64_t light_calls = 200'000;

  explicit witness(const trial& given) : trial_(&given) {}

  [[nodiscard]] const trial& subject() const { return *trial_; }

  /// Counts a call of the objectives, on one point or on a batch.
  void note_call() {
    if (!note_work()) return;
    const std::uint64_t free = trial_->slows_down ? 0 : cheap_evaluations;
    const std::uint64_t late = ++late_calls_;
    if (late > free + costly_evaluations) {
      report("it goes on evaluating after a stop request");
    } else if (late > free) {
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
  }

  /// Counts a draw of a move, a repair, a cost change or a test of the constraint.
  void note_light_call() {
    if (note_work() && ++late_light_calls_ == light_calls) {
      report("it goes on drawing, repairing or asking for changes after a stop request");
    }
  }

  /// Evaluates the first objective.
  double objective(const point& x) {
    const std::uint64_t number = ++evaluations;
    inspect(x);
    if (trial_->is_default() && trial_->space.count() < infinity) remember(x);
    if (number == trial_->fails_at) fail();
    if (trial_->land.throws_at(x)) fail();
    const double value = trial_->land.stated(0, x);
    return trial_->noise > 0 ? value + trial_->noise * ev::rng(number).uniform(-1, 1) : value;
  }

  double constraint(const point& x) {
    note_light_call();
    inspect(x);
    if (trial_->land.rule() == rule_kind::objective && trial_->land.throws_at(x)) fail();
    return trial_->land.constrained(x);
  }

  /// Throws for a point outside the space, on which the functions are not defined.
  void inspect(const point& x) {
    if (!trial_->space.contains(x)) {
      report("it evaluates a solution outside the space");
      throw std::domain_error("outside the space");
    }
    if (!trial_->traits().repaired) return;
    if (point copy = x; trial_->space.repair(copy)) report("it evaluates an unrepaired solution");
  }

  [[noreturn]] void fail() {
    has_thrown = true;
    throw objective_failure();
  }

  /// Keeps the first fault.
  void report(const std::string& what) {
    const std::scoped_lock lock(mutex_);
    if (fault.empty()) fault = what;
  }

  /// The cancellation token. If looks at it count as calls, the request can come in any loop that
  /// polls, as in a model's fit.
  struct token {
    witness* source;
    [[nodiscard]] bool stop_requested() const {
      if (source->trial_->counts_polls) source->note_work();
      return source->requested;
    }
  };

  std::atomic<std::uint64_t> evaluations = 0;
  std::atomic<std::uint64_t> changes = 0;
  std::atomic<bool> requested = false;
  std::atomic<bool> has_thrown = false;
  /// The run has stopped at the request, and has been told to go on.
  bool released = false;
  bool has_repeated = false;
  std::string fault;

 private:
  /// Returns whether a stop had been requested before.
  bool note_work() {
    if (requested) return !released;
    if (trial_->request_at > 0 && ++work_ == trial_->request_at) requested = true;
    return false;
  }

  /// Two values of one step that differ by rounding count as the same.
  void remember(point x) {
    for (std::size_t i = 0; i < x.size(); ++i) x[i] = trial_->space.variables[i].level_of(x[i]);
    const std::scoped_lock lock(mutex_);
    if (!seen_.insert(std::move(x)).second) has_repeated = true;
  }

  const trial* trial_;
  std::mutex mutex_;
  std::set<point> seen_;
  std::atomic<std::uint64_t> work_ = 0;
  std::atomic<std::uint64_t> late_calls_ = 0;
  std::atomic<std::uint64_t> late_light_calls_ = 0;
};

}  // namespace generated
