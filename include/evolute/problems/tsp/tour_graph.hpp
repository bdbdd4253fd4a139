#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

#include <evolute/numerics/neighbor_lists.hpp>
#include <evolute/operators/ants/construction_graph.hpp>
#include <evolute/problems/tsp/instance.hpp>

namespace evolute::tsp {

namespace detail {

class tour_walker {
 public:
  explicit tour_walker(const instance& cities) : cities_(&cities), finder_(cities.search_points()) {
    if (!cities.fixed_edges().empty()) links_.resize(at(cities.size()));
    for (const auto& [from, to] : cities.fixed_edges()) {
      links_[at(from)].add(to);
      if (cities.symmetric()) links_[at(to)].add(from);
      links_[at(to)].inner = !cities.symmetric() || links_[at(to)].next[1] >= 0;
      links_[at(from)].inner = links_[at(from)].inner || links_[at(from)].next[1] >= 0;
    }
  }

  [[nodiscard]] int nodes() const { return cities_->size(); }
  [[nodiscard]] double step_cost(int from, int to) const { return cities_->distance(from, to); }
  [[nodiscard]] bool symmetric() const { return cities_->symmetric(); }
  static bool closed() { return true; }

  /// Leaves the list empty where there are no coordinates to search.
  void nearest(int from, std::size_t count, std::vector<int>& list) {
    finder_.append_nearest(from, count, list);
  }

  int start(rng& random) {
    forced_ = previous_ = -1;
    int city = random.below(nodes());
    for (int tried = 0; tried < nodes() && !admits(city); ++tried) city = (city + 1) % nodes();
    return city;
  }

  void enter(int city) {
    if (links_.empty()) return;
    const auto& [first, second] = links_[at(city)].next;
    forced_ = first != previous_ ? first : second;
    previous_ = city;
  }

  /// A path of fixed edges is entered at an end, and followed to the other.
  [[nodiscard]] bool admits(int city) const {
    return links_.empty() || (forced_ >= 0 ? city == forced_ : !links_[at(city)].inner);
  }

  static void decode(std::span<const int> walk, std::vector<int>& tour) {
    tour.assign(walk.begin(), walk.end());
  }
  static void encode(const std::vector<int>& tour, std::vector<int>& walk) { walk = tour; }

 private:
  struct fixed_links {
    std::array<int, 2> next{-1, -1};
    bool inner = false;
    void add(int city) { next[next[0] < 0 ? 0 : 1] = city; }
  };

  const instance* cities_;
  evolute::detail::neighbor_finder<3> finder_;
  std::vector<fixed_links> links_;
  int forced_ = -1;
  int previous_ = -1;
};

}  // namespace detail

/// The construction graph of the cities. Every walk keeps the fixed edges.
struct tour_graph {
  static detail::tour_walker bind(const instance& cities) { return detail::tour_walker(cities); }
};

}  // namespace evolute::tsp
