#pragma once

#include <evolute/core/context.hpp>
#include <evolute/core/detail/interruption_poll.hpp>

#include <cstddef>

namespace evolute::detail {

/// Tells a long computation on one thread when to give up. A call takes a few nanoseconds, and once
/// it has been true it stays so. Without a context it is never true.
class halt {
 public:
  halt() = default;
  explicit halt(const context& run) : run_(&run) {}

  [[gnu::noinline]] bool operator()() const {
    halted_ = halted_ || (run_ != nullptr && poll_([this] { return run_->interrupted(); }));
    return halted_;
  }

  /// Asks in every sixteenth turn of a loop whose turns may be too short to pay for a call.
  [[nodiscard]] bool at(std::size_t turn) const { return turn % stride == stride - 1 && (*this)(); }

 private:
  static constexpr std::size_t stride = 16;

  const context* run_ = nullptr;
  mutable interruption_poll poll_;
  mutable bool halted_ = false;
};

}  // namespace evolute::detail
