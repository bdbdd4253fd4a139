#pragma once

#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include <evolute/core/detail/index.hpp>
#include <evolute/core/random.hpp>
#include <evolute/operators/ants/pheromone_table.hpp>

namespace evolute::detail {

/// Builds walks, in buffers that are reused.
class ant {
 public:
  template <class Graph, class Choice>
  void walk(Graph& graph, const pheromone_table& trails, const Choice& choose, rng& random,
            std::vector<int>& path) {
    const std::size_t nodes = trails.nodes();
    left_.resize(nodes);
    std::iota(left_.begin(), left_.end(), 0);
    place_ = left_;
    steps_.resize(nodes);
    weights_.resize(nodes);
    path.clear();
    int here = 0;
    if constexpr (requires { graph.start(random); }) {
      here = graph.start(random);
    } else {
      here = random.below(graph.nodes());
    }
    while (here >= 0) {
      path.push_back(here);
      remove(here);
      if constexpr (requires { graph.enter(here); }) graph.enter(here);
      here = next(graph, trails, choose, here, random);
    }
  }

 private:
  template <class Graph>
  static bool admits([[maybe_unused]] Graph& graph, [[maybe_unused]] int node) {
    if constexpr (requires { graph.admits(node); }) {
      return graph.admits(node);
    } else {
      return true;
    }
  }

  void remove(int node) {
    left_[at(place_[at(node)])] = left_.back();
    place_[at(left_.back())] = place_[at(node)];
    place_[at(node)] = -1;
    left_.pop_back();
  }

  template <class Graph, class Choice>
  int next(Graph& graph, const pheromone_table& trails, const Choice& choose, int here,
           rng& random) {
    const std::span<const double> row = trails.weights(here);
    std::size_t count = 0;
    double total = 0;
    // Writes every step and keeps the open ones: whether a step is open is too random to branch on.
    const auto offer = [&](int node, double weight, bool open) {
      steps_[count] = node;
      weights_[count] = weight;
      total += weight * static_cast<double>(open);
      count += static_cast<std::size_t>(open);
    };
    if (trails.complete()) {
      for (const int node : left_) offer(node, row[at(node)], admits(graph, node));
    } else {
      const std::span<const int> targets = trails.targets(here);
      for (std::size_t k = 0; k < targets.size(); ++k) {
        offer(targets[k], row[k], place_[at(targets[k])] >= 0 && admits(graph, targets[k]));
      }
    }
    if (count == 0) return cheapest(graph, here);
    return steps_[choose(std::span<const double>(weights_.data(), count), total, random)];
  }

  /// Returns the cheapest open step, for when all candidates are closed, or -1 if there is none.
  template <class Graph>
  int cheapest(Graph& graph, int here) const {
    int best = -1;
    double least = 0;
    for (const int node : left_) {
      if (!admits(graph, node)) continue;
      if (const double cost = graph.step_cost(here, node); best < 0 || cost < least) {
        best = node;
        least = cost;
      }
    }
    return best;
  }

  std::vector<int> left_;   ///< the nodes not yet visited
  std::vector<int> place_;  ///< in left_, or -1
  std::vector<int> steps_;
  std::vector<double> weights_;
};

}  // namespace evolute::detail
