#pragma once

#include <algorithm>
#include <cstdint>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include <evolute/algorithms/ip_seeded.hpp>
#include <evolute/problems/scheduling/cuts.hpp>

namespace evolute::scheduling {

namespace detail {

/// Each job on the line that a MIP solution gives it.
inline schedule assignment_of(const instance& data, std::span<const double> values) {
  schedule genes;
  for (int index = 0; index < data.size(); ++index) {
    const auto lines = values.subspan(at(assignment_variable(data, index, 0)), at(data.lines()));
    genes.push_back({index, static_cast<int>(std::ranges::max_element(lines) - lines.begin())});
  }
  return genes;
}

template <mip_solver Solver>
class master_relaxer {
 public:
  master_relaxer(const instance& data, Solver solver, std::uint64_t nodes)
      : data_(&data), solver_(std::move(solver)), nodes_(nodes), model_(assignment_model(data)) {}

  void solve(double /*incumbent*/, std::vector<schedule>& seeds, const context& run) {
    const mip_result result = solver_.solve(model_, limits_within(run, nodes_));
    bound_ = (std::max)(bound_, data_->round_up(result.lower_bound));
    changed_ = run.interrupted();
    if (result.values.empty()) return;
    seeds.push_back(assignment_of(*data_, result.values));
    if (sequence_lines(*data_, seeds.back()) == verdict::infeasible && !run.interrupted())
      add_cuts(seeds.back());
  }

  void add_cuts(const schedule& genes) {
    const auto lines = jobs_by_line(*data_, genes);
    for (int line = 0; line < data_->lines(); ++line) {
      for (mip_row& cut : conflict_cuts(*data_, line, lines[at(line)])) {
        if (std::ranges::find(model_.rows, cut) != model_.rows.end()) continue;
        model_.rows.push_back(std::move(cut));
        changed_ = true;
      }
    }
  }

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

/// The master problem: assigns jobs to lines by integer programming. Each round solves it,
/// sequences each line exactly, and cuts off the conflicts found.
template <mip_solver Solver>
struct master_relaxation {
  Solver solver{};
  /// Of the solver's tree, in one round.
  std::uint64_t nodes = unlimited;

  [[nodiscard]] detail::master_relaxer<Solver> bind(const instance& data) const {
    return {data, solver, nodes};
  }
};

}  // namespace evolute::scheduling
