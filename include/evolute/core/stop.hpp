#pragma once

#include <evolute/core/error.hpp>
#include <evolute/core/progress.hpp>
#include <evolute/core/stop_flag.hpp>

#include <algorithm>
#include <chrono>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <utility>
#include <vector>
#include <version>

#if __has_include(<stop_token>)
#include <stop_token>
#endif

namespace evolute {

inline constexpr std::uint64_t unlimited = ~std::uint64_t{0};

/// The hard limits that a stop criterion implies. Algorithms with a schedule pace
/// themselves by it.
struct budget {
  std::uint64_t generations = unlimited;
  std::uint64_t evaluations = unlimited;
  double seconds = infinity;

  [[nodiscard]] std::uint64_t evaluations_left(const progress& now) const {
    return evaluations - (std::min)(evaluations, now.evaluations);
  }

  /// Returns a share, in (0, 1], of each limit, rounded up.
  [[nodiscard]] budget part(double share) const {
    const auto of = [share](std::uint64_t limit) {
      if (limit == unlimited || share >= 1) return limit;
      return static_cast<std::uint64_t>(std::ceil(share * static_cast<double>(limit)));
    };
    return {of(generations), of(evaluations), share * seconds};
  }

  /// Returns the share spent, in [0, 1], or 0 without a limit. Time counts only where it is the one
  /// limit, so that a time limit added for safety leaves a seeded run as it was.
  [[nodiscard]] double used(const progress& now) const {
    const auto share = [](std::uint64_t spent, std::uint64_t limit) {
      return limit == unlimited ? 0.0 : static_cast<double>(spent) / static_cast<double>(limit);
    };
    if (generations == unlimited && evaluations == unlimited) {
      return now.seconds < seconds ? now.seconds / seconds : 1.0;
    }
    return (std::min)(
        1.0, (std::max)(share(now.generations, generations), share(now.evaluations, evaluations)));
  }
};

namespace detail {

/// Remembers when the best solution last gained more than a tolerance.
struct gain_watch {
  double tolerance = 0;
  score anchor{};
  std::uint64_t generation = unlimited;  ///< `unlimited` until it has seen the run

  void see(const progress& now) {
    const double cost = now.front_size > 0 ? -now.front_advance : now.cost;
    const bool gained = now.violation < anchor.violation - tolerance ||
                        (now.feasible && (!anchor.feasible() || cost < anchor.cost - tolerance));
    if (generation != unlimited && !gained) return;
    anchor = {cost, now.violation};
    generation = now.generations - (std::min)(now.generations, now.stalled_generations);
  }
};

struct search_access;

}  // namespace detail

/// Says when a run ends. Make one with the functions below, and join them with || and &&.
/// The default never stops. Each run has its own copy, so a criterion may have state.
class stop_criterion {
 public:
  using test_type = std::function<stop_reason(const progress&)>;

  stop_criterion() = default;
  /// Makes a criterion. If `request` is given, it is polled from any thread within a generation.
  /// Once it is true it stays true, and `test` gives a reason.
  explicit stop_criterion(test_type test, budget limits = {}, std::function<bool()> request = {})
      : limits_(limits), request_(std::move(request)) {
    if (!test) return;
    test_ = [plain = std::move(test)](const progress& now, watches /*own*/) { return plain(now); };
  }

  stop_reason operator()(const progress& now) const {
    for (detail::gain_watch& watch : watches_) watch.see(now);
    return test(now, watches_.data());
  }
  [[nodiscard]] const budget& limits() const { return limits_; }
  [[nodiscard]] bool requested() const { return request_ && request_(); }
  /// Returns whether the run may have to end in the middle of a generation.
  [[nodiscard]] bool interrupts() const { return request_ || limits_.seconds < infinity; }

  /// Returns whether it has a limit of generations or a `stall`, so that their size matters.
  [[nodiscard]] bool counts_generations() const {
    return stalls_ || limits_.generations != unlimited;
  }

  friend stop_criterion operator||(const stop_criterion& a, const stop_criterion& b) {
    stop_criterion either = joined(a, b, false);
    either.limits_ = {.generations = (std::min)(a.limits_.generations, b.limits_.generations),
                      .evaluations = (std::min)(a.limits_.evaluations, b.limits_.evaluations),
                      .seconds = (std::min)(a.limits_.seconds, b.limits_.seconds)};
    if (a.request_ || b.request_) {
      either.request_ = [a, b] { return a.requested() || b.requested(); };
    }
    return either;
  }

  /// Stops once both hold, and gives the second's reason.
  friend stop_criterion operator&&(const stop_criterion& a, const stop_criterion& b) {
    stop_criterion both = joined(a, b, true);
    both.limits_ = {.generations = (std::max)(a.limits_.generations, b.limits_.generations),
                    .evaluations = (std::max)(a.limits_.evaluations, b.limits_.evaluations),
                    .seconds = (std::max)(a.limits_.seconds, b.limits_.seconds)};
    return both;
  }

  template <std::integral Count>
  friend stop_criterion stall(Count generations);
  template <std::integral Count>
  friend stop_criterion stall(Count generations, double tolerance);

 private:
  friend detail::search_access;
  /// The first of a test's own watches. They are kept apart from it, so that they can be
  /// saved.
  using watches = const detail::gain_watch*;

  stop_reason test(const progress& now, watches own) const {
    return test_ ? test_(now, own) : stop_reason::none;
  }

  /// Both sides are always tested, so that one with state misses no generation.
  static stop_criterion joined(const stop_criterion& a, const stop_criterion& b, bool needs_both) {
    stop_criterion whole;
    whole.test_ = [a, b, needs_both](const progress& now, watches own) {
      const stop_reason first = a.test(now, own);
      const stop_reason second = b.test(now, own + a.watches_.size());
      return (first != stop_reason::none) == needs_both ? second : first;
    };
    whole.stalls_ = a.stalls_ || b.stalls_;
    whole.watches_ = a.watches_;
    for (const detail::gain_watch& watch : b.watches_) whole.watches_.push_back(watch);
    return whole;
  }

  std::function<stop_reason(const progress&, watches)> test_;
  budget limits_;
  bool stalls_ = false;
  std::function<bool()> request_;
  mutable std::vector<detail::gain_watch> watches_;
};

namespace detail {

template <class Condition>
stop_criterion::test_type stop_test(stop_reason reason, Condition holds) {
  return [reason, holds = std::move(holds)](const progress& now) mutable {
    return holds(now) ? reason : stop_reason::none;
  };
}

template <std::integral Count>
std::uint64_t positive_count(std::string_view field, Count count) {
  require(count >= 1, field, "be at least 1", count);
  return static_cast<std::uint64_t>(count);
}

}  // namespace detail

/// Stops a run once `count` generations are complete. Throws setting_error if `count` is below 1.
template <std::integral Count>
stop_criterion max_generations(Count count) {
  const std::uint64_t limit = detail::positive_count("max_generations", count);
  const auto reached = [limit](const progress& now) { return now.generations >= limit; };
  return stop_criterion(detail::stop_test(stop_reason::generations, reached),
                        {.generations = limit});
}

/// Stops after `count` evaluations, and never later: the last generation is evaluated in part if
/// need be.
template <std::integral Count>
stop_criterion max_evaluations(Count count) {
  const std::uint64_t limit = detail::positive_count("max_evaluations", count);
  const auto reached = [limit](const progress& now) { return now.evaluations >= limit; };
  return stop_criterion(detail::stop_test(stop_reason::evaluations, reached),
                        {.evaluations = limit});
}

/// Stops after this wall time. However short it is, the run gives one solution.
inline stop_criterion time_limit(std::chrono::duration<double> duration) {
  const double limit = duration.count();
  require(limit >= 0, "time_limit", "not be negative", limit);
  const auto reached = [limit](const progress& now) { return now.seconds >= limit; };
  return stop_criterion(detail::stop_test(stop_reason::time, reached), {.seconds = limit});
}

/// Stops at a feasible solution whose objective is `value` or better.
inline stop_criterion target(double value) {
  require(!detail::is_nan(value), "target", "be a number", value);
  return stop_criterion(detail::stop_test(stop_reason::target, [value](const progress& now) {
    return now.feasible && now.cost <= (now.maximizing ? -value : value);
  }));
}

/// Stops after `generations` in a row without a better solution, or a better front.
template <std::integral Count>
stop_criterion stall(Count generations) {
  const std::uint64_t limit = detail::positive_count("stall", generations);
  stop_criterion stop(detail::stop_test(stop_reason::stall, [limit](const progress& now) {
    return now.stalled_generations >= limit;
  }));
  stop.stalls_ = true;
  return stop;
}

/// Stops once `generations` in a row have together gained no more than `tolerance`, in the
/// cost or, while nothing is feasible, in the violation. A front gains by
/// `progress::front_advance`.
template <std::integral Count>
stop_criterion stall(Count generations, double tolerance) {
  const std::uint64_t limit = detail::positive_count("stall", generations);
  detail::require_non_negative("stall's tolerance", tolerance);
  stop_criterion stop;
  stop.stalls_ = true;
  stop.watches_ = {{.tolerance = tolerance}};
  stop.test_ = [limit](const progress& now, stop_criterion::watches own) {
    return now.generations - own->generation >= limit ? stop_reason::stall : stop_reason::none;
  };
  return stop;
}

/// Says whether another thread has asked for a stop, as `stop_flag` and `std::stop_token` do. A
/// copy must follow its original, and a request must never be withdrawn.
template <class Token>
concept cancellation_token = std::copy_constructible<Token> && requires(const Token& token) {
  { token.stop_requested() } -> std::convertible_to<bool>;
};

/// Cancels the run, even in the middle of a generation, once another thread has asked for it.
template <cancellation_token Token>
stop_criterion stop_requested(const Token& token) {
  const auto requested = [token](const progress&) { return token.stop_requested(); };
  return stop_criterion(detail::stop_test(stop_reason::request, requested), {},
                        [token] { return token.stop_requested(); });
}

#ifdef __cpp_lib_jthread
/// Cancels the run through anything that converts to a `std::stop_token`.
inline stop_criterion stop_requested(const std::stop_token& token) {
  return stop_requested<std::stop_token>(token);
}
#endif

/// Stops on any condition on the progress, tested after each generation. It may have state of its
/// own, which each run copies and which a checkpoint does not keep.
template <std::predicate<const progress&> Condition>
stop_criterion stop_when(Condition condition) {
  return stop_criterion(detail::stop_test(stop_reason::condition, std::move(condition)));
}

}  // namespace evolute
