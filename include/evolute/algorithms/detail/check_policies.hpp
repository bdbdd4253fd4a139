#pragma once

namespace evolute::detail {

/// Calls `check()` on the policies that have it.
template <class... Policies>
void check_policies(const Policies&... policies) {
  const auto check = []([[maybe_unused]] const auto& policy) {
    if constexpr (requires { policy.check(); }) policy.check();
  };
  (check(policies), ...);
}

}  // namespace evolute::detail
