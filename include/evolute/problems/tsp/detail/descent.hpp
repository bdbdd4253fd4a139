#pragma once

#include <array>
#include <cstddef>
#include <memory>
#include <span>
#include <utility>
#include <vector>

#include <evolute/problems/tsp/detail/array_tour.hpp>

namespace evolute::tsp::detail {

/// Holds a tour under local search, and the flips of the move that is being tried.
class working_tour : public array_tour {
 public:
  void flip(int a, int b, int c, int d) {
    array_tour::flip(a, b, c, d);
    flips_.push_back({a, b, c, d});
  }

  /// Turns a [b ... c] [d ... e] f into a [d ... e] [b ... c] f.
  void exchange_segments(int a, int b, int c, int d, int e, int f) {
    flip(a, b, e, f);
    flip(a, e, d, c);
    flip(e, c, b, f);
  }

  [[nodiscard]] std::span<const std::array<int, 4>> flips() const { return flips_; }
  void commit() { flips_.clear(); }
  void undo() {
    for (; !flips_.empty(); flips_.pop_back()) {
      const auto [a, b, c, d] = flips_.back();
      array_tour::flip(a, c, b, d);
    }
  }

 private:
  std::vector<std::array<int, 4>> flips_;
};

/// Tries `Move` from every node, and again from the ends of each edge that changes.
/// `move.improve<Forward>(graph, tour, node)` says whether its flips have shortened the tour.
template <class Move>
class descent {
 public:
  descent(std::shared_ptr<const node_graph> graph, Move move)
      : graph_(std::move(graph)), move_(std::move(move)) {}

  void operator()(std::vector<int>& tour, rng& random, const context& task) {
    const auto size = static_cast<std::size_t>(graph_->size());
    if (size < 4 || task.interrupted()) return;
    tour_.load(*graph_, tour);
    // The queue is a ring that holds each node at most once.
    queue_.assign(tour_.order().begin(), tour_.order().end());
    queued_.assign(size, 1);
    std::size_t front = random.below(size);
    for (std::size_t waiting = size, tries = 1; waiting > 0; ++tries) {
      if (tries % 128 == 0 && task.interrupted()) break;
      const int node = queue_[front];
      queued_[at(node)] = 0;
      front = front + 1 == size ? 0 : front + 1;
      --waiting;
      if (!improve<true>(node) && !improve<false>(node)) continue;
      for (const auto& flip : tour_.flips()) {
        for (const int end : flip) {
          if (std::exchange(queued_[at(end)], 1) == 0) queue_[(front + waiting++) % size] = end;
        }
      }
      tour_.commit();
    }
    graph_->to_tour(tour_.order(), tour);
  }

 private:
  template <bool Forward>
  bool improve(int node) {
    if (move_.template improve<Forward>(*graph_, tour_, node)) return true;
    tour_.undo();
    return false;
  }

  std::shared_ptr<const node_graph> graph_;
  Move move_;
  working_tour tour_;
  std::vector<int> queue_;
  std::vector<char> queued_;
};

}  // namespace evolute::tsp::detail
