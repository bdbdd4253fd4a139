#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <numeric>
#include <optional>
#include <span>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include <evolute/core/detail/index.hpp>
#include <evolute/core/error.hpp>
#include <evolute/core/random.hpp>
#include <evolute/core/score.hpp>
#include <evolute/numerics/detail/sort_by.hpp>
#include <evolute/problems/scheduling/calendar.hpp>
#include <evolute/problems/scheduling/detail/cost_grid.hpp>
#include <evolute/problems/scheduling/detail/time_grid.hpp>

namespace evolute::scheduling {

/// Between two jobs of type B on a line there must be at least `spacing` jobs of type A.
enum class job_type : std::uint8_t { a, b };

/// Says what a job takes on one line.
struct run_option {
  double cost = 0;
  double time = 1;
};

/// A job runs without a break on one line. It starts no earlier than `release` and ends no later
/// than `due`.
struct job {
  std::string id{};  ///< by default its position from 1
  job_type type = job_type::a;
  double release = 0;
  double due = 0;
  /// Each line has one entry, and an empty one bars the line.
  std::vector<std::optional<run_option>> lines{};
};

/// A gene gives a job and its line, which both count from 0.
struct gene {
  int job = 0;
  int line = 0;
  friend bool operator==(const gene&, const gene&) = default;
};

/// A schedule lists every job once. Each line runs its jobs in this order, each as early as it can.
using schedule = std::vector<gene>;

/// Ticks measure time on the instance's decimal grid, so that 0.1 + 0.2 meets a due time of 0.3.
/// Stretches in which no job can run are left out, so ticks order times but do not measure long
/// waits.
using ticks = std::int64_t;

namespace detail {
using evolute::detail::at;
}  // namespace detail

/// The problem of finding the cheapest schedule of jobs with time windows on unrelated lines.
/// Between two jobs of type B on a line there must be `spacing` jobs of type A.
class instance {
 public:
  using solution_type = schedule;

  explicit instance(std::vector<job> jobs, int spacing = 3, std::string name = {})
      : jobs_(std::move(jobs)), spacing_(spacing), name_(std::move(name)) {
    evolute::detail::require_at_least("spacing", spacing, 0);
    evolute::detail::require_at_least("the number of jobs", jobs_.size(), 1);
    lines_ = static_cast<int>(jobs_.front().lines.size());
    evolute::detail::require_at_least("the number of lines", lines_, 1);
    tabulate();
  }

  [[nodiscard]] int size() const { return static_cast<int>(jobs_.size()); }
  [[nodiscard]] int lines() const { return lines_; }
  [[nodiscard]] int spacing() const { return spacing_; }
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] std::span<const job> jobs() const { return jobs_; }
  [[nodiscard]] const job& job_at(int index) const { return jobs_[detail::at(index)]; }

  /// Turns the instance's times into the dates or the unit of its file. It has no part in the
  /// problem.
  [[nodiscard]] const scheduling::calendar& calendar() const { return calendar_; }
  void set_calendar(scheduling::calendar terms) { calendar_ = std::move(terms); }

  [[nodiscard]] bool is_b(int index) const { return windows_[detail::at(index)].is_b; }
  [[nodiscard]] ticks release(int index) const { return windows_[detail::at(index)].release; }
  [[nodiscard]] ticks due(int index) const { return windows_[detail::at(index)].due; }
  [[nodiscard]] ticks duration(int index, int line) const { return cell(index, line).duration; }
  [[nodiscard]] ticks latest_start(int index, int line) const {
    return due(index) - duration(index, line);
  }
  [[nodiscard]] double cost(int index, int line) const { return cell(index, line).cost; }

  /// Returns whether the line is not barred, and the job fits its own window there.
  [[nodiscard]] bool allowed(int index, int line) const { return cell(index, line).allowed; }

  /// Returns the jobs in order of release.
  [[nodiscard]] std::span<const int> by_release() const { return by_release_; }

  /// The type A jobs since the last B, up to `spacing`, once `index` has run too. A line starts at
  /// `spacing`, and a B may run only then.
  [[nodiscard]] int count_after(int count, int index) const {
    return is_b(index) ? 0 : count + (count < spacing_ ? 1 : 0);
  }

  /// Returns the least possible cost that is at least `bound`, less a margin for rounding errors.
  [[nodiscard]] double round_up(double bound) const {
    return costs_.cost(costs_.round_up_doubtful(bound / costs_.cost(1)));
  }

  /// Every cost is a multiple of this; 0 if the costs fit no decimal grid.
  [[nodiscard]] double cost_step() const { return costs_.cost(costs_.step()); }

  /// Returns what the job costs on an allowed line beyond its cheapest one, in units of the cost
  /// grid. Bounds are computed on these, so that an offset of the costs takes none of their
  /// precision.
  [[nodiscard]] double surcharge(int index, int line) const { return cell(index, line).surcharge; }
  [[nodiscard]] const detail::cost_grid& cost_units() const { return costs_; }

  /// Returns a bound on the cost, from one on the sum of the surcharges.
  [[nodiscard]] double bound_from(double surcharges) const {
    const double extra = costs_.round_up(surcharges);
    if (extra == infinity) return extra;
    const double size = least_magnitude_ + std::abs(extra);
    return costs_.cost(least_units_ + extra - (is_exact(size) ? 0 : rounding() * size));
  }

  /// Returns the most surcharge of a schedule that costs no more than `total`.
  [[nodiscard]] double surcharge_within(double total) const {
    const double units = total / costs_.cost(1);
    return units - least_units_ + 4 * rounding() * (least_magnitude_ + std::abs(units));
  }

  /// Returns how much cheaper than a schedule of this cost the optimum may be, when that schedule
  /// is called optimal: nothing on a grid, and else 1e-9 of its surcharges and the rounding error
  /// of its sum.
  [[nodiscard]] double tolerance(double total) const {
    if (is_exact(least_magnitude_ + std::abs(total / costs_.cost(1) - least_units_))) return 0;
    const double surcharges = (std::min)(std::abs(total), costs_.cost(surcharge_within(total)));
    return 2 * rounding() * std::abs(total) + (costs_.step() > 0 ? 0 : 1e-9 * surcharges);
  }

  /// The violation is the number of jobs that are late, too close to a B, or on a barred line.
  [[nodiscard]] score evaluate(const schedule& genes) const {
    score value{.cost = 0, .violation = 0};
    thread_local std::vector<std::pair<ticks, int>> states;
    states.assign(detail::at(lines_), {release(by_release_.front()), spacing_});
    for (const auto& [index, line] : genes) {
      auto& [free, count] = states[detail::at(line)];
      free = (std::min)((std::max)(free, release(index)) + duration(index, line), ticks{1} << 60U);
      value.cost += cell(index, line).units;
      value.violation +=
          !allowed(index, line) || free > due(index) || (is_b(index) && count < spacing_) ? 1 : 0;
      count = count_after(count, index);
    }
    value.cost = costs_.cost(value.cost);
    return value;
  }

  [[nodiscard]] double cost(const schedule& genes) const { return evaluate(genes).cost; }
  [[nodiscard]] double violation(const schedule& genes) const { return evaluate(genes).violation; }

  /// Returns when each gene's job starts, in the units of the input.
  [[nodiscard]] std::vector<double> starts(const schedule& genes) const {
    std::vector<double> free(detail::at(lines_), -infinity);
    std::vector<double> times;
    for (const auto& [index, line] : genes) {
      times.push_back((std::max)(free[detail::at(line)], job_at(index).release));
      free[detail::at(line)] = times.back() + time(index, line);
    }
    return times;
  }

  /// Returns the job's time on a line in the units of the input, or 0 on a barred line.
  [[nodiscard]] double time(int index, int line) const {
    return job_at(index).lines[detail::at(line)].value_or(run_option{.time = 0}).time;
  }

  /// Throws setting_error unless each job stands once, on a line that exists.
  void check(const schedule& genes) const {
    require(genes.size() == jobs_.size(), "the number of genes", "be that of the jobs",
            genes.size());
    std::vector<bool> seen(jobs_.size());
    for (const auto& [index, line] : genes) {
      require(index >= 0 && index < size() && !seen[detail::at(index)], "a gene's job",
              "be a job's position from 0, once", index);
      require(line >= 0 && line < lines_, "a gene's line", "be a line's position from 0", line);
      seen[detail::at(index)] = true;
    }
  }

  /// Returns one of the job's allowed lines, if it has any.
  [[nodiscard]] int random_line(int index, rng& random) const {
    int chosen = 0;
    for (int line = 0, seen = 0; line < lines_; ++line) {
      if (allowed(index, line) && random.below(++seen) == 0) chosen = line;
    }
    return chosen;
  }

  /// Returns the jobs on random lines, in order of due time.
  [[nodiscard]] schedule random_solution(rng& random) const {
    schedule genes;
    for (int index = 0; index < size(); ++index)
      genes.push_back({index, random_line(index, random)});
    evolute::detail::sort_by(genes, [this](const gene& each) { return due(each.job); });
    return genes;
  }

  [[nodiscard]] auto fields() const { return std::tie(jobs_, spacing_); }

 private:
  struct window {
    ticks release;
    ticks due;
    bool is_b;
  };

  struct entry {
    double cost = 0;
    double units = 0;
    double surcharge = 0;
    ticks duration = 0;
    bool allowed = false;
  };

  /// Returns the largest relative error of a sum over the jobs.
  [[nodiscard]] double rounding() const {
    return size() * std::numeric_limits<double>::epsilon() / 2;
  }
  [[nodiscard]] bool is_exact(double units) const {
    return costs_.step() > 0 && units < detail::cost_grid::most_exact;
  }

  [[nodiscard]] const entry& cell(int index, int line) const {
    return table_[detail::at(index) * detail::at(lines_) + detail::at(line)];
  }

  detail::job_times check_job(const job& each, std::vector<double>& costs) const {
    const auto expect = [&](bool holds, const char* field, const char* rule, double value) {
      if (!holds) throw setting_error(field + (" of job " + each.id), rule, value);
    };
    expect(each.lines.size() == detail::at(lines_), "the number of lines",
           "be that of the first job", static_cast<double>(each.lines.size()));
    expect(std::abs(each.release) <= 1e15, "the release", "lie in [-1e15, 1e15]", each.release);
    expect(each.due >= each.release && each.due <= 1e15, "the due time",
           "lie between its release and 1e15", each.due);
    detail::job_times times{each.release, each.due};
    times.durations.reserve(each.lines.size());
    for (const auto& option : each.lines) {
      if (!option) continue;
      expect(option->time > 0 && option->time <= 1e15, "a time", "lie in (0, 1e15]", option->time);
      expect(std::abs(option->cost) <= 1e15, "a cost", "lie in [-1e15, 1e15]", option->cost);
      times.durations.push_back(option->time);
      costs.push_back(option->cost);
    }
    return times;
  }

  void set_surcharges(std::span<entry> row) {
    double least = infinity;
    for (const entry& each : row) least = each.allowed ? (std::min)(least, each.units) : least;
    if (least == infinity) return;
    for (entry& each : row) each.surcharge = each.allowed ? each.units - least : 0;
    least_units_ += least;
    least_magnitude_ += std::abs(least);
  }

  void tabulate() {
    std::vector<detail::job_times> times;
    std::vector<double> costs;
    times.reserve(jobs_.size());

    for (std::size_t k = 0; k < jobs_.size(); ++k) {
      if (jobs_[k].id.empty()) jobs_[k].id = std::to_string(k + 1);
      times.push_back(check_job(jobs_[k], costs));
    }
    const detail::time_grid clock(times);
    costs_ = detail::cost_grid(costs);
    windows_.reserve(jobs_.size());
    table_.reserve(jobs_.size() * detail::at(lines_));
    for (std::size_t k = 0; k < jobs_.size(); ++k) {
      const window span{clock.release_of(k), clock.due(times[k]), jobs_[k].type == job_type::b};
      windows_.push_back(span);
      for (const auto& option : jobs_[k].lines) {
        entry& added = table_.emplace_back();
        if (!option) continue;
        added.cost = option->cost;
        added.units = costs_.units(option->cost);
        added.duration = clock.duration(times[k], option->time);
        added.allowed = span.release + added.duration <= span.due;
      }
      set_surcharges(std::span(table_).last(detail::at(lines_)));
    }
    by_release_.resize(jobs_.size());
    std::iota(by_release_.begin(), by_release_.end(), 0);
    evolute::detail::sort_by(by_release_, [this](int index) { return release(index); });
  }

  std::vector<job> jobs_;
  int spacing_;
  std::string name_;
  scheduling::calendar calendar_;
  int lines_ = 0;
  std::vector<window> windows_;
  std::vector<entry> table_;
  std::vector<int> by_release_;
  detail::cost_grid costs_;
  /// The sums over the jobs of their cheapest lines' units, and of the sizes of those.
  double least_units_ = 0;
  double least_magnitude_ = 0;
};

}  // namespace evolute::scheduling
