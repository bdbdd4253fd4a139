#pragma once

#include <algorithm>
#include <cstddef>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include <evolute/problems/scheduling/sequencer.hpp>

namespace evolute::scheduling::detail {

/// Holds a schedule being edited. Every job on a line keeps its window; the others wait in
/// `left_out`. Spacing may be broken, and the breaks are counted.
class timetable {
 public:
  struct entry {
    int job;
    ticks end;     ///< at the earliest
    ticks latest;  ///< the latest start that keeps this job and those behind it in time
  };

  /// Says where a job can go on a line, and how that changes the number of spacing breaks.
  struct opening {
    std::size_t place;
    int breaks;
  };

  explicit timetable(const instance& data) : data_(&data), lines_(at(data.lines())) {}

  [[nodiscard]] const instance& data() const { return *data_; }
  [[nodiscard]] const std::vector<entry>& line(int index) const { return lines_[at(index)]; }

  /// Returns the job's line, or -1 if it is on none.
  [[nodiscard]] int line_of(int index) const { return line_of_[at(index)]; }

  [[nodiscard]] int breaks() const { return breaks_; }

  /// Jobs left out and spacing breaks are the violation.
  [[nodiscard]] score value() const {
    return {.cost = cost_, .violation = static_cast<double>(breaks_ + std::ssize(left_out))};
  }

  /// Leaves out each job that would be late, or a B that comes too soon.
  void load(const schedule& genes) {
    for (auto& entries : lines_) entries.clear();
    line_of_.assign(genes.size(), -1);
    left_out.clear();
    cost_ = 0;
    breaks_ = 0;
    for (const auto& [index, number] : genes) {
      const std::size_t place = line(number).size();
      if (data_->allowed(index, number) &&
          free_at(number, place) <= data_->latest_start(index, number) &&
          breaks_added(index, number, place) == 0) {
        insert(index, number, place);
      } else {
        left_out.push_back(index);
      }
    }
  }

  /// Stores the jobs in order of start. Jobs that are left out come last, on a line that they may
  /// use.
  void store(schedule& genes, rng& random) const {
    genes.clear();
    for (int number = 0; number < data_->lines(); ++number) {
      for (const entry& each : line(number)) genes.push_back({each.job, number});
    }
    for (const int index : left_out) genes.push_back({index, data_->random_line(index, random)});
    sort_by_start(*data_, genes);
  }

  /// Returns the first place on a line whose job ends after `time`.
  [[nodiscard]] std::size_t place_at(int number, ticks time) const {
    return static_cast<std::size_t>(std::ranges::upper_bound(line(number), time, {}, &entry::end) -
                                    line(number).begin());
  }

  [[nodiscard]] std::size_t place_of(int index) const {
    std::size_t place = place_at(line_of(index), data_->release(index));
    while (line(line_of(index))[place].job != index) ++place;
    return place;
  }

  /// Returns, among the places where the job is in time, one with the fewest breaks and then the
  /// most slack.
  [[nodiscard]] std::optional<opening> find_opening(int index, int number) const {
    if (!data_->allowed(index, number)) return std::nullopt;
    const std::vector<entry>& entries = line(number);
    const ticks length = data_->duration(index, number);
    const ticks released = data_->release(index);
    std::optional<opening> best;
    ticks most_slack = 0;
    auto place = static_cast<std::size_t>(
        std::ranges::lower_bound(entries, released + length, {}, &entry::latest) - entries.begin());
    for (; place <= entries.size() && free_at(number, place) <= data_->due(index) - length;
         ++place) {
      const ticks end = (std::max)(free_at(number, place), released) + length;
      const ticks slack =
          (std::min)(place < entries.size() ? entries[place].latest : never, data_->due(index)) -
          end;
      if (slack < 0) continue;
      const int added = breaks_added(index, number, place);
      if (!best || added < best->breaks || (added == best->breaks && slack > most_slack)) {
        best = {place, added};
        most_slack = slack;
      }
    }
    return best;
  }

  /// The job must be in time there, and on no line.
  void insert(int index, int number, std::size_t place) {
    breaks_ += breaks_added(index, number, place);
    cost_ += data_->cost(index, number);
    line_of_[at(index)] = number;
    auto& entries = lines_[at(number)];
    entries.insert(entries.begin() + static_cast<std::ptrdiff_t>(place), {index, never, never});
    retime(number, place, place + 1);
  }

  /// Returns the job, which the caller must insert again or add to `left_out`.
  int remove(int number, std::size_t place) {
    auto& entries = lines_[at(number)];
    const int index = entries[place].job;
    entries.erase(entries.begin() + static_cast<std::ptrdiff_t>(place));
    breaks_ -= breaks_added(index, number, place);
    cost_ -= data_->cost(index, number);
    line_of_[at(index)] = -1;
    retime(number, place, place);
    return index;
  }

  std::vector<int> left_out;

 private:
  static constexpr ticks never = (std::numeric_limits<ticks>::max)();

  [[nodiscard]] ticks free_at(int number, std::size_t place) const {
    return place == 0 ? -never : line(number)[place - 1].end;
  }

  /// A break is two successive B jobs with too few A jobs between them.
  [[nodiscard]] int breaks_added(int index, int number, std::size_t place) const {
    const std::vector<entry>& entries = line(number);
    const std::size_t spacing = at(data_->spacing());
    std::size_t before = 0;
    while (before < spacing && before < place && !data_->is_b(entries[place - 1 - before].job))
      ++before;
    if (before == place) before = spacing;
    if (before == spacing && !data_->is_b(index)) return 0;
    std::size_t after = 0;
    while (after < spacing && place + after < entries.size() &&
           !data_->is_b(entries[place + after].job))
      ++after;
    if (place + after == entries.size()) after = spacing;
    const auto short_of = [spacing](std::size_t gap) { return gap < spacing ? 1 : 0; };
    return (data_->is_b(index) ? short_of(before) + short_of(after)
                               : short_of(before + after + 1)) -
           short_of(before + after);
  }

  /// Updates the ends from `first` on and the latest starts before `last`, as far as they change.
  void retime(int number, std::size_t first, std::size_t last) {
    auto& entries = lines_[at(number)];
    for (std::size_t k = first; k < entries.size(); ++k) {
      const int index = entries[k].job;
      const ticks end =
          (std::max)(free_at(number, k), data_->release(index)) + data_->duration(index, number);
      if (std::exchange(entries[k].end, end) == end) break;
    }
    for (std::size_t k = last; k-- > 0;) {
      const int index = entries[k].job;
      const ticks limit = k + 1 < entries.size() ? entries[k + 1].latest : never;
      const ticks latest = (std::min)(limit, data_->due(index)) - data_->duration(index, number);
      if (std::exchange(entries[k].latest, latest) == latest) break;
    }
  }

  const instance* data_;
  std::vector<std::vector<entry>> lines_;
  std::vector<int> line_of_;
  double cost_ = 0;
  int breaks_ = 0;
};

}  // namespace evolute::scheduling::detail
