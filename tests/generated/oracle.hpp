#pragma once

#include "generated/witness.hpp"

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <exception>
#include <set>
#include <sstream>
#include <string>
#include <vector>

// The promises of a run, checked without the library's own evaluation, order or archive.
namespace generated {

/// What a fresh evaluation without noise gives.
struct verdict {
  double cost = not_a_number;
  double violation = 0;
  /// All objectives, each as one to minimise.
  std::vector<double> costs{};

  verdict(const trial& given, const point& x) : violation(given.land.violation(x)) {
    for (std::size_t k = 0; k < given.land.objectives(); ++k)
      costs.push_back(given.land.cost(k, x));
    cost = given.constraints_first && violation > 0 ? infinity : costs.front();
  }

  [[nodiscard]] bool defined() const { return !std::isnan(cost) && !std::isnan(violation); }
  [[nodiscard]] bool fits_a_front() const { return violation == 0 && std::isfinite(cost); }
  /// Says whether it is better by more than `slack` in the cost.
  [[nodiscard]] bool beats(const verdict& other, double slack) const {
    if (!defined() || !other.defined()) return defined();
    return violation != other.violation ? violation < other.violation : cost + slack < other.cost;
  }
  [[nodiscard]] bool covers(const verdict& other) const {
    return std::ranges::equal(costs, other.costs, std::less_equal());
  }
};

class oracle {
 public:
  /// Runs the trial, and returns the first promise that it breaks, or nothing.
  static std::string judge(const trial& given) {
    witness seen(given);
    try {
      const outcome end = given.kind->run(given, seen);
      oracle(given, seen, end).check();
    } catch (const objective_failure&) {
      if (given.land.region() != region_kind::fatal_throw)
        seen.report("a failure is not tolerated");
    } catch (const std::exception& error) {
      seen.report(std::string("it throws: ") + error.what());
    }
    return seen.fault;
  }

 private:
  oracle(const trial& given, witness& seen, const outcome& end)
      : trial_(given), seen_(seen), end_(end) {}

  template <class... Details>
  void expect(bool holds, const char* fault, const Details&... details) {
    if (holds) return;
    std::ostringstream text;
    text.precision(17);
    text << fault << (sizeof...(details) > 0 ? ":" : "");
    ((text << ' ' << details), ...);
    seen_.report(text.str());
  }

  void check() {
    const bool fatal = trial_.land.region() == region_kind::fatal_throw;
    expect(!fatal || !seen_.has_thrown, "the objective's exception is lost");
    check_budget();
    if (end_.found) {
      expect(trial_.space.contains(end_.best), "the best solution lies outside the space");
    }
    for (const point& x : end_.front) {
      expect(trial_.space.contains(x), "a point of the front lies outside the space");
    }
    if (!seen_.fault.empty()) return;
    for (const point& x : end_.front) front_.emplace_back(trial_, x);
    if (end_.found) check_score();
    check_front();
    check_warm_starts();
    if (trial_.noise > 0 || seen_.requested) return;
    if (trial_.is_default()) check_default();
    if (trial_.fails_at == 0) check_procedure();
  }

  /// A generation that has thrown is evaluated again, and so is a batch in which a point has.
  [[nodiscard]] bool evaluates_again() const {
    return seen_.has_thrown && (trial_.fails_at > 0 || trial_.traits().batched);
  }

  void check_budget() {
    expect(end_.evaluations <= trial_.budget, "it exceeds its budget", end_.evaluations);
    const std::uint64_t calls = std::max(seen_.evaluations.load(), seen_.changes.load());
    // Other threads may have gone on with candidates behind the one at which a request was seen.
    const bool dropped = seen_.requested && trial_.how.threads > 1;
    expect(evaluates_again() || calls <= (dropped ? trial_.budget : end_.evaluations),
           "it makes evaluations that it does not count", calls, "for", end_.evaluations);
    const bool explained = end_.stopped_by == ev::stop_reason::finished || seen_.released ||
                           end_.evaluations == trial_.budget;
    expect(explained, "it stops without a reason", end_.stopped_by);
  }

  void check_score() {
    const verdict fresh(trial_, end_.best);
    const double slack = trial_.noise > 0 ? trial_.noise + 1e-12 * std::abs(fresh.cost) : 0;
    expect(end_.cost == fresh.cost || std::abs(end_.cost - fresh.cost) <= slack,
           "the reported cost is not that of the best solution", end_.cost, "for", fresh.cost);
    expect(end_.violation == fresh.violation && end_.feasible == (fresh.violation == 0),
           "the reported violation is not that of the best solution", end_.violation, "for",
           fresh.violation);
    expect(end_.objective == (trial_.land.maximizes(0) ? -end_.cost : end_.cost),
           "the reported objective has the wrong sign");
  }

  void check_front() {
    expect(trial_.front_size == 0 || front_.size() <= trial_.front_size, "the front is too large");
    for (std::size_t i = 0; i < front_.size(); ++i) {
      expect(front_[i].fits_a_front(), "a point of the front is infeasible or undefined");
      for (std::size_t k = 0; k < trial_.land.objectives(); ++k) {
        expect(end_.front_values[i][k] == trial_.land.stated(k, end_.front[i]),
               "a point of the front has other objectives than reported");
      }
      const auto covers = [&](const verdict& other) { return other.covers(front_[i]); };
      expect(std::ranges::count_if(front_, covers) == 1, "a point of the front is dominated");
    }
  }

  /// Checks that the result is at least as good as a solution. A front that may have been thinned
  /// need not cover it.
  void expect_no_worse_than(const point& x, double slack, const char* fault) {
    const verdict rival(trial_, x);
    if (!rival.defined()) return;
    expect(end_.found && !rival.beats(verdict(trial_, end_.best), slack), fault, "cost", end_.cost,
           "and violation", end_.violation, "for", rival.cost, "and", rival.violation);
    if (rival.fits_a_front() && trial_.front_size >= end_.evaluations) {
      const auto covers = [&](const verdict& each) { return each.covers(rival); };
      expect(std::ranges::any_of(front_, covers), fault, "the front lacks a point");
    }
  }

  /// Only the warm starts that the run could pay for count. Noise can swap two solutions, and a
  /// contest between their means can do so a few times over.
  void check_warm_starts() {
    const std::uint64_t paid = std::min<std::uint64_t>(end_.evaluations, trial_.warm_starts.size());
    for (std::size_t i = 0; i < paid; ++i) {
      expect_no_worse_than(trial_.warm_starts[i], 8 * trial_.noise, "it ends below a warm start");
    }
  }

  void check_default() {
    const double count = trial_.space.count();
    const auto budget = static_cast<double>(trial_.budget);
    if (!trial_.traits().tracked && !evaluates_again() &&
        std::min(count, budget) <= trial::small_space) {
      expect(!seen_.has_repeated, "the default evaluates a solution twice");
    }
    if (budget < trial_.sufficient_budget()) return;
    // Summed changes carry the rounding errors of the largest value on their way.
    double slack = 0;
    const std::vector<point> all = trial_.space.all();
    for (std::size_t i = 0; trial_.traits().tracked && i < all.size(); ++i) {
      const double cost = trial_.land.cost(0, all[i]);
      if (std::isfinite(cost)) slack = std::max(slack, 1e-12 * std::abs(cost));
    }
    for (const point& x : all) expect_no_worse_than(x, slack, "the default misses the optimum");
    if (trial_.is_listable() && budget > count) {
      expect(end_.stopped_by == ev::stop_reason::finished,
             "the default does not finish an exhausted space");
    }
  }

  void check_procedure() {
    if (trial_.how.threads == 1 && trial_.how.resume_after == 0) return;
    trial plain(trial_.seed, *trial_.kind);
    plain.how = {};
    witness unseen(plain);
    const outcome other = plain.kind->run(plain, unseen);
    expect(other.best == end_.best && other.front == end_.front &&
               other.evaluations == end_.evaluations && other.generations == end_.generations,
           "threads or resuming change the run");
  }

  const trial& trial_;
  witness& seen_;
  const outcome& end_;
  std::vector<verdict> front_;
};

}  // namespace generated
