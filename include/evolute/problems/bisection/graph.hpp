#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <numeric>
#include <span>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include <evolute/core/detail/index.hpp>
#include <evolute/core/error.hpp>

namespace evolute::bisection {

namespace detail {
using evolute::detail::at;
}  // namespace detail

/// An undirected edge joins two vertices, which are numbered from 0. A cut that separates them
/// costs `weight`.
struct edge {
  int from = 0;
  int to = 0;
  double weight = 1;
};

/// Holds what a graph has beside its edges. Each list is empty, or has one entry a vertex.
struct graph_details {
  std::string name{};
  std::vector<double> vertex_weights{};
  std::vector<std::array<double, 2>> coordinates{};
  /// Without them, vertices are known by their positions from 1.
  std::vector<std::string> ids{};
};

/// An undirected graph in compressed rows. Vertices count from 0.
class graph {
 public:
  /// Loops are dropped, as no cut has them. An edge that is listed more than once, in either
  /// direction, counts once and must have one weight.
  graph(int size, std::span<const edge> edges, graph_details details = {})
      : details_(std::move(details)) {
    evolute::detail::require_at_least("the number of vertices", size, 1);
    for (const std::size_t count :
         {details_.vertex_weights.size(), details_.coordinates.size(), details_.ids.size()}) {
      require(count == 0 || count == detail::at(size),
              "the number of vertex weights, coordinates or ids", "equal that of the vertices",
              count);
    }
    for (const double weight : details_.vertex_weights) {
      evolute::detail::require_non_negative("a vertex weight", weight);
    }
    if (std::ranges::all_of(details_.vertex_weights, is_one)) details_.vertex_weights.clear();
    merge(spread(size, edges));
    edge_weighted_ = !std::ranges::all_of(weights_, is_one);
  }

  [[nodiscard]] int size() const { return static_cast<int>(offsets_.size()) - 1; }
  [[nodiscard]] std::size_t edge_count() const { return neighbors_.size() / 2; }

  /// Returns the neighbours of a vertex in rising order.
  [[nodiscard]] std::span<const int> neighbors(int vertex) const {
    return {neighbors_.data() + offsets_[detail::at(vertex)],
            neighbors_.data() + offsets_[detail::at(vertex) + 1]};
  }

  /// Returns the weights of a vertex's edges, in the order of neighbors().
  [[nodiscard]] std::span<const double> edge_weights(int vertex) const {
    return {weights_.data() + offsets_[detail::at(vertex)],
            weights_.data() + offsets_[detail::at(vertex) + 1]};
  }

  [[nodiscard]] double vertex_weight(int vertex) const {
    return has_vertex_weights() ? details_.vertex_weights[detail::at(vertex)] : 1;
  }

  /// Returns whether any weight differs from 1.
  [[nodiscard]] bool has_vertex_weights() const { return !details_.vertex_weights.empty(); }
  [[nodiscard]] bool has_edge_weights() const { return edge_weighted_; }

  /// The coordinates are empty if the vertices have none.
  [[nodiscard]] std::span<const std::array<double, 2>> coordinates() const {
    return details_.coordinates;
  }

  [[nodiscard]] const std::string& name() const { return details_.name; }
  [[nodiscard]] bool has_ids() const { return !details_.ids.empty(); }

  [[nodiscard]] std::string id(int vertex) const {
    return has_ids() ? details_.ids[detail::at(vertex)] : std::to_string(vertex + 1);
  }

  [[nodiscard]] auto fields() const {
    return std::tie(offsets_, neighbors_, weights_, details_.vertex_weights);
  }

 private:
  using arc = std::pair<int, double>;

  static bool is_one(double weight) { return weight == 1; }

  /// Returns both directions of every edge, grouped by their tails as offsets_ then tells.
  std::vector<arc> spread(int size, std::span<const edge> edges) {
    offsets_.assign(detail::at(size) + 1, 0);
    for (const edge& link : edges) {
      evolute::detail::require_non_negative("an edge weight", link.weight);
      for (const int end : {link.from, link.to}) {
        require(end >= 0 && end < size, "the end of an edge", "be a vertex, counted from 0", end);
        offsets_[detail::at(end)] += link.from == link.to ? 0U : 1U;
      }
    }
    std::partial_sum(offsets_.begin(), offsets_.end(), offsets_.begin());
    std::vector<arc> arcs(offsets_.back());
    for (const auto& [from, to, weight] : edges) {
      if (from == to) continue;
      arcs[--offsets_[detail::at(from)]] = {to, weight};
      arcs[--offsets_[detail::at(to)]] = {from, weight};
    }
    return arcs;
  }

  void merge(std::vector<arc> arcs) {
    neighbors_.reserve(arcs.size());
    weights_.reserve(arcs.size());
    for (int vertex = 0; vertex < size(); ++vertex) {
      const std::span row(arcs.data() + offsets_[detail::at(vertex)],
                          arcs.data() + offsets_[detail::at(vertex) + 1]);
      std::sort(row.begin(), row.end());
      offsets_[detail::at(vertex)] = neighbors_.size();
      for (const auto& [neighbor, weight] : row) {
        if (neighbors_.size() == offsets_[detail::at(vertex)] || neighbors_.back() != neighbor) {
          neighbors_.push_back(neighbor);
          weights_.push_back(weight);
        } else if (weights_.back() != weight) {
          throw setting_error("the weight of the edge " + id(vertex) + "-" + id(neighbor),
                              "be " + evolute::detail::to_text(weights_.back()) + " each time",
                              weight);
        }
      }
    }
    offsets_.back() = neighbors_.size();
  }

  std::vector<std::size_t> offsets_;
  std::vector<int> neighbors_;
  std::vector<double> weights_;
  bool edge_weighted_ = false;
  graph_details details_;
};

}  // namespace evolute::bisection
