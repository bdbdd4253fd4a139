#pragma once

#include <evolute/core/random.hpp>
#include <evolute/core/score.hpp>
#include <evolute/operators/local/settings.hpp>

#include <algorithm>
#include <cstddef>
#include <tuple>
#include <vector>

namespace evolute::detail {

/// Accepts a move that is no worse than the current solution, or better than the one that was
/// current a fixed number of steps ago.
template <class Walk>
class late_acceptance_method {
 public:
  explicit late_acceptance_method(const late_acceptance_settings& settings)
      : length_(settings.history) {}

  void begin(Walk& /*path*/, rng& /*random*/) { history_.clear(); }

  /// A history that is not given is as long as the search can converge with. Under a time limit the
  /// number of steps becomes known only gradually, so the history may grow.
  void pace(Walk& path, const stretch& part) {
    const double fitting = part.whole_steps() / (sweeps_for_an_entry * (path.size() + 1));
    const std::size_t length =
        length_ > 0 ? length_ : static_cast<std::size_t>(std::clamp(fitting, 1.0, longest));
    if (history_.empty()) {
      history_.assign(length, path.value());
      next_ = 0;
    } else if (length > history_.size() && part.from < growing_share) {
      history_.resize(length, score(history_[next_]));
    }
  }

  static bool propose(Walk& path, rng& random) { return path.propose(random); }

  void judge(Walk& path, const score& next, rng& /*random*/) {
    score& past = history_[next_];
    if (!path.better(path.value(), next) || path.better(next, past)) {
      path.accept(next, next == path.value() ? 0 : 1);
    } else {
      path.reject();
    }
    if (path.better(path.value(), past)) past = path.value();
    next_ = next_ + 1 < history_.size() ? next_ + 1 : 0;
  }

  auto fields() { return std::tie(history_, next_); }

 private:
  /// The search converges in about this number of sweeps of the neighbourhood for each entry.
  static constexpr double sweeps_for_an_entry = 2;
  static constexpr double longest = 100'000;
  static constexpr double growing_share = 0.1;

  std::size_t length_;
  std::vector<score> history_;
  std::size_t next_ = 0;
};

}  // namespace evolute::detail
