#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

#include <evolute/problems/bisection/detail/level.hpp>

namespace evolute::bisection::detail {

/// With finely graded vertex weights, single moves seldom hit exact balance. This looks for up to
/// four cheap vertices whose weights make up the difference, by matching pairs with pairs.
class balancer {
 public:
  /// Leaves `sides` as they are if they balance, or if it finds no such vertices.
  void operator()(const level& graph, std::span<const int> gains, double limit, side_list& sides) {
    std::array<double, 2> weights{};
    for (int v = 0; v < graph.size(); ++v) weights[sides[at(v)]] += graph.weights[at(v)];
    // Side 1 must grow by an amount between these.
    const double least = weights[0] - limit;
    const double most = limit - weights[1];
    if (least <= 0 && most >= 0) return;
    for (const int count : {16, 64, 256}) {
      list_pairs(graph, gains, sides, (std::min)(count, graph.size()));
      if (move_best_two(least, most, sides) || count >= graph.size()) return;
    }
  }

 private:
  static constexpr int nobody = -1;

  struct vertex_pair {
    double growth = 0;
    /// The gain is computed as if the vertices were not neighbours.
    std::int64_t gain = 0;
    std::array<int, 2> members{nobody, nobody};

    [[nodiscard]] bool has(int v) const {
      return v != nobody && (v == members[0] || v == members[1]);
    }
    friend auto operator<=>(const vertex_pair&, const vertex_pair&) = default;
  };

  /// Lists all sets of at most two among the `count` vertices of highest gain, by growth.
  void list_pairs(const level& graph, std::span<const int> gains, const side_list& sides,
                  int count) {
    order_.resize(sides.size());
    std::iota(order_.begin(), order_.end(), 0);
    std::partial_sort(order_.begin(), order_.begin() + count, order_.end(), [&](int a, int b) {
      return gains[at(a)] > gains[at(b)] || (gains[at(a)] == gains[at(b)] && a < b);
    });
    const auto growth = [&](int v) {
      return sides[at(v)] == 0 ? graph.weights[at(v)] : -graph.weights[at(v)];
    };
    pairs_.assign(1, {});
    for (int k = 0; k < count; ++k) {
      const int v = order_[at(k)];
      pairs_.push_back({growth(v), gains[at(v)], {v, nobody}});
      for (const int other : std::span(order_).first(at(k))) {
        pairs_.push_back(
            {growth(v) + growth(other), std::int64_t{gains[at(v)]} + gains[at(other)], {v, other}});
      }
    }
    std::sort(pairs_.begin(), pairs_.end());
  }

  bool move_best_two(double least, double most, side_list& sides) const {
    std::array<const vertex_pair*, 2> best{};
    for (const vertex_pair& first : pairs_) {
      auto second =
          std::ranges::lower_bound(pairs_, least - first.growth, {}, &vertex_pair::growth);
      for (int tries = 0;
           tries < 16 && second != pairs_.end() && first.growth + second->growth <= most;
           ++tries, ++second) {
        if (!second->has(first.members[0]) && !second->has(first.members[1]) &&
            (best[0] == nullptr || first.gain + second->gain > best[0]->gain + best[1]->gain)) {
          best = {&first, &*second};
        }
      }
    }
    if (best[0] == nullptr) return false;
    for (const vertex_pair* chosen : best) {
      for (const int v : chosen->members) {
        if (v != nobody) sides[at(v)] ^= 1U;
      }
    }
    return true;
  }

  std::vector<int> order_;
  std::vector<vertex_pair> pairs_;
};

}  // namespace evolute::bisection::detail
