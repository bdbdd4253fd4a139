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

/// The cheapest selection of jobs for one line, under prices that may be negative.
struct line_path {
  double price = 0;
  std::vector<int> jobs;
  /// The jobs are a feasible sequence with that price. If not, the price is only a lower bound.
  bool exact = true;
};

/// Finds a line_path by one sweep through time. A label is a sequence so far: its end, its count of
/// type A jobs since the last B, its price, and which of its jobs could still run a second time.
/// Only labels that no other beats are kept. No time grid is involved, so units do not matter.
class line_pricer {
 public:
  explicit line_pricer(const instance& data) : data_(&data) {}

  /// `prices` has one entry a job; infinity bars the job. Returns the work done.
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
  static constexpr ticks never = (std::numeric_limits<ticks>::max)();

  struct label {
    ticks end;
    double price;
    std::uint64_t used;  ///< a bit for each slot whose job it has run
    int count;
    int step;  ///< its last, or while it runs that of its parent
    int job;
  };

  struct step_record {
    int previous;
    int job;
  };

  /// A job that is released and can still start.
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

  static bool beats(const label& a, const label& b) {
    return a.price <= b.price && a.count >= b.count && (a.used & ~b.used) == 0;
  }

  template <class Visit>
  static void for_each_bit(std::uint64_t bits, const Visit& visit) {
    for (; bits != 0; bits &= bits - 1) visit(at(std::countr_zero(bits)));
  }

  /// False if the windows are so wide that labels multiply.
  bool sweep() {
    running_.clear();
    idle_.assign(1, {0, 0, 0, data_->spacing(), -1, -1});
    open_ = gainful_ = b_slots_ = 0;
    first_expiry_ = never;
    const bool has_b =
        data_->spacing() > 0 && std::ranges::any_of(data_->by_release(), [&](int index) {
          return data_->is_b(index) && prices_[at(index)] < 0;
        });
    const std::uint64_t most_work = 2'000'000 + 20'000 * prices_.size();
    for (const int index : data_->by_release()) {
      const double price = prices_[at(index)];
      // A job that gains nothing is of use only as a spacer.
      if (price >= 0 && (!has_b || data_->is_b(index) || price == infinity)) continue;
      if (!advance(data_->release(index), most_work) || ~open_ == 0) return false;
      release(index, price);
    }
    return advance(never, most_work);
  }

  /// Settles the labels that end by `time`.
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
      if (work_ > most_work || running_.size() > 200'000) return false;
    }
    expire(time);
    return true;
  }

  bool admit(const label& next) {
    work_ += 8 + idle_.size();
    for (const label& other : idle_) {
      if (beats(other, next)) return false;
    }
    std::erase_if(idle_, [&](const label& other) { return beats(next, other); });
    idle_.push_back(next);
    return true;
  }

  /// Closes the slots of jobs that can no longer start at `time`.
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

  /// For wide windows: drops the spacing, and lowers releases until they rise with the due times.
  /// The order of due time is then best, and a label is just its end and its price.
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

  /// Labels that end close together become one with the earlier end and the lower price, which
  /// keeps the list short and the bound valid.
  void keep_frontier() {
    work_ += 4 * running_.size();
    const ticks grain =
        running_.size() < 2048 ? 0 : (running_.back().end - running_.front().end) / 1024;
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
