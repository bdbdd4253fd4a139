#pragma once

#include <evolute/core/detail/parallel_job.hpp>
#include <evolute/core/error.hpp>
#include <evolute/core/executor.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <functional>
#include <memory>
#include <utility>

namespace evolute {

/// Makes an executor of anything that can run a task later: a thread pool of your own, or a oneTBB
/// arena with `[&](auto task) { arena.enqueue(task); }`. The calling thread works too, so a pool
/// that is busy, or is the caller's own, cannot block the run.
class task_executor {
 public:
  using task_type = std::function<void()>;

  /// `concurrency` counts the calling thread.
  template <std::invocable<task_type> Submit>
  task_executor(std::size_t concurrency, Submit submit)
      : concurrency_(concurrency), submit_(std::move(submit)) {
    detail::require_at_least("concurrency", concurrency, 1);
  }

  [[nodiscard]] std::size_t concurrency() const { return concurrency_; }

  void for_each(std::size_t count, range_task task) const {
    // Shared, because a submitted task may start after the loop has ended.
    const auto job = std::make_shared<detail::parallel_job>();
    job->open(task, count, (std::max)(std::size_t{1}, count / (16 * concurrency_)));
    try {
      for (std::size_t worker = 1; worker < (std::min)(concurrency_, count); ++worker) {
        submit_([job, worker, ticket = job->ticket()] { job->help(ticket, worker); });
      }
    } catch (...) {
      job->close();
      throw;
    }
    job->work(0);
    job->close();
  }

 private:
  std::size_t concurrency_;
  std::function<void(task_type)> submit_;
};

}  // namespace evolute
