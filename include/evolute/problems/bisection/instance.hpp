#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include <evolute/core/detail/shared_slot.hpp>
#include <evolute/core/error.hpp>
#include <evolute/operators/binary/mutation.hpp>
#include <evolute/problems/bisection/detail/even_split.hpp>
#include <evolute/problems/bisection/detail/sliced_cuts.hpp>
#include <evolute/problems/bisection/graph.hpp>

namespace evolute::bisection {

/// How far the two sides of a bisection may differ in weight.
struct instance_settings {
  /// Says how much heavier than under exact balance a side may be: 0.03 stands for 3%.
  double imbalance = 0;
};

/// The problem of finding two balanced sides of a graph, with the least weight of edges between
/// them. Bit v of a solution is the side of vertex v.
class instance {
 public:
  using solution_type = bit_string;

  explicit instance(bisection::graph given, instance_settings settings = {})
      : graph_(std::move(given)), even_(detail::find_even_split(graph_)) {
    require(settings.imbalance >= 0 && settings.imbalance < 1, "imbalance", "lie in [0, 1)",
            settings.imbalance);
    limit_ = even_.limit * (1 + settings.imbalance);
    if (!graph_.has_vertex_weights()) limit_ = std::floor(limit_ + 1e-9);
    if (!graph_.has_edge_weights()) edges_ = detail::edge_ends(graph_);
  }

  [[nodiscard]] const bisection::graph& graph() const { return graph_; }
  /// The name of `graph()` in release 1.0.
  [[nodiscard]] const bisection::graph& network() const { return graph_; }
  [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(graph_.size()); }
  [[nodiscard]] double total_weight() const { return even_.total; }
  /// Returns the most that a side may weigh.
  [[nodiscard]] double side_limit() const { return limit_; }

  /// Returns the weight of side 1.
  [[nodiscard]] double weight(const bit_string& sides) const {
    if (!graph_.has_vertex_weights()) return static_cast<double>(sides.count());
    double sum = 0;
    sides.for_each_one([&](std::size_t v) { sum += weight_of(v); });
    return sum;
  }

  /// Returns the weight of the cut edges.
  [[nodiscard]] double cost(const bit_string& sides) const {
    double cut = 0;
    sides.for_each_one([&](std::size_t v) {
      const auto neighbors = graph_.neighbors(static_cast<int>(v));
      const auto weights = graph_.edge_weights(static_cast<int>(v));
      double own = 0;
      for (std::size_t k = 0; k < neighbors.size(); ++k) {
        own += weights[k] * static_cast<double>(!sides[static_cast<std::size_t>(neighbors[k])]);
      }
      cut += own;
    });
    return cut;
  }

  /// Computes the costs of `batch[0]`, `batch[1]` and so on. Unweighted edges are tested for 64
  /// solutions at once.
  template <class Batch>
    requires std::convertible_to<decltype(std::declval<const Batch&>()[0]), const bit_string&>
  void cost_batch(const Batch& batch, std::span<double> costs) const {
    if (edges_.empty() || costs.size() < 3) {
      for (std::size_t k = 0; k < costs.size(); ++k) costs[k] = cost(batch[k]);
    } else {
      detail::sliced_cuts(edges_, batch, costs);
    }
  }

  /// No cut weighs less, so a search that finds a cut of 0 stops as optimal.
  [[nodiscard]] double cost_bound() const { return 0; }

  /// Returns how far the heavier side is over the limit.
  [[nodiscard]] double violation(const bit_string& sides) const { return excess(weight(sides)); }

  void check(const bit_string& sides) const {
    require(sides.size() == size(), "the number of sides", "equal that of the vertices",
            sides.size());
  }

  /// Moves random vertices off the heavier side. With vertex weights that can fail to balance.
  void repair(bit_string& sides, rng& random) const {
    double ones = weight(sides);
    for (std::size_t tries = 0; excess(ones) > 0 && tries < 4 * size() + 64; ++tries) {
      const bool heavier = 2 * ones > total_weight();
      const double gap = std::abs(2 * ones - total_weight());
      const std::size_t v = evolute::detail::random_place_of(sides, heavier, random);
      double moved = weight_of(v);
      if (moved >= gap) {  // too heavy alone: try it in exchange for another
        const std::size_t other = random.below(size());
        moved -= weight_of(other);
        if (sides[other] == heavier || moved < 0 || moved > gap) continue;
        sides.flip(other);
      }
      sides.flip(v);
      ones += heavier ? -moved : moved;
    }
  }

  /// Returns a random solution, which is always balanced.
  [[nodiscard]] bit_string random_solution(rng& random) const {
    bit_string sides = random_bits(size(), random);
    repair(sides, random);
    return violation(sides) > 0 ? even_.sides : sides;
  }

  /// Returns the place where the policies of a run share their form of the graph.
  [[nodiscard]] const evolute::detail::shared_slot& shared() const { return shared_; }

  [[nodiscard]] auto fields() const { return std::tie(graph_, limit_); }

 private:
  [[nodiscard]] double weight_of(std::size_t v) const {
    return graph_.vertex_weight(static_cast<int>(v));
  }
  [[nodiscard]] double excess(double ones) const {
    return (std::max)(0.0, (std::max)(ones, total_weight() - ones) - limit_);
  }

  bisection::graph graph_;
  detail::even_split even_;
  double limit_ = 0;
  /// Empty if the edges have weights.
  std::vector<std::array<int, 2>> edges_;
  evolute::detail::shared_slot shared_;
};

}  // namespace evolute::bisection
