#pragma once

#include <evolute/core/score.hpp>

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <type_traits>
#include <vector>

namespace evolute {

/// A borrowed `void(begin, end, worker)` that handles the items [begin, end). The one
/// indirect call is paid for each range, not for each item.
class range_task {
 public:
  using call_type = void (*)(const void*, std::size_t, std::size_t, std::size_t);

  template <std::invocable<std::size_t, std::size_t, std::size_t> Function>
    requires(!std::same_as<Function, range_task>)
  explicit range_task(const Function& function)
      : object_(&function),
        call_([](const void* object, std::size_t begin, std::size_t end, std::size_t worker) {
          (*static_cast<const Function*>(object))(begin, end, worker);
        }) {}

  void operator()(std::size_t begin, std::size_t end, std::size_t worker) const {
    call_(object_, begin, end, worker);
  }
  /// Returns a value that is equal for tasks from one place in the code, so that an executor can
  /// learn what they cost.
  [[nodiscard]] call_type kind() const { return call_; }

 private:
  const void* object_;
  call_type call_;
};

/// `for_each(count, task)` covers [0, count) with disjoint ranges and returns when all have ended.
/// Ranges that run at the same time have different workers below `concurrency()`. It rethrows a
/// task's exception.
template <class Executor>
concept executor = requires(Executor& runner, std::size_t count, range_task task) {
  { runner.concurrency() } -> std::convertible_to<std::size_t>;
  runner.for_each(count, task);
};

/// Runs all tasks in order on the calling thread, as worker 0.
struct serial_executor {
  static std::size_t concurrency() { return 1; }
  static void for_each(std::size_t count, range_task task) { task(0, count, 0); }
};

namespace detail {

/// Holds what must be the same on all the processes of a run.
struct run_outline {
  std::uint64_t seed = 0;
  std::uint64_t evaluations = 0;
  std::uint64_t generations = 0;
  std::uint64_t warm_starts = 0;
  /// The problem object itself.
  const void* problem = nullptr;
  /// Scores its seeded solution with this index; null if the problem can draw none.
  score (*probe)(const void* problem, std::uint64_t index) = nullptr;
};

/// Joins the processes that run one search together, each with its own copy of the driver. Every
/// call is collective: all processes make it, in the same order.
class process_group {
 public:
  [[nodiscard]] virtual std::size_t rank() const = 0;
  [[nodiscard]] virtual std::size_t size() const = 0;
  /// Replaces each value by its maximum over the processes.
  virtual void maximum(std::span<double> values) = 0;
  /// Returns every process's message, by rank.
  virtual std::vector<std::string> gather(const std::string& message) = 0;
  /// Runs each index of `task`, which writes that index of `scores`, on one process, and gives all
  /// the scores to all.
  virtual void share(std::span<score> scores, range_task task) = 0;
  /// Throws setting_error on all unless they are about to make the same run.
  virtual void begin_run(const run_outline& run) = 0;
  /// Runs `task` on this process alone; if it throws on any process, throws on all.
  virtual void guard(range_task task) = 0;

 protected:
  process_group() = default;
  process_group(const process_group&) = default;
  process_group(process_group&&) = default;
  process_group& operator=(const process_group&) = default;
  process_group& operator=(process_group&&) = default;
  ~process_group() = default;
};

inline void run_guarded(process_group* processes, range_task task) {
  processes == nullptr ? task(0, 1, 0) : processes->guard(task);
}

/// Calls `function`, which may differ between processes; if it throws on one, this throws on all.
template <std::invocable Function>
void on_each_process(process_group* processes, Function function) {
  const auto call = [&](std::size_t, std::size_t, std::size_t) { function(); };
  run_guarded(processes, range_task(call));
}

}  // namespace detail

/// Borrows any executor, which must outlive it. The default runs everything in the caller.
class executor_ref {
 public:
  executor_ref() = default;

  template <executor Executor>
    requires(!std::same_as<std::remove_const_t<Executor>, executor_ref>)
  executor_ref(Executor& runner)
      : object_(&runner),
        concurrency_(runner.concurrency()),
        call_([](void* object, std::size_t count, range_task task) {
          static_cast<Executor*>(object)->for_each(count, task);
        }) {
    if constexpr (std::derived_from<Executor, detail::process_group>) {
      processes_ = &runner;
    }
  }

  explicit operator bool() const { return object_ != nullptr; }
  [[nodiscard]] std::size_t concurrency() const { return concurrency_; }
  void for_each(std::size_t count, range_task task) const {
    if (object_ == nullptr) {
      task(0, count, 0);
    } else {
      call_(object_, count, task);
    }
  }
  /// Returns null unless the executor spans several processes.
  [[nodiscard]] detail::process_group* processes() const { return processes_; }

 private:
  void* object_ = nullptr;
  std::size_t concurrency_ = 1;
  void (*call_)(void*, std::size_t, range_task) = nullptr;
  detail::process_group* processes_ = nullptr;
};

}  // namespace evolute
