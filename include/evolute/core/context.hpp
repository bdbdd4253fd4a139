#pragma once

#include <evolute/core/executor.hpp>
#include <evolute/core/progress.hpp>
#include <evolute/core/random.hpp>
#include <evolute/core/stop.hpp>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>

namespace evolute {

namespace detail {

/// Counts the evaluations that a task may still make itself, and how many of those it made gave
/// NaN.
struct evaluation_meter {
  std::uint64_t left = 0;
  std::uint64_t nan_evaluations = 0;
};

/// Holds what the driver lends to an algorithm for the length of one call.
struct run_view {
  const evolute::progress& now;
  const stop_criterion& stop;
  std::chrono::steady_clock::time_point started;
  /// Says whether the clock, and a stop request, may cut a generation short.
  bool heeds_clock = true;
  bool heeds_requests = true;
  bool violations_told = false;
  mutable std::atomic<bool> cut_short = false;
  mutable evaluation_meter meter{stop.limits().evaluations_left(now)};

  [[nodiscard]] bool is_over() const { return seconds_left() <= 0 || stop.requested(); }

  [[nodiscard]] double seconds_left() const {
    const double limit = stop.limits().seconds;
    if (limit == infinity) {
      return limit;
    }
    return limit -
           std::chrono::duration<double>(std::chrono::steady_clock::now() - started).count();
  }
};

}  // namespace detail

/// A context gives an algorithm the run's random streams, its executor and its budget. It is valid
/// for the call that it is passed to.
class context {
 public:
  /// Makes a context outside any run, with one thread and no limits, for calling a policy directly.
  context() : context(no_run(), {}, 1) { meter_ = nullptr; }

  context(const detail::run_view& run, executor_ref runner, std::uint64_t seed)
      : run_(&run),
        meter_(&run.meter),
        executor_(runner),
        seed_(seed),
        workers_(runner.concurrency()) {}

  /// Returns the stream of item `index` in this generation. Draw from streams named by the item,
  /// never by the worker, and the run is the same on any number of threads. Each call of ask and
  /// tell has its own streams.
  [[nodiscard]] rng stream(std::uint64_t index) const {
    return rng(detail::derive_seed(seed_, index));
  }

  /// Returns the same context with independent streams, for a part of an algorithm.
  [[nodiscard]] context branch(std::uint64_t index) const {
    context part = *this;
    part.seed_ = detail::derive_seed(~seed_, index);
    return part;
  }

  /// Calls `function(begin, end, task)` over [0, count) on the executor. `task` is this context for
  /// one worker; loops on it run in that worker. Work that spends evaluations belongs in
  /// `for_each`.
  template <std::invocable<std::size_t, std::size_t, const context&> Function>
  void for_ranges(std::size_t count, const Function& function) const {
    if (executor_.concurrency() == 1) {
      function(std::size_t{0}, count, *this);
      return;
    }
    const auto run = [&](std::size_t begin, std::size_t end, std::size_t worker) {
      context task = *this;
      task.executor_ = {};
      task.worker_ = worker;
      function(begin, end, task);
    };
    executor_.for_each(count, range_task(run));
  }

  /// Calls `function(index, task)` for each index below `count` on the executor. Each call has an
  /// equal share of the allowance, whichever worker makes it.
  template <std::invocable<std::size_t, const context&> Function>
  void for_each(std::size_t count, const Function& function) const {
    const std::uint64_t share = allowance() / (std::max<std::size_t>)(count, 1);
    std::atomic<std::uint64_t> spent = 0;
    std::atomic<std::uint64_t> nan_evaluations = 0;
    for_ranges(count, [&](std::size_t begin, std::size_t end, const context& worker) {
      detail::evaluation_meter meter;
      context task = worker;
      task.meter_ = &meter;
      for (std::size_t index = begin; index < end; ++index) {
        meter = {.left = share};
        function(index, task);
        if (meter.left != share) {
          spent += share - meter.left;
          nan_evaluations += meter.nan_evaluations;
        }
      }
    });
    if (spent > 0) spend(spent, nan_evaluations);
  }

  /// Returns how many evaluations this task may still make itself, as a local search does. The
  /// driver needs one of them to score each candidate that the task leaves.
  [[nodiscard]] std::uint64_t allowance() const {
    return meter_ != nullptr ? meter_->left : unlimited;
  }

  /// Counts evaluations that this task has made itself. Throws setting_error if they are more than
  /// its allowance.
  void spend(std::uint64_t evaluations, std::uint64_t nan_evaluations = 0) const {
    if (meter_ == nullptr) return;
    require(evaluations <= meter_->left, "the evaluations spent", "be within the allowance",
            evaluations);
    meter_->left -= evaluations;
    meter_->nan_evaluations += nan_evaluations;
  }

  /// Returns the index by which a task finds its scratch space. `workers()` is the same for the
  /// whole run.
  [[nodiscard]] std::size_t worker() const { return worker_; }
  [[nodiscard]] std::size_t workers() const { return workers_; }

  /// Returns the run as it stood before this generation.
  [[nodiscard]] const evolute::progress& progress() const { return run_->now; }
  [[nodiscard]] const budget& limits() const {
    return limits_ != nullptr ? *limits_ : run_->stop.limits();
  }
  [[nodiscard]] double budget_used() const { return limits().used(progress()); }
  /// Returns whether the run has a budget of evaluations or time, and a stop that counts no
  /// generations. An algorithm may then make its generations as small as it likes.
  [[nodiscard]] bool budgets_work() const {
    return (limits().evaluations != unlimited || limits().seconds < infinity) &&
           !run_->stop.counts_generations();
  }
  /// Returns the seconds that are left by the clock now, or infinity without a time limit.
  [[nodiscard]] double seconds_left() const {
    const double whole = run_->stop.limits().seconds;
    const double withheld = limits().seconds < whole ? whole - limits().seconds : 0;
    return (std::max)(0.0, run_->seconds_left() - withheld);
  }
  /// Returns this context for an algorithm that is to pace itself by tighter limits than the run's.
  /// They do not stop it, and `part` must outlive the context.
  [[nodiscard]] context with_limits(const budget& part) const {
    context paced = *this;
    paced.limits_ = &part;
    return paced;
  }

  /// True once the time is up or a stop is requested; the run then ends with this generation. Long
  /// work polls it every millisecond or so, and returns what it has. It reads the clock.
  [[nodiscard]] bool interrupted() const {
    if (((run_->heeds_clock || own_clock_) && run_->seconds_left() <= 0) ||
        ((run_->heeds_requests || (own_clock_ && !run_->heeds_clock)) && run_->stop.requested())) {
      run_->cut_short.store(true, std::memory_order_relaxed);
      return true;
    }
    return false;
  }

  /// Returns this context for a whole algorithm that runs inside one worker, as if on one thread.
  [[nodiscard]] context alone() const {
    context whole(*run_, {}, seed_);
    whole.meter_ = meter_;
    whole.own_clock_ = own_clock_;
    whole.noisy_ = noisy_;
    whole.limits_ = limits_;
    return whole;
  }

  /// Returns this context with `interrupted()` answering by this process's clock. Across processes
  /// it is otherwise never true, since they must build the same candidates; the caller sees to
  /// that.
  [[nodiscard]] context on_own_clock() const {
    context timed = *this;
    timed.own_clock_ = true;
    return timed;
  }

  /// Returns whether evaluations of one solution may differ, as they do under noise_tolerant. An
  /// algorithm must then not put a remembered score in the place of an evaluation.
  [[nodiscard]] bool expects_noise() const { return noisy_; }
  /// Returns this context with `expects_noise()` true.
  [[nodiscard]] context with_noise() const {
    context noisy = *this;
    noisy.noisy_ = true;
    return noisy;
  }

  /// Returns whether a front's violations have been told by hand. The problem's own constraints may
  /// then be mere placeholders, and an algorithm must not call them.
  [[nodiscard]] bool violations_told() const { return run_->violations_told; }

  /// In the `tell` of a problem with several objectives, this returns those of all candidates in
  /// their order. Each is to be minimised, and all of a candidate's are infinite if one is not
  /// finite.
  [[nodiscard]] std::span<const double> objectives() const { return objectives_; }
  [[nodiscard]] context with_objectives(std::span<const double> values) const {
    context told = *this;
    told.objectives_ = values;
    return told;
  }

  [[nodiscard]] const detail::evaluation_meter* meter() const { return meter_; }

  [[nodiscard]] detail::process_group* processes() const { return executor_.processes(); }

 private:
  static const detail::run_view& no_run() {
    static const evolute::progress start;
    static const stop_criterion never;
    static const detail::run_view run{start, never, {}};
    return run;
  }

  const detail::run_view* run_;
  detail::evaluation_meter* meter_;
  const budget* limits_ = nullptr;
  executor_ref executor_;
  std::uint64_t seed_;
  bool own_clock_ = false;
  bool noisy_ = false;
  std::size_t worker_ = 0;
  std::size_t workers_;
  std::span<const double> objectives_;
};

}  // namespace evolute
