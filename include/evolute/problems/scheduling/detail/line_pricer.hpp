#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <utility>
#include <vector>

#include <evolute/problems/scheduling/instance.hpp>

namespace evolute::scheduling::detail {

/// A path is the cheapest selection of jobs for one line, under prices that may be negative. No
/// feasible sequence on the line, not even the empty one, has a lower price.
struct line_path {
  double price = 0;
  std::vector<int> jobs;
  /// If this is true, the jobs are a feasible sequence with that price. If not, they are distinct
  /// but may not fit the line, and the price is only a lower bound.
  bool exact = true;
};

/// Finds a line_path by a labelling algorithm that sweeps once through time. A sequence is feasible
/// if it has no job twice, each job runs within its window, and B jobs keep the spacing. A label is
/// a feasible sequence so far: its end, its count of type A jobs since the last B, its price, and
/// which of its jobs could still start a second time. The sweep visits only releases and ends, so
/// the unit of time does not matter.
///
/// The sweep is exact, because each of its three reductions keeps a cheapest sequence:
/// 1. A job starts as early as it can, at its release or at the end of the job before it. Starting
///    later makes no other job possible.
/// 2. A job is gainful if its price is negative. Any other job is appended only as a spacer, that
///    is, if it is of type A and the count is below the spacing. Removing it anywhere else raises
///    neither the price nor any end, and lowers no later count. If no B job is gainful, none runs,
///    and no spacer is needed.
/// 3. Among the labels that have ended, one that another beats is dropped; see `beats`.
///
/// If the labels grow too many, `relax` solves an easier problem, whose optimum is a lower bound.
class line_pricer {
 public:
  explicit line_pricer(const instance& data) : data_(&data) {}

  /// `prices` has one entry a job. Infinity bars a job, and must be the price of each job that is
  /// not allowed on the line. Returns the work done.
  std::uint64_t solve(int line, std::span<const double> prices, line_path& path,
                      bool try_exact = true) {
    line_ = line;
    prices_ = prices;
    work_ = prices.size();
    path.jobs.clear();
    steps_.clear();
    path.exact = try_exact && sweep();
    const label best = path.exact ? *std::ranges::min_element(idle_, {}, &label::price) : relax();
    path.price = best.price;
    for (int step = best.step; step >= 0; step = steps_[at(step)].previous)
      path.jobs.push_back(steps_[at(step)].job);
    std::reverse(path.jobs.begin(), path.jobs.end());
    return work_;
  }

 private:
  /// The exact sweep gives up beyond this work or this number of labels. Higher limits give the
  /// exact price for wider windows, but lose more time where the sweep fails anyway.
  static constexpr std::uint64_t sweep_work = 2'000'000;
  static constexpr std::uint64_t sweep_work_per_job = 20'000;
  static constexpr std::size_t most_labels = 200'000;
  /// A frontier of twice this size is thinned to about this size. Less is faster, and bounds less
  /// well.
  static constexpr std::size_t frontier_size = 1024;

  static constexpr ticks never = (std::numeric_limits<ticks>::max)();

  struct label {
    ticks end;
    double price;
    std::uint64_t used;  ///< a bit for each open slot whose job it has run
    int count;
    int step;  ///< its last entry in steps_, or while it runs that of its parent
    int job;
  };

  struct step_record {
    int previous;
    int job;
  };

  /// A slot holds a job that is released and can still start. Later the slot is reused, so the 64
  /// bits of `used` limit the jobs that are open at one time, not the jobs in all.
  struct slot {
    ticks latest;
    ticks duration;
    double price;
    int job;
  };

  /// A total order, so that every standard library's heap gives the same run.
  struct ends_later {
    bool operator()(const label& a, const label& b) const {
      if (a.end != b.end) return a.end > b.end;
      return a.price != b.price ? a.price > b.price
                                : std::pair(a.step, a.job) > std::pair(b.step, b.job);
    }
  };

  /// The dominance rule, for labels that have both ended, so that their ends no longer matter.
  /// Whatever can follow `b` from now on can follow `a` at no higher price: `a` may run every job
  /// that `b` may, and its count allows a B job no later. An idle label was offered each open job
  /// as soon as it could start it, so those extensions of `a` exist and end no later.
  static bool beats(const label& a, const label& b) {
    return a.price <= b.price && a.count >= b.count && (a.used & ~b.used) == 0;
  }

  template <class Visit>
  static void for_each_bit(std::uint64_t bits, const Visit& visit) {
    for (; bits != 0; bits &= bits - 1) visit(at(std::countr_zero(bits)));
  }

  /// Leaves a cheapest sequence in idle_ and returns true, or returns false if the windows are so
  /// wide that the slots or the work run out. A label is extended by the open jobs when it ends, in
  /// `advance`, and by each later job at its release, in `release`.
  bool sweep() {
    running_.clear();
    idle_.assign(1, {0, 0, 0, data_->spacing(), -1, -1});
    open_ = gainful_ = b_slots_ = 0;
    first_expiry_ = never;
    const bool has_b =
        data_->spacing() > 0 && std::ranges::any_of(data_->by_release(), [&](int index) {
          return data_->is_b(index) && prices_[at(index)] < 0;
        });
    const std::uint64_t most_work = sweep_work + sweep_work_per_job * prices_.size();
    for (const int index : data_->by_release()) {
      const double price = prices_[at(index)];
      // A job that gains nothing is of use only as a spacer.
      if (price >= 0 && (!has_b || data_->is_b(index) || price == infinity)) continue;
      if (!advance(data_->release(index), most_work) || ~open_ == 0) return false;
      release(index, price);
    }
    return advance(never, most_work);
  }

  /// Settles the labels that end by `time`, in order of their ends. Below the spacing a label may
  /// take any open A job, and at the spacing any gainful job.
  bool advance(ticks time, std::uint64_t most_work) {
    while (!running_.empty() && running_.front().end <= time) {
      std::pop_heap(running_.begin(), running_.end(), ends_later{});
      label next = running_.back();
      running_.pop_back();
      expire(next.end);
      if (!admit(next)) continue;
      steps_.push_back({next.step, next.job});
      idle_.back().step = next.step = static_cast<int>(steps_.size()) - 1;
      const std::uint64_t useful = next.count < data_->spacing() ? open_ & ~b_slots_ : gainful_;
      for_each_bit(useful & ~next.used, [&](std::size_t k) { extend(next, next.end, k); });
      if (work_ > most_work || running_.size() > most_labels) return false;
    }
    expire(time);
    return true;
  }

  /// Adds a label that has ended to idle_, unless one there beats it, and drops those it beats.
  bool admit(const label& next) {
    work_ += 8 + idle_.size();
    for (const label& other : idle_) {
      if (beats(other, next)) return false;
    }
    std::erase_if(idle_, [&](const label& other) { return beats(next, other); });
    idle_.push_back(next);
    return true;
  }

  /// Closes the slots of jobs that can no longer start at `time`. Idle labels forget those jobs,
  /// which frees the bits for reuse and lets more labels beat one another.
  void expire(ticks time) {
    if (first_expiry_ >= time) return;
    first_expiry_ = never;
    for_each_bit(open_, [&](std::size_t k) {
      if (slots_[k].latest < time) {
        open_ &= ~(std::uint64_t{1} << k);
      } else {
        first_expiry_ = (std::min)(first_expiry_, slots_[k].latest);
      }
    });
    gainful_ &= open_;
    b_slots_ &= open_;
    changed_.clear();
    std::erase_if(idle_, [&](const label& each) {
      if ((each.used & ~open_) != 0) changed_.push_back(each);
      return (each.used & ~open_) != 0;
    });
    for (label& each : changed_) {
      each.used &= open_;
      admit(each);
    }
  }

  /// Opens a slot for a job, and starts the job at its release after each idle label that may take
  /// it, by the same rule as in `advance`.
  void release(int index, double price) {
    const auto k = at(std::countr_one(open_));
    const std::uint64_t bit = std::uint64_t{1} << k;
    slots_[k] = {data_->latest_start(index, line_), data_->duration(index, line_), price, index};
    first_expiry_ = (std::min)(first_expiry_, slots_[k].latest);
    open_ |= bit;
    gainful_ |= price < 0 ? bit : 0;
    b_slots_ |= data_->is_b(index) ? bit : 0;
    for (const label& waiting : idle_) {
      if (waiting.count < data_->spacing() ? !data_->is_b(index) : price < 0)
        extend(waiting, data_->release(index), k);
    }
  }

  /// Appends the job of the open slot `k`. The job is in time, because `start` is no later than its
  /// latest start. The new label forgets the jobs that cannot start after its end, so no slot of
  /// which a running label has the bit is closed or reused before that label ends.
  void extend(const label& from, ticks start, std::size_t k) {
    const slot& next = slots_[k];
    label longer{start + next.duration,
                 from.price + next.price,
                 from.used | std::uint64_t{1} << k,
                 data_->count_after(from.count, next.job),
                 from.step,
                 next.job};
    for_each_bit(longer.used, [&](std::size_t other) {
      longer.used &= ~(static_cast<std::uint64_t>(slots_[other].latest < longer.end) << other);
    });
    running_.push_back(longer);
    std::push_heap(running_.begin(), running_.end(), ends_later{});
  }

  /// Returns a lower bound for wide windows. It drops the spacing, after which only gainful jobs
  /// are of use, and lowers releases until they rise with the due times. Both only add sequences.
  /// When releases and due times have the same order, exchanging two neighbours that are out of
  /// that order makes no job late, so a set of jobs fits if and only if it fits in order of due
  /// time. What remains is a knapsack-like recursion that takes or skips each job in that order. A
  /// label is then just its end and its price, and idle_ is sorted by rising end and falling price.
  label relax() {
    steps_.clear();
    order_.clear();
    for (const int index : data_->by_release()) {
      if (prices_[at(index)] < 0) order_.emplace_back(data_->release(index), index);
    }
    evolute::detail::sort_by(order_, [this](const auto& each) { return data_->due(each.second); });
    for (std::size_t k = order_.size(); k-- > 1;)
      order_[k - 1].first = (std::min)(order_[k - 1].first, order_[k].first);
    idle_.assign(1, {-never, 0, 0, 0, -1, -1});
    for (const auto& [released, index] : order_) {
      changed_.clear();
      for (label& each : idle_) {
        each.end = (std::max)(each.end, released);
        if (each.end > data_->latest_start(index, line_)) break;
        changed_.push_back({each.end + data_->duration(index, line_),
                            each.price + prices_[at(index)], 0, 0, each.step, index});
      }
      running_.resize(idle_.size() + changed_.size());
      std::ranges::merge(idle_, changed_, running_.begin(), {}, &label::end, &label::end);
      keep_frontier();
    }
    return idle_.back();
  }

  /// Keeps the labels that are cheaper than all that end earlier. In a long list, labels that end
  /// close together become one with the earlier end and the lower price. That label is at least as
  /// good as each that it replaces, so the bound stays valid.
  void keep_frontier() {
    work_ += 4 * running_.size();
    const ticks grain = running_.size() < 2 * frontier_size
                            ? 0
                            : (running_.back().end - running_.front().end) / ticks{frontier_size};
    idle_.clear();
    for (label each : running_) {
      if (!idle_.empty() && each.price >= idle_.back().price) continue;
      if (!idle_.empty() && each.end - idle_.back().end <= grain) {
        each.end = idle_.back().end;
        idle_.pop_back();
      }
      idle_.push_back(each);
    }
    for (label& each : idle_) {
      if (each.job < 0) continue;
      steps_.push_back({each.step, std::exchange(each.job, -1)});
      each.step = static_cast<int>(steps_.size()) - 1;
    }
  }

  const instance* data_;
  int line_ = 0;
  std::span<const double> prices_;
  std::uint64_t work_ = 0;
  std::vector<label> running_;  ///< a heap of the labels that end in the future
  std::vector<label> idle_;     ///< those that have ended, and wait for the next release
  std::vector<label> changed_;
  std::vector<step_record> steps_;
  std::array<slot, 64> slots_{};
  std::uint64_t open_ = 0;
  std::uint64_t gainful_ = 0;
  std::uint64_t b_slots_ = 0;
  ticks first_expiry_ = never;
  std::vector<std::pair<ticks, int>> order_;
};

}  // namespace evolute::scheduling::detail
