#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <utility>
#include <vector>

#include <evolute/core/context.hpp>
#include <evolute/problems/scheduling/detail/line_pricer.hpp>
#include <evolute/problems/scheduling/sequencer.hpp>

namespace evolute::scheduling::detail {

/// A branching decision says that a job must run on a line, if `only` is set, or else that it must
/// not. The two decisions on one job and line divide the schedules between them.
struct decision {
  int job = -1;
  int line = 0;
  bool only = false;
};

/// A subproblem is the set of schedules that obey some decisions. None of them that is feasible and
/// cheaper than the incumbent costs less than `bound`.
struct subproblem {
  double bound = -infinity;
  std::vector<decision> decisions{};
  std::vector<double> multipliers{};
  /// The job and line to branch on. The job is -1 if no job has two lines left.
  decision split{};
};

/// The report holds what the ascent has found beside the bound.
struct ascent_report {
  std::vector<schedule> seeds;  ///< the last is feasible if `cost` is finite
  double cost = infinity;
  std::uint64_t work = 0;
};

/// The step size falls geometrically from `first_step` to `last_step`. A plan affects how strong
/// the bound is, but not whether it is valid.
struct ascent_plan {
  int iterations;
  /// Steps are relative to the mean difference between a job's dearest and cheapest line.
  double first_step;
  double last_step;
  int seeds;
};

/// Bounds a subproblem by Lagrangian relaxation of the constraint that each job runs once.
///
/// Let c(j, l) be the surcharge of job j on line l, and give each job any multiplier u(j), its
/// prize. A feasible schedule runs each job once, so its surcharge can be written as
///
///     sum over j of u(j) + sum over l, and over the jobs j on l, of (c(j, l) - u(j)).
///
/// The jobs on line l are a feasible sequence, so their terms add up to at least P(l), the price
/// that line_pricer returns for the prices c(j, l) - u(j). The surcharge is therefore at least
///
///     L(u) = sum over j of u(j) + sum over l of P(l).
///
/// The bound holds for every u. The first multipliers, the subgradient steps and the choice of a
/// branch therefore have no part in the proof, which rests on four steps:
/// 1. `begin` bars a job from a line only if no schedule of the subproblem that is cheaper than the
///    incumbent has it there.
/// 2. `price_lines` computes L(u), less a margin for rounding errors.
/// 3. `as_cost` turns that into a bound on the cost, or into a proof that there is no schedule.
/// 4. `raise` decides a subproblem in which each job has one line left. Each branch takes a line
///    from a job, so branching ends in such subproblems.
///
/// The ascent works on surcharges, so that its rounding errors do not grow with an offset of the
/// costs. A subproblem's bound and multipliers are in the costs' own terms.
///
/// Without costs every c(j, l) is 0, so a positive L(u) proves that there is no schedule. Prizes
/// are then capped at 1, which makes L(u) a bound on the number of jobs that must be left out.
class dual_ascent {
 public:
  dual_ascent(const instance& data, bool with_costs)
      : data_(&data), with_costs_(with_costs), unit_(with_costs ? data.cost_units().cost(1) : 1) {
    double spread = 0;
    for (int index = 0; index < data.size(); ++index) {
      std::vector<double> costs;
      double dearest = 0;
      for (int line = 0; line < data.lines(); ++line) {
        if (data.allowed(index, line)) costs.push_back(with_costs ? data.cost(index, line) : 0);
        dearest = (std::max)(dearest, cost(index, line));
      }
      if (costs.empty()) costs.push_back(0);
      std::sort(costs.begin(), costs.end());
      least_costs_.push_back(costs.front());
      first_multipliers_.push_back(with_costs ? costs[costs.size() > 1 ? 1 : 0] : first_prize);
      spread += dearest;
    }
    beyond_all_ = spread + 1e-6 * (spread > 0 ? spread : 1);
  }

  [[nodiscard]] subproblem root() const {
    return {.bound = with_costs_ ? data_->bound_from(0) : 0, .multipliers = first_multipliers_};
  }

  /// Returns whether a subproblem with this bound can be discarded: it has no schedule, or none
  /// that beats the incumbent by more than instance::tolerance. Without costs any incumbent will
  /// do.
  [[nodiscard]] bool closes(double bound, double incumbent) const {
    if (bound == infinity) return true;
    return incumbent < infinity &&
           (!with_costs_ || bound >= incumbent - data_->tolerance(incumbent));
  }

  /// Raises the bound of `part` and chooses its split. Every iteration gives a valid bound, so the
  /// best is kept, and an interrupted ascent is valid too. `pricers` has one entry a worker, and
  /// the lines are priced on the executor.
  ascent_report raise(subproblem& part, const ascent_plan& plan, double incumbent,
                      std::vector<line_pricer>& pricers, const context& run) const {
    climb state = begin(part, incumbent);
    ascent_report report;
    if (state.stranded) part.bound = infinity;
    double best = -infinity;
    for (int iteration = 0; iteration < plan.iterations && !closes(part.bound, incumbent);
         ++iteration) {
      if (iteration > 0 && run.interrupted()) break;
      const double bound = price_lines(state, iteration, pricers, run);
      if (bound > best) {
        best = bound;
        for (std::size_t k = 0; k < least_costs_.size(); ++k)
          part.multipliers[k] = least_costs_[k] + unit_ * state.multipliers[k];
        part.bound = (std::max)(part.bound, as_cost(bound));
      }
      const double progress = static_cast<double>(iteration) / plan.iterations;
      const bool each_once = step(state, state.scale * plan.first_step *
                                             std::pow(plan.last_step / plan.first_step, progress));
      // Exact paths that run each job once are a schedule whose surcharge is L(u). Inexact ones may
      // not fit their lines, so `settle` checks them, and no bound is taken from them here.
      if (each_once) {
        settle(state, report);
        break;
      }
      const int left = plan.iterations - 1 - iteration;
      if (left % seed_spacing == 0 && left / seed_spacing < plan.seeds)
        report.seeds.push_back(seed(state));
    }
    part.split = choose_split(state);
    // Without a split one assignment is left, and it fixes the cost. Either the sequencer proves
    // that it has no feasible order, or its cost is the subproblem's optimum. If the sequencer
    // gives up, the Lagrangian bound stands, and the caller must keep it as undecided.
    if (part.split.job < 0 && report.cost == infinity && !closes(part.bound, incumbent) &&
        settle(state, report) == verdict::infeasible) {
      part.bound = infinity;
    }
    if (part.split.job < 0 && report.cost < infinity && with_costs_) part.bound = report.cost;
    for (const line_state& line : state.lines) report.work += line.work;
    return report;
  }

 private:
  // Constants that affect how fast the bound rises, but not whether it is valid.
  /// Without costs, each job starts with this prize.
  static constexpr double first_prize = 0.1;
  /// The seeds are taken this number of iterations apart, so that they differ.
  static constexpr int seed_spacing = 40;
  /// After the exact sweep has failed, it waits as long as the ascent has run and this much more.
  static constexpr int exact_pause = 30;
  /// The weight of the latest paths in a line's usage. Less is steadier, but slower to follow.
  static constexpr double usage_rate = 0.05;
  /// The weight of the latest subgradient in a step. Less damps zigzagging, but turns later.
  static constexpr double direction_rate = 0.2;

  struct line_state {
    std::vector<double> costs;  ///< infinity where the job may not run here
    std::vector<double> prices;
    std::vector<double> usage;  ///< a moving average of whether the path has the job
    line_path path;
    int exact_from = 0;  ///< the iteration from which to try the exact sweep again
    std::uint64_t work = 0;
  };

  struct climb {
    std::vector<line_state> lines;
    std::vector<double> multipliers;
    std::vector<double> direction;
    std::vector<int> choices;  ///< how many lines each job has left
    std::vector<int> runs;
    bool stranded = false;  ///< some job has none
    double scale = 1;       ///< the mean of the jobs' largest surcharges
  };

  [[nodiscard]] double cost(int index, int line) const {
    return with_costs_ ? data_->surcharge(index, line) : 0;
  }

  /// Turns L(u) into a bound on the cost. If it exceeds the surcharge of the dearest assignment,
  /// there is no schedule. Otherwise instance::bound_from rounds it up to the next sum that the
  /// cost grid allows, and adds the cost of each job's cheapest line.
  [[nodiscard]] double as_cost(double bound) const {
    if (bound > beyond_all_) return infinity;
    return with_costs_ ? data_->bound_from(bound) : bound;
  }

  /// Bars the lines that the instance or a decision forbids, and those whose surcharge alone
  /// exceeds the incumbent's. No surcharge is negative, so a schedule that uses one of the latter
  /// is dearer than the incumbent. Barring them keeps a cost that means "never" out of the step
  /// sizes and of the rounding errors.
  [[nodiscard]] climb begin(const subproblem& part, double incumbent) const {
    const std::size_t jobs = at(data_->size());
    const double most = with_costs_ ? data_->surcharge_within(incumbent) : infinity;
    climb state{std::vector<line_state>(at(data_->lines())), part.multipliers,
                std::vector<double>(jobs), std::vector<int>(jobs), std::vector<int>(jobs)};
    std::vector<double> dearest(jobs);
    for (int line = 0; line < data_->lines(); ++line) {
      line_state& here = state.lines[at(line)];
      here.prices.resize(jobs);
      here.usage.resize(jobs);
      for (int index = 0; index < data_->size(); ++index) {
        const bool usable = data_->allowed(index, line) && cost(index, line) <= most;
        here.costs.push_back(usable ? cost(index, line) : infinity);
        if (usable) dearest[at(index)] = (std::max)(dearest[at(index)], cost(index, line));
      }
      for (const decision& made : part.decisions) {
        if (made.only != (made.line == line)) here.costs[at(made.job)] = infinity;
      }
      for (std::size_t k = 0; k < jobs; ++k) state.choices[k] += here.costs[k] < infinity ? 1 : 0;
    }
    double spread = 0;
    for (const double surcharge : dearest) spread += surcharge;
    if (spread > 0) state.scale = spread / data_->size();
    const double must = spread + state.scale;  // more than leaving a job out can save
    for (std::size_t k = 0; k < jobs; ++k) {
      const double prize = (part.multipliers[k] - least_costs_[k]) / unit_;
      state.multipliers[k] = std::abs(prize) <= 2 * must ? prize : dearest[k];
    }
    // A job with one line cannot run twice, so a prize that forces it in costs the bound nothing.
    for (const line_state& here : state.lines) {
      for (std::size_t k = 0; k < jobs; ++k) {
        if (state.choices[k] == 1 && here.costs[k] < infinity)
          state.multipliers[k] = here.costs[k] + must;
      }
    }
    state.stranded = std::ranges::count(state.choices, 0) > 0;
    return state;
  }

  /// Returns L(u), lowered so that rounding cannot lift it above the surcharge C of any schedule.
  ///
  /// Let there be n jobs and m lines, let U be the sum of |u(j)|, and let e be half of epsilon. No
  /// P(l) is positive, so L(u) <= U, and only a schedule with C <= U is at risk. Rounded addition
  /// is monotone, so each computed P(l) is at most a rounded sum of the prices of that schedule's
  /// jobs on l. The magnitudes of those n prices add up to at most C + U <= 2 U. To first order the
  /// error is thus at most 2 n e U within the lines, (n + 1) e U in the sum of the prizes, and 3 m
  /// e U in adding the lines. The margin, 4 (n + 4 m + 64) e U, exceeds their total.
  double price_lines(climb& state, int iteration, std::vector<line_pricer>& pricers,
                     const context& run) const {
    run.for_each(state.lines.size(), [&](std::size_t line, const context& task) {
      line_state& here = state.lines[line];
      for (std::size_t k = 0; k < here.costs.size(); ++k)
        here.prices[k] = here.costs[k] - state.multipliers[k];
      const bool try_exact = iteration >= here.exact_from;
      here.work +=
          pricers[task.worker()].solve(static_cast<int>(line), here.prices, here.path, try_exact);
      if (try_exact && !here.path.exact) here.exact_from = 2 * iteration + exact_pause;
    });
    const double rounding =
        2 * (data_->size() + 4.0 * data_->lines() + 64) * std::numeric_limits<double>::epsilon();
    double bound = 0;
    for (const double prize : state.multipliers) bound += prize - rounding * std::abs(prize);
    for (const line_state& here : state.lines) bound += here.path.price;
    return bound;
  }

  /// Moves the multipliers, with momentum, along the subgradient of L, which for each job is 1 less
  /// the number of paths that have it. Returns whether each job ran once.
  bool step(climb& state, double size) const {
    std::ranges::fill(state.runs, 0);
    for (line_state& here : state.lines) {
      for (double& usage : here.usage) usage *= 1 - usage_rate;
      for (const int index : here.path.jobs) {
        ++state.runs[at(index)];
        here.usage[at(index)] += usage_rate;
      }
    }
    for (std::size_t k = 0; k < state.runs.size(); ++k) {
      if (state.choices[k] == 1) continue;
      state.direction[k] += direction_rate * (1 - state.runs[k] - state.direction[k]);
      state.multipliers[k] += size * state.direction[k];
      if (!with_costs_) state.multipliers[k] = (std::min)(state.multipliers[k], 1.0);
    }
    return std::ranges::count(state.runs, 1) == data_->size();
  }

  [[nodiscard]] int favourite_line(const climb& state, int index) const {
    const auto rank = [&](const line_state& here) {
      return here.costs[at(index)] < infinity ? here.usage[at(index)] : -1;
    };
    return static_cast<int>(std::ranges::max_element(state.lines, {}, rank) - state.lines.begin());
  }

  /// Returns the paths as a schedule. Each job is on one of the paths that have it, and the jobs
  /// that none has come last.
  [[nodiscard]] schedule seed(const climb& state) const {
    schedule genes;
    std::vector<int> runs = state.runs;
    for (int line = 0; line < data_->lines(); ++line) {
      for (const int index : state.lines[at(line)].path.jobs) {
        int& left = runs[at(index)];
        if (left == 1 || (left > 1 && favourite_line(state, index) == line)) {
          genes.push_back({index, line});
          left = -1;
        } else {
          --left;
        }
      }
    }
    for (int index = 0; index < data_->size(); ++index) {
      if (state.runs[at(index)] == 0) genes.push_back({index, favourite_line(state, index)});
    }
    return genes;
  }

  /// Makes a schedule of the present assignment if it has a feasible order, and reports its cost.
  /// The verdict is on that assignment only.
  verdict settle(const climb& state, ascent_report& report) const {
    schedule genes = seed(state);
    const verdict found =
        data_->evaluate(genes).feasible() ? verdict::feasible : sequence_lines(*data_, genes);
    if (found == verdict::feasible) report.cost = data_->cost(genes);
    report.seeds.push_back(std::move(genes));
    return found;
  }

  /// Returns the job and line about which the paths were most in doubt. The job has that line and
  /// another left, so both branches are smaller than the subproblem.
  [[nodiscard]] decision choose_split(const climb& state) const {
    decision best;
    double most = -1;
    for (int index = 0; index < data_->size(); ++index) {
      if (state.choices[at(index)] < 2) continue;
      const int line = favourite_line(state, index);
      double all = 1e-9;
      for (const line_state& here : state.lines) all += here.usage[at(index)];
      const double share = state.lines[at(line)].usage[at(index)] / all;
      const double doubt =
          (1 - share) * (state.scale + std::abs(state.multipliers[at(index)] - cost(index, line)));
      if (doubt > most) {
        most = doubt;
        best = {index, line};
      }
    }
    return best;
  }

  const instance* data_;
  bool with_costs_;
  double unit_;  ///< the cost of a unit of surcharge
  std::vector<double> least_costs_;
  std::vector<double> first_multipliers_;
  double beyond_all_ = 0;  ///< more surcharge than any assignment has
};

}  // namespace evolute::scheduling::detail
