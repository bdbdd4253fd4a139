#pragma once

#include <evolute/core/error.hpp>
#include <evolute/core/progress.hpp>
#include <evolute/numerics/detail/sort_by.hpp>
#include <evolute/numerics/statistics.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

namespace evolute {

/// A trial is one seeded run.
struct trial {
  std::uint64_t seed = 0;
  progress outcome{};
  /// Holds the progress at each improvement; empty for a method that gives none.
  std::vector<progress> history{};
  /// Holds with several objectives, the front, with each objective as one to minimise. The
  /// outcome's objective is then its hypervolume.
  std::optional<std::vector<std::vector<double>>> front{};
};

/// Holds the runs of one algorithm on one problem.
struct sample {
  std::string problem{};
  std::string algorithm{};
  std::vector<trial> trials{};

  /// Returns one number for each run: `values(&progress::seconds)`, or any function of the
  /// progress.
  template <std::invocable<const progress&> Measure>
  [[nodiscard]] std::vector<double> values(Measure measure) const {
    std::vector<double> all;
    for (const trial& run : trials) {
      all.push_back(static_cast<double>(std::invoke(measure, run.outcome)));
    }
    return all;
  }

  /// Returns the same for the runs that found a feasible solution of finite cost.
  template <std::invocable<const progress&> Measure>
  [[nodiscard]] std::vector<double> feasible_values(Measure measure) const {
    std::vector<double> all;
    for (const trial& run : trials) {
      if (run.outcome.feasible && run.outcome.cost < infinity) {
        all.push_back(static_cast<double>(std::invoke(measure, run.outcome)));
      }
    }
    return all;
  }

  /// Returns every run's objective, feasible or not.
  [[nodiscard]] std::vector<double> objectives() const { return values(&progress::objective); }

  /// Returns what comparisons use: the cost, or infinity for a run that found nothing feasible.
  [[nodiscard]] std::vector<double> costs() const {
    return values([](const progress& end) { return end.feasible ? end.cost : infinity; });
  }
};

namespace detail {

/// Orders samples: by the share of runs without a feasible solution, then by the mean cost of the
/// other runs, and where there are none by the mean violation.
inline std::tuple<double, double> standing(const sample& runs) {
  const std::vector<double> costs = runs.feasible_values(&progress::cost);
  if (costs.empty()) {
    return {1, mean(runs.values([](const progress& end) {
              return end.found && !end.feasible ? end.violation : infinity;
            }))};
  }
  return {1 - static_cast<double>(costs.size()) / static_cast<double>(runs.trials.size()),
          mean(costs)};
}

}  // namespace detail

/// Holds the samples of an experiment, in the order in which they were added.
struct experiment_results {
  std::vector<sample> samples{};

  [[nodiscard]] const sample& at(std::string_view problem, std::string_view algorithm) const {
    const auto found = std::ranges::find_if(samples, [&](const sample& runs) {
      return runs.problem == problem && runs.algorithm == algorithm;
    });
    require(found != samples.end(), "problem and algorithm", "name a sample",
            std::string(problem) + ", " + std::string(algorithm));
    return *found;
  }

  [[nodiscard]] std::vector<std::string> problems() const { return names(&sample::problem); }
  [[nodiscard]] std::vector<std::string> algorithms() const { return names(&sample::algorithm); }

  /// Returns the samples of one problem, best first: by the share of feasible runs, and then by the
  /// mean cost of those.
  [[nodiscard]] std::vector<const sample*> ranking(std::string_view problem) const {
    std::vector<const sample*> order;
    for (const sample& runs : samples) {
      if (runs.problem == problem) {
        order.push_back(&runs);
      }
    }
    detail::sort_by(order, [](const sample* runs) { return detail::standing(*runs); });
    return order;
  }

  /// Returns the algorithm's place in that ranking, from 1, averaged over the problems that it ran
  /// on. Equals share their rank.
  [[nodiscard]] double mean_rank(std::string_view algorithm) const {
    std::vector<double> own;
    for (const sample& runs : samples) {
      if (runs.algorithm == algorithm) {
        const auto place = detail::standing(runs);
        double& rank = own.emplace_back(0.5);
        for (const sample* rival : ranking(runs.problem)) {
          const auto other = detail::standing(*rival);
          rank += other < place ? 1 : other == place ? 0.5 : 0;
        }
      }
    }
    return mean(own);
  }

 private:
  [[nodiscard]] std::vector<std::string> names(std::string sample::* field) const {
    std::vector<std::string> all;
    for (const sample& runs : samples) {
      if (std::ranges::find(all, runs.*field) == all.end()) {
        all.push_back(runs.*field);
      }
    }
    return all;
  }
};

}  // namespace evolute
