#pragma once

#include <mpi.h>

#include <atomic>
#include <chrono>
#include <cstdint>
#include <mutex>
#include <thread>

namespace evolute::detail {

/// Deals the chunks of one batch by plain messages, which every transport has. Rank r starts on
/// chunk r, and asks rank 0 for each further one. Rank 0 answers between its own chunks, and
/// from a second thread while it evaluates, where MPI allows one.
class chunk_dealer {
 public:
  chunk_dealer(MPI_Comm ranks, int rank, int size, std::uint64_t chunks, bool threaded)
      : ranks_(ranks),
        rank_(rank),
        chunks_(chunks),
        next_(static_cast<std::uint64_t>(size)),
        asking_(chunks > next_ && rank == 0 ? size - 1 : 0),
        dealt_(chunks <= next_) {
    if (threaded && asking_ > 0) {
      server_ = std::thread([this] {
        for (; !closing_; std::this_thread::sleep_for(pause)) answer_waiting();
      });
    }
  }
  chunk_dealer(const chunk_dealer&) = delete;
  chunk_dealer& operator=(const chunk_dealer&) = delete;

  /// Rank 0 stays until it has told every other that nothing is left.
  ~chunk_dealer() {
    closing_ = true;
    if (server_.joinable()) server_.join();
    while (asking_ > 0) answer();
  }

  /// Returns the next chunk for this rank, or one past the last. A failure ends the batch for all.
  std::uint64_t draw(bool failed) {
    if (dealt_) return chunks_;
    if (rank_ == 0) {
      answer_waiting();  // The second thread may be short of processor time.
      return take(failed);
    }
    std::uint64_t message = failed ? 1 : 0;
    MPI_Sendrecv_replace(&message, 1, MPI_UINT64_T, 0, 0, 0, 0, ranks_, MPI_STATUS_IGNORE);
    return message;
  }

 private:
  static constexpr std::chrono::microseconds pause{50};

  std::uint64_t take(bool failed) {
    if (failed) next_ = chunks_;
    return next_++;
  }

  void answer() {
    std::uint64_t message = 0;
    MPI_Status status;
    MPI_Recv(&message, 1, MPI_UINT64_T, MPI_ANY_SOURCE, 0, ranks_, &status);
    message = take(message != 0);
    MPI_Send(&message, 1, MPI_UINT64_T, status.MPI_SOURCE, 0, ranks_);
    if (message >= chunks_) --asking_;
  }

  void answer_waiting() {
    const std::lock_guard turn(answering_);
    // A probe that finds nothing may only have fetched the message, so it takes two to be sure.
    for (int misses = 0; misses < 2 && asking_ > 0;) {
      int waiting = 0;
      MPI_Iprobe(MPI_ANY_SOURCE, 0, ranks_, &waiting, MPI_STATUS_IGNORE);
      if (waiting != 0) answer();
      misses = waiting != 0 ? 0 : misses + 1;
    }
  }

  MPI_Comm ranks_;
  int rank_;
  std::uint64_t chunks_;
  std::atomic<std::uint64_t> next_;
  int asking_;  ///< the ranks that rank 0 will hear from again
  bool dealt_;  ///< every chunk is some rank's first
  std::atomic<bool> closing_ = false;
  std::mutex answering_;
  std::thread server_;
};

}  // namespace evolute::detail
