#pragma once

#include <mpi.h>

#include <algorithm>
#include <array>
#include <bit>
#include <climits>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include <evolute/core/executor.hpp>
#include <evolute/core/thread_pool.hpp>

namespace evolute {

/// Another rank's exception: "rank 3: " and its message.
class mpi_error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Initialises MPI for its lifetime, unless that is done already. While an exception unwinds it
/// does not finalise, which would wait for the other ranks: the exit then ends the job.
class mpi_session {
 public:
  mpi_session() {
    MPI_Initialized(&borrowed_);
    int provided = 0;
    if (borrowed_ == 0) MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
  }
  mpi_session(const mpi_session&) = delete;
  mpi_session& operator=(const mpi_session&) = delete;
  ~mpi_session() {
    if (borrowed_ == 0 && std::uncaught_exceptions() == 0) MPI_Finalize();
  }

 private:
  int borrowed_ = 0;
};

struct mpi_settings {
  MPI_Comm communicator = MPI_COMM_WORLD;
  /// On each rank.
  std::size_t threads = 1;
};

/// Spreads one run over the ranks. Every rank makes it and calls `solve` with the same arguments,
/// and all get the result that one process would. Each builds the same candidates, and takes the
/// next that nobody has evaluated, so uneven costs balance and only scores travel. Under `islands`
/// each island lives on one rank instead. An exception on one rank is thrown on all: as itself
/// there, and as mpi_error on the others.
class mpi_executor final : public detail::process_group {
 public:
  explicit mpi_executor(const mpi_settings& settings = {}) : pool_(settings.threads) {
    int running = 0;
    MPI_Initialized(&running);
    if (running == 0) throw std::logic_error("an mpi_executor needs an mpi_session, or MPI_Init");
    MPI_Comm_dup(settings.communicator, &ranks_);
    MPI_Comm_rank(ranks_, &rank_);
    MPI_Comm_size(ranks_, &size_);
    std::uint64_t* counter = nullptr;
    MPI_Win_allocate(rank_ == 0 ? sizeof *counter : 0, sizeof *counter, MPI_INFO_NULL, ranks_,
                     static_cast<void*>(&counter), &window_);
    if (rank_ == 0) update_counter(0, MPI_REPLACE);
    MPI_Barrier(ranks_);
  }
  mpi_executor(const mpi_executor&) = delete;
  mpi_executor& operator=(const mpi_executor&) = delete;
  ~mpi_executor() {
    int ended = 0;
    MPI_Finalized(&ended);
    if (ended == 0 && std::uncaught_exceptions() == 0) {
      MPI_Win_free(&window_);
      MPI_Comm_free(&ranks_);
    }
  }

  [[nodiscard]] std::size_t rank() const override { return static_cast<std::size_t>(rank_); }
  [[nodiscard]] std::size_t size() const override { return static_cast<std::size_t>(size_); }

  /// The threads of this rank.
  [[nodiscard]] std::size_t concurrency() const { return pool_.concurrency(); }
  void for_each(std::size_t count, range_task task) { pool_.for_each(count, task); }

 private:
  void maximum(std::span<double> values) override {
    MPI_Allreduce(MPI_IN_PLACE, values.data(), as_count(values.size()), MPI_DOUBLE, MPI_MAX,
                  ranks_);
  }

  std::vector<std::string> gather(const std::string& message) override {
    std::vector<std::uint64_t> lengths(size());
    const std::uint64_t own = message.size();
    MPI_Allgather(&own, 1, MPI_UINT64_T, lengths.data(), 1, MPI_UINT64_T, ranks_);
    std::vector<int> counts;
    std::vector<int> offsets{0};
    for (const std::uint64_t length : lengths) {
      counts.push_back(as_count(length));
      offsets.push_back(as_count(static_cast<std::size_t>(offsets.back()) + length));
    }
    std::string all(static_cast<std::size_t>(offsets.back()), '\0');
    MPI_Allgatherv(message.data(), counts[rank()], MPI_CHAR, all.data(), counts.data(),
                   offsets.data(), MPI_CHAR, ranks_);
    std::vector<std::string> messages;
    for (std::size_t k = 0; k < size(); ++k) {
      messages.push_back(all.substr(static_cast<std::size_t>(offsets[k]), lengths[k]));
    }
    return messages;
  }

  /// Rank r starts on chunk r, and draws a ticket for the next after each. So a batch uses one
  /// ticket a chunk, and the counter never needs a reset. A rank that has failed uses them up.
  void share(std::span<score> scores, range_task task) override {
    using score_bits = std::array<std::uint64_t, 2>;
    const std::size_t chunk = concurrency() * (1 + scores.size() / (64 * size() * concurrency()));
    const std::size_t chunks = (scores.size() + chunk - 1) / chunk;
    bits_.assign(scores.size() + 1, {});  // the last one tells of a failure
    std::exception_ptr failure;
    for (std::size_t k = rank(); k < chunks; k = size() + update_counter(1, MPI_SUM) - tickets_) {
      const std::size_t first = k * chunk;
      const std::size_t count = (std::min)(chunk, scores.size() - first);
      const auto shifted = [&](std::size_t begin, std::size_t end, std::size_t worker) {
        task(first + begin, first + end, worker);
      };
      if (!failure) failure = attempt([&] { pool_.for_each(count, range_task(shifted)); });
      for (std::size_t i = first; i < first + count; ++i)
        bits_[i] = std::bit_cast<score_bits>(scores[i]);
    }
    tickets_ += chunks;
    bits_.back()[0] = failure ? 1 : 0;
    MPI_Allreduce(MPI_IN_PLACE, bits_.data(), as_count(2 * bits_.size()), MPI_UINT64_T, MPI_BOR,
                  ranks_);
    if (bits_.back()[0] != 0) throw_on_all(failure);
    for (std::size_t i = 0; i < scores.size(); ++i) scores[i] = std::bit_cast<score>(bits_[i]);
  }

  void guard(range_task task) override {
    const std::exception_ptr failure = attempt([&] { task(0, 1, 0); });
    double failed = failure ? 1 : 0;
    maximum({&failed, 1});
    if (failed > 0) throw_on_all(failure);
  }

  template <class Function>
  static std::exception_ptr attempt(const Function& function) {
    try {
      function();
    } catch (...) {
      return std::current_exception();
    }
    return nullptr;
  }

  [[noreturn]] void throw_on_all(const std::exception_ptr& failure) {
    const std::string sender = "rank " + std::to_string(rank_) + ": ";
    try {
      if (failure) std::rethrow_exception(failure);
    } catch (const std::exception& error) {
      gather(sender + error.what());
      throw;
    } catch (...) {
      gather(sender + "an exception of unknown type");
      throw;
    }
    const std::vector<std::string> messages = gather({});
    throw mpi_error(*std::ranges::find_if_not(messages, &std::string::empty));
  }

  /// Returns the value before.
  std::uint64_t update_counter(std::uint64_t operand, MPI_Op operation) {
    std::uint64_t before = 0;
    MPI_Win_lock(MPI_LOCK_SHARED, 0, 0, window_);
    MPI_Fetch_and_op(&operand, &before, MPI_UINT64_T, 0, 0, operation, window_);
    MPI_Win_unlock(0, window_);
    return before;
  }

  static int as_count(std::size_t items) {
    require(items <= INT_MAX, "the size of an MPI message", "be under 2^31", items);
    return static_cast<int>(items);
  }

  thread_pool pool_;
  MPI_Comm ranks_ = MPI_COMM_NULL;
  MPI_Win window_ = MPI_WIN_NULL;
  int rank_ = 0;
  int size_ = 1;
  /// Those drawn before this batch.
  std::uint64_t tickets_ = 0;
  std::vector<std::array<std::uint64_t, 2>> bits_;
};

}  // namespace evolute
