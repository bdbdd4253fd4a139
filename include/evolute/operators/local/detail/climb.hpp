#pragma once

#include <evolute/core/random.hpp>
#include <evolute/core/score.hpp>
#include <evolute/operators/local/detail/order_statistics.hpp>

#include <algorithm>
#include <cmath>
#include <tuple>

namespace evolute::detail {

/// Hill climbing by the problem's own order of scores. It accepts ties, and so crosses plateaus.
class climb {
 public:
  /// Returns the number of steps since the last gain.
  [[nodiscard]] double idle() const { return idle_; }
  void restart() { idle_ = 0; }

  /// Takes the moves in an order that repeats none, where a neighbourhood has one.
  template <class Walk>
  static bool propose(Walk& path, rng& random) {
    return path.scan(path.choose(random), random) || path.propose(random);
  }

  /// Returns whether the score is better or worse than the current one.
  template <class Walk>
  bool judge(Walk& path, const score& next) {
    const bool gains = path.better(next, path.value());
    const bool loses = !gains && path.better(path.value(), next);
    idle_ = gains ? 0 : idle_ + 1;
    loses ? path.reject() : path.accept(next, gains ? reward(path.value(), next) : 0);
    return gains || loses;
  }

  auto fields() { return std::tie(idle_, gains_); }

 private:
  static constexpr double largest_reward = 3;

  /// A gain is worth its size beside the recent ones, up to a limit.
  double reward(const score& now, const score& next) {
    const double gain = std::abs(next.violation != now.violation ? next.violation - now.violation
                                                                 : next.cost - now.cost);
    if (!(gain > 0 && is_finite(gain))) return 1;
    gains_.add(gain);
    return (std::min)(gain / gains_.median(gain), largest_reward);
  }

  double idle_ = 0;
  recent_median<9> gains_;
};

}  // namespace evolute::detail
