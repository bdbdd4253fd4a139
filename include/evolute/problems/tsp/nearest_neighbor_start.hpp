#pragma once

#include <cstddef>
#include <memory>
#include <utility>
#include <vector>

#include <evolute/core/error.hpp>
#include <evolute/operators/policy.hpp>
#include <evolute/problems/tsp/detail/node_graph.hpp>

namespace evolute::tsp {

namespace detail {

class neighbor_walk {
 public:
  neighbor_walk(std::shared_ptr<const node_graph> graph, double detour_rate)
      : graph_(std::move(graph)), detour_rate_(detour_rate) {}

  void operator()(std::vector<int>& tour, rng& random) {
    const int size = graph_->size();
    const int stride = graph_->doubled() ? 2 : 1;
    ring_.resize(static_cast<std::size_t>(size));
    for (int node = 0; node < size; ++node) {
      ring_[detail::at(node)] = {.below = (node + size - stride) % size,
                                 .above = (node + stride) % size};
    }
    nodes_.clear();
    for (int node = stride * random.below(size / stride);; node = choose(node, random)) {
      ring_[detail::at(ring_[detail::at(node)].below)].above = ring_[detail::at(node)].above;
      ring_[detail::at(ring_[detail::at(node)].above)].below = ring_[detail::at(node)].below;
      ring_[detail::at(node)].visited = true;
      nodes_.push_back(node);
      if (graph_->doubled()) nodes_.push_back(node + 1);
      if (std::ssize(nodes_) == size) break;
    }
    graph_->to_tour(nodes_, tour);
  }

 private:
  /// Links the unvisited nodes in the order of their numbers.
  struct link {
    int below = 0;
    int above = 0;
    bool visited = false;
  };

  int choose(int entered, rng& random) const {
    const int from = nodes_.back();
    measured_neighbor best;
    for (const measured_neighbor& other : graph_->neighbors(from)) {
      if (other.length < infinity && !ring_[detail::at(other.node)].visited) {
        best = other;
        if (!random.chance(detour_rate_)) break;
      }
    }
    if (best.length < infinity) return best.node;
    // A dead end. Nodes are numbered along a curve, so those with close numbers are likely near.
    best.node = ring_[detail::at(entered)].above;
    link reached = ring_[detail::at(entered)];
    for (int steps = 0; steps < 12; ++steps) {
      for (const int other : {reached.below, reached.above}) {
        best = (std::min)(best, measured_neighbor{graph_->length(from, other), other});
      }
      reached = {.below = ring_[detail::at(reached.below)].below,
                 .above = ring_[detail::at(reached.above)].above};
    }
    return best.node;
  }

  std::shared_ptr<const node_graph> graph_;
  double detour_rate_;
  std::vector<link> ring_;
  std::vector<int> nodes_;
};

}  // namespace detail

/// From a random city, goes on to the nearest one not yet visited. For variety each is passed over
/// with probability `detour_rate`. It does not heed fixed edges: follow it with fixed_edge_repair.
struct nearest_neighbor_start {
  static constexpr policy_role role = policy_role::initializer;
  double detour_rate = 0.1;

  [[nodiscard]] detail::neighbor_walk bind(const instance& cities, const context& run) const {
    evolute::detail::require_probability("nearest_neighbor_start.detour_rate", detour_rate);
    return {detail::node_graph::of(cities, run), detour_rate};
  }
};

}  // namespace evolute::tsp
