#pragma once

#include <evolute/core/context.hpp>
#include <evolute/core/detail/front_keeper.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace evolute::detail {

/// The numbers of members and of children that pareto_search has at each point of its budget.
class generation_sizes {
 public:
  /// A `population` of 0 grows with the budget. If the number of `items` of a solution is given,
  /// it and the offspring shrink where the budget has few evaluations for each.
  generation_sizes(std::size_t population, std::size_t offspring, double items,
                   std::size_t objectives)
      : population_(population),
        offspring_(offspring),
        items_(items),
        front_size_(usual_front_size(objectives)) {}

  /// Returns the number of random solutions from which the first members are chosen.
  [[nodiscard]] std::size_t first_sample(const context& run) const {
    const std::size_t size = full_population(run);
    if (!shrinks(run)) return size;
    const double most = (std::min)({static_cast<double>(size), most_sampled_items / items_,
                                    most_sampled * static_cast<double>(run.limits().evaluations)});
    return (std::max)(static_cast<std::size_t>(most), population(run));
  }
  [[nodiscard]] std::size_t population(const context& run) const {
    return affordable(full_population(run), least_population, run);
  }
  [[nodiscard]] std::size_t offspring(const context& run) const {
    return affordable(offspring_, least_offspring, run);
  }

  /// Returns the share spent of a usual budget, which stands in where a run has none.
  static double usual_use(const context& run) {
    return static_cast<double>(run.progress().evaluations) / usual_budget;
  }

 private:
  static constexpr double usual_budget = 25'000;
  /// The first population, as a share of a usual front. It starts to grow at one share of the
  /// budget, and has the front's size at another.
  static constexpr double first_share = 0.4;
  static constexpr double growth_begins = 0.4;
  static constexpr double growth_ends = 0.8;
  /// With fewer evaluations for each item than this, generations shrink in proportion, down to
  /// these sizes. The first one takes at most this share of the budget, and this many items in all.
  static constexpr double ample_evaluations = 300;
  static constexpr std::size_t least_population = 4;
  static constexpr std::size_t least_offspring = 2;
  static constexpr double most_sampled = 0.05;
  static constexpr double most_sampled_items = 4e6;

  [[nodiscard]] std::size_t full_population(const context& run) const {
    if (population_ > 0) return population_;
    const double used = (std::max)(run.budget_used(), usual_use(run));
    const double grown =
        std::clamp((used - growth_begins) / (growth_ends - growth_begins), 0.0, 1.0);
    return static_cast<std::size_t>(std::lerp(first_share, 1.0, grown) *
                                    static_cast<double>(front_size_));
  }

  [[nodiscard]] bool shrinks(const context& run) const { return items_ > 0 && run.budgets_work(); }

  [[nodiscard]] std::size_t affordable(std::size_t size, std::size_t least,
                                       const context& run) const {
    if (!shrinks(run)) return size;
    const double share = (std::min)(expected_evaluations(run) / (ample_evaluations * items_), 1.0);
    return (std::max)(static_cast<std::size_t>(share * static_cast<double>(size)), least);
  }

  /// Under a time limit this is an estimate from the pace so far.
  static double expected_evaluations(const context& run) {
    if (run.limits().evaluations != unlimited) return static_cast<double>(run.limits().evaluations);
    const auto spent = static_cast<double>(run.progress().evaluations);
    return run.budget_used() > 0 ? spent / run.budget_used() : spent;
  }

  std::size_t population_;
  std::size_t offspring_;
  double items_;
  std::size_t front_size_;
};

}  // namespace evolute::detail
