#pragma once

#include <evolute/algorithms/detail/solution_ledger.hpp>
#include <evolute/operators/pareto/detail/equality_repair.hpp>
#include <evolute/operators/pareto/detail/front_arrivals.hpp>
#include <evolute/operators/pareto/detail/front_survival.hpp>
#include <evolute/operators/pareto/detail/parent_chooser.hpp>
#include <evolute/operators/pareto/detail/recipe_chooser.hpp>
#include <evolute/operators/pareto/detail/violation_tolerance.hpp>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

namespace evolute::detail {

/// The run state of pareto_search. A `Variation` has a number of `kinds`, and these members:
///
///   create(x, share, rng)            draws the solution at `share`, in [0, 1), of a population
///   vary(kind, parents, child, rng)  makes a child of three parents
///   shake(x, rng)                    changes a solution a little
///   repair(x, rng)                   applies the problem's own repair
template <class Problem, class Variation>
class front_state {
  using solution_type = solution_t<Problem>;
  using individual_type = individual<solution_type>;

 public:
  static constexpr bool takes_objectives = true;

  /// A `population` of 0 grows with the budget. If the number of `items` of a solution is given,
  /// it and the offspring shrink where the budget has few evaluations for each.
  front_state(const Problem& instance, std::size_t population, std::size_t offspring, double items,
              const context& run)
      : population_(population),
        offspring_(offspring),
        items_(items),
        objectives_(objective_count_of(instance)),
        workers_(run.workers(), {Variation(instance, run), {}, {}}),
        survival_(objectives_, {}),
        ledger_(instance),
        equalities_(instance) {}

  std::size_t ask(const context& run) {
    children_.resize(members_.empty() ? first_population(run) : offspring(run));
    if (!members_.empty()) {
      recipes_.prepare();
      parents_.prepare(members(), survival_.points(), tolerance_.value());
      equalities_.prepare(members(), run.branch(anchor_streams));
    }
    make_children(run);
    for (worker& each : workers_) equalities_.collect(each.equalities);
    arrivals_.displace(children_);
    ledger_.all_or_nothing([&] { replace_repeats(run.branch(repeat_streams)); });
    for (individual_type& child : children_) child.id = ++last_id_;
    return children_.size();
  }

  [[nodiscard]] const solution_type& candidate(std::size_t k) const {
    return children_[k].solution;
  }

  void tell(std::span<const score> scores, const context& run) {
    for (std::size_t k = 0; k < scores.size(); ++k) children_[k].score = scores[k];
    equalities_.review(std::span<const individual_type>(children_), run);
    tolerance_.review(scores, run.budget_used() > 0 ? run.budget_used() : usual_use(run));
    const bool bred = !members_.empty();
    recipes_.age();
    for (std::size_t k = 0; bred && k < scores.size(); ++k)
      recipes_.note_trial(children_[k].parent);
    select(run);
    for (const individual_type& member : members_) {
      if (bred && member.id + scores.size() > last_id_) recipes_.note_survivor(member.parent);
    }
  }

  /// A warm start competes with the next children, and is not evaluated again.
  void admit(const solution_type& solution, const score& value,
             std::span<const double> objectives) {
    (void)ledger_.enter(solution);
    arrivals_.admit(solution, value, objectives);
  }

  /// A migrant becomes a candidate of the next generation, since its objectives are not known here.
  void receive(const solution_type& solution, const score& value) {
    arrivals_.receive(solution, value);
  }

  [[nodiscard]] bool finished() const { return ledger_.exhausted(); }

  /// A feasible member's cost is the number of its front, from 0.
  [[nodiscard]] std::span<const individual_type> members() const { return members_; }

  auto fields() {
    return std::tuple_cat(std::tie(layout_), first_fields(),
                          std::tie(ledger_, equalities_, tolerance_));
  }

  /// Reads `fields()`, or the state of release 1.1, which began with the number of members.
  template <class Reader>
  void read_any_layout(Reader& reader) {
    if (Reader(reader).template take<std::uint64_t>() == second_layout) {
      auto all = fields();
      reader.read(all);
      return;
    }
    auto first = first_fields();
    reader.read(first);
    for (const individual_type& member : members_) (void)ledger_.enter(member.solution);
    for (const individual_type& child : children_) (void)ledger_.enter(child.solution);
  }

 private:
  static constexpr std::uint64_t second_layout = ~std::uint64_t{1};
  static constexpr std::uint64_t anchor_streams = 0;
  static constexpr std::uint64_t repeat_streams = 1;
  /// The first population, as a share of a usual front. It starts to grow at one share of the
  /// budget, and has the front's size at another. Without a budget, `usual_budget` stands for one.
  static constexpr double first_share = 0.4;
  static constexpr double growth_begins = 0.4;
  static constexpr double growth_ends = 0.8;
  static constexpr double usual_budget = 25'000;
  /// With fewer evaluations for each item than this, generations shrink in proportion, down to
  /// these sizes. The first one takes at most this share of the budget, and this many items in all.
  static constexpr double ample_evaluations = 300;
  static constexpr std::size_t least_population = 4;
  static constexpr std::size_t least_offspring = 2;
  static constexpr double most_sampled = 0.05;
  static constexpr double most_sampled_items = 4e6;
  /// A child that is no new solution is made again, then shaken further and further, and then drawn
  /// from the whole domain. These are the limits of the first two for a child, and of the draws for
  /// a generation.
  static constexpr std::size_t most_remakes = 3;
  static constexpr std::size_t most_shakes = 8;
  static constexpr std::size_t most_draws = 4096;

  struct alignas(64) worker {
    Variation variation;
    parent_chooser::neighbor_list nearest;
    typename equality_repair<Problem>::workspace equalities;
  };

  auto first_fields() {
    return std::tie(members_, children_, arrivals_, survival_, recipes_, last_id_);
  }

  static double usual_use(const context& run) {
    return static_cast<double>(run.progress().evaluations) / usual_budget;
  }

  [[nodiscard]] bool shrinks(const context& run) const { return items_ > 0 && run.budgets_work(); }

  /// Under a time limit this is an estimate from the pace so far.
  static double expected_evaluations(const context& run) {
    if (run.limits().evaluations != unlimited) return static_cast<double>(run.limits().evaluations);
    const auto spent = static_cast<double>(run.progress().evaluations);
    return run.budget_used() > 0 ? spent / run.budget_used() : spent;
  }

  [[nodiscard]] std::size_t affordable(std::size_t size, std::size_t least,
                                       const context& run) const {
    if (!shrinks(run)) return size;
    const double share = (std::min)(expected_evaluations(run) / (ample_evaluations * items_), 1.0);
    return (std::max)(static_cast<std::size_t>(share * static_cast<double>(size)), least);
  }

  [[nodiscard]] std::size_t first_population(const context& run) const {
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

  [[nodiscard]] std::size_t full_population(const context& run) const {
    if (population_ > 0) return population_;
    const double used = (std::max)(run.budget_used(), usual_use(run));
    const double grown =
        std::clamp((used - growth_begins) / (growth_ends - growth_begins), 0.0, 1.0);
    return static_cast<std::size_t>(std::lerp(first_share, 1.0, grown) *
                                    static_cast<double>(usual_front_size(objectives_)));
  }

  /// An interrupted generation has one child.
  void make_children(const context& run) {
    std::atomic<bool> cut = false;
    run.for_each(children_.size(), [&](std::size_t k, const context& task) {
      if (k > 0 && task.interrupted()) {
        cut = true;
        return;
      }
      rng random = task.stream(k);
      make_child(k, random, task);
    });
    if (cut) children_.resize(1);
  }

  /// A child's `parent` is its recipe: a kind of variation, with nearby mates or with any.
  void make_child(std::size_t k, rng& random, const context& task) {
    worker& own = workers_[task.worker()];
    individual_type& child = children_[k];
    if (members_.empty()) {
      const double share = static_cast<double>(k) / static_cast<double>(children_.size());
      own.variation.create(child.solution, share, random);
      return;
    }
    child.parent = recipes_(random);
    const auto [parent, mate, other] = parents_(child.parent % 2 == 0, own.nearest, random);
    own.variation.vary(
        child.parent / 2,
        {&members_[parent].solution, &members_[mate].solution, &members_[other].solution},
        child.solution, random);
    equalities_.correct(child.solution, members_[parent], k, own.equalities, random, task);
  }

  /// Leaves only new solutions among the children, and fewer children if it finds too few.
  void replace_repeats(const context& run) {
    rng random = run.stream(0);
    Variation& variation = workers_[run.worker()].variation;
    std::size_t draws = 0;
    const auto renew = [&](std::size_t k) {
      solution_type& x = children_[k].solution;
      for (std::size_t turn = 0; !ledger_.enter(x); ++turn) {
        if (ledger_.exhausted() || draws == most_draws || run.interrupted()) return false;
        if (turn < most_remakes) {
          make_child(k, random, run);
        } else if (turn < most_remakes + most_shakes) {
          variation.shake(x, random);
        } else {
          ledger_.draw(x, variation, random);
          ++draws;
        }
      }
      return true;
    };
    std::size_t kept = 0;
    for (std::size_t k = 0; k < children_.size(); ++k) {
      if (kept > 0 && run.interrupted()) break;
      if (renew(k) && kept++ != k) std::swap(children_[kept - 1], children_[k]);
    }
    children_.resize(kept);
  }

  /// The best of the members, the children and the warm starts become the members.
  void select(const context& run) {
    points_.assign(run.objectives().begin(), run.objectives().end());
    arrivals_.join(children_, points_);
    if (children_.empty()) return;
    std::size_t size = population(run);
    if (!members_.empty()) size = std::clamp(size, members_.size(), members_.size() + 1);
    survival_.grow(members_, size, children_.front().solution);
    survival_.tolerate(tolerance_.value());
    rng random = run.stream(0);
    survival_(std::span(members_), std::span(children_), feasibility_order{}, random,
              run.with_objectives(points_));
  }

  std::size_t population_;
  std::size_t offspring_;
  double items_;
  std::size_t objectives_;
  std::vector<worker> workers_;
  std::uint64_t layout_ = second_layout;
  std::vector<individual_type> members_;
  std::vector<individual_type> children_;
  front_arrivals<solution_type> arrivals_;
  front_survival<volume_niching> survival_;
  recipe_chooser<2 * Variation::kinds> recipes_;
  parent_chooser parents_;
  std::uint64_t last_id_ = 0;
  solution_ledger<Problem> ledger_;
  equality_repair<Problem> equalities_;
  violation_tolerance tolerance_;
  /// The objectives of the children.
  std::vector<double> points_;
};

}  // namespace evolute::detail
