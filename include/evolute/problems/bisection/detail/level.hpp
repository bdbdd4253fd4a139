#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include <evolute/core/random.hpp>
#include <evolute/problems/bisection/instance.hpp>

namespace evolute::bisection::detail {

struct arc {
  int to = 0;
  int weight = 0;
};

/// Holds one side, 0 or 1, for each vertex.
using side_list = std::vector<std::uint8_t>;

/// The graph or a coarser version of it, with whole edge weights for the gain buckets.
struct level {
  std::vector<std::size_t> first{0};
  std::vector<arc> arcs{};
  std::vector<double> weights{};

  [[nodiscard]] int size() const { return static_cast<int>(weights.size()); }
  [[nodiscard]] std::span<const arc> arcs_of(int v) const {
    return {arcs.data() + first[at(v)], arcs.data() + first[at(v + 1)]};
  }
};

/// Returns the graph as a level. Edge weights that are fractional, or sum to over 2^29, are scaled
/// to that sum and rounded. Only the search sees that; costs stay exact.
inline level finest_level(const graph& given) {
  constexpr double most = 1U << 29U;
  double total = 0;
  bool whole = true;
  for (int v = 0; v < given.size(); ++v) {
    for (const double weight : given.edge_weights(v)) {
      total += weight;
      whole = whole && weight == std::floor(weight);
    }
  }
  const double scale = whole && total <= most ? 1 : most / total;
  level finest;
  finest.arcs.reserve(2 * given.edge_count());
  for (int v = 0; v < given.size(); ++v) {
    for (std::size_t k = 0; k < given.neighbors(v).size(); ++k) {
      finest.arcs.push_back(
          {given.neighbors(v)[k], static_cast<int>(std::rint(scale * given.edge_weights(v)[k]))});
    }
    finest.first.push_back(finest.arcs.size());
    finest.weights.push_back(given.vertex_weight(v));
  }
  return finest;
}

/// Contracts a matching of heavy edges between light vertices.
class coarsener {
 public:
  /// Joins only vertices with equal `labels`, and to no more than `heaviest`. `parent` is then the
  /// coarse vertex of each fine one.
  void operator()(const level& fine, const side_list& labels, double heaviest, rng& random,
                  level& coarse, std::vector<int>& parent) {
    match(fine, labels, heaviest, random);
    parent.resize(mate_.size());
    int count = 0;
    for (int v = 0; v < fine.size(); ++v)
      parent[at(v)] = mate_[at(v)] >= v ? count++ : parent[at(mate_[at(v)])];
    coarse.first.assign(1, 0);
    coarse.weights.clear();
    // One spare place at the end swallows the edges inside a pair.
    if (coarse.arcs.size() <= fine.first.back()) coarse.arcs.resize(fine.first.back() + 1);
    const std::size_t spare = coarse.arcs.size() - 1;
    slot_.assign(static_cast<std::size_t>(count), 0);
    std::size_t end = 0;
    for (int v = 0; v < fine.size(); ++v) {
      if (mate_[at(v)] < v) continue;
      const std::size_t begin = end;
      const auto add_arcs = [&](int member) {
        for (const auto [to, weight] : fine.arcs_of(member)) {
          const int target = parent[at(to)];
          const bool fresh = slot_[at(target)] <= begin;  // slots count from 1
          const std::size_t place = fresh ? end : slot_[at(target)] - 1;
          coarse.arcs[end].weight = 0;
          coarse.arcs[place] = {target, coarse.arcs[place].weight + weight};
          slot_[at(target)] = place + 1;
          end += fresh ? 1 : 0;
        }
      };
      slot_[at(parent[at(v)])] = spare + 1;
      coarse.arcs[spare].weight = 0;
      add_arcs(v);
      if (mate_[at(v)] != v) add_arcs(mate_[at(v)]);
      slot_[at(parent[at(v)])] = 0;
      coarse.first.push_back(end);
      coarse.weights.push_back(fine.weights[at(v)] +
                               (mate_[at(v)] != v ? fine.weights[at(mate_[at(v)])] : 0));
    }
  }

 private:
  void match(const level& fine, const side_list& labels, double heaviest, rng& random) {
    order_.resize(fine.weights.size());
    std::iota(order_.begin(), order_.end(), 0);
    // Shuffled in windows, which is as varied and keeps to the cache.
    constexpr std::size_t window = 2048;
    for (std::size_t k = 0; k < order_.size(); k += window) {
      evolute::shuffle(std::span(order_).subspan(k, (std::min)(window, order_.size() - k)), random);
    }
    mate_.assign(order_.size(), -1);
    // How much a free vertex attracts, with noise that breaks ties; 0 once it is matched.
    pull_.clear();
    for (const double weight : fine.weights) {
      pull_.push_back(static_cast<float>(random.uniform(1, 1.2) * heaviest /
                                         (weight + 1e-6 * heaviest + 1e-300)));
    }
    std::array<int, 4> lonely{-1, -1, -1, -1};
    for (const int v : order_) {
      if (mate_[at(v)] >= 0) continue;
      int best = v;
      float rating = 0;
      for (const auto [to, weight] : fine.arcs_of(v)) {
        const auto strength = static_cast<float>(labels[at(to)] == labels[at(v)] ? weight : 0);
        const float offered = strength * strength * pull_[at(to)];
        best = offered > rating ? to : best;
        rating = (std::max)(rating, offered);
      }
      if (fine.arcs_of(v).empty()) {  // isolated vertices pair with each other
        int& waiting = lonely[labels[at(v)]];
        best = waiting < 0 ? v : waiting;
        waiting = waiting < 0 ? v : -1;
      }
      if (fine.weights[at(v)] + fine.weights[at(best)] > heaviest) best = v;
      mate_[at(v)] = best;
      mate_[at(best)] = v;
      pull_[at(v)] = pull_[at(best)] = 0;
    }
  }

  std::vector<int> order_;
  std::vector<int> mate_;
  std::vector<float> pull_;
  std::vector<std::size_t> slot_;
};

}  // namespace evolute::bisection::detail
