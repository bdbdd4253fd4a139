#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <memory>
#include <numeric>
#include <span>
#include <vector>

#include <evolute/core/context.hpp>
#include <evolute/numerics/neighbor_lists.hpp>
#include <evolute/problems/tsp/detail/curve_order.hpp>
#include <evolute/problems/tsp/instance.hpp>

namespace evolute::tsp::detail {

/// Presents any instance as a symmetric one without constraints, with neighbour lists, for the tour
/// operators. A fixed edge has length -infinity, so no move gains by removing it. An asymmetric
/// instance has two nodes for each city, an entry and an exit, joined by a fixed edge; only an exit
/// and an entry have a finite length between them.
class node_graph {
 public:
  static constexpr std::size_t list_length = 10;

  /// Returns the graph that the run's other policies use, and builds it if there is none.
  static std::shared_ptr<const node_graph> of(const instance& cities, const context& run) {
    return cities.shared().get<node_graph>([&](std::shared_ptr<const node_graph> held) {
      return held && (held->complete_ || run.interrupted())
                 ? held
                 : std::make_shared<const node_graph>(cities, run);
    });
  }

  node_graph(const instance& cities, const context& run)
      : cities_(&cities), doubled_(!cities.symmetric()), size_(cities.size() * (doubled_ ? 2 : 1)) {
    const std::vector<point> given = cities.search_points();
    if (given.empty()) {
      city_.resize(at(cities.size()));
      std::iota(city_.begin(), city_.end(), 0);
    } else {
      city_ = curve_order(given);
    }
    node_.resize(city_.size());
    for (std::size_t k = 0; k < city_.size(); ++k) node_[at(city_[k])] = static_cast<int>(k);
    std::vector<point> points;
    for (std::size_t k = 0; k < given.size(); ++k) points.push_back(given[at(city_[k])]);
    choose_lengths(points);
    find_neighbors(points, run);
    complete_ = !run.interrupted();
  }

  [[nodiscard]] int size() const { return size_; }
  /// Returns whether each city has an entry node 2k and an exit node 2k + 1.
  [[nodiscard]] bool doubled() const { return doubled_; }
  /// Returns the largest gain that may be due to rounding.
  [[nodiscard]] double tolerance() const { return tolerance_; }

  [[nodiscard, gnu::always_inline]] double length(int a, int b) const {
    if (plane_.empty())
      return table_.empty() ? general_length(a, b) : table_[at(a) * at(size_) + at(b)];
    const double dx = plane_[at(a)][0] - plane_[at(b)][0];
    const double dy = plane_[at(a)][1] - plane_[at(b)][1];
    const double exact = std::sqrt(dx * dx + dy * dy);
    return rounded_ ? round_half_up(exact) : exact;
  }

  /// Returns a node's neighbours, nearest first. A list that is not full ends in entries of
  /// infinite length.
  [[nodiscard]] std::span<const measured_neighbor, list_length> neighbors(int node) const {
    return lists_.of(node);
  }

  void to_nodes(std::span<const int> tour, std::vector<int>& nodes) const {
    nodes.resize(at(size_));
    for (std::size_t k = 0; k < tour.size(); ++k) {
      if (doubled_) {
        nodes[2 * k] = 2 * tour[k];
        nodes[2 * k + 1] = 2 * tour[k] + 1;
      } else {
        nodes[k] = node_[at(tour[k])];
      }
    }
  }

  void to_tour(std::span<const int> nodes, std::vector<int>& tour) const {
    tour.resize(city_.size());
    for (std::size_t k = 0; k < tour.size(); ++k)
      tour[k] = doubled_ ? nodes[2 * k] / 2 : city_[at(nodes[k])];
    if (doubled_ && (nodes[0] / 2 == nodes[1] / 2) != (nodes[0] % 2 == 0))
      std::ranges::reverse(tour);
  }

 private:
  /// A list is chosen from this number of the nearest nodes. More reach further out of a cluster,
  /// and take longer to find.
  static constexpr std::size_t considered = 3 * list_length;
  /// A table of lengths for this number of nodes takes 8 MB. A larger one would miss the cache.
  static constexpr int most_tabled_nodes = 1000;
  static constexpr std::size_t nodes_per_task = 64;

  [[nodiscard, gnu::noinline]] double general_length(int a, int b) const {
    if (doubled_ && a / 2 == b / 2) return -infinity;
    if (doubled_ && a % 2 == b % 2) return infinity;
    const int from = doubled_ ? (a % 2 == 1 ? a : b) / 2 : city_[at((std::min)(a, b))];
    const int to = doubled_ ? (a % 2 == 1 ? b : a) / 2 : city_[at((std::max)(a, b))];
    return cities_->fixed(from, to) ? -infinity : cities_->distance(from, to);
  }

  /// Plain distances in the plane are quicker to compute than to look up. Others get a table while
  /// that is small.
  void choose_lengths(std::span<const point> points) {
    rounded_ = cities_->kind() == weight_kind::rounded_euclidean;
    if ((rounded_ || cities_->kind() == weight_kind::euclidean) && cities_->fixed_edges().empty() &&
        cities_->free_city() < 0 &&
        std::ranges::all_of(points, [](const point& city) { return city[2] == 0; })) {
      for (const point& city : points) plane_.push_back({city[0], city[1]});
    } else if (size_ <= most_tabled_nodes) {
      table_.resize(at(size_) * at(size_));
      for (int a = 0; a < size_; ++a) {
        for (int b = 0; b < a; ++b) {
          table_[at(a) * at(size_) + at(b)] = table_[at(b) * at(size_) + at(a)] =
              general_length(a, b);
        }
      }
    }
    // Rounding grows with the largest lengths, and those from one city are a fair sample.
    for (int city = 0; city < cities_->size(); ++city) {
      const double apart =
          std::abs(cities_->distance(0, city)) + std::abs(cities_->distance(city, 0));
      tolerance_ = (std::max)(tolerance_, 1e-14 * apart);
    }
  }

  /// An interrupted run leaves some lists empty.
  void find_neighbors(std::span<const point> points, const context& run) {
    std::vector<measured_neighbor> lists(at(size_) * list_length);
    if (!run.interrupted()) {
      const evolute::detail::neighbor_finder<3> shared_finder(points);
      run.for_each((at(size_) + nodes_per_task - 1) / nodes_per_task,
                   [&](std::size_t k, const context& task) {
                     if (!task.interrupted())
                       fill_lists(k * nodes_per_task, points, shared_finder, lists);
                   });
    }
    lists_ = {std::move(lists), list_length};
  }

  /// Fills the lists of one task's nodes, from the node `first` on.
  void fill_lists(std::size_t first, std::span<const point> points,
                  evolute::detail::neighbor_finder<3> finder,
                  std::span<measured_neighbor> lists) const {
    std::vector<int> nearest;
    std::vector<measured_neighbor> offered;
    const auto end = static_cast<int>((std::min)(first + nodes_per_task, at(size_)));
    for (auto node = static_cast<int>(first); node < end; ++node) {
      offered.clear();
      const auto offer = [&](int other) {
        const double apart = other == node ? infinity : length(node, other);
        if (std::isfinite(apart)) offered.push_back({apart, other});
      };
      if (points.empty()) {
        for (int other = 0; other < size_; ++other) offer(other);
      } else {
        nearest.clear();
        finder.append_nearest(node, considered - 1, nearest);
        // The free city of a path is beside every other, wherever its point lies.
        const int free = cities_->free_city() < 0 ? -1 : node_[at(cities_->free_city())];
        if (free >= 0) offer(free);
        for (const int other : nearest) {
          if (other != free) offer(other);
        }
      }
      evolute::detail::keep_nearest(offered, considered);
      choose_list(at(node), offered, points, lists.subspan(at(node) * list_length, list_length));
    }
  }

  /// Chooses the nearest of those offered, except that each quadrant gets the nearest that it has.
  /// At the rim of a cluster, some of the list then leads out of the cluster.
  static void choose_list(std::size_t node, std::span<const measured_neighbor> offered,
                          std::span<const point> points, std::span<measured_neighbor> list) {
    const auto quadrant = [&](const measured_neighbor& other) {
      if (points.empty()) return 1U;
      const point& to = points[at(other.node)];
      return 1U << ((to[0] > points[node][0] ? 1U : 0U) + (to[1] > points[node][1] ? 2U : 0U));
    };
    unsigned wanted = 0;
    for (const measured_neighbor& other : offered) wanted |= quadrant(other);
    std::size_t count = 0;
    for (const measured_neighbor& other : offered) {
      if ((wanted & quadrant(other)) != 0 || count + at(std::popcount(wanted)) < list_length) {
        list[count++] = other;
        wanted &= ~quadrant(other);
      }
    }
  }

  const instance* cities_;
  bool doubled_;
  int size_;
  bool rounded_ = false;
  bool complete_ = false;
  double tolerance_ = 0;
  std::vector<int> city_;
  std::vector<int> node_;
  std::vector<std::array<double, 2>> plane_;
  std::vector<double> table_;
  basic_neighbor_lists<measured_neighbor, list_length> lists_;
};

}  // namespace evolute::tsp::detail
