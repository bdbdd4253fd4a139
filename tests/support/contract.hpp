#pragma once

#include <evolute/core/snapshot.hpp>
#include <evolute/core/solve.hpp>

#include "support/catch.hpp"

#include <array>
#include <atomic>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <exception>
#include <span>
#include <stdexcept>
#include <string>
#include <thread>
#include <vector>

// The promises that every algorithm keeps. Tag the calling test case [threads].
namespace contract {

namespace ev = evolute;

/// A problem that counts its evaluations, checks each candidate, and can be made to throw or give
/// NaN. Presets that need their own problem type take it too, since it is one.
template <class Problem>
struct watched : Problem {
  explicit watched(const Problem& plain) : Problem(plain) {}

  mutable std::atomic<std::uint64_t> calls = 0;
  mutable std::atomic<std::uint64_t> batches = 0;
  mutable std::atomic<std::uint64_t> malformed = 0;
  std::uint64_t throws_from = ev::unlimited;
  std::uint64_t nan_every = ev::unlimited;

  /// A problem with a cost alone must not get an `evaluate`, or it would count as constrained.
  static constexpr bool by_cost_alone =
      !ev::detail::has_violation<Problem> && !ev::detail::has_evaluate<Problem>;

  template <class Candidate>
    requires(!by_cost_alone)
  ev::score evaluate(const Candidate& candidate) const {
    const bool undefined = watch(candidate);
    ev::solution_t<Problem> solution;
    solution = candidate;
    const ev::score value = ev::evaluate(static_cast<const Problem&>(*this), solution);
    return {undefined ? std::nan("") : value.cost, value.violation};
  }

  template <class Candidate>
    requires requires(const Problem& plain, const Candidate& candidate) { plain.cost(candidate); }
  double cost(const Candidate& candidate) const {
    if constexpr (by_cost_alone) {
      if (watch(candidate)) return std::nan("");
    }
    return static_cast<double>(Problem::cost(candidate));
  }

  template <class Block>
    requires ev::detail::takes_block<Problem, Block>
  void cost_batch(const Block& block, std::span<double> costs) const {
    ++batches;
    Problem::cost_batch(block, costs);
    for (std::size_t k = 0; k < costs.size(); ++k) {
      if constexpr (requires { block.col(0); }) {
        if (watch(block.col(static_cast<std::ptrdiff_t>(k)))) costs[k] = std::nan("");
      } else {
        if (watch(block[k])) costs[k] = std::nan("");
      }
    }
  }

 private:
  /// Counts and checks an evaluation, and returns whether it is to give NaN.
  template <class Candidate>
  bool watch([[maybe_unused]] const Candidate& candidate) const {
    const std::uint64_t call = ++calls;
    if (call >= throws_from) {
      throw std::runtime_error("the objective failed");
    }
    if constexpr (ev::detail::has_check<Problem>) {
      ev::solution_t<Problem> solution;
      solution = candidate;
      try {
        Problem::check(solution);
      } catch (const std::exception&) {
        ++malformed;
      }
    }
    return nan_every != ev::unlimited && (call - 1) % nan_every == 0;
  }
};

/// An executor that splits every loop among three workers, however cheap it is. A thread_pool would
/// keep such loops in the caller, and so hide a dependence on the worker.
struct splitting_executor {
  static constexpr std::size_t workers = 3;
  static std::size_t concurrency() { return workers; }

  static void for_each(std::size_t count, ev::range_task task) {
    std::array<std::exception_ptr, workers> errors;
    const auto part = [&](std::size_t k) {
      try {
        const std::size_t begin = count * k / workers;
        const std::size_t end = count * (k + 1) / workers;
        if (begin < end) task(begin, end, workers - 1 - k);
      } catch (...) {
        errors[k] = std::current_exception();
      }
    };
    // One thread is enough for a race to show, and the caller's parts run backwards.
    std::thread helper(part, 1);
    part(2);
    part(0);
    helper.join();
    for (const std::exception_ptr& error : errors) {
      if (error) std::rethrow_exception(error);
    }
  }
};

/// Everything in a result but the time.
template <class Solution>
std::string essence(ev::result<Solution> outcome) {
  outcome.seconds = 0;
  return ev::detail::to_bytes(static_cast<const ev::progress&>(outcome)) +
         ev::detail::to_bytes(outcome.best);
}

/// Checks `algorithm` on `plain`. `evaluations` should cover a few generations and end inside one.
/// If the problem has `check(solution)`, every candidate must pass it: that is how "never outside
/// the box" is tested. Call it again for a size-one problem and for fixed variables.
template <class Problem, class Algorithm>
void check(const Problem& plain, const Algorithm& algorithm, std::uint64_t evaluations = 257) {
  using search = ev::search<watched<Problem>, Algorithm>;
  watched<Problem> instance(plain);
  const auto stop = ev::max_evaluations(evaluations);
  const auto finish = [](search run) {
    while (!run.done()) {
      run.step();
    }
    return run.result();
  };
  const auto whole = ev::solve(instance, algorithm, stop, {.seed = 7});
  const auto same = [&](const auto& outcome) { return essence(outcome) == essence(whole); };

  INFO("the budget is kept, candidates are valid, and the best has its stated score");
  REQUIRE(whole.found);
  CHECK(whole.evaluations <= evaluations);
  CHECK(whole.evaluations == instance.calls);
  CHECK(instance.malformed == 0);
  CHECK((instance.batches > 0) ==
        ev::detail::scores_in_blocks(plain, search(instance, algorithm, stop).state()));
  CHECK(ev::evaluate(plain, whole.best).cost == Approx(whole.cost));
  CHECK(ev::evaluate(plain, whole.best).feasible() == whole.feasible);
  CHECK(ev::solve(instance, algorithm, ev::max_evaluations(1)).evaluations <= 1);

  {
    INFO("a seed fixes the run on any number of threads");
    splitting_executor splitter;
    CHECK(same(ev::solve(instance, algorithm, stop, {.seed = 7, .executor = splitter})));
  }
  {
    INFO("ask and tell by hand equal a whole run");
    search run(instance, algorithm, stop, {.seed = 7});
    while (!run.done()) {
      std::vector<ev::score> scores;
      for (const auto& candidate : run.ask()) {
        scores.push_back(ev::evaluate(plain, candidate));
      }
      run.tell(scores);
    }
    CHECK(same(run.result()));
  }
  {
    INFO("steps, copies and resumed runs equal a whole run");
    search run(instance, algorithm, stop, {.seed = 7});
    for (std::uint64_t steps = 1; !run.done(); ++steps) {
      run.step();
      if (steps == 1 || steps == (whole.generations + 2) / 2) {
        CHECK(same(finish(run)));
        (void)run.ask();  // saved between ask and tell
      }
      if (steps <= 2 || steps == (whole.generations + 2) / 2) {
        search resumed(instance, algorithm, stop, {.seed = 7, .threads = 2});
        ev::restore(resumed, ev::snapshot(run));
        CHECK(same(finish(resumed)));
      }
    }
    CHECK(same(run.result()));
  }
  {
    INFO("a run never ends worse than its warm start");
    for (const std::uint64_t budget : {std::uint64_t{1}, evaluations}) {
      const auto warm = ev::solve(instance, algorithm, ev::max_evaluations(budget),
                                  {.seed = 8, .warm_starts = {whole.best}});
      CHECK_FALSE(
          ev::cost_order_of(plain)({whole.cost, whole.violation}, {warm.cost, warm.violation}));
    }
  }
  {
    INFO("a run that is cancelled at once still ends cleanly");
    const ev::stop_flag flag;
    flag.request_stop();
    CHECK(ev::solve(instance, algorithm, ev::stop_requested(flag)).generations <= 1);
  }
  {
    INFO("NaN is counted and never the best");
    instance.calls = 0;
    instance.nan_every = 3;
    const auto outcome = ev::solve(instance, algorithm, stop, {.seed = 7});
    CHECK(outcome.nan_evaluations == (outcome.evaluations + 2) / 3);
    CHECK_FALSE(std::isnan(outcome.cost));
    CHECK(instance.malformed == 0);
    instance.nan_every = ev::unlimited;
  }
  {
    INFO("an objective's exception reaches the caller");
    instance.calls = 0;
    instance.throws_from = (whole.evaluations + 1) / 2;
    splitting_executor splitter;
    CHECK_THROWS_WITH(ev::solve(instance, algorithm, stop, {.seed = 7, .executor = splitter}),
                      "the objective failed");
  }
}

}  // namespace contract
