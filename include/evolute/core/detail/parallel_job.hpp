#pragma once

#include <evolute/core/executor.hpp>

#include <algorithm>
#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <mutex>
#include <utility>

namespace evolute::detail {

/// Waits for a condition on atomics: spins first, because the gaps between the phases of a
/// generation are far shorter than a wake-up, and then sleeps.
class waiting_room {
 public:
  template <class Condition>
  void wait(Condition ready) {
    using clock = std::chrono::steady_clock;
    const auto give_up = clock::now() + std::chrono::microseconds(300);
    while (!ready()) {
      if (clock::now() > give_up) {
        std::unique_lock lock(mutex_);
        ++sleepers_;
        wake_.wait(lock, ready);
        --sleepers_;
        return;
      }
    }
  }

  /// Wakes the waiting threads. Call it after changing what the condition reads.
  void notify() {
    if (sleepers_ > 0) {
      const std::lock_guard lock(mutex_);
      wake_.notify_all();
    }
  }

 private:
  std::mutex mutex_;
  std::condition_variable wake_;
  std::atomic<int> sleepers_ = 0;
};

/// Runs one loop whose ranges go to whichever thread asks next. The owner works too and never waits
/// for a helper that has not begun, so a busy machine or a full queue slows nothing down.
class parallel_job {
 public:
  /// Returns a number that is odd while a loop is open, and new for each loop.
  [[nodiscard]] std::uint64_t ticket() const { return ticket_; }

  void open(const range_task& task, std::size_t count, std::size_t chunk) {
    task_ = &task;
    count_ = count;
    chunk_ = chunk;
    next_ = 0;
    ++ticket_;
  }

  /// Does a worker's share of the loop with that ticket, or nothing if the loop has closed.
  void help(std::uint64_t ticket, std::size_t worker) {
    ++helpers_;
    if (ticket % 2 == 1 && ticket == ticket_) {
      work(worker);
    }
    --helpers_;
    idle_.notify();
  }

  /// Takes ranges until none is left, and returns how many items that was.
  std::size_t work(std::size_t worker) {
    std::size_t items = 0;
    for (std::size_t begin = next_.fetch_add(chunk_); begin < count_;
         begin = next_.fetch_add(chunk_)) {
      const std::size_t end = (std::min)(begin + chunk_, count_);
      try {
        (*task_)(begin, end, worker);
      } catch (...) {
        fail(begin);
      }
      items += end - begin;
    }
    return items;
  }

  /// Waits for the helpers at work, and rethrows the exception that a serial loop would have met.
  void close() {
    ++ticket_;
    idle_.wait([this] { return helpers_ == 0; });
    if (error_) {
      std::rethrow_exception(std::exchange(error_, nullptr));
    }
  }

 private:
  void fail(std::size_t index) {
    next_ = count_;
    const std::lock_guard lock(error_mutex_);
    if (!error_ || index < error_index_) {
      error_ = std::current_exception();
      error_index_ = index;
    }
  }

  std::atomic<std::uint64_t> ticket_ = 0;
  std::atomic<std::size_t> next_ = 0;
  std::atomic<int> helpers_ = 0;
  const range_task* task_ = nullptr;
  std::size_t count_ = 0;
  std::size_t chunk_ = 1;
  waiting_room idle_;
  std::mutex error_mutex_;
  std::exception_ptr error_;
  std::size_t error_index_ = 0;
};

}  // namespace evolute::detail
