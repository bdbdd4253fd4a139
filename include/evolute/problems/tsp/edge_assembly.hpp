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

namespace evolute::tsp {

namespace detail {

class edge_assembler {
 public:
  edge_assembler(std::shared_ptr<const node_graph> graph, std::size_t brood, std::size_t workers)
      : graph_(std::move(graph)), brood_(brood), benches_(workers) {}

  void prepare(std::span<const individual<std::vector<int>>> members, const context& run) {
    ready_ = graph_->size() >= 5 && !run.interrupted();
    if (ready_) census_.update(*graph_, members, run);
  }

  /// Leaves `child`, a copy of the first parent, as it is unless a shorter tour is found.
  void cross(couple parents, std::vector<int>& child, rng& random, const context& task) {
    if (!ready_) return;
    bench& own = benches_[task.worker()];
    const edge_census::member& first = census_[parents.mother];
    own.cycles.find(first.links, census_[parents.father].links, brood_, random);
    if (own.cycles.size() == 0) return;
    own.joiner.load(*graph_, first.tour, first.links);
    own.merit = 0;
    own.gains.clear();
    for (std::size_t k = 0; k < own.cycles.size(); ++k) own.gains.push_back(gain_of(own.cycles[k]));
    for (std::size_t k = 0; k < own.cycles.size(); ++k) {
      if (own.gains[k] > graph_->tolerance()) try_cycle(own, k);
    }
    if (own.merit == 0) return;
    for (const edge_change& edge : own.best) own.joiner.change(edge);
    own.joiner.write(own.nodes);
    graph_->to_tour(own.nodes, child);
  }

 private:
  struct alignas(64) bench {
    alternating_cycles cycles;
    subtour_joiner joiner;
    std::vector<double> gains;
    std::vector<std::size_t> block;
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

  /// One child from the cycle alone. Where the parents are so alike that all their cycles are
  /// known, a second adds the cycles that touch the subtours which the first has cut off.
  void try_cycle(bench& own, std::size_t centre) const {
    own.joiner.apply(own.cycles[centre]);
    own.block.clear();
    if (own.joiner.trace() > 1 && own.cycles.size() < brood_) {
      for (std::size_t k = 0; k < own.cycles.size(); ++k) {
        const auto cut_off = std::ranges::count_if(
            own.cycles[k], [&](int node) { return own.joiner.cut_off(node); });
        if (k != centre && cut_off > 0 && cut_off < std::ssize(own.cycles[k]))
          own.block.push_back(k);
      }
    }
    judge(own, own.gains[centre]);
    for (const std::size_t k : own.block) {
      if (!(own.gains[centre] + own.gains[k] > graph_->tolerance())) continue;
      own.joiner.apply(own.cycles[centre]);
      own.joiner.apply(own.cycles[k]);
      own.joiner.trace();
      judge(own, own.gains[centre] + own.gains[k]);
    }
  }

  /// A child's merit is its gain for each unit of entropy that the population would lose by it.
  void judge(bench& own, double gain) const {
    gain -= own.joiner.join(gain);
    if (gain > graph_->tolerance()) {
      const double merit = gain / (std::max)(-census_.entropy_change(own.joiner.changes()), 1e-9);
      if (merit > own.merit) {
        own.merit = merit;
        own.best.assign(own.joiner.changes().begin(), own.joiner.changes().end());
      }
    }
    own.joiner.reset();
  }

  std::shared_ptr<const node_graph> graph_;
  std::size_t brood_;
  edge_census census_;
  std::vector<bench> benches_;
  bool ready_ = false;
};

}  // namespace detail

/// Edge assembly crossover (Nagata and Kobayashi, doi:10.1287/ijoc.1120.0506). Each of `brood`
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
