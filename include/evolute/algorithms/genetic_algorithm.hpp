#pragma once

#include <evolute/algorithms/detail/genetic_policies.hpp>
#include <evolute/algorithms/detail/restart_record.hpp>
#include <evolute/core/algorithm.hpp>
#include <evolute/core/detail/batch_member.hpp>
#include <evolute/core/error.hpp>
#include <evolute/operators/pareto/detail/front_arrivals.hpp>
#include <evolute/operators/replacement.hpp>
#include <evolute/operators/selection.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

namespace evolute {

/// The sizes, the default budget and the restarts of a genetic_algorithm. The operators have their
/// own settings.
struct genetic_settings {
  std::size_t population = 100;
  /// The number of children in a generation; 0 chooses as many as the population has members.
  std::size_t offspring = 0;
  /// With 2, a couple also has the complementary child, from the same random draws with the parents
  /// exchanged. A mating policy always has two.
  std::size_t children_per_couple = 2;
  /// A child that is not crossed starts as a copy of its first parent.
  double crossover_rate = 1;
  /// A run that is given no budget stops after `generations` in all, or after `stalled_generations`
  /// in a row without a better solution.
  std::uint64_t generations = 1000;
  std::uint64_t stalled_generations = unlimited;
  /// The population restarts after this number of generations in which the members' total score has
  /// not fallen; with 0 it never does. If an earlier population had a better solution, that first
  /// joins, to be recombined with this one.
  std::uint64_t restart_after = 0;
  /// Each restart doubles the population, and the offspring, up to this size.
  std::size_t largest_population = 0;
};

/// The run state of genetic_algorithm.
template <problem Problem, class... Policies>
class genetic_state {
  using enum policy_role;
  using policies_type = detail::policy_set<Problem, Policies...>;

 public:
  using solution_type = solution_t<Problem>;
  using individual_type = individual<solution_type>;
  /// Says whether the replacement ranks the members by several objectives.
  static constexpr bool takes_objectives =
      requires(policies_type& policies, std::span<individual_type> members, const context& run) {
        policies.template first<replacement>().get().adopt(members, run);
      };

  static_assert(policies_type::template count<initializer> > 0 || sampled_problem<Problem> ||
                    detail::samples_its_space<Problem>,
                "evolute: the genetic algorithm needs the problem's `solution_type "
                "random_solution(rng&) const`, or an initializer policy");

  genetic_state(const Problem& instance, const genetic_settings& settings,
                const std::tuple<Policies...>& policies, const context& run)
      : problem_(&instance), settings_(checked(settings)), policies_(policies, instance, run) {}

  std::size_t ask(const context& run) {
    if (settings_.restart_after > 0 && !members_.empty()) restart_if_stagnant();
    if (members_.empty()) {
      children_.resize(settings_.population);
      build(run, [&](std::size_t k, const context& task) { create(k, task); });
    } else {
      policies_.prepare(members_, run);
      choose_couples(run);
      children_.resize(settings_.offspring);
      build(run, [&](std::size_t k, const context& task) { breed(k, task); });
      if constexpr (takes_objectives) arrivals_.displace(children_);
    }
    return children_.size();
  }

  [[nodiscard]] const solution_type& candidate(std::size_t k) const {
    return children_[k].solution;
  }

  /// A problem's cost_batch takes this view, in which `block[k]` is a solution.
  using block = detail::solution_block<solution_type>;
  [[nodiscard]] block candidates(std::size_t begin, std::size_t end) const {
    return {std::span(children_).subspan(begin, end - begin)};
  }

  void tell(std::span<const score> scores, const context& run) {
    for (std::size_t k = 0; k < scores.size(); ++k) {
      children_[k].score = scores[k];
    }
    if (members_.empty()) {
      members_ = children_;
      // An interrupted start leaves places empty; a run that goes on needs them filled.
      for (std::size_t k = 0; members_.size() < settings_.population; ++k) {
        members_.push_back(children_[k % children_.size()]);
        members_.back().id = ++last_id_;
      }
      if constexpr (takes_objectives) {
        policies_.template first<replacement>().get().adopt(std::span(members_), run);
      }
    } else if (children_.size() == settings_.offspring) {
      replace(run);
    }
    if constexpr (takes_objectives) replace_by_starts(run.branch(2));
  }

  /// With several objectives a warm start competes as a child does, after the next generation.
  void admit(const solution_type& solution, const score& value, std::span<const double> objectives)
    requires takes_objectives
  {
    arrivals_.admit(solution, value, objectives);
  }

  /// Takes the place of the worst member, if it is better and no member has its score. With
  /// several objectives, of which a score has one only, a migrant becomes a child of the next
  /// generation.
  void receive(const solution_type& solution, const score& value) {
    if constexpr (takes_objectives) {
      arrivals_.receive(solution, value);
      return;
    }
    const auto better = cost_order_of(*problem_);
    individual_type& worst = members_[worst_index(member_scores(), better)];
    if (better(value, worst.score) && std::ranges::find(scores_, value) == scores_.end()) {
      worst = {.solution = solution, .score = value, .id = ++last_id_};
    }
  }

  [[nodiscard]] bool finished() const { return policies_.finished(); }

  /// There are no members before the first tell. With a mating policy the first half is female.
  [[nodiscard]] std::span<const individual_type> members() const { return members_; }
  /// Returns the bound policy with that role, as in `policy<policy_role::mating>().votes()`.
  template <policy_role Role>
  [[nodiscard]] const auto& policy() const {
    return policies_.template first<Role>().get();
  }

  auto fields() {
    return std::tie(settings_.population, settings_.offspring, members_, children_, couples_,
                    last_id_, rounds_, policies_, arrivals_);
  }

 private:
  static constexpr bool gendered = policies_type::template count<mating> > 0;

  static genetic_settings checked(genetic_settings settings) {
    detail::require_at_least("population", settings.population, 2);
    detail::require_probability("crossover_rate", settings.crossover_rate);
    require(settings.children_per_couple == 2 || (settings.children_per_couple == 1 && !gendered),
            "children_per_couple", "be 2, or 1 without a mating", settings.children_per_couple);
    require(settings.restart_after == 0 || !takes_objectives, "restart_after",
            "be 0 for several objectives", settings.restart_after);
    settings.offspring = settings.offspring == 0 ? settings.population : settings.offspring;
    if constexpr (gendered) {
      require(settings.population % 2 == 0, "population", "be even for a mating",
              settings.population);
      require(settings.offspring % 2 == 0, "offspring", "be even for a mating", settings.offspring);
    }
    return settings;
  }

  void replace_by_starts(const context& run) {
    std::vector<individual_type> known;
    std::vector<double> points;
    arrivals_.join(known, points);
    if (known.empty()) return;
    for (std::size_t k = 0; k < known.size(); ++k) {
      known[k].id = ++last_id_;
      known[k].parent = k * members_.size() / known.size();
    }
    rng random = run.stream(0);
    policies_.template first<replacement>()(run.with_objectives(points), std::span(members_),
                                            std::span(known), cost_order_of(*problem_), random);
  }

  void restart_if_stagnant() {
    const auto better = cost_order_of(*problem_);
    if (rounds_.stagnation(member_scores(), better) < settings_.restart_after) return;
    const individual_type& leader = members_[best_index(member_scores(), better)];
    // Before the first restart there is no elite, though its default score would beat a NaN.
    if (rounds_.elite_score == score{} || !better(rounds_.elite_score, leader.score)) {
      rounds_.elite = leader.solution;
      rounds_.elite_score = leader.score;
    } else if (!std::exchange(rounds_.elite_joined, true)) {
      receive(rounds_.elite, rounds_.elite_score);
      rounds_.stagnant = 0;
      return;
    }
    rounds_.begin();
    members_.clear();
    if (2 * settings_.population <= settings_.largest_population) {
      settings_.population *= 2;
      settings_.offspring *= 2;
    }
  }

  /// Makes every child on the executor. Once interrupted, the remaining ones are left out.
  template <class Make>
  void build(const context& run, const Make& make) {
    const std::uint64_t first_id = last_id_ + 1;
    last_id_ += children_.size();
    run.for_each(children_.size(), [&](std::size_t k, const context& task) {
      children_[k].id = 0;
      if (k == 0 || !task.interrupted()) {
        children_[k].id = first_id + k;
        make(k, task);
      }
    });
    std::erase_if(children_, [](const individual_type& child) { return child.id == 0; });
  }

  void create(std::size_t k, const context& task) {
    rng random = task.stream(k);
    solution_type& solution = children_[k].solution;
    if constexpr (policies_type::template count<initializer> > 0) {
      policies_.template call<initializer>(task, solution, random);
    } else {
      solution = detail::draw_solution(*problem_, random);
    }
    finish(solution, random, task);
  }

  void breed(std::size_t k, const context& task) {
    const std::size_t index = k % couples_.size();
    auto [first, second] = couples_[index];
    if (k != index) {
      std::swap(first, second);
    }
    individual_type& child = children_[k];
    child.parent = first;
    child.solution = members_[first].solution;
    if (rng shared = task.stream(children_.size() + index);
        shared.chance(settings_.crossover_rate)) {
      policies_.cross(task, members(), {first, second}, child.solution, shared);
    }
    rng random = task.stream(k);
    policies_.template call<mutation>(task, child.solution, random);
    finish(child.solution, random, task);
  }

  void finish(solution_type& solution, rng& random, const context& task) {
    if constexpr (policies_type::template count<repair> > 0) {
      policies_.template call<repair>(task, solution, random);
    } else if constexpr (requires { problem_->repair(solution, random); }) {
      problem_->repair(solution, random);
    } else if constexpr (requires { problem_->space().repair(solution, random); }) {
      problem_->space().repair(solution, random);
    }
    policies_.template call<local_search>(task, solution, random);
  }

  std::span<const score> member_scores() {
    scores_.resize(members_.size());
    std::ranges::transform(members_, scores_.begin(), &individual_type::score);
    return scores_;
  }

  void choose_couples(const context& run) {
    const auto better = cost_order_of(*problem_);
    const std::size_t each = settings_.children_per_couple;
    couples_.resize((settings_.offspring + each - 1) / each);
    chosen_.resize(couples_.size());
    const std::span<const score> scores = member_scores();
    const std::size_t pool = gendered ? scores.size() / 2 : scores.size();
    rng random = run.branch(0).stream(0);
    for (const bool fathers : {false, true}) {
      const std::size_t offset = fathers ? scores.size() - pool : 0;
      policies_.template first<selection>()(run, scores.subspan(offset, pool), std::span(chosen_),
                                            better, random);
      for (std::size_t k = 0; k < couples_.size(); ++k) {
        (fathers ? couples_[k].father : couples_[k].mother) = offset + chosen_[k];
      }
    }
    if constexpr (gendered) {
      policies_.template first<mating>().get()(members(), std::span(couples_), better,
                                               run.branch(1));
    }
  }

  void replace(const context& run) {
    const auto better = cost_order_of(*problem_);
    auto& replacer = policies_.template first<replacement>();
    const std::span<individual_type> old(members_);
    const std::span<individual_type> young(children_);
    rng random = run.stream(0);
    if constexpr (gendered) {
      auto& matcher = policies_.template first<mating>().get();
      const std::span<const individual_type> born(children_);
      if constexpr (requires { matcher.observe(members(), couples_, born, run); }) {
        matcher.observe(members(), couples_, born, run.branch(1));
      }
      if constexpr (!requires { replacer.get().follows_parents; }) {
        const std::size_t half = couples_.size();
        for (std::size_t k = 0; k < half; ++k) {
          if (random.chance(0.5)) {
            std::swap(young[k], young[half + k]);
          }
        }
        replacer(run, old.first(old.size() / 2), young.first(half), better, random);
        replacer(run, old.last(old.size() / 2), young.last(half), better, random);
        return;
      }
    }
    replacer(run, old, young, better, random);
  }

  const Problem* problem_;
  genetic_settings settings_;
  policies_type policies_;
  std::vector<individual_type> members_;
  std::vector<individual_type> children_;
  std::vector<couple> couples_;
  std::uint64_t last_id_ = 0;
  detail::restart_record<solution_type> rounds_;
  /// With one objective this is an empty tuple, and so is absent from a checkpoint.
  std::conditional_t<takes_objectives, detail::front_arrivals<solution_type>, std::tuple<>>
      arrivals_;
  std::vector<score> scores_;
  std::vector<std::size_t> chosen_;
};

/// The genetic algorithm. Give policies in any order (see policy_role). A child is crossed, then
/// passes through the mutations, repairs and local searches, each kind in the order given; the
/// first population skips crossover and mutation. Without a repair policy the problem's own is
/// used.
///
/// A mating policy splits the population into females and males, pairs them, and has each gender
/// replaced by itself. Selection defaults to a tournament of two, or with a mating to everyone
/// once; replacement defaults to elitist.
template <class... Policies>
class genetic_algorithm {
 public:
  explicit genetic_algorithm(genetic_settings settings, Policies... policies)
      : settings_(settings), policies_(std::move(policies)...) {}
  explicit genetic_algorithm(Policies... policies)
    requires(!(std::same_as<Policies, genetic_settings> || ...))
      : policies_(std::move(policies)...) {}

  template <problem Problem>
  [[nodiscard]] auto start(const Problem& instance, const context& run) const {
    using enum policy_role;
    using given = detail::policy_set<Problem, Policies...>;
    static_assert(
        (std::max)({given::template count<selection>, given::template count<mating>,
                    given::template count<crossover>, given::template count<replacement>}) <= 1,
        "evolute: the genetic algorithm takes at most one selection, mating, crossover "
        "and replacement");
    // The first policy of a role counts, so defaults go last.
    using usual_selection = std::conditional_t<given::template count<mating> == 0,
                                               tournament_selection, uniform_selection>;
    return genetic_state<Problem, Policies..., usual_selection, elitist_replacement>(
        instance, settings_,
        std::tuple_cat(policies_, std::tuple<usual_selection, elitist_replacement>()), run);
  }

  template <problem Problem>
  [[nodiscard]] stop_criterion default_stop(const Problem& /*instance*/) const {
    return max_generations(settings_.generations) || stall(settings_.stalled_generations);
  }

  [[nodiscard]] const genetic_settings& settings() const { return settings_; }
  [[nodiscard]] auto fields() const { return std::tie(settings_, policies_); }

 private:
  genetic_settings settings_;
  std::tuple<Policies...> policies_;
};

}  // namespace evolute
