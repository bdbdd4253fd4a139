#pragma once

#include <algorithm>
#include <cstddef>
#include <tuple>
#include <utility>
#include <vector>

#include <evolute/problems/scheduling/master_relaxation.hpp>

namespace evolute::scheduling {

namespace detail {

/// Extends the assignment model with each job's start, its count of type A jobs since the last B,
/// and a binary for each job that can directly follow another on a line.
class sequence_model {
 public:
  explicit sequence_model(const instance& data) : data_(&data) {
    require(1.0 * data.size() * data.size() * data.lines() <= 4e6, "jobs x jobs x lines",
            "be at most 4000000 for the full model",
            1.0 * data.size() * data.size() * data.lines());
    model = surcharge_model(data);
    origin_ = data.release(data.by_release().front());
    for (int index = 0; index < data.size(); ++index)
      unit_ = (std::max)(unit_, data.due(index) - origin_);
    first_start_ = static_cast<int>(model.variables.size());
    for (int index = 0; index < data.size(); ++index) add_job(index);
    entering_.resize(at(data.size()) * at(data.lines()));
    leaving_.resize(entering_.size());
    for (int from = 0; from < data.size(); ++from) {
      for (int to = 0; to < data.size(); ++to) add_arcs(from, to);
    }
    for (int line = 0; line < data.lines(); ++line) add_flow(line);
  }

  [[nodiscard]] schedule decode(const std::vector<double>& values) const {
    schedule genes = assignment_of(*data_, values);
    evolute::detail::sort_by(genes, [&](const gene& each) { return values[at(start(each.job))]; });
    // Within the solver's tolerances the starts may be wrong and the assignment right.
    if (!data_->evaluate(genes).feasible()) sequence_lines(*data_, genes);
    return genes;
  }

  mip_model model;

 private:
  [[nodiscard]] int start(int index) const { return first_start_ + 2 * index; }
  [[nodiscard]] int count(int index) const { return start(index) + 1; }

  /// Scales a length to a horizon of 1000, whatever the input's unit.
  [[nodiscard]] double scaled(ticks length) const {
    return 1000 * static_cast<double>(length) / static_cast<double>(unit_);
  }

  void add_job(int index) {
    model.add({.lower = scaled(data_->release(index) - origin_), .upper = 1000, .integer = false});
    model.add({.upper = data_->is_b(index) ? 0.0 : data_->spacing(), .integer = false});
    mip_row in_time{.terms = {{start(index)}}, .upper = scaled(data_->due(index) - origin_)};
    for (int line = 0; line < data_->lines(); ++line) {
      if (!data_->allowed(index, line)) continue;
      in_time.terms.push_back(
          {assignment_variable(*data_, index, line), scaled(data_->duration(index, line))});
    }
    model.rows.push_back(std::move(in_time));
  }

  void add_arcs(int from, int to) {
    const double spacing = data_->spacing();
    if (from == to || (spacing > 0 && data_->is_b(from) && data_->is_b(to))) return;
    // start(to) >= start(from) + time if an arc is used; `overlap` is the most that it could fall
    // short.
    const double overlap = scaled(data_->due(from) - data_->release(to));
    mip_row order{.terms = {{start(from), 1}, {start(to), -1}}, .upper = overlap};
    // A B needs a full count before it; an A adds one at most.
    mip_row counting = data_->is_b(to) ? mip_row{.terms = {{count(from), -1}}, .upper = 0}
                                       : mip_row{.terms = {{count(to), 1}, {count(from), -1}},
                                                 .upper = 1 + spacing};
    for (int line = 0; line < data_->lines(); ++line) {
      if (!data_->allowed(from, line) || !data_->allowed(to, line) ||
          data_->release(from) + data_->duration(from, line) > data_->latest_start(to, line)) {
        continue;
      }
      const int arc = model.add({});
      leaving_[at(assignment_variable(*data_, from, line))].push_back({arc});
      entering_[at(assignment_variable(*data_, to, line))].push_back({arc});
      order.terms.push_back({arc, overlap + scaled(data_->duration(from, line))});
      counting.terms.push_back({arc, spacing});
    }
    if (order.terms.size() == 2) return;
    if (overlap > 0) model.rows.push_back(std::move(order));
    if (spacing > 0) model.rows.push_back(std::move(counting));
  }

  /// A job on the line is its first or has one predecessor, and has one successor at most.
  void add_flow(int line) {
    mip_row one_first{.upper = 1};
    for (int index = 0; index < data_->size(); ++index) {
      const int here = assignment_variable(*data_, index, line);
      const int first = model.add({});
      one_first.terms.push_back({first});
      entering_[at(here)].insert(entering_[at(here)].end(), {{first, 1}, {here, -1}});
      leaving_[at(here)].push_back({here, -1});
      model.rows.push_back({std::move(entering_[at(here)]), 0, 0});
      model.rows.push_back({.terms = std::move(leaving_[at(here)]), .upper = 0});
    }
    model.rows.push_back(std::move(one_first));
  }

  const instance* data_;
  ticks origin_ = 0;
  ticks unit_ = 1;
  int first_start_ = 0;
  std::vector<std::vector<mip_term>> entering_;
  std::vector<std::vector<mip_term>> leaving_;
};

template <mip_solver Solver>
class full_solver {
 public:
  full_solver(const instance& data, Solver solver) : data_(&data), solver_(std::move(solver)) {}

  void solve(double /*incumbent*/, std::vector<schedule>& seeds, const context& run) {
    sequence_model whole(*data_);
    schedule genes;
    // The solver's tolerances can let a late schedule through; it is cut off, and the solve
    // repeated.
    for (bool again = true; again;) {
      const mip_result result = solver_.solve(whole.model, limits_within(run));
      bound_ = (std::max)(bound_, proved_cost(*data_, result));
      finished_ = !run.interrupted();
      if (result.values.empty()) break;
      genes = whole.decode(result.values);
      again = finished_ && data_->violation(genes) > 0 && cut_off(*data_, genes, whole.model);
    }
    if (!genes.empty()) seeds.push_back(std::move(genes));
  }

  [[nodiscard]] double lower_bound() const { return bound_; }
  [[nodiscard]] bool finished() const { return finished_; }
  auto fields() { return std::tie(bound_, finished_); }

 private:
  const instance* data_;
  Solver solver_;
  double bound_ = -infinity;
  bool finished_ = false;
};

}  // namespace detail

/// States the whole problem as one mixed-integer program, so this relaxation relaxes nothing.
template <mip_solver Solver>
struct full_model {
  Solver solver{};

  [[nodiscard]] detail::full_solver<Solver> bind(const instance& data) const {
    return {data, solver};
  }
};

}  // namespace evolute::scheduling
