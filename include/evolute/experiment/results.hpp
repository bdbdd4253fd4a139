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
#include <string>
#include <string_view>
#include <vector>

namespace evolute {

/// One seeded run.
struct trial {
  std::uint64_t seed = 0;
  progress outcome{};
  /// The progress at each improvement; empty for a method that gives none.
  std::vector<progress> history{};
};

/// The runs of one algorithm on one problem.
struct sample {
  std::string problem{};
  std::string algorithm{};
  std::vector<trial> trials{};

  /// One number for each run: `values(&progress::seconds)`, or any function of the progress.
  template <std::invocable<const progress&> Measure>
  [[nodiscard]] std::vector<double> values(Measure measure) const {
    std::vector<double> all;
    for (const trial& run : trials) {
      all.push_back(static_cast<double>(std::invoke(measure, run.outcome)));
    }
    return all;
  }

  [[nodiscard]] std::vector<double> objectives() const { return values(&progress::objective); }

  /// What comparisons use: the cost, or infinity for a run that found nothing feasible.
  [[nodiscard]] std::vector<double> costs() const {
    return values([](const progress& end) { return end.feasible ? end.cost : infinity; });
  }
};

/// The samples of an experiment, in the order in which they were added.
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

  /// The samples of one problem, lowest mean cost first.
  [[nodiscard]] std::vector<const sample*> ranking(std::string_view problem) const {
    std::vector<const sample*> order;
    for (const sample& runs : samples) {
      if (runs.problem == problem) {
        order.push_back(&runs);
      }
    }
    detail::sort_by(order, [](const sample* runs) { return mean(runs->costs()); });
    return order;
  }

  /// The algorithm's rank by mean cost, from 1, averaged over the problems that it ran on. Equal
  /// means share their rank.
  [[nodiscard]] double mean_rank(std::string_view algorithm) const {
    std::vector<double> own;
    for (const sample& runs : samples) {
      if (runs.algorithm == algorithm) {
        const double cost = mean(runs.costs());
        double& rank = own.emplace_back(0.5);
        for (const sample* rival : ranking(runs.problem)) {
          const double other = mean(rival->costs());
          rank += other < cost ? 1 : other == cost ? 0.5 : 0;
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
