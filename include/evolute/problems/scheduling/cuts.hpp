#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <limits>
#include <span>
#include <utility>
#include <vector>

#include <evolute/numerics/mip.hpp>
#include <evolute/problems/scheduling/sequencer.hpp>

// Rows over the assignment variables. Each holds for every feasible schedule.

namespace evolute::scheduling {

/// Returns the variable that is 1 if the job runs on the line. These come first in every model.
inline int assignment_variable(const instance& data, int index, int line) {
  return index * data.lines() + line;
}

namespace detail {

/// Returns the type A jobs outside `jobs` that could run on the line between two of its type B
/// jobs.
///
/// Take a feasible line that has all of `jobs` and none of these. Dropping its other B jobs keeps
/// it feasible, and so does dropping its other A jobs, as none of them then lies between two B
/// jobs. So if `jobs` alone is infeasible, every line that has them has one of these too.
inline std::vector<int> possible_spacers(const instance& data, int line,
                                         std::span<const int> jobs) {
  ticks first_end = (std::numeric_limits<ticks>::max)();
  ticks last_start = -first_end;
  int b_jobs = 0;
  std::vector<bool> inside(at(data.size()));
  for (const int index : jobs) {
    inside[at(index)] = true;
    if (!data.is_b(index) || !data.allowed(index, line)) continue;
    ++b_jobs;
    first_end = (std::min)(first_end, data.release(index) + data.duration(index, line));
    last_start = (std::max)(last_start, data.latest_start(index, line));
  }
  std::vector<int> spacers;
  for (int index = 0; index < data.size() && b_jobs > 1; ++index) {
    if (!inside[at(index)] && !data.is_b(index) && data.allowed(index, line) &&
        (std::max)(first_end, data.release(index)) + data.duration(index, line) <=
            (std::min)(last_start, data.due(index))) {
      spacers.push_back(index);
    }
  }
  return spacers;
}

/// Drops what it can from `jobs` while `still_conflicts(rest)` holds: first large blocks, and in
/// the end single jobs until none can go.
template <class Conflicts>
void shrink(std::vector<int>& jobs, const Conflicts& still_conflicts) {
  std::vector<int> rest;
  for (std::size_t block = (jobs.size() + 1) / 2; block > 0;) {
    const std::size_t before = jobs.size();
    for (std::size_t first = 0; first < jobs.size();) {
      rest = jobs;
      const auto from = rest.begin() + static_cast<std::ptrdiff_t>(first);
      rest.erase(from, from + static_cast<std::ptrdiff_t>((std::min)(block, jobs.size() - first)));
      if (!rest.empty() && still_conflicts(rest)) {
        jobs = rest;
      } else {
        first += block;
      }
    }
    if (block > 1 || jobs.size() == before) block /= 2;
  }
}

/// Returns the row by which the work on a line, of the jobs whose windows lie within [from, to],
/// must fit there.
inline mip_row window_row(const instance& data, int line, ticks from, ticks to) {
  // Dividing by a power of two rounds nothing, so a solver sees exactly when a window is full.
  const auto length = static_cast<double>(to - from);
  const double unit = std::exp2(std::floor(std::log2((std::max)(length, 1.0))));
  mip_row row{.upper = length / unit};
  const auto jobs = data.by_release();
  auto next =
      std::ranges::lower_bound(jobs, from, {}, [&](int index) { return data.release(index); });
  for (; next != jobs.end() && data.release(*next) < to; ++next) {
    if (data.due(*next) <= to && data.allowed(*next, line)) {
      row.terms.push_back({assignment_variable(data, *next, line),
                           static_cast<double>(data.duration(*next, line)) / unit});
    }
  }
  return row;
}

/// Adds the rows of the windows that hold up to `most` jobs, and more work than fits.
inline void add_window_rows(const instance& data, int line, std::size_t most,
                            std::vector<mip_row>& rows) {
  std::vector<int> jobs;
  std::ranges::copy_if(data.by_release(), std::back_inserter(jobs),
                       [&](int index) { return data.allowed(index, line); });
  std::vector<std::pair<ticks, int>> later;
  for (std::size_t first = 0; first < jobs.size(); ++first) {
    const ticks from = data.release(jobs[first]);
    if (first > 0 && data.release(jobs[first - 1]) == from) continue;
    later.clear();
    for (std::size_t k = first; k < (std::min)(jobs.size(), first + 4 * most); ++k)
      later.emplace_back(data.due(jobs[k]), jobs[k]);
    std::sort(later.begin(), later.end());
    ticks work = 0;
    bool starts_here = false;  // else a shorter window holds the same jobs
    for (std::size_t k = 0; k < (std::min)(later.size(), most); ++k) {
      const auto [to, index] = later[k];
      work += data.duration(index, line);
      starts_here = starts_here || data.release(index) == from;
      const bool last_of_due = k + 1 == (std::min)(later.size(), most) || later[k + 1].first > to;
      if (starts_here && last_of_due && work > to - from)
        rows.push_back(window_row(data, line, from, to));
    }
  }
}

}  // namespace detail

/// Returns the model that puts each job on one line, limits the work of short windows, and asks for
/// `#A >= spacing (#B - 1)` on each line.
inline mip_model assignment_model(const instance& data) {
  mip_model model;
  for (int index = 0; index < data.size(); ++index) {
    mip_row once{.lower = 1, .upper = 1};
    for (int line = 0; line < data.lines(); ++line) {
      once.terms.push_back({model.add(
          {.cost = data.cost(index, line), .upper = data.allowed(index, line) ? 1.0 : 0.0})});
    }
    model.rows.push_back(std::move(once));
  }
  for (int line = 0; line < data.lines(); ++line) {
    mip_row spacing{.upper = static_cast<double>(data.spacing())};
    for (int index = 0; index < data.size(); ++index) {
      spacing.terms.push_back(
          {assignment_variable(data, index, line), data.is_b(index) ? spacing.upper : -1});
    }
    if (data.spacing() > 0) model.rows.push_back(std::move(spacing));
    detail::add_window_rows(data, line, 20, model.rows);
  }
  return model;
}

/// Returns rows that forbid these jobs on this line; none unless the sequencer proves that they do
/// not fit.
///
/// If the windows alone conflict, a minimal conflict may not be there whole, and the work in its
/// span must fit. Otherwise more type A jobs might mend the line, so the cut forbids a minimal
/// conflict only without any of its possible spacers.
inline std::vector<mip_row> conflict_cuts(const instance& data, int line, std::vector<int> jobs) {
  sequencer exact(data, 5000);
  std::vector<mip_row> rows;
  const auto fails = [&](std::vector<int> part, bool with_spacing) {
    return exact.order(line, part, with_spacing) == verdict::infeasible;
  };
  const auto forbid = [&](const std::vector<int>& conflict, const std::vector<int>& unless) {
    rows.push_back({.upper = static_cast<double>(conflict.size()) - 1});
    for (const int index : conflict)
      rows.back().terms.push_back({assignment_variable(data, index, line), 1});
    for (const int index : unless)
      rows.back().terms.push_back({assignment_variable(data, index, line), -1});
  };
  std::ranges::sort(jobs, {}, [&](int index) { return std::pair(data.due(index), index); });
  while (fails(jobs, false)) {
    std::vector<int> conflict = jobs;
    detail::shrink(conflict, [&](const std::vector<int>& rest) { return fails(rest, false); });
    forbid(conflict, {});
    ticks from = data.release(conflict.front());
    ticks work = 0;
    for (const int index : conflict) {
      from = (std::min)(from, data.release(index));
      work += data.duration(index, line);
    }
    if (const ticks to = data.due(conflict.back()); conflict.size() > 1 && work > to - from) {
      rows.push_back(detail::window_row(data, line, from, to));
    }
    std::erase(jobs, conflict[conflict.size() / 2]);
  }
  // Each pass finds one conflict of spacing, and drops one of its B jobs to find the next.
  const std::vector<int> assigned = jobs;
  while (rows.size() < 100 && fails(jobs, true)) {
    std::vector<int> conflict = jobs;
    detail::shrink(conflict, [&](const std::vector<int>& rest) {
      const std::vector<int> spacers = detail::possible_spacers(data, line, rest);
      return std::ranges::find_first_of(spacers, assigned) == spacers.end() && fails(rest, true);
    });
    forbid(conflict, detail::possible_spacers(data, line, conflict));
    const auto b_job = std::ranges::find_if(conflict, [&](int index) { return data.is_b(index); });
    if (b_job == conflict.end()) break;
    std::erase(jobs, *b_job);
  }
  return rows;
}

}  // namespace evolute::scheduling
