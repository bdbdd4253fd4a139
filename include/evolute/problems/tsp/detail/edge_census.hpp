#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include <evolute/operators/policy.hpp>
#include <evolute/problems/tsp/detail/patched_tour.hpp>

namespace evolute::tsp::detail {

/// Keeps the population's tours as nodes, and counts how many of them have each edge.
class edge_census {
 public:
  struct member {
    std::uint64_t id = 0;
    std::vector<int> cities{};
    array_tour tour{};
    /// Each node's two links are in rising order.
    std::vector<link_pair> links{};
    std::vector<edge_change> uncounted{};
  };

  /// Looks again only at the members that have changed.
  void update(const node_graph& graph, std::span<const individual<std::vector<int>>> population,
              const context& run) {
    if (members_.size() != population.size()) start(graph, population.size());
    run.for_each(population.size(), [&](std::size_t k, const context& /*task*/) {
      member& known = members_[k];
      if (std::exchange(known.id, population[k].id) != population[k].id &&
          known.cities != population[k].solution) {
        known.cities = population[k].solution;
        relink(graph, known);
      }
    });
    for (member& known : members_) {
      for (const edge_change& edge : known.uncounted) count(edge);
      if (known.uncounted.size() > 1000) known.uncounted = std::vector<edge_change>();
      known.uncounted.clear();
    }
  }

  const member& operator[](std::size_t k) const { return members_[k]; }

  /// Returns what the changes to one member would add to the entropy of the edge frequencies.
  [[nodiscard]] double entropy_change(std::span<const edge_change> changes) const {
    double change = 0;
    for (const auto& [a, b, sign] : changes) {
      const std::vector<tally>& row = tallies_[at((std::min)(a, b))];
      const auto found = std::ranges::find(row, (std::max)(a, b), &tally::node);
      const int before = found == row.end() ? 0 : found->count;
      change += entropy_[at(before + sign + 1)] - entropy_[at(before + 1)];
    }
    return change;
  }

 private:
  struct tally {
    int node = 0;
    int count = 0;
  };

  void start(const node_graph& graph, std::size_t size) {
    members_.assign(size, {});
    tallies_.assign(static_cast<std::size_t>(graph.size()), {});
    // The table is indexed by the count plus one. An edge that enters and leaves within one child
    // can take its count one below 0, or one above the population's size.
    entropy_.assign(size + 3, 0);
    for (std::size_t count = 1; count < size; ++count) {
      const double share = static_cast<double>(count) / static_cast<double>(size);
      entropy_[count + 1] = -share * std::log(share);
    }
  }

  static void relink(const node_graph& graph, member& known) {
    known.tour.load(graph, known.cities);
    const std::span<const int> order = known.tour.order();
    known.links.resize(order.size(), {-1, -1});
    int before = order[order.size() - 2];
    int node = order.back();
    for (const int behind : order) {
      const link_pair links{(std::min)(before, behind), (std::max)(before, behind)};
      if (link_pair& old = known.links[at(node)]; !same_links(links, old)) {
        for (std::size_t k = 0; k < 2; ++k) {
          if (old[k] > node) known.uncounted.push_back({node, old[k], edge_change::leaves});
          if (links[k] > node) known.uncounted.push_back({node, links[k], edge_change::enters});
        }
        old = links;
      }
      before = std::exchange(node, behind);
    }
  }

  void count(const edge_change& edge) {
    std::vector<tally>& row = tallies_[at(edge.a)];
    const auto found = std::ranges::find(row, edge.b, &tally::node);
    if (found == row.end()) {
      row.push_back({edge.b, edge.sign});
    } else if ((found->count += edge.sign) == 0) {
      row.erase(found);
    }
  }

  std::vector<member> members_;
  /// An edge is counted in the row of its lower node.
  std::vector<std::vector<tally>> tallies_;
  std::vector<double> entropy_;
};

}  // namespace evolute::tsp::detail
