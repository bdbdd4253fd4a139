#pragma once

#include <evolute/core/detail/probe.hpp>
#include <evolute/core/error.hpp>
#include <evolute/core/executor.hpp>
#include <evolute/core/progress.hpp>

#include <array>
#include <cstddef>
#include <cstdint>

// What the drivers of several processes settle among themselves.
namespace evolute::detail {

/// Returns the `probe` of a run_outline.
template <problem Problem>
constexpr decltype(run_outline::probe) probe_of() {
  if constexpr (can_probe<Problem>) {
    return [](const void* object, std::uint64_t index) {
      const auto& instance = *static_cast<const Problem*>(object);
      return probe_score(instance, probe_solution(instance, index));
    };
  } else {
    return nullptr;
  }
}

/// Throws setting_error on all processes unless they have asked for equally many scores.
inline void require_same_batch(process_group* processes, std::size_t size) {
  if (processes == nullptr) return;
  std::array extremes{static_cast<double>(size), -static_cast<double>(size)};
  processes->maximum(extremes);
  require(extremes[0] == -extremes[1], "the size of the first generation",
          "be the same on every rank", size);
}

/// Gives all processes the latest clock, the best bound, and any reason to stop.
inline void agree_on_progress(process_group& processes, progress& now, bool& cut_short) {
  std::array agreed{now.seconds, now.lower_bound, static_cast<double>(now.stopped_by),
                    cut_short ? 1.0 : 0.0};
  processes.maximum(agreed);
  now.seconds = agreed[0];
  now.lower_bound = agreed[1];
  now.stopped_by = static_cast<stop_reason>(static_cast<std::uint8_t>(agreed[2]));
  cut_short = agreed[3] > 0;
}

}  // namespace evolute::detail
