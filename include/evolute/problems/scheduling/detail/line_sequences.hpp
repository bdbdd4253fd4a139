#pragma once

#include <algorithm>
#include <cstddef>
#include <tuple>
#include <vector>

#include <evolute/problems/scheduling/instance.hpp>

namespace evolute::scheduling::detail {

/// Holds a schedule as one list of jobs for each line, with the price of an insertion. A line's
/// fault is the time by which its jobs are late, plus its own duration for each B job that comes
/// too soon.
class line_sequences {
 public:
  /// Says where a job can go, and what that adds. Less is better, in the order of the members.
  struct insertion {
    double fault = infinity;
    double cost = infinity;
    ticks finish = 0;  ///< of the line
    int line = 0;
    std::size_t position = 0;

    friend bool operator<(const insertion& a, const insertion& b) {
      return std::tie(a.fault, a.cost, a.finish) < std::tie(b.fault, b.cost, b.finish);
    }
  };

  explicit line_sequences(const instance& data)
      : data_(&data), jobs_(at(data.lines())), states_(at(data.lines())) {}

  [[nodiscard]] const instance& data() const { return *data_; }
  [[nodiscard]] const std::vector<int>& jobs(int line) const { return jobs_[at(line)]; }
  [[nodiscard]] double fault(int line) const { return states_[at(line)].back().fault; }

  void load(const schedule& genes) {
    for (auto& line : jobs_) line.clear();
    for (const auto& [index, line] : genes) jobs_[at(line)].push_back(index);
    for (int line = 0; line < data_->lines(); ++line) retime(line, 0);
  }

  /// Stores the jobs line by line, so that equal schedules have equal genes.
  void store(schedule& genes) const {
    genes.clear();
    for (int line = 0; line < data_->lines(); ++line) {
      for (const int index : jobs(line)) genes.push_back({index, line});
    }
  }

  void insert(int index, int line, std::size_t position) {
    jobs_[at(line)].insert(jobs(line).begin() + static_cast<std::ptrdiff_t>(position), index);
    retime(line, position);
  }

  void erase(int line, std::size_t position) {
    jobs_[at(line)].erase(jobs(line).begin() + static_cast<std::ptrdiff_t>(position));
    retime(line, position);
  }

  /// Returns the best position on one line. The jobs behind it are timed only until they start as
  /// before.
  [[nodiscard]] insertion best_on(int index, int line) const {
    const std::vector<state>& old = states_[at(line)];
    insertion best;
    for (std::size_t position = 0; position < old.size(); ++position) {
      state now = after(old[position], index, line);
      std::size_t next = position;
      for (; next + 1 < old.size() && (now.free != old[next].free || now.count != old[next].count);
           ++next) {
        now = after(now, jobs(line)[next], line);
      }
      const ticks finish = next + 1 == old.size() ? now.free : old.back().free;
      best = (std::min)(
          best, {now.fault - old[next].fault, data_->cost(index, line), finish, line, position});
    }
    return best;
  }

  /// Returns the best position on any line that the job is allowed on.
  [[nodiscard]] insertion best(int index) const {
    insertion found;
    for (int line = 0; line < data_->lines(); ++line) {
      if (data_->allowed(index, line)) found = (std::min)(found, best_on(index, line));
    }
    return found;
  }

 private:
  /// Holds a line after some of its jobs.
  struct state {
    ticks free = 0;
    int count = 0;
    double fault = 0;
  };

  [[nodiscard]] state after(const state& before, int index, int line) const {
    const ticks length = data_->duration(index, line);
    const ticks free =
        (std::min)((std::max)(before.free, data_->release(index)) + length, ticks{1} << 60U);
    const bool misplaced =
        (data_->is_b(index) && before.count < data_->spacing()) || !data_->allowed(index, line);
    const ticks fault =
        (std::max)(free - data_->due(index), ticks{0}) + (misplaced ? length + 1 : 0);
    return {free, data_->count_after(before.count, index),
            before.fault + static_cast<double>(fault)};
  }

  void retime(int line, std::size_t from) {
    std::vector<state>& states = states_[at(line)];
    states.resize(jobs(line).size() + 1);
    states[0] = {data_->release(data_->by_release().front()), data_->spacing(), 0};
    for (std::size_t k = from; k < jobs(line).size(); ++k)
      states[k + 1] = after(states[k], jobs(line)[k], line);
  }

  const instance* data_;
  std::vector<std::vector<int>> jobs_;
  /// Holds, for each line, its state before each job and after the last.
  std::vector<std::vector<state>> states_;
};

}  // namespace evolute::scheduling::detail
