#pragma once

#include <concepts>
#include <span>
#include <vector>

namespace evolute {

/// A construction graph is what ants walk on. A walk visits each node at most once, and ends when
/// no node is left to enter. Each worker has a copy of the graph, so it may keep scratch space and
/// the state of one walk.
///
///   int nodes()                   they are numbered from 0
///   double step_cost(from, to)    ants prefer cheap steps: the heuristic value is its inverse
///   decode(walk, solution)        the solution that a walk stands for
///   encode(solution, walk)        a walk for a warm start, or for a solution after local search
///
/// Optional members:
///
///   bool symmetric()              both directions of an edge share their trail; default false
///   bool closed()                 a walk returns to its first node; default false
///   int start(rng&)               begins a walk and gives its first node; default any
///   void enter(node)              is told of each node of the walk, the first included
///   bool admits(node)             whether the walk may go there now
///   nearest(from, count, nodes)   fills a vector with the `count` cheapest steps, cheapest first,
///                                 where that can be done faster than by trying every node
template <class Graph, class Solution>
concept construction_graph =
    std::copy_constructible<Graph> &&
    requires(Graph& graph, int node, Solution& solution, std::vector<int>& walk) {
      { graph.nodes() } -> std::convertible_to<int>;
      { graph.step_cost(node, node) } -> std::convertible_to<double>;
      graph.decode(std::span<const int>(walk), solution);
      graph.encode(static_cast<const Solution&>(solution), walk);
    };

}  // namespace evolute
