#pragma once

#include <evolute/operators/pareto/detail/directions.hpp>
#include <evolute/operators/pareto/detail/front_survival.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

// MOEA/D as policies of the genetic algorithm. Member i solves subproblem i: one weighting of the
// objectives. It mates with, and its children may replace, the members with similar weights.
namespace evolute {

/// The settings that the selection and the replacement of MOEA/D share.
struct decomposition_settings {
  std::size_t neighbors = 20;
  /// The probability that a mate is a neighbour, and not any member.
  double locality = 0.9;
  /// One child replaces at most this number of members.
  std::size_t replacements = 2;

  void check() const {
    detail::require_at_least("neighbors", neighbors, 2);
    detail::require_probability("locality", locality);
    detail::require_at_least("replacements", replacements, 1);
  }
};

namespace detail {

/// Holds the weights and neighbours of the subproblems, made when the population's size is known.
class subproblems {
 public:
  subproblems(std::size_t objectives, const decomposition_settings& given)
      : settings(given), objectives_(objectives) {
    given.check();
  }

  void prepare(std::size_t count) {
    if (neighbors_.size() == count) return;
    weights_ = spread_directions(objectives_, count);
    neighbors_.assign(count, {});
    std::vector<std::pair<double, std::size_t>> nearest;
    for (std::size_t i = 0; i < count; ++i) {
      nearest_points(weights(), i, settings.neighbors, nearest);
      for (const auto& each : nearest) neighbors_[i].push_back(each.second);
    }
  }
  [[nodiscard]] point_set weights() const { return {weights_, objectives_}; }
  [[nodiscard]] const std::vector<std::size_t>& neighbors(std::size_t i) const {
    return neighbors_[i];
  }

  decomposition_settings settings;

 private:
  std::size_t objectives_;
  std::vector<double> weights_;
  std::vector<std::vector<std::size_t>> neighbors_;
};

/// The genetic algorithm asks for the first parents and then for the second.
class neighbor_selector {
 public:
  explicit neighbor_selector(subproblems parts) : parts_(std::move(parts)) {}

  template <cost_order Order>
  void operator()(std::span<const score> scores, std::span<std::size_t> chosen,
                  const Order& /*better*/, rng& random) {
    parts_.prepare(scores.size());
    const bool mates = std::exchange(mates_next_, !mates_next_);
    for (std::size_t k = 0; k < chosen.size(); ++k) {
      chosen[k] = k % scores.size();
      if (!mates) continue;
      const std::vector<std::size_t>& nearby = parts_.neighbors(chosen[k]);
      chosen[k] = random.chance(parts_.settings.locality) ? nearby[random.below(nearby.size())]
                                                          : random.below(scores.size());
    }
  }

 private:
  subproblems parts_;
  bool mates_next_ = false;
};

class decomposer {
 public:
  static constexpr bool follows_parents = true;

  explicit decomposer(subproblems parts)
      : parts_(std::move(parts)), ideal_(parts_.weights().dimensions, infinity) {}

  template <class Solution>
  void adopt(std::span<individual<Solution>> members, const context& run) {
    adopt_points(members.size(), ideal_.size(), run.objectives(), points_);
  }

  template <class Solution, cost_order Order>
  void operator()(std::span<individual<Solution>> members, std::span<individual<Solution>> children,
                  const Order& better, rng& random, const context& run) {
    parts_.prepare(members.size());
    const point_set old{points_, ideal_.size()};
    const point_set young{run.objectives(), ideal_.size()};
    worst_.assign(ideal_.size(), -infinity);
    for (std::size_t i = 0; i < members.size(); ++i) extend(members[i].score, old[i], true);
    for (std::size_t c = 0; c < children.size(); ++c) extend(children[c].score, young[c], false);
    for (std::size_t c = 0; c < children.size(); ++c) {
      order_ = parts_.neighbors(children[c].parent);
      evolute::shuffle(order_, random);
      std::size_t replaced = 0;
      for (const std::size_t i : order_) {
        const bool wins = is_usable(children[c].score) && is_usable(members[i].score)
                              ? tchebycheff(young[c], i) < tchebycheff(old[i], i)
                              : better(children[c].score, members[i].score);
        if (!wins) continue;
        members[i] = children[c];
        std::copy_n(young[c], ideal_.size(), &points_[i * ideal_.size()]);
        if (++replaced == parts_.settings.replacements) break;
      }
    }
  }

  auto fields() { return std::tie(points_, ideal_); }

 private:
  /// An objective without weight still breaks ties.
  static constexpr double least_weight = 1e-4;

  void extend(const score& value, const double* point, bool sets_scale) {
    for (std::size_t k = 0; k < ideal_.size() && is_usable(value); ++k) {
      ideal_[k] = (std::min)(ideal_[k], point[k]);
      if (sets_scale) worst_[k] = (std::max)(worst_[k], point[k]);
    }
  }

  /// Distances from the ideal point are shares of the population's range, so units do not matter.
  /// They are divided by the weights, which puts each optimum on its direction's line.
  [[nodiscard]] double tchebycheff(const double* point, std::size_t i) const {
    double most = 0;
    for (std::size_t k = 0; k < ideal_.size(); ++k) {
      const double distance = point[k] - ideal_[k];
      const double share = worst_[k] > ideal_[k] ? distance / (worst_[k] - ideal_[k])
                           : distance > 0        ? 1
                                                 : 0;
      most = (std::max)(most, share / (std::max)(parts_.weights()[i][k], least_weight));
    }
    return most;
  }

  subproblems parts_;
  std::vector<double> points_;
  std::vector<double> ideal_;
  std::vector<double> worst_;
  std::vector<std::size_t> order_;
};

}  // namespace detail

/// The selection of MOEA/D: each member in turn, with a mate from its neighbours.
struct moead_selection {
  static constexpr policy_role role = policy_role::selection;
  decomposition_settings settings{};

  template <multi_objective_problem Problem>
  [[nodiscard]] auto bind(const Problem& instance) const {
    return detail::neighbor_selector({detail::objective_count_of(instance), settings});
  }
};

/// The replacement of MOEA/D: a child replaces neighbours of its first parent whose subproblems it
/// solves better, by the weighted Tchebycheff distance.
struct moead_replacement {
  static constexpr policy_role role = policy_role::replacement;
  decomposition_settings settings{};

  template <multi_objective_problem Problem>
  [[nodiscard]] auto bind(const Problem& instance) const {
    return detail::decomposer({detail::objective_count_of(instance), settings});
  }
};

}  // namespace evolute
