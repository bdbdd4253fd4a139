#pragma once

#include <evolute/algorithms/detail/walker_team.hpp>
#include <evolute/operators/discrete/detail/recombiner.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <tuple>
#include <vector>

namespace evolute::detail {

/// Spends the budget of memetic_annealing, in rounds of one annealing for each chain.
///
/// A small budget is one round. A larger one begins with an exploration: short annealings from
/// random solutions fill a population, and further ones start from crossed members. The rest goes
/// to one slow annealing from the best member. Without a budget, such cycles follow each other and
/// grow longer.
template <class Problem>
class memetic_director {
  using solution_type = solution_t<Problem>;
  using member = individual<solution_type>;

 public:
  explicit memetic_director(const Problem& instance) : problem_(&instance) {}

  template <class Walker>
  stretch plan(std::vector<Walker>& walkers, const context& run) {
    const auto& path = walkers.front().path();
    const double longest = longest_generation(path);
    const auto chains = static_cast<double>(walkers.size());
    const double total = walk_pace::expected_total(run, chains * longest);
    const double shortest = (std::max)(least_sweeps * path.sweep_length(), least_steps);
    const double cycle = is_finite(total) ? total : first_cycle * chains * shortest * growth_;
    const double exploration = exploration_share * cycle;
    const double length = (std::max)(shortest, exploration / (most_rounds * std::sqrt(chains)));
    population_ = static_cast<std::size_t>(std::clamp(
        population_factor * std::sqrt(exploration / length), least_population, most_population));

    if (pace_.round_ends || std::ranges::all_of(walkers, &Walker::ended)) {
      const double spent = static_cast<double>(run.progress().evaluations) - cycle_start_;
      next_round(walkers, spent >= exploration, run);
    }
    for (Walker& each : walkers) {
      // A walk on a plateau of invalid solutions has nothing to lead it out.
      if (each.method().is_lost() && is_finite(best_.score) &&
          better(best_.score, each.path().best_value())) {
        each.restart(best_.solution, best_.score);
      }
    }
    const bool slow = refining_ || (rounds_ == 0 && exploration < least_annealings * length);
    const double slow_length = is_finite(total) ? infinity : (cycle - exploration) / chains;
    return pace_.next(run, walkers.size(), slow ? slow_length : length, longest);
  }

  /// A warm start or a migrant joins the population, and takes over the chains that it beats.
  template <class Walker>
  void receive(std::vector<Walker>& walkers, const solution_type& solution, const score& value) {
    admit(solution, value);
    for (Walker& each : walkers) {
      if (value == best_.score && better(value, each.path().best_value()))
        each.jump(solution, value);
    }
  }

  /// Returns whether there is no move at all, as in a space of one solution.
  template <class Walker>
  [[nodiscard]] static bool finished(const std::vector<Walker>& walkers) {
    return std::ranges::all_of(
        walkers, [](const Walker& each) { return each.ended() && each.path().size() == 0; });
  }

  auto fields() {
    return std::tie(pace_, members_, best_, rounds_, refining_, cycle_start_, growth_, idle_,
                    population_);
  }

  void read_format_2(byte_reader& reader) {
    bool arrived = false;
    double start = 0;
    reader.each()(pace_, members_, best_, arrived, rounds_, refining_, start, cycle_start_, growth_,
                  idle_, population_);
  }

 private:
  /// The shortest annealing that is worth making, in sweeps of the neighbourhoods and in
  /// steps.
  static constexpr double least_sweeps = 10;
  static constexpr double least_steps = 500;
  /// The exploration's share of a cycle. It finds the right basin where there are several,
  /// and the slow annealing does better within one.
  static constexpr double exploration_share = 0.35;
  /// An exploration has at least `least_annealings` annealings, or is left out. Its annealings grow
  /// longer once there would be too many rounds.
  static constexpr double least_annealings = 16;
  static constexpr double most_rounds = 100;
  /// The population is this factor times the square root of the number of annealings, within these
  /// limits.
  static constexpr double population_factor = 0.8;
  static constexpr double least_population = 4;
  static constexpr double most_population = 24;
  /// The population starts afresh after this number of rejected children for each member.
  static constexpr std::size_t patience = 3;
  /// How hot annealings start, beside one from a random solution. A hot start forgets the parents,
  /// and a cold one cannot mend what the crossover broke. What suits differs by problem, so each
  /// child draws its own.
  static constexpr double coldest_child = 0.2;
  static constexpr double hottest_child = 4;
  static constexpr double refining_heat = 0.35;
  /// Without a budget, the first cycle is as long as this number of shortest annealings, and each
  /// later cycle grows by the factor below.
  static constexpr double first_cycle = 60;
  static constexpr double cycle_growth = 3;

  [[nodiscard]] bool better(const score& a, const score& b) const {
    return cost_order_of(*problem_)(a, b);
  }
  [[nodiscard]] auto by_score() const {
    return [this](const member& a, const member& b) { return better(a.score, b.score); };
  }

  /// A solution joins unless a member has its score, or the population is full of better ones.
  bool admit(const solution_type& solution, const score& value) {
    const member arrival{.solution = solution, .score = value};
    if (members_.empty() && rounds_ == 0) best_ = arrival;
    if (better(value, best_.score)) best_ = arrival;
    if (std::ranges::find(members_, value, &member::score) != members_.end()) return false;
    if (members_.size() < population_) {
      members_.push_back(arrival);
      return true;
    }
    member& worst = *std::max_element(members_.begin(), members_.end(), by_score());
    if (!better(value, worst.score)) return false;
    worst = arrival;
    return true;
  }

  template <class Walker>
  void next_round(std::vector<Walker>& walkers, bool explored, const context& run) {
    for (const Walker& each : walkers) {
      idle_ = admit(each.path().best(), each.path().best_value()) ? 0 : idle_ + 1;
    }
    ++rounds_;
    pace_.begin_round(run);
    if (refining_) {
      cycle_start_ = pace_.round_start;
      growth_ *= cycle_growth;
    }
    if (refining_ || idle_ > patience * population_) {
      members_.clear();
      idle_ = 0;
    }
    refining_ = explored && !refining_;
    rng random = run.branch(0).stream(0);
    const bool fresh = members_.size() < population_;
    for (Walker& each : walkers) {
      each.method().set_heat(refining_ ? refining_heat : fresh ? 1 : child_heat(random));
      if (refining_) {
        each.restart(best_.solution, best_.score);
        continue;
      }
      if (fresh) {
        child_ = draw_solution(*problem_, random);
      } else {
        breed(each.path().shares().front() > 0.5, random);
      }
      repair_start(*problem_, child_, random);
      each.restart(child_);
    }
  }

  static double child_heat(rng& random) {
    return coldest_child * std::pow(hottest_child / coldest_child, random.uniform());
  }

  /// Where swaps pay, places matter more than order. Without a space there is no crossover.
  void breed([[maybe_unused]] bool by_place, rng& random) {
    const std::size_t first = random.below(members_.size());
    if constexpr (problem_with_space<Problem>) {
      const std::size_t second = random.other_than(first, members_.size());
      cross_(problem_->space(), members_[first].solution, members_[second].solution, child_,
             by_place, random);
      problem_->space().repair(child_, random);
    } else {
      child_ = members_[first].solution;
    }
  }

  const Problem* problem_;
  walk_pace pace_;
  std::vector<member> members_;
  member best_;
  std::uint64_t rounds_ = 0;
  /// Says whether this round is the slow annealing that ends a cycle.
  bool refining_ = false;
  double cycle_start_ = 0;
  double growth_ = 1;
  std::size_t idle_ = 0;
  std::size_t population_ = static_cast<std::size_t>(least_population);
  solution_type child_{};
  recombiner cross_;
};

}  // namespace evolute::detail
