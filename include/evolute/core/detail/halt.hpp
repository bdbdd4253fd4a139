#pragma once

#include <evolute/core/context.hpp>
#include <evolute/core/detail/interruption_poll.hpp>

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

 private:
  const context* run_ = nullptr;
  mutable interruption_poll poll_;
  mutable bool halted_ = false;
};

}  // namespace evolute::detail
