#pragma once

#include <evolute/core/detail/parallel_job.hpp>
#include <evolute/core/error.hpp>
#include <evolute/core/executor.hpp>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <thread>
#include <vector>

namespace evolute {

/// As a number of threads, this asks for one for each hardware thread.
inline constexpr std::size_t all_cores = 0;

/// The threaded executor. It times each kind of loop and keeps in the caller those too
/// short to repay a hand-over, so more threads never slow a cheap objective down. Threads start
/// when first needed. A copy is a new pool of the same size. One loop runs at a time.
class thread_pool {
 public:
  explicit thread_pool(std::size_t threads = all_cores)
      : threads_(threads == all_cores ? (std::max)(1U, std::thread::hardware_concurrency())
                                      : threads) {
    require(threads <= most_threads, "threads", "be at most 4096", threads);
  }
  thread_pool(const thread_pool& other) : threads_(other.threads_) {}
  thread_pool(thread_pool&&) = default;
  thread_pool& operator=(const thread_pool& other) { return *this = thread_pool(other); }
  thread_pool& operator=(thread_pool&&) = default;
  ~thread_pool() = default;

  [[nodiscard]] std::size_t concurrency() const { return threads_; }

  void for_each(std::size_t count, range_task task) {
    if (threads_ == 1 || count < 2) {
      task(0, count, 0);
      return;
    }
    timing& known = timing_of(task);
    if (known.item_seconds * static_cast<double>(count) >= shortest_shared_loop) {
      share(count, task, known);
    } else if (++known.calls % 16 != 0) {
      task(0, count, 0);
    } else {
      const auto started = clock::now();
      task(0, count, 0);
      known.record(started, count);
    }
  }

 private:
  using clock = std::chrono::steady_clock;
  static constexpr std::size_t most_threads = 4096;
  static constexpr double shortest_shared_loop = 30e-6;
  static constexpr double seconds_a_range = 4e-6;

  struct timing {
    range_task::call_type kind;
    double item_seconds = infinity;
    unsigned calls = 0;

    void record(clock::time_point started, std::size_t items) {
      if (items > 0) {
        item_seconds = std::chrono::duration<double>(clock::now() - started).count() /
                       static_cast<double>(items);
      }
    }
  };

  class crew {
   public:
    crew() = default;
    crew(const crew&) = delete;
    crew& operator=(const crew&) = delete;
    ~crew() {
      dismissed_ = true;
      room_.notify();
      for (std::thread& thread : threads_) thread.join();
    }

    detail::parallel_job& open(const range_task& task, std::size_t count, std::size_t chunk,
                               std::size_t threads) {
      if (threads_.size() + 1 < threads) hire(threads);
      job_.open(task, count, chunk);
      room_.notify();
      return job_;
    }

   private:
    void hire(std::size_t threads) {
      while (threads_.size() + 1 < threads) {
        threads_.emplace_back([this, worker = threads_.size() + 1] { serve(worker); });
      }
    }

    void serve(std::size_t worker) {
      for (std::uint64_t seen = 0; !dismissed_;) {
        std::uint64_t ticket = 0;
        room_.wait([&] {
          ticket = job_.ticket();
          return dismissed_ || (ticket % 2 == 1 && ticket != seen);
        });
        job_.help(ticket, worker);
        seen = ticket;
      }
    }

    detail::parallel_job job_;
    detail::waiting_room room_;
    std::atomic<bool> dismissed_ = false;
    std::vector<std::thread> threads_;
  };

  timing& timing_of(const range_task& task) {
    for (timing& known : timings_) {
      if (known.kind == task.kind()) {
        return known;
      }
    }
    return timings_.emplace_back(timing{.kind = task.kind()});
  }

  void share(std::size_t count, const range_task& task, timing& known) {
    if (!crew_) {
      crew_ = std::make_unique<crew>();
    }
    const double largest =
        (std::max)(1.0, static_cast<double>(count) / static_cast<double>(4 * threads_));
    const double chunk = std::clamp(seconds_a_range / known.item_seconds, 1.0, largest);
    detail::parallel_job& job = crew_->open(task, count, static_cast<std::size_t>(chunk), threads_);
    const auto started = clock::now();
    const std::size_t items = job.work(0);
    known.record(started, items);
    job.close();
  }

  std::size_t threads_;
  std::vector<timing> timings_;
  std::unique_ptr<crew> crew_;
};

}  // namespace evolute
