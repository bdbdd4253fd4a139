#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <iterator>
#include <tuple>
#include <utility>
#include <vector>

#include <evolute/core/error.hpp>
#include <evolute/problems/scheduling/detail/dual_ascent.hpp>

namespace evolute::scheduling {

namespace detail {

/// Runs branch and bound on "this job runs on this line", lowest bound first.
class lagrangian_tree {
 public:
  lagrangian_tree(const instance& data, bool with_costs)
      : ascent_(data, with_costs),
        open_{ascent_.root()},
        most_open_(most_open_words / (at(data.size()) + node_words)) {}

  [[nodiscard]] bool started() const { return started_; }
  [[nodiscard]] bool exhausted() const { return open_.empty(); }

  /// Returns a bound on the schedules that are not known to cost at least the incumbent.
  [[nodiscard]] double lower_bound() const {
    return open_.empty() ? undecided_ : (std::min)(undecided_, open_.back().bound);
  }

  /// Solves the root, or the children of a few nodes. Returns the work done.
  std::uint64_t grow(double& incumbent, std::vector<schedule>& seeds,
                     std::vector<line_pricer>& pricers, const context& run) {
    std::vector<subproblem> parts = started_ ? branch() : std::exchange(open_, {});
    std::vector<ascent_report> reports(parts.size());
    if (std::exchange(started_, true)) {
      run.for_each(parts.size(), [&](std::size_t k, const context& task) {
        reports[k] = ascent_.raise(parts[k], child_plan, incumbent, pricers, task);
      });
    } else {
      reports[0] = ascent_.raise(parts[0], root_plan, incumbent, pricers, run);
    }
    std::uint64_t work = 0;
    for (std::size_t k = 0; k < parts.size(); ++k) {
      work += reports[k].work + node_work;
      if (reports[k].cost < incumbent) {
        incumbent = reports[k].cost;
        found_ = std::move(reports[k].seeds.back());
        reports[k].seeds.pop_back();
      }
      std::ranges::move(reports[k].seeds, std::back_inserter(seeds));
    }
    for (subproblem& part : parts) keep(std::move(part), incumbent);
    return work;
  }

  /// Returns the incumbent, if this tree has found it since the last call; else nothing.
  schedule take_found() { return std::exchange(found_, {}); }

  void prune(double incumbent) {
    std::erase_if(open_,
                  [&](const subproblem& part) { return ascent_.closes(part.bound, incumbent); });
  }

  auto fields() { return std::tie(open_, undecided_, started_); }

 private:
  /// The root gets a long ascent. A child starts from its parent's multipliers and needs only a
  /// short one; a longer one would give fewer nodes, but dearer ones.
  static constexpr ascent_plan root_plan{
      .iterations = 600, .first_step = 0.5, .last_step = 0.001, .seeds = 4};
  static constexpr ascent_plan child_plan{
      .iterations = 80, .first_step = 0.15, .last_step = 0.004, .seeds = 1};
  /// More nodes at once keep more threads busy, but some of them would have been pruned.
  static constexpr std::size_t nodes_at_once = 4;
  /// Setting up a node counts as this much of a pricer's work.
  static constexpr std::uint64_t node_work = 1000;
  /// The open nodes fill about this number of words. Each has one for each job, and some more.
  static constexpr std::size_t most_open_words = 10'000'000;
  static constexpr std::size_t node_words = 50;

  /// With memory running short, the deepest nodes go first, and the list stops growing.
  std::vector<subproblem> branch() {
    std::vector<subproblem> parts;
    while (parts.size() < nodes_at_once && !open_.empty()) {
      const auto depth = [](const subproblem& part) { return part.decisions.size(); };
      const auto next =
          open_.size() < most_open_ ? open_.end() - 1 : std::ranges::max_element(open_, {}, depth);
      for (const bool only : {false, true}) {
        parts.push_back(*next);
        parts.back().decisions.push_back({next->split.job, next->split.line, only});
      }
      open_.erase(next);
    }
    return parts;
  }

  void keep(subproblem part, double incumbent) {
    if (ascent_.closes(part.bound, incumbent)) return;
    if (part.split.job < 0) {  // the sequencer gave up
      undecided_ = (std::min)(undecided_, part.bound);
      return;
    }
    const auto place =
        std::ranges::upper_bound(open_, part.bound, std::greater{}, &subproblem::bound);
    open_.insert(place, std::move(part));
  }

  dual_ascent ascent_;
  std::vector<subproblem> open_;  ///< by falling bound; among equals, the latest last
  std::size_t most_open_;
  double undecided_ = infinity;
  bool started_ = false;
  schedule found_;
};

class path_relaxer {
 public:
  path_relaxer(const instance& data, double effort, bool with_costs, const context& run)
      : allowance_(effort * 1e5 * std::clamp(data.size(), 20, 200)),
        with_costs_(with_costs),
        cheapest_(data, true),
        any_(data, false),
        pricers_(run.workers(), line_pricer(data)) {}

  /// While no schedule is known, the work goes to the question whether there is one.
  void solve(double incumbent, std::vector<schedule>& seeds, const context& run) {
    incumbent_ = (std::min)(incumbent_, incumbent);
    cheapest_.prune(incumbent_);
    std::vector<schedule> rough;
    schedule found;
    credit_ = (std::min)(credit_, 0.0) + allowance_;
    while (credit_ > 0 && !finished() && !run.interrupted()) {
      const bool by_cost =
          with_costs_ && (incumbent_ < infinity || !cheapest_.started() || any_.exhausted());
      lagrangian_tree& tree = by_cost ? cheapest_ : any_;
      const bool at_root = !tree.started();
      const auto work = static_cast<double>(tree.grow(incumbent_, rough, pricers_, run));
      if (schedule better = tree.take_found(); !better.empty()) {
        found = std::move(better);
        cheapest_.prune(incumbent_);
      }
      if (at_root) break;  // its seeds may well close the gap
      credit_ -= work;
    }
    const auto kept = (std::min)(std::ssize(rough), std::ptrdiff_t{4});
    std::move(rough.end() - kept, rough.end(), std::back_inserter(seeds));
    if (!found.empty()) seeds.push_back(std::move(found));
  }

  [[nodiscard]] double lower_bound() const {
    if (incumbent_ == infinity && any_.lower_bound() == infinity) return infinity;
    return (std::min)(cheapest_.lower_bound(), incumbent_);
  }

  [[nodiscard]] bool finished() const {
    if (!with_costs_) return incumbent_ < infinity || any_.exhausted();
    return cheapest_.exhausted() || lower_bound() == infinity;
  }

  auto fields() { return std::tie(cheapest_, any_, incumbent_, credit_); }

 private:
  double allowance_;
  bool with_costs_;
  lagrangian_tree cheapest_;
  lagrangian_tree any_;
  std::vector<line_pricer> pricers_;
  double incumbent_ = infinity;
  double credit_ = 0;
};

}  // namespace detail

/// A relaxation that needs no solver. With "each job runs once" priced instead of enforced, each
/// line is a shortest path with windows and spacing. Later rounds branch on jobs' lines, so the
/// bound rises until it proves the optimum, or that there is no schedule.
struct path_relaxation {
  /// Scales the work in a round. With 1, a round takes about as long as a generation of the
  /// strongest preset.
  double effort = 1;
  /// Without costs it only decides whether there is a schedule.
  bool with_costs = true;

  [[nodiscard]] detail::path_relaxer bind(const instance& data, const context& run) const {
    evolute::detail::require_positive("path_relaxation.effort", effort);
    return {data, effort, with_costs, run};
  }
};

}  // namespace evolute::scheduling
