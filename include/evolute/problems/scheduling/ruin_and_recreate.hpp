#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include <evolute/core/error.hpp>
#include <evolute/operators/local/annealing.hpp>
#include <evolute/operators/policy.hpp>
#include <evolute/problems/scheduling/detail/timetable.hpp>

namespace evolute::scheduling {

namespace detail {
class annealer;
}  // namespace detail

/// A short simulated annealing, one stretch of time after another. Each step removes a few jobs
/// from some lines around one moment, and puts each back where it is cheapest. Jobs may stay out
/// and spacing may break, at a price that adapts. The result is the best schedule seen.
struct ruin_and_recreate {
  static constexpr policy_role role = policy_role::local_search;
  double steps_per_job = 30;
  /// Temperatures are relative to the mean difference between a job's dearest and cheapest line.
  double first_temperature = 0.3;
  double last_temperature = 0.03;

  [[nodiscard]] detail::annealer bind(const instance& data) const;
};

namespace detail {

class annealer {
 public:
  annealer(const instance& data, const ruin_and_recreate& settings)
      : settings_(settings), data_(&data), best_(data), now_(data), trial_(data) {
    for (int index = 0; index < data.size(); ++index) {
      const std::size_t first = choices_.size();
      for (int line = 0; line < data.lines(); ++line) choices_.push_back(line);
      const auto lines = std::span(choices_).subspan(first);
      const auto cost = [&](int line) {
        return data.allowed(index, line) ? data.cost(index, line) : infinity;
      };
      evolute::detail::sort_by(lines, cost);
      const auto usable = static_cast<std::size_t>(
          std::ranges::count_if(lines, [&](int line) { return data.allowed(index, line); }));
      cheapest_.push_back(usable > 0 ? cost(lines[0]) : 0);
      if (usable > 0) scale_ += (cost(lines[usable - 1]) - cost(lines[0])) / data.size();
    }
    if (scale_ == 0) scale_ = 1;
  }

  void operator()(schedule& genes, rng& random, const context& run) {
    best_.load(genes);
    recreate(best_, most_price * scale_, best_.left_out.size(), random);
    const std::span<const int> jobs = data_->by_release();
    const std::size_t stretches = 1 + jobs.size() / (stretch_jobs * at(data_->lines()));
    for (std::size_t k = 0; k < stretches; ++k) {
      const std::size_t first = k * jobs.size() / stretches;
      anneal(jobs.subspan(first, (k + 1) * jobs.size() / stretches - first), random, run);
    }
    best_.store(genes, random);
  }

 private:
  /// A stretch has this number of jobs for each line. In a longer one, a gain in one part is more
  /// often lost to bad luck in another.
  static constexpr std::size_t stretch_jobs = 20;
  /// The share of the rebuilds that insert roughly by due time, which packs well but varies little.
  static constexpr double by_due_rate = 0.3;
  /// A rebuild of fewer than `most_blinked` jobs overlooks a job's first opening at this rate.
  static constexpr double blink_rate = 0.05;
  static constexpr std::size_t most_blinked = 50;

  /// The price of a job left out or a broken spacing, relative to `scale_`.
  static constexpr double first_price = 2;
  static constexpr double least_price = 0.5;
  static constexpr double most_price = 100;

  /// A job that is left out costs what its cheapest line would, and the penalty.
  [[nodiscard]] score value(const timetable& table) const {
    score total = table.value();
    for (const int index : table.left_out) total.cost += cheapest_[at(index)];
    return total;
  }

  /// The walk through the timetables of a stretch, and the price of its broken rules. The price
  /// rises while the walk is more infeasible than the best timetable, and slowly while that one is
  /// infeasible too.
  struct timetable_walk {
    static constexpr double quick_rise = 1.01;
    static constexpr double slow_rise = 1.002;
    static constexpr double fall = 0.995;

    annealer& owner;
    std::span<const int> jobs;
    adaptive_penalty penalty{.price = first_price * owner.scale_,
                             .least = least_price * owner.scale_,
                             .most = most_price * owner.scale_};
    score now = owner.value(owner.now_);
    score best = now;

    [[nodiscard]] score value() const { return now; }
    bool propose(rng& random) {
      owner.trial_ = owner.now_;
      const std::size_t removed = owner.ruin(jobs[random.below(jobs.size())], random);
      owner.recreate(owner.trial_, penalty.price, removed, random);
      return true;
    }
    score trial() {
      const score next = owner.value(owner.trial_);
      if (feasibility_order{}(next, best)) {
        best = next;
        owner.best_ = owner.trial_;
      }
      return next;
    }
    void accept(const score& next) {
      now = next;
      std::swap(owner.now_, owner.trial_);
    }
    static void reject() {}

    [[nodiscard]] double loss(const score& from, const score& to) const {
      return penalty.loss(from, to);
    }
    void update(const score& at) {
      penalty.scale(at.violation > best.violation ? quick_rise
                    : best.violation > 0          ? slow_rise
                                                  : fall);
    }
  };

  void anneal(std::span<const int> jobs, rng& random, const context& run) {
    now_ = best_;
    timetable_walk path{.owner = *this, .jobs = jobs};
    path.update(path.now);
    evolute::anneal(
        path,
        {.first = settings_.first_temperature,
         .last = settings_.last_temperature,
         .unit = scale_,
         .steps = std::ceil(settings_.steps_per_job * static_cast<double>(jobs.size()))},
        path, random, run);
  }

  /// Removes jobs around a moment in the window of `seed`. Returns how many at the end of the
  /// left-out list to put back: those, and the ones that were out and are near.
  std::size_t ruin(int seed, rng& random) {
    const ticks moment = random.between(data_->release(seed), data_->due(seed));
    const ticks reach = 2 * (data_->due(seed) - data_->release(seed));
    std::vector<int>& out = trial_.left_out;
    std::size_t distant = 0;
    for (int& index : out) {
      if (data_->due(index) < moment - reach || data_->release(index) > moment + reach)
        std::swap(index, out[distant++]);
    }
    const double share = random.uniform(2, 5) / data_->lines();
    const std::size_t longest = random.between(std::size_t{2}, std::size_t{5});
    for (int line = 0; line < data_->lines(); ++line) {
      if (line != trial_.line_of(seed) && !random.chance(share)) continue;
      const std::size_t length = 1 + random.below(longest);
      const std::size_t middle = trial_.place_at(line, moment);
      const std::size_t first = middle - (std::min)(middle, random.below(length + 1));
      for (std::size_t k = 0; k < length && first < trial_.line(line).size(); ++k)
        out.push_back(trial_.remove(line, first));
    }
    return out.size() - distant;
  }

  /// Inserts the last `count` jobs of the left-out list, at random or roughly by due time.
  void recreate(timetable& table, double penalty, std::size_t count, rng& random) {
    const bool by_due = random.chance(by_due_rate);
    queue_.clear();
    for (; count > 0; --count) {
      const int index = table.left_out.back();
      table.left_out.pop_back();
      queue_.emplace_back(
          by_due ? random.between(data_->release(index), data_->due(index)) : random.below(1 << 30),
          index);
    }
    std::sort(queue_.begin(), queue_.end());
    for (const auto& [key, index] : queue_) {
      double least = infinity;
      std::pair<int, std::size_t> best{-1, 0};
      const double most_gain = table.breaks() > 0 ? penalty : 0;
      for (const int line :
           std::span(choices_).subspan(at(index) * at(data_->lines()), at(data_->lines()))) {
        if (data_->cost(index, line) - most_gain >= least) break;
        const auto found = table.find_opening(index, line);
        // An opening is overlooked now and then, so that the same ruin can end differently.
        if (!found || (best.first < 0 && queue_.size() < most_blinked && random.chance(blink_rate)))
          continue;
        if (const double cost = data_->cost(index, line) + penalty * found->breaks; cost < least) {
          least = cost;
          best = {line, found->place};
        }
      }
      if (best.first < 0) {
        table.left_out.push_back(index);
      } else {
        table.insert(index, best.first, best.second);
      }
    }
  }

  ruin_and_recreate settings_;
  const instance* data_;
  std::vector<int> choices_;  ///< each job's lines, cheapest first
  std::vector<double> cheapest_;
  double scale_ = 0;
  timetable best_;
  timetable now_;
  timetable trial_;
  std::vector<std::pair<ticks, int>> queue_;
};

}  // namespace detail

inline detail::annealer ruin_and_recreate::bind(const instance& data) const {
  require(steps_per_job >= 0 && steps_per_job <= 1e9, "ruin_and_recreate.steps_per_job",
          "lie in [0, 1e9]", steps_per_job);
  evolute::detail::require_positive("ruin_and_recreate.first_temperature", first_temperature);
  evolute::detail::require_positive("ruin_and_recreate.last_temperature", last_temperature);
  return {data, *this};
}

}  // namespace evolute::scheduling
