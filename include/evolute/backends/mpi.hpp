#pragma once

#include <mpi.h>

#include <algorithm>
#include <array>
#include <bit>
#include <chrono>
#include <climits>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <span>
#include <stdexcept>
#include <string>
#include <vector>

#include <evolute/backends/detail/chunk_dealer.hpp>
#include <evolute/core/detail/archive.hpp>
#include <evolute/core/detail/probe.hpp>
#include <evolute/core/executor.hpp>
#include <evolute/core/thread_pool.hpp>

namespace evolute {

/// Reports another rank's exception: "rank 3: " and its message.
class mpi_error : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

namespace detail {

inline void require_mpi_not_finalized() {
  int ended = 0;
  MPI_Finalized(&ended);
  if (ended != 0) {
    throw std::logic_error(
        "MPI has been finalised and cannot start again; keep one mpi_session for the whole "
        "program");
  }
}

}  // namespace detail

/// Initialises MPI for its lifetime, unless that is done already. While an exception unwinds it
/// does not finalise, which would wait for the other ranks: the exit then ends the job. Throws
/// std::logic_error once MPI has been finalised.
class mpi_session {
 public:
  mpi_session() {
    detail::require_mpi_not_finalized();
    MPI_Initialized(&borrowed_);
    int provided = 0;
    if (borrowed_ == 0) MPI_Init_thread(nullptr, nullptr, MPI_THREAD_MULTIPLE, &provided);
  }
  mpi_session(const mpi_session&) = delete;
  mpi_session& operator=(const mpi_session&) = delete;
  ~mpi_session() {
    int ended = 0;
    MPI_Finalized(&ended);
    if (borrowed_ == 0 && ended == 0 && std::uncaught_exceptions() == 0) MPI_Finalize();
  }

 private:
  int borrowed_ = 0;
};

/// The settings of an mpi_executor.
struct mpi_settings {
  MPI_Comm communicator = MPI_COMM_WORLD;
  /// Each rank runs this number of threads. More than one needs a thread level of at least
  /// MPI_THREAD_FUNNELED.
  std::size_t threads = 1;
  /// Before a run each rank scores a few seeded solutions, uncounted, and ranks that differ are
  /// refused.
  bool compare_problems = true;
};

/// Spreads one run over the ranks. Every rank makes it and calls `solve` with the same arguments,
/// and all get the result that one process would. Each builds the same candidates, and takes the
/// next that nobody has evaluated, so uneven costs balance and only scores travel. Under `islands`
/// each island lives on one rank instead. An exception on one rank is thrown on all: as itself
/// there, and as mpi_error on the others.
///
/// Cheap evaluations are divided evenly, without messages. For costly ones each rank asks the first
/// for its next chunk, of at least 2 ms of work. The first answers from a second thread under
/// MPI_THREAD_MULTIPLE, which mpi_session asks for, and otherwise between its own evaluations. Only
/// collective calls and plain messages are used, so TCP will do.
class mpi_executor final : public detail::process_group {
 public:
  explicit mpi_executor(const mpi_settings& settings = {})
      : pool_(settings.threads), compares_problems_(settings.compare_problems) {
    int running = 0;
    MPI_Initialized(&running);
    detail::require_mpi_not_finalized();
    if (running == 0) throw std::logic_error("an mpi_executor needs an mpi_session, or MPI_Init");
    MPI_Query_thread(&thread_level_);
    check_threads(settings.communicator);
    MPI_Comm_dup(settings.communicator, &ranks_);
    MPI_Comm_rank(ranks_, &rank_);
    MPI_Comm_size(ranks_, &size_);
  }
  mpi_executor(const mpi_executor&) = delete;
  mpi_executor& operator=(const mpi_executor&) = delete;
  ~mpi_executor() {
    int ended = 0;
    MPI_Finalized(&ended);
    if (ended == 0 && std::uncaught_exceptions() == 0) MPI_Comm_free(&ranks_);
  }

  [[nodiscard]] std::size_t rank() const override { return static_cast<std::size_t>(rank_); }
  [[nodiscard]] std::size_t size() const override { return static_cast<std::size_t>(size_); }

  /// Returns the number of threads of this rank.
  [[nodiscard]] std::size_t concurrency() const { return pool_.concurrency(); }
  void for_each(std::size_t count, range_task task) { pool_.for_each(count, task); }

 private:
  /// A chunk should take this long, beside which asking for the next one is cheap.
  static constexpr double seconds_a_chunk = 2e-3;
  /// The ranks compare at least one probe solution, and more within these limits.
  static constexpr std::uint64_t most_probes = 16;
  static constexpr std::chrono::milliseconds probing_time{50};

  /// Throws on every rank if any has too low a thread level. Notes the most threads of any.
  void check_threads(MPI_Comm ranks) {
    int is_main = 0;
    MPI_Is_thread_main(&is_main);
    const int needed = is_main == 0        ? MPI_THREAD_SERIALIZED
                       : concurrency() > 1 ? MPI_THREAD_FUNNELED
                                           : MPI_THREAD_SINGLE;
    std::array<std::uint64_t, 2> agreed{thread_level_ < needed ? 1U : 0U, concurrency()};
    MPI_Allreduce(MPI_IN_PLACE, agreed.data(), 2, MPI_UINT64_T, MPI_MAX, ranks);
    if (agreed[0] != 0) {
      throw setting_error("MPI's thread level",
                          "be at least MPI_THREAD_FUNNELED for several threads, and "
                          "MPI_THREAD_SERIALIZED outside the main thread (use an mpi_session, or "
                          "MPI_Init_thread)",
                          "lower");
    }
    most_threads_ = agreed[1];
  }

  /// Returns the size of a chunk, which is the same on every rank. Cheap evaluations are split
  /// evenly, which takes no message.
  [[nodiscard]] std::size_t chunk_size(std::size_t count) const {
    const std::size_t even = (count + size() - 1) / size();
    const std::size_t fine = most_threads_ * (1 + count / (64 * size() * most_threads_));
    const double worthwhile =
        (std::min)(seconds_a_chunk / item_seconds_, static_cast<double>(even));
    return (std::max<std::size_t>)(1, std::clamp(static_cast<std::size_t>(worthwhile),
                                                 (std::min)(fine, even), even));
  }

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

  void share(std::span<score> scores, range_task task) override {
    using score_bits = std::array<std::uint64_t, 2>;
    const std::size_t chunk = chunk_size(scores.size());
    const std::size_t chunks = (scores.size() + chunk - 1) / chunk;
    // After the scores, each rank tells whether it has failed and how many nanoseconds it worked.
    bits_.assign(scores.size() + size(), {});
    std::exception_ptr failure;
    std::chrono::nanoseconds worked{};
    {
      detail::chunk_dealer dealer(ranks_, rank_, size_, chunks,
                                  thread_level_ == MPI_THREAD_MULTIPLE);
      for (std::size_t k = rank(); k < chunks; k = dealer.draw(failure != nullptr)) {
        const std::size_t first = k * chunk;
        const std::size_t count = (std::min)(chunk, scores.size() - first);
        const auto shifted = [&](std::size_t begin, std::size_t end, std::size_t worker) {
          task(first + begin, first + end, worker);
        };
        const auto started = std::chrono::steady_clock::now();
        if (!failure) failure = attempt([&] { pool_.for_each(count, range_task(shifted)); });
        worked += std::chrono::steady_clock::now() - started;
        for (std::size_t i = first; i < first + count; ++i)
          bits_[i] = std::bit_cast<score_bits>(scores[i]);
      }
    }
    bits_[scores.size() + rank()] = {failure ? 1U : 0U, static_cast<std::uint64_t>(worked.count())};
    MPI_Allreduce(MPI_IN_PLACE, bits_.data(), as_count(2 * bits_.size()), MPI_UINT64_T, MPI_BOR,
                  ranks_);
    double nanoseconds = 1;
    for (const auto& [failed, spent] : std::span(bits_).last(size())) {
      if (failed != 0) throw_on_all(failure);
      nanoseconds += static_cast<double>(spent);
    }
    item_seconds_ = 1e-9 * nanoseconds / static_cast<double>(scores.size() + 1);
    for (std::size_t i = 0; i < scores.size(); ++i) scores[i] = std::bit_cast<score>(bits_[i]);
  }

  void begin_run(const detail::run_outline& run) override {
    item_seconds_ = infinity;
    require_same("the seed", run.seed);
    require_same("the evaluation limit", run.evaluations);
    require_same("the generation limit", run.generations);
    require_same("the number of warm starts", run.warm_starts);
    if (run.probe != nullptr && compares_problems_) compare_problems(run);
  }

  void require_same(const char* what, std::uint64_t own) {
    const std::vector<std::string> all = gather(std::to_string(own));
    for (std::size_t k = 1; k < all.size(); ++k) {
      if (all[k] != all[0]) refuse(what, all[0], k, all[k]);
    }
  }

  [[noreturn]] static void refuse(const char* what, const std::string& first, std::size_t rank,
                                  const std::string& other) {
    throw setting_error(what, "be the same on every rank",
                        first + " on rank 0 and " + other + " on rank " + std::to_string(rank));
  }

  /// Ranks that score a seeded solution differently have different problems, unless it is noisy.
  /// Only scores can show that, since the data may lie anywhere.
  void compare_problems(const detail::run_outline& run) {
    const auto started = std::chrono::steady_clock::now();
    for (std::uint64_t index = 0; index < most_probes && size() > 1; ++index) {
      const score own = probe(run, index);
      std::vector<score> all;
      for (const std::string& bytes : gather(detail::to_bytes(own))) {
        all.push_back(detail::byte_reader(bytes).take<score>());
      }
      const auto odd = std::ranges::find_if(
          all, [&](const score& one) { return !detail::nearly_equal(one, all[0]); });
      if (odd != all.end()) {
        if (is_noisy(run, index, own)) return;
        refuse("the problem", "one that gives a seeded solution " + describe(all[0]),
               static_cast<std::size_t>(odd - all.begin()), describe(*odd));
      }
      if (on_any(std::chrono::steady_clock::now() - started > probing_time)) return;
    }
  }

  /// Coarse noise can give the same score twice, so the probe is repeated several times.
  bool is_noisy(const detail::run_outline& run, std::uint64_t index, const score& first) {
    for (std::uint64_t repeat = 0; repeat < most_probes; ++repeat) {
      if (on_any(detail::to_bytes(probe(run, index)) != detail::to_bytes(first))) return true;
    }
    return false;
  }

  score probe(const detail::run_outline& run, std::uint64_t index) {
    score own;
    detail::on_each_process(this, [&] { own = run.probe(run.problem, index); });
    return own;
  }

  static std::string describe(const score& value) {
    return "cost " + detail::to_text(value.cost) + ", violation " +
           detail::to_text(value.violation);
  }

  /// Returns whether a condition holds on any rank.
  bool on_any(bool own) {
    double any = own ? 1 : 0;
    maximum({&any, 1});
    return any > 0;
  }

  void guard(range_task task) override {
    const std::exception_ptr failure = attempt([&] { task(0, 1, 0); });
    if (failure && failure == thrown_on_all_)
      std::rethrow_exception(failure);  // by a guard within the task
    if (on_any(failure != nullptr)) throw_on_all(failure);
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
    thrown_on_all_ = failure;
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
    thrown_on_all_ = std::make_exception_ptr(
        mpi_error(*std::ranges::find_if_not(messages, &std::string::empty)));
    std::rethrow_exception(thrown_on_all_);
  }

  static int as_count(std::size_t items) {
    require(items <= INT_MAX, "the size of an MPI message", "be under 2^31", items);
    return static_cast<int>(items);
  }

  thread_pool pool_;
  MPI_Comm ranks_ = MPI_COMM_NULL;
  int rank_ = 0;
  int size_ = 1;
  int thread_level_ = MPI_THREAD_SINGLE;
  std::size_t most_threads_ = 1;
  bool compares_problems_;
  /// The last exception that every rank has been told of.
  std::exception_ptr thrown_on_all_;
  /// The time that an evaluation of the last batch took.
  double item_seconds_ = infinity;
  std::vector<std::array<std::uint64_t, 2>> bits_;
};

}  // namespace evolute
