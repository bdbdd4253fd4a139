#pragma once

#include <evolute/core/solve.hpp>
#include <evolute/core/thread_pool.hpp>
#include <evolute/core/trace.hpp>
#include <evolute/experiment/detail/fronts.hpp>
#include <evolute/experiment/results.hpp>

#include <chrono>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <string>
#include <utility>
#include <vector>

namespace evolute {

/// How often an experiment runs each algorithm on each problem, with which seeds, and on how many
/// threads.
struct experiment_settings {
  /// Every algorithm has the same seeds, from `first_seed` upward.
  std::size_t runs = 30;
  std::uint64_t first_seed = 1;
  /// Runs at a time; each has one thread. Use 1 to compare times on a shared machine.
  std::size_t threads = all_cores;
};

/// Algorithms x problems x seeds, in parallel. Unless a time limit stops them, the results are the
/// same on any number of threads. Runs on several objectives are compared by hypervolume.
class experiment {
 public:
  explicit experiment(experiment_settings settings = {}) : settings_(settings) {
    detail::require_at_least("runs", settings.runs, 1);
  }

  /// Keeps copies of the problem and the algorithm.
  template <problem Problem, algorithm_for<Problem> Algorithm>
  experiment& add(std::string problem_name, std::string algorithm_name, Problem instance,
                  Algorithm algorithm, stop_criterion stop) {
    return add_runs(std::move(problem_name), std::move(algorithm_name),
                    [instance = std::move(instance), algorithm = std::move(algorithm),
                     stop = std::move(stop)](std::uint64_t seed) {
                      trace history;
                      trial run = detail::trial_of(
                          seed, evolute::solve(instance, algorithm, stop, {.seed = seed}, history));
                      if (!run.front) run.history = std::move(history.points);
                      return run;
                    });
  }

  /// Adds any other method, such as another library's. `method(seed)` returns a result, or the
  /// value to minimise, and is then timed here.
  template <std::invocable<std::uint64_t> Method>
  experiment& add(std::string problem_name, std::string algorithm_name, Method method) {
    return add_runs(
        std::move(problem_name), std::move(algorithm_name), [method](std::uint64_t seed) {
          if constexpr (std::convertible_to<decltype(method(seed)), progress>) {
            return detail::trial_of(seed, method(seed));
          } else {
            const auto started = std::chrono::steady_clock::now();
            const auto value = static_cast<double>(method(seed));
            const std::chrono::duration<double> took = std::chrono::steady_clock::now() - started;
            const bool found = !detail::is_nan(value);
            return trial{.seed = seed,
                         .outcome = {.seconds = took.count(),
                                     .found = found,
                                     .feasible = found,
                                     .cost = value,
                                     .violation = 0,
                                     .objective = value}};
          }
        });
  }

  /// Takes the samples in turn for each seed, so that a change in the machine's speed hits all
  /// alike.
  [[nodiscard]] experiment_results run() const {
    experiment_results results = empty_;
    const auto runs = [&](std::size_t begin, std::size_t end, std::size_t /*worker*/) {
      for (std::size_t job = begin; job < end; ++job) {
        const std::size_t entry = job % methods_.size();
        const std::size_t run = job / methods_.size();
        results.samples[entry].trials[run] = methods_[entry](settings_.first_seed + run);
      }
    };
    thread_pool(settings_.threads).for_each(methods_.size() * settings_.runs, range_task(runs));
    for (const std::string& name : results.problems()) detail::score_fronts(results, name);
    return results;
  }

 private:
  experiment& add_runs(std::string problem_name, std::string algorithm_name,
                       std::function<trial(std::uint64_t)> method) {
    for (const sample& runs : empty_.samples) {
      require(runs.problem != problem_name || runs.algorithm != algorithm_name,
              "an algorithm's name", "be new for " + problem_name, algorithm_name);
    }
    empty_.samples.push_back({.problem = std::move(problem_name),
                              .algorithm = std::move(algorithm_name),
                              .trials = std::vector<trial>(settings_.runs)});
    methods_.push_back(std::move(method));
    return *this;
  }

  experiment_settings settings_;
  experiment_results empty_;
  std::vector<std::function<trial(std::uint64_t)>> methods_;
};

}  // namespace evolute
