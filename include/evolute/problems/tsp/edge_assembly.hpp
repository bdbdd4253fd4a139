#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include <evolute/core/error.hpp>
#include <evolute/operators/policy.hpp>
#include <evolute/problems/tsp/detail/edge_census.hpp>
#include <evolute/problems/tsp/detail/subtour_joiner.hpp>

namespace evolute::tsp {

namespace detail {

class edge_assembler {
 public:
  edge_assembler(std::shared_ptr<const node_graph> graph, std::size_t brood, std::size_t workers)
      : graph_(std::move(graph)), brood_(brood), workspaces_(workers, workspace(*graph_)) {}

  void prepare(std::span<const individual<std::vector<int>>> members, const context& run) {
    ready_ = graph_->size() >= 5 && !run.interrupted();
    if (ready_) census_.update(*graph_, members, run);
  }

  /// Leaves `child`, a copy of the first parent, as it is unless a shorter tour is found.
  void cross(couple parents, std::vector<int>& child, rng& random, const context& task) {
    if (!ready_) return;
    workspace& own = workspaces_[task.worker()];
    const edge_census::member& first = census_[parents.mother];
    own.cycles.find(first.links, census_[parents.father].links, brood_, random);
    if (own.cycles.size() == 0) return;
    own.joiner.child.load(first.tour, first.links);
    own.merit = 0;
    own.gains.clear();
    for (std::size_t k = 0; k < own.cycles.size(); ++k) own.gains.push_back(gain_of(own.cycles[k]));
    for (std::size_t k = 0; k < own.cycles.size(); ++k) {
      if (own.gains[k] > graph_->tolerance()) try_cycle(own, k);
    }
    if (own.merit == 0) return;
    for (const edge_change& edge : own.best) own.joiner.child.change(edge);
    own.joiner.child.write(own.nodes);
    graph_->to_tour(own.nodes, child);
  }

 private:
  /// A child that loses no entropy counts as losing this much, so its gain still ranks it.
  static constexpr double least_entropy_loss = 1e-9;

  /// Each worker has a workspace, on cache lines of its own.
  struct alignas(64) workspace {
    explicit workspace(const node_graph& graph) : joiner(graph) {}

    alternating_cycles cycles;
    subtour_joiner joiner;
    /// Each cycle shortens the first parent by its gain, before the subtours are joined.
    std::vector<double> gains;
    /// The cycles that are tried together with the current one.
    std::vector<std::size_t> partners;
    /// The changes that make the best trial child so far, and its merit.
    std::vector<edge_change> best;
    double merit = 0;
    std::vector<int> nodes;
  };

  [[nodiscard]] double gain_of(std::span<const int> cycle) const {
    double gain = 0;
    for (std::size_t k = 0; k < cycle.size(); k += 2) {
      gain += graph_->length(cycle[k], cycle[k + 1]) -
              graph_->length(cycle[k], cycle[(k == 0 ? cycle.size() : k) - 1]);
    }
    return gain;
  }

  /// Tries the child of one cycle alone. If the parents are so alike that all their cycles are
  /// known, it also tries that cycle together with each one that links its small subtours to the
  /// largest.
  void try_cycle(workspace& own, std::size_t centre) const {
    own.joiner.child.apply(own.cycles[centre]);
    own.partners.clear();
    if (own.joiner.find_subtours() > 1 && own.cycles.size() < brood_) {
      for (std::size_t k = 0; k < own.cycles.size(); ++k) {
        const auto cut_off = std::ranges::count_if(
            own.cycles[k], [&](int node) { return own.joiner.is_cut_off(node); });
        if (k != centre && cut_off > 0 && cut_off < std::ssize(own.cycles[k]))
          own.partners.push_back(k);
      }
    }
    judge(own, own.gains[centre]);
    for (const std::size_t k : own.partners) {
      if (!(own.gains[centre] + own.gains[k] > graph_->tolerance())) continue;
      own.joiner.child.apply(own.cycles[centre]);
      own.joiner.child.apply(own.cycles[k]);
      own.joiner.find_subtours();
      judge(own, own.gains[centre] + own.gains[k]);
    }
  }

  /// A child's merit is its gain for each unit of entropy that the population would lose by it.
  void judge(workspace& own, double gain) const {
    gain -= own.joiner.join(gain);
    if (gain > graph_->tolerance()) {
      const double merit = gain / (std::max)(-census_.entropy_change(own.joiner.child.changes()),
                                             least_entropy_loss);
      if (merit > own.merit) {
        own.merit = merit;
        own.best.assign(own.joiner.child.changes().begin(), own.joiner.child.changes().end());
      }
    }
    own.joiner.child.reset();
  }

  std::shared_ptr<const node_graph> graph_;
  std::size_t brood_;
  edge_census census_;
  std::vector<workspace> workspaces_;
  bool ready_ = false;
};

}  // namespace detail

/// The edge assembly crossover (Nagata and Kobayashi, doi:10.1287/ijoc.1120.0506). Each of `brood`
/// trial children is the first parent with one alternating cycle of the two parents' edges
/// exchanged. Of those shorter than the parent, the child is the one that costs the population the
/// least edge entropy for its gain. Use it with parent_replacement.
struct edge_assembly_crossover {
  static constexpr policy_role role = policy_role::crossover;
  std::size_t brood = 20;

  [[nodiscard]] detail::edge_assembler bind(const instance& cities, const context& run) const {
    evolute::detail::require_at_least("edge_assembly_crossover.brood", brood, 1);
    return {detail::node_graph::of(cities, run), brood, run.workers()};
  }
};

}  // namespace evolute::tsp
