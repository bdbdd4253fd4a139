#pragma once

#include <evolute/algorithms/memetic_annealing.hpp>
#include <evolute/operators/pareto/detail/box_variation.hpp>
#include <evolute/operators/pareto/detail/directions.hpp>
#include <evolute/operators/pareto/detail/discrete_variation.hpp>
#include <evolute/operators/pareto/detail/front_survival.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

namespace evolute {

/// A Pareto problem has several objectives, and solutions that the library can vary by itself.
template <class Problem>
concept pareto_problem =
    multi_objective_problem<Problem> && (box_problem<Problem> || walkable_problem<Problem>);

/// These are the settings of pareto_search.
struct pareto_search_settings {
  /// With 0 the population is small at first, when converging matters most, and grows to cover the
  /// front as the budget is spent.
  std::size_t population = 0;
  /// A generation has this number of candidates, and no more can be evaluated at once.
  std::size_t offspring = 24;
};

namespace detail {

struct volume_niching {
  front_thinner thin;

  void cut(const point_set& points, std::span<const std::size_t> /*kept*/,
           std::vector<std::size_t>& front, std::size_t size, rng& /*random*/) {
    thin(points, front, size);
  }
  static void rate(const point_set& /*points*/, std::span<const std::size_t> front,
                   std::span<double> crowding) {
    for (const std::size_t i : front) crowding[i] = 0;
  }
};

template <class Problem, class Variation>
class pareto_search_state {
  using solution_type = solution_t<Problem>;
  using individual_type = individual<solution_type>;
  /// Each way of variation comes with mates from nearby on the front, and with any mates.
  static constexpr std::size_t recipes = 2 * Variation::kinds;

 public:
  static constexpr bool takes_objectives = true;

  pareto_search_state(const Problem& instance, const pareto_search_settings& settings,
                      const context& run)
      : settings_(settings),
        objectives_(objective_count_of(instance)),
        workers_(run.workers(), {Variation(instance, run), {}}),
        survival_(objectives_, {}) {}

  std::size_t ask(const context& run) {
    children_.resize(members_.empty() ? population(run) : settings_.offspring);
    if (!members_.empty()) prepare();
    run.for_each(children_.size(), [&](std::size_t k, const context& task) {
      rng random = task.stream(k);
      worker& mine = workers_[task.worker()];
      children_[k].id = last_id_ + 1 + k;
      members_.empty() ? mine.variation.create(children_[k].solution, random)
                       : breed(children_[k], mine, random);
    });
    last_id_ += children_.size();
    for (std::size_t k = 0; k < children_.size() && !arrivals_.empty(); ++k, arrivals_.pop_back()) {
      children_[k].solution = arrivals_.back();
    }
    return children_.size();
  }

  [[nodiscard]] const solution_type& candidate(std::size_t k) const {
    return children_[k].solution;
  }

  void tell(std::span<const score> scores, const context& run) {
    for (std::size_t k = 0; k < scores.size(); ++k) children_[k].score = scores[k];
    if (members_.empty()) {
      members_ = children_;
      survival_.adopt(std::span(members_), run);
      return;
    }
    for (std::size_t k = 0; k < recipes; ++k) {
      tried_[k] *= memory;
      earned_[k] *= memory;
    }
    for (const individual_type& child : children_) tried_[child.parent] += 1;
    const std::size_t size = std::clamp(population(run), members_.size(), members_.size() + 1);
    survival_.grow(members_, size);
    rng random = run.stream(0);
    survival_(std::span(members_), std::span(children_), feasibility_order{}, random, run);
    for (const individual_type& member : members_) {
      if (member.id + children_.size() > last_id_) earned_[member.parent] += 1;
    }
  }

  /// It becomes a candidate of the next generation, since its objectives are not known here.
  void receive(const solution_type& solution, const score& /*value*/) {
    arrivals_.push_back(solution);
  }

  /// A feasible member's cost is the number of its front, from 0.
  [[nodiscard]] std::span<const individual_type> members() const { return members_; }

  auto fields() {
    return std::tie(members_, children_, arrivals_, survival_, tried_, earned_, last_id_);
  }

 private:
  /// This is the first population, as a share of a usual front. It starts to grow at one share of
  /// the budget, and has the front's size at another. Without a budget, `usual_budget` stands for
  /// one.
  static constexpr double first_share = 0.4;
  static constexpr double growth_begins = 0.4;
  static constexpr double growth_ends = 0.8;
  static constexpr double usual_budget = 25'000;
  /// Nearby mates are drawn from this share of the population.
  static constexpr double nearby_share = 0.15;
  static constexpr std::size_t least_nearby = 4;
  /// Each generation keeps this share of each recipe's record.
  static constexpr double memory = 0.95;
  /// A recipe that has no record is expected to have this survival rate.
  static constexpr double usual_survival = 0.1;
  /// Each recipe is tried at least this often, relative to the one whose children survive most.
  static constexpr double least_weight = 0.2;

  struct alignas(64) worker {
    Variation variation;
    std::vector<std::pair<double, std::size_t>> nearest;
  };

  [[nodiscard]] std::size_t population(const context& run) const {
    if (settings_.population > 0) return settings_.population;
    const double used = (std::max)(run.budget_used(),
                                   static_cast<double>(run.progress().evaluations) / usual_budget);
    const double grown =
        std::clamp((used - growth_begins) / (growth_ends - growth_begins), 0.0, 1.0);
    return static_cast<std::size_t>(std::lerp(first_share, 1.0, grown) *
                                    static_cast<double>(usual_front_size(objectives_)));
  }

  void prepare() {
    double best = 0;
    for (std::size_t k = 0; k < recipes; ++k) {
      weights_[k] = (earned_[k] + usual_survival) / (tried_[k] + 1);
      best = (std::max)(best, weights_[k]);
    }
    double total = 0;
    for (double& weight : weights_) weight = total += (std::max)(weight / best, least_weight);
    usable_.clear();
    for (std::size_t i = 0; i < members_.size(); ++i) {
      if (is_usable(members_[i].score)) usable_.push_back(i);
    }
    normalize(survival_.points(), usable_, scaled_);
  }

  /// The child's `parent` is its recipe.
  void breed(individual_type& child, worker& mine, rng& random) const {
    const double drawn = random.uniform() * weights_.back();
    child.parent = static_cast<std::size_t>(std::ranges::count_if(
                       weights_, [&](double limit) { return limit <= drawn; })) %
                   recipes;
    const std::size_t size = members_.size();
    std::array<std::size_t, 3> chosen{random.below(size), random.below(size), 0};
    if (feasibility_order{}(members_[chosen[1]].score, members_[chosen[0]].score))
      chosen[0] = chosen[1];
    const auto place =
        static_cast<std::size_t>(std::ranges::find(usable_, chosen[0]) - usable_.begin());
    const bool nearby =
        child.parent % 2 == 0 && place < usable_.size() && usable_.size() > least_nearby;
    if (nearby) {
      const auto count = (std::max)(
          least_nearby, static_cast<std::size_t>(nearby_share * static_cast<double>(size)));
      nearest_points({scaled_, objectives_}, place, count + 1, mine.nearest);
      const std::size_t first = 1 + random.below(count);
      chosen[1] = usable_[mine.nearest[first].second];
      chosen[2] = usable_[mine.nearest[random.other_than(first, count + 1)].second];
    } else {
      chosen[1] = random.other_than(chosen[0], size);
      chosen[2] = random.other_than(chosen[1], size);
    }
    mine.variation.vary(child.parent / 2,
                        {&members_[chosen[0]].solution, &members_[chosen[1]].solution,
                         &members_[chosen[2]].solution},
                        child.solution, random);
  }

  pareto_search_settings settings_;
  std::size_t objectives_;
  std::vector<worker> workers_;
  std::vector<individual_type> members_;
  std::vector<individual_type> children_;
  std::vector<solution_type> arrivals_;
  front_survival<volume_niching> survival_;
  /// These count each recipe's recent children, and how many of them survived.
  std::array<double, recipes> tried_{};
  std::array<double, recipes> earned_{};
  std::uint64_t last_id_ = 0;
  /// These are the cumulative weights of the recipes, and the usable members with their scaled
  /// objectives.
  std::array<double, recipes> weights_{};
  std::vector<std::size_t> usable_;
  std::vector<double> scaled_;
};

}  // namespace detail

/// This is the default for several objectives, over a box or a discrete space, with nothing to
/// tune. Members survive by front and then by what they add to it, whatever the objectives' units.
/// Children come from several kinds of variation, each used as often as its children survive.
class pareto_search {
 public:
  explicit pareto_search(pareto_search_settings settings = {}) : settings_(settings) {
    require(settings.population != 1, "population", "be 0 or at least 2", settings.population);
    detail::require_at_least("offspring", settings.offspring, 1);
  }

  template <pareto_problem Problem>
  [[nodiscard]] auto start(const Problem& instance, const context& run) const {
    if constexpr (box_problem<Problem>) {
      return detail::pareto_search_state<Problem, detail::box_variation<Problem>>(instance,
                                                                                  settings_, run);
    } else {
      return detail::pareto_search_state<Problem, detail::discrete_variation<Problem>>(
          instance, settings_, run);
    }
  }

  /// The default budget is 5,000 evaluations for each variable or item, from 25,000 to 1,000,000.
  template <pareto_problem Problem>
  [[nodiscard]] static stop_criterion default_stop(const Problem& instance) {
    double length = 0;
    if constexpr (box_problem<Problem>) {
      length = static_cast<double>(instance.bounds().size());
    } else {
      length = detail::usual_length(instance);
    }
    return max_evaluations(static_cast<std::uint64_t>(std::clamp(5000 * length, 25'000.0, 1e6)));
  }

  [[nodiscard]] auto fields() const { return std::tie(settings_); }

 private:
  pareto_search_settings settings_;
};

/// Finds the front of a problem with several objectives by the default algorithm.
template <pareto_problem Problem, observer_of<search<Problem, pareto_search>>... Observers>
result<solution_t<Problem>> solve(const Problem& instance, stop_criterion stop,
                                  run_settings<solution_t<Problem>> settings = {},
                                  Observers&&... observers) {
  return evolute::solve(instance, pareto_search(), std::move(stop), std::move(settings),
                        std::forward<Observers>(observers)...);
}

/// Finds the front of a problem with several objectives by the default algorithm, with its own
/// budget.
template <pareto_problem Problem, observer_of<search<Problem, pareto_search>>... Observers>
result<solution_t<Problem>> solve(const Problem& instance,
                                  run_settings<solution_t<Problem>> settings = {},
                                  Observers&&... observers) {
  return evolute::solve(instance, pareto_search(), std::move(settings),
                        std::forward<Observers>(observers)...);
}

}  // namespace evolute
