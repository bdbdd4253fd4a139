#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include <evolute/problems/scheduling/instance.hpp>

namespace evolute::scheduling {

/// Says whether some jobs fit a line. `infeasible` is a proof, and `unknown` means that the search
/// reached its limit.
enum class verdict : std::uint8_t { feasible, infeasible, unknown };

/// Decides exactly whether some jobs fit one line: a depth-first search in order of due time that
/// remembers, for each set of jobs done and count since the last B, the earliest time that failed.
class sequencer {
 public:
  /// After `effort` steps in one search the verdict is `unknown`.
  explicit sequencer(const instance& data, std::size_t effort = 50'000)
      : data_(&data), effort_(effort) {}

  /// Puts `jobs` in a feasible order if it finds one, and else in order of due time.
  verdict order(int line, std::vector<int>& jobs, bool with_spacing = true) {
    std::ranges::sort(jobs, {}, [this](int index) { return std::pair(data_->due(index), index); });
    if (!std::ranges::all_of(jobs, [&](int index) { return data_->allowed(index, line); }))
      return verdict::infeasible;
    line_ = line;
    spacing_ = with_spacing ? data_->spacing() : 0;
    const auto b_jobs =
        std::ranges::count_if(jobs, [this](int index) { return data_->is_b(index); });
    if (std::ssize(jobs) - b_jobs < spacing_ * (b_jobs - 1)) return verdict::infeasible;
    jobs_ = jobs;
    done_.assign((jobs.size() + 7) / 8, '\0');
    failed_.clear();
    path_.clear();
    steps_ = 0;
    if (!search()) return steps_ > effort_ + jobs.size() ? verdict::unknown : verdict::infeasible;
    for (std::size_t k = 0; k < jobs.size(); ++k) jobs[k] = jobs_[path_[k].next - 1];
    return verdict::feasible;
  }

 private:
  struct state {
    ticks free;
    int count;
    std::size_t next = 0;  ///< the place in jobs_ after the one being tried
  };

  [[nodiscard]] bool done(std::size_t k) const { return (done_[k / 8] >> (k % 8) & 1) != 0; }
  void flip(std::size_t k) { done_[k / 8] = static_cast<char>(done_[k / 8] ^ (1 << (k % 8))); }

  /// Returns the next job that can run now and leaves every other time to start, or the end.
  [[nodiscard]] std::size_t next_job(const state& now) const {
    constexpr ticks never = (std::numeric_limits<ticks>::max)();
    std::pair most_urgent{never, jobs_.size()};
    ticks second = never;
    for (std::size_t k = 0; k < jobs_.size(); ++k) {
      if (done(k)) continue;
      const ticks latest = data_->latest_start(jobs_[k], line_);
      second = (std::min)(second, (std::max)(latest, most_urgent.first));
      most_urgent = (std::min)(most_urgent, {latest, k});
    }
    std::size_t k = now.next;
    while (k < jobs_.size() &&
           (done(k) || (data_->is_b(jobs_[k]) && now.count < spacing_) ||
            end_of(k, now) > (k == most_urgent.second ? second : most_urgent.first))) {
      ++k;
    }
    return k;
  }

  [[nodiscard]] ticks end_of(std::size_t k, const state& now) const {
    return (std::max)(now.free, data_->release(jobs_[k])) + data_->duration(jobs_[k], line_);
  }

  bool search() {
    path_.push_back({(std::numeric_limits<ticks>::min)(), spacing_});
    while (path_.size() <= jobs_.size()) {
      const state now = path_.back();
      const std::size_t k = next_job(now);
      if (k == jobs_.size()) {
        path_.pop_back();
        if (path_.empty()) return false;
        flip(path_.back().next - 1);
        continue;
      }
      if (++steps_ > effort_ + jobs_.size()) return false;
      path_.back().next = k + 1;
      flip(k);
      const state after{end_of(k, now),
                        (std::min)(data_->count_after(now.count, jobs_[k]), spacing_)};
      // Noted on the way in: a search that comes back here has failed from here.
      const auto [seen, is_new] = failed_.emplace(done_ + std::to_string(after.count), after.free);
      if (is_new || after.free < seen->second) {
        seen->second = after.free;
        path_.push_back(after);
      } else {
        flip(k);
      }
    }
    return true;
  }

  const instance* data_;
  std::size_t effort_;
  int line_ = 0;
  int spacing_ = 0;
  std::size_t steps_ = 0;
  std::vector<int> jobs_;
  std::string done_;  ///< a bit for each of jobs_
  std::vector<state> path_;
  std::unordered_map<std::string, ticks> failed_;
};

namespace detail {

inline std::vector<std::vector<int>> jobs_by_line(const instance& data, const schedule& genes) {
  std::vector<std::vector<int>> lines(at(data.lines()));
  for (const auto& [index, line] : genes) lines[at(line)].push_back(index);
  return lines;
}

/// Puts the genes in order of start, which makes a stretch of them a stretch of time.
inline void sort_by_start(const instance& data, schedule& genes) {
  std::vector<double> start_of(genes.size());
  const std::vector<double> starts = data.starts(genes);
  for (std::size_t k = 0; k < genes.size(); ++k) start_of[at(genes[k].job)] = starts[k];
  evolute::detail::sort_by(genes, [&](const gene& each) { return start_of[at(each.job)]; });
}

/// Gives each line a feasible order where the sequencer finds one. Returns the worst verdict.
inline verdict sequence_lines(const instance& data, schedule& genes) {
  auto lines = jobs_by_line(data, genes);
  sequencer exact(data);
  verdict worst = verdict::feasible;
  genes.clear();
  for (int line = 0; line < data.lines(); ++line) {
    const verdict found = exact.order(line, lines[at(line)]);
    if (found != verdict::feasible && worst != verdict::infeasible) worst = found;
    for (const int index : lines[at(line)]) genes.push_back({index, line});
  }
  sort_by_start(data, genes);
  return worst;
}

}  // namespace detail

}  // namespace evolute::scheduling
