#pragma once

#include <atomic>
#include <memory>

namespace evolute {

/// Lets one thread cancel a run in another, through `stop_requested`. Copies share one flag, which
/// cannot be cleared again. It serves where the standard library has no `std::stop_token`.
class stop_flag {
 public:
  stop_flag() = default;
  // Declaring the copies turns moves into copies, so that no object is left without a flag.
  stop_flag(const stop_flag&) = default;
  stop_flag& operator=(const stop_flag&) = default;
  ~stop_flag() = default;

  void request_stop() const noexcept { requested_->store(true); }
  [[nodiscard]] bool stop_requested() const noexcept { return requested_->load(); }

 private:
  std::shared_ptr<std::atomic<bool>> requested_ = std::make_shared<std::atomic<bool>>(false);
};

}  // namespace evolute
