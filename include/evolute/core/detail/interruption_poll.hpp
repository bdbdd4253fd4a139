#pragma once

#include <algorithm>
#include <chrono>
#include <concepts>
#include <cstdint>
#include <ctime>

namespace evolute::detail {

/// Returns a number that changes every few milliseconds. Where the system has a coarse clock, that
/// is several times as quick to read as the exact one.
inline std::int64_t coarse_tick() {
#ifdef CLOCK_MONOTONIC_COARSE
  timespec now{};
  clock_gettime(CLOCK_MONOTONIC_COARSE, &now);
  return (static_cast<std::int64_t>(now.tv_sec) * 1'000'000'000) + now.tv_nsec;
#else
  const auto now = std::chrono::steady_clock::now().time_since_epoch();
  return std::chrono::duration_cast<std::chrono::milliseconds>(now).count();
#endif
}

/// The `longest_stride` of a poll between steps that take a few nanoseconds.
inline constexpr std::uint32_t quick_stride = 16;

/// Asks whether a run is over after every step that is slow, and after every 64 that are
/// quick. It assumes nothing about the next step from the last, since cheap evaluations can give
/// way to costly ones at any time.
class interruption_poll {
 public:
  /// Steps that take a few nanoseconds cannot pay even for the coarse clock. While they are quick,
  /// up to `longest_stride` of them share one look at it.
  explicit interruption_poll(std::uint32_t longest_stride = 1) : longest_stride_(longest_stride) {}

  template <std::predicate Condition>
  bool operator()(const Condition& is_over) {
    if (--countdown_ > 0) return false;
    const std::int64_t tick = coarse_tick();
    const bool slow = tick != tick_;
    tick_ = tick;
    countdown_ = stride_ = slow ? 1 : (std::min)(stride_ + 1, longest_stride_);
    return (slow || ++looks_ % looks_between_questions == 0) && is_over();
  }

 private:
  static constexpr std::uint32_t looks_between_questions = 64;

  std::uint32_t longest_stride_;
  std::uint32_t stride_ = 1;
  std::uint32_t countdown_ = 1;
  std::uint32_t looks_ = 0;
  std::int64_t tick_ = coarse_tick();
};

}  // namespace evolute::detail
