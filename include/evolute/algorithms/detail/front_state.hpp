#pragma once

#include <evolute/algorithms/detail/generation_sizes.hpp>
#include <evolute/algorithms/detail/solution_ledger.hpp>
#include <evolute/operators/pareto/detail/equality_repair.hpp>
#include <evolute/operators/pareto/detail/front_arrivals.hpp>
#include <evolute/operators/pareto/detail/front_survival.hpp>
#include <evolute/operators/pareto/detail/parent_chooser.hpp>
#include <evolute/operators/pareto/detail/recipe_chooser.hpp>
#include <evolute/operators/pareto/detail/violation_tolerance.hpp>

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

namespace evolute::detail {

/// The run state of pareto_search, a (mu + lambda) evolutionary algorithm with adaptive operator
/// selection. In each generation:
///
/// 1. Each child draws a recipe and three parents, and is varied and projected onto any equalities.
/// 2. Migrants take the places of some children, and children that are not new are replaced.
/// 3. Members and children survive by front, and in the last front by what they add to it.
/// 4. Each recipe is credited with its surviving children.
///
/// A `Variation` has a number of `kinds`, and these members:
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

  /// `population`, `offspring` and `items` are those of generation_sizes.
  front_state(const Problem& instance, std::size_t population, std::size_t offspring, double items,
              const context& run)
      : sizes_(population, offspring, items, objective_count_of(instance)),
        workers_(run.workers(), {Variation(instance, run), {}, {}}),
        survival_(objective_count_of(instance), {}),
        ledger_(instance),
        equalities_(instance) {}

  std::size_t ask(const context& run) {
    if (members_.empty()) {
      make_children(sizes_.first_sample(run), run);
    } else {
      recipes_.prepare();
      parents_.prepare(members(), survival_.points(), tolerance_.value());
      equalities_.prepare(members(), run.branch(anchor_streams));
      make_children(sizes_.offspring(run), run);
    }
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
    const double used = run.budget_used();
    tolerance_.review(scores, used > 0 ? used : generation_sizes::usual_use(run));
    const bool bred = !members_.empty();
    recipes_.age();
    if (bred) note_trials(scores.size());
    select(run);
    if (bred) note_survivors(scores.size());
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

  /// An interrupted generation has one child.
  void make_children(std::size_t count, const context& run) {
    children_.resize(count);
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
    for (worker& each : workers_) equalities_.collect(each.equalities);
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
    const std::size_t kind = child.parent / 2;
    const bool nearby = child.parent % 2 == 0;
    const auto [parent, mate, other] = parents_(nearby, own.nearest, random);
    own.variation.vary(
        kind, {&members_[parent].solution, &members_[mate].solution, &members_[other].solution},
        child.solution, random);
    equalities_.correct(child.solution, members_[parent], k, own.equalities, random, task);
  }

  /// Leaves only new solutions among the children, and fewer children if it finds too few.
  void replace_repeats(const context& run) {
    rng random = run.stream(0);
    std::size_t draws = 0;
    std::size_t kept = 0;
    for (std::size_t k = 0; k < children_.size(); ++k) {
      if (kept > 0 && run.interrupted()) break;
      if (!renew(k, draws, random, run)) continue;
      if (kept != k) std::swap(children_[kept], children_[k]);
      ++kept;
    }
    children_.resize(kept);
  }

  /// Changes child `k` until it is new, or returns false. `draws` counts for the whole generation.
  bool renew(std::size_t k, std::size_t& draws, rng& random, const context& run) {
    Variation& variation = workers_[run.worker()].variation;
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
  }

  /// The best of the members, the children and the warm starts become the members.
  void select(const context& run) {
    points_.assign(run.objectives().begin(), run.objectives().end());
    arrivals_.join(children_, points_);
    if (children_.empty()) return;
    std::size_t size = sizes_.population(run);
    // A population never shrinks, and gains at most one member in a generation.
    if (!members_.empty()) size = std::clamp(size, members_.size(), members_.size() + 1);
    survival_.grow(members_, size, children_.front().solution);
    survival_.tolerate(tolerance_.value());
    rng random = run.stream(0);
    survival_(std::span(members_), std::span(children_), feasibility_order{}, random,
              run.with_objectives(points_));
  }

  void note_trials(std::size_t scored) {
    for (std::size_t k = 0; k < scored; ++k) recipes_.note_trial(children_[k].parent);
  }

  /// The latest children are known among the members by their ids, which are the highest.
  void note_survivors(std::size_t scored) {
    for (const individual_type& member : members_) {
      if (member.id + scored > last_id_) recipes_.note_survivor(member.parent);
    }
  }

  generation_sizes sizes_;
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
