#pragma once

#include <memory>
#include <mutex>

namespace evolute::detail {

/// Lets the policies bound to one problem share one thing derived from it, for as long as any of
/// them lives. Always use one slot with one type. A copy is empty.
class shared_slot {
 public:
  shared_slot() = default;
  shared_slot(const shared_slot& /*other*/) noexcept {}
  shared_slot& operator=(const shared_slot& other) noexcept {
    if (this != &other) value_.reset();
    return *this;
  }
  ~shared_slot() = default;

  /// `choose(held)` returns `held`, which may be null, or a new value for the slot.
  template <class Value, class Choose>
  std::shared_ptr<const Value> get(const Choose& choose) const {
    const std::lock_guard lock(mutex_);
    std::shared_ptr<const Value> value =
        choose(std::static_pointer_cast<const Value>(value_.lock()));
    value_ = value;
    return value;
  }

 private:
  mutable std::mutex mutex_;
  mutable std::weak_ptr<const void> value_;
};

}  // namespace evolute::detail
