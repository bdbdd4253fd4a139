#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include <evolute/algorithms/ip_seeded.hpp>
#include <evolute/problems/scheduling/cuts.hpp>

namespace evolute::scheduling {

namespace detail {

/// Puts each job on the line that a MIP solution gives it.
inline schedule assignment_of(const instance& data, std::span<const double> values) {
  schedule genes;
  for (int index = 0; index < data.size(); ++index) {
    const auto lines = values.subspan(at(assignment_variable(data, index, 0)), at(data.lines()));
    genes.push_back({index, static_cast<int>(std::ranges::max_element(lines) - lines.begin())});
  }
  return genes;
}

/// Returns the assignment model with surcharges for costs, which are whole numbers if they lie on a
/// grid.
inline mip_model surcharge_model(const instance& data) {
  mip_model model = assignment_model(data);
  for (int index = 0; index < data.size(); ++index) {
    for (int line = 0; line < data.lines(); ++line)
      model.variables[at(assignment_variable(data, index, line))].cost =
          data.surcharge(index, line);
  }
  return model;
}

/// Returns the bound on the cost that a solve of such a model proves.
inline double proved_cost(const instance& data, const mip_result& result) {
  const cost_grid& grid = data.cost_units();
  if (result.status != mip_status::optimal || result.values.empty())
    return data.bound_from(grid.round_up_doubtful(result.lower_bound));
  const double bound =
      data.bound_from(grid.step() > 0 ? std::round(result.lower_bound) : result.lower_bound);
  const double cost = data.cost(assignment_of(data, result.values));
  return std::abs(cost - bound) <= data.tolerance(cost) ? cost : bound;
}

/// Adds the cuts that forbid the conflicts of an assignment. Returns whether any was new.
inline bool cut_off(const instance& data, const schedule& genes, mip_model& model) {
  const std::size_t before = model.rows.size();
  const auto lines = jobs_by_line(data, genes);
  for (int line = 0; line < data.lines(); ++line) {
    for (mip_row& cut : conflict_cuts(data, line, lines[at(line)])) {
      if (std::ranges::find(model.rows, cut) == model.rows.end())
        model.rows.push_back(std::move(cut));
    }
  }
  return model.rows.size() > before;
}

template <mip_solver Solver>
class master_relaxer {
 public:
  master_relaxer(const instance& data, Solver solver, std::uint64_t nodes)
      : data_(&data), solver_(std::move(solver)), nodes_(nodes), model_(surcharge_model(data)) {}

  void solve(double /*incumbent*/, std::vector<schedule>& seeds, const context& run) {
    const mip_result result = solver_.solve(model_, limits_within(run, nodes_));
    bound_ = (std::max)(bound_, proved_cost(*data_, result));
    changed_ = run.interrupted();
    if (result.values.empty()) return;
    seeds.push_back(assignment_of(*data_, result.values));
    if (sequence_lines(*data_, seeds.back()) == verdict::infeasible && !run.interrupted())
      add_cuts(seeds.back());
  }

  void add_cuts(const schedule& genes) { changed_ = cut_off(*data_, genes, model_) || changed_; }

  [[nodiscard]] double lower_bound() const { return bound_; }
  [[nodiscard]] bool finished() const { return !changed_; }
  [[nodiscard]] const mip_model& model() const { return model_; }
  auto fields() { return std::tie(model_.rows, bound_, changed_); }

 private:
  const instance* data_;
  Solver solver_;
  std::uint64_t nodes_;
  mip_model model_;
  double bound_ = -infinity;
  bool changed_ = true;
};

}  // namespace detail

/// A master problem that assigns jobs to lines by integer programming. Each round solves it,
/// sequences each line exactly, and cuts off the conflicts found.
template <mip_solver Solver>
struct master_relaxation {
  Solver solver{};
  /// The limit on the nodes of the solver's tree in one round.
  std::uint64_t nodes = unlimited;

  [[nodiscard]] detail::master_relaxer<Solver> bind(const instance& data) const {
    return {data, solver, nodes};
  }
};

}  // namespace evolute::scheduling
