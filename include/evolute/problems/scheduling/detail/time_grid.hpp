#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <utility>
#include <vector>

#include <evolute/core/error.hpp>
#include <evolute/core/score.hpp>
#include <evolute/problems/scheduling/detail/decimal.hpp>

namespace evolute::scheduling::detail {

/// Holds the times of one job. `durations` has those of the lines that are not barred.
struct job_times {
  double release = 0;
  double due = 0;
  std::vector<double> durations{};
};

/// Turns times into whole ticks, so that a schedule is in time in ticks exactly if it is in time in
/// the decimals that were written.
///
/// Jobs start as early as they can, so each ends at some release plus at most `work`, the sum of
/// all jobs' longest durations. Nothing happens later than that until the next release. Such idle
/// stretches are cut out, and a due time within one moves to its beginning. Offsets, and due times
/// that mean "no deadline", therefore cost no precision.
class time_grid {
 public:
  explicit time_grid(std::span<const job_times> jobs) {
    std::vector<double> durations;
    std::vector<std::pair<double, std::size_t>> order;
    order.reserve(jobs.size());
    for (const job_times& each : jobs) {
      order.emplace_back(each.release, order.size());
      double longest = 0;
      for (const double time : each.durations) {
        if (!may_fit(each, time)) continue;
        durations.push_back(time);
        longest = (std::max)(longest, time);
      }
      work_ += longest;
    }
    work_ *= 1 + static_cast<double>(jobs.size() + 8) * epsilon;
    std::sort(order.begin(), order.end());
    ranks_.resize(jobs.size());
    releases_.reserve(jobs.size());
    places_.reserve(jobs.size());
    for (const auto& [time, index] : order) {
      ranks_[index] = releases_.size();
      releases_.push_back(time);
    }
    choose_unit(jobs, durations);
    work_ticks_ = std::llround(std::ceil(in_ticks(work_)));
    const bool fits = std::abs(in_ticks(releases_.front())) < most_ticks;
    places_.push_back(fits ? static_cast<std::int64_t>(units(releases_.front())) : 0);
    for (std::size_t k = 1; k < releases_.size(); ++k) {
      places_.push_back(places_.back() + busy_ticks(releases_[k - 1], releases_[k]));
    }
  }

  [[nodiscard]] std::int64_t release(const job_times& job) const {
    return places_[last_release_by(job.release)];
  }

  /// Does the same for the job at that position among those given, without a search.
  [[nodiscard]] std::int64_t release_of(std::size_t index) const { return places_[ranks_[index]]; }

  /// Where some times are rounded, the due time moves back by as much as they can have lost.
  [[nodiscard]] std::int64_t due(const job_times& job) const {
    const std::size_t k = last_release_by(job.due);
    if (idles(releases_[k], job.due)) return places_[k] + work_ticks_;
    const double lost = 2 * epsilon * std::abs(job.due) +
                        4 * epsilon * (std::min)(work_, job.due - releases_.front());
    const auto slack =
        rounded_ ? static_cast<std::int64_t>(in_ticks((std::min)(lost, work_))) : std::int64_t{0};
    return places_[k] + busy_ticks(releases_[k], job.due) + slack + (truncated_ ? 1 : 0);
  }

  /// A duration that cannot fit the job's window has more ticks than that window.
  [[nodiscard]] std::int64_t duration(const job_times& job, double time) const {
    if (may_fit(job, time)) return static_cast<std::int64_t>(units(time));
    return (std::max)(due(job) - release(job) + 1,
                      static_cast<std::int64_t>((std::min)(in_ticks(time), most_ticks)));
  }

 private:
  static constexpr double epsilon = std::numeric_limits<double>::epsilon();
  /// Leaves room to add a few times within 63 bits.
  static constexpr double most_ticks = 1e17;
  /// Where digits must be dropped, the shortest duration keeps at least this number of ticks.
  static constexpr double least_ticks = 1e6;

  /// Returns the most that the double `to - from` can differ from the difference of the decimals.
  static double doubt(double from, double to) {
    return 4 * epsilon * (std::abs(from) + std::abs(to));
  }
  static bool may_fit(const job_times& job, double time) {
    return time <= job.due - job.release + doubt(job.release, job.due);
  }

  [[nodiscard]] double in_ticks(double time) const { return times_power_of_ten(time, -unit_); }
  [[nodiscard]] std::uint64_t units(double time) const { return decimal::of(time).units(unit_); }
  [[nodiscard]] bool idles(double from, double to) const {
    return to - from > work_ + doubt(from, to);
  }
  [[nodiscard]] std::size_t last_release_by(double time) const {
    return static_cast<std::size_t>(std::ranges::upper_bound(releases_, time) - releases_.begin()) -
           1;
  }

  /// Returns the ticks from one time to a later one, without what is certainly idle.
  [[nodiscard]] std::int64_t busy_ticks(double from, double to) const {
    if (idles(from, to) || in_ticks(to - from) > 2 * most_ticks) return work_ticks_;
    return (std::min)(work_ticks_, static_cast<std::int64_t>(units(to) - units(from)));
  }

  /// Chooses the coarsest power of ten that writes every time that matters, if the horizon then
  /// fits.
  void choose_unit(std::span<const job_times> jobs, const std::vector<double>& durations) {
    const auto include = [this](double time) {
      const decimal number = decimal::of(time);
      unit_ = (std::min)(unit_, number.exponent);
      rounded_ = rounded_ || number.computed();
    };
    std::ranges::for_each(durations, include);
    for (const job_times& each : jobs) {
      include(each.release);
      if (!idles(releases_[last_release_by(each.due)], each.due)) include(each.due);
    }
    double horizon = work_;
    for (std::size_t k = 1; k < releases_.size(); ++k) {
      horizon += (std::min)(work_, releases_[k] - releases_[k - 1]);
    }
    unit_ = (std::max)(unit_, std::numeric_limits<double>::min_exponent10);
    for (; in_ticks(horizon) > most_ticks; ++unit_) truncated_ = true;
    for (const double time : durations) {
      if (decimal::of(time).exponent < unit_ && in_ticks(time) < least_ticks) {
        throw setting_error("a time",
                            "be written in steps of 1e" + evolute::detail::to_text(unit_) +
                                " beside a horizon of " + evolute::detail::to_text(horizon),
                            time);
      }
    }
  }

  std::vector<double> releases_;      ///< ascending
  std::vector<std::int64_t> places_;  ///< the ticks of each of them
  std::vector<std::size_t> ranks_;    ///< of each job among them
  double work_ = 0;
  std::int64_t work_ticks_ = 0;
  int unit_ = 0;            ///< a tick is 10^unit_
  bool rounded_ = false;    ///< some time carries a rounding error
  bool truncated_ = false;  ///< some time has digits below a tick, and is rounded down
};

}  // namespace evolute::scheduling::detail
