#pragma once

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <evolute/core/detail/index.hpp>
#include <evolute/core/random.hpp>

namespace evolute::tsp::detail {

using evolute::detail::at;

/// A node's two neighbours in a tour.
using link_pair = std::array<int, 2>;

inline bool same_links(link_pair a, link_pair b) {
  return std::bit_cast<std::uint64_t>(a) == std::bit_cast<std::uint64_t>(b);
}

/// Splits the edges that only one of two tours has into cycles that take edges from the two in
/// turn: the AB-cycles of edge assembly. In a cycle, nodes 2k and 2k + 1 share an edge of the first
/// tour, and node 2k + 1 and the next one of the second.
class alternating_cycles {
 public:
  /// Finds `wanted` cycles at random, or all. Each node's links must be in rising order.
  void find(std::span<const link_pair> first, std::span<const link_pair> second, std::size_t wanted,
            rng& random) {
    tours_ = {first, second};
    ends_.assign(1, 0);
    nodes_.clear();
    states_.resize(first.size());
    starts_.resize(first.size() + 1);
    std::size_t open = 0;
    for (std::size_t node = 0; node < first.size(); ++node) {
      starts_[open] = static_cast<int>(node);
      open += same_links(first[node], second[node]) ? 0U : 1U;
    }
    while (open > 0 && size() < wanted) {
      int& start = starts_[random.below(open)];
      if (state_of(start).left[0] == 0) {
        start = starts_[--open];
      } else {
        walk(start, wanted, random);
      }
    }
    for (const int node : touched_) states_[at(node)] = {};
    touched_.clear();
  }

  [[nodiscard]] std::size_t size() const { return ends_.size() - 1; }
  std::span<const int> operator[](std::size_t k) const {
    return std::span(nodes_).subspan(ends_[k], ends_[k + 1] - ends_[k]);
  }

 private:
  struct state {
    /// Where the node is on the path, at an even and at an odd index.
    std::array<int, 2> index{-1, -1};
    /// For each tour, a bit is set for each link that is not shared and not yet walked.
    std::array<std::uint8_t, 2> left{};
    bool known = false;
  };

  state& state_of(int node) {
    state& found = states_[at(node)];
    if (!found.known) {
      found.known = true;
      touched_.push_back(node);
      for (std::size_t tour = 0; tour < 2; ++tour) {
        const auto [a, b] = tours_[tour][at(node)];
        const auto [c, d] = tours_[1 - tour][at(node)];
        found.left[tour] =
            static_cast<std::uint8_t>(((a != c) & (a != d)) | (((b != c) & (b != d)) << 1U));
      }
    }
    return found;
  }

  /// Walks until the path is used up; each return to a node after an even number of steps cuts off
  /// a cycle.
  void walk(int start, std::size_t wanted, rng& random) {
    path_.assign(1, start);
    states_[at(start)].index[0] = 0;
    do {
      const int from = path_.back();
      const std::size_t tour = (path_.size() - 1) % 2;
      std::uint8_t& left = states_[at(from)].left[tour];
      const unsigned link = left == 3 ? static_cast<unsigned>(random() >> 63U) : left >> 1U;
      const int to = tours_[tour][at(from)][link];
      left = static_cast<std::uint8_t>(left & ~(1U << link));
      state& reached = state_of(to);
      const std::uint8_t other_link = tours_[tour][at(to)][0] == from ? 2 : 1;
      reached.left[tour] &= other_link;
      if (int& earlier = reached.index[1 - tour]; earlier < 0) {
        earlier = static_cast<int>(path_.size());
        path_.push_back(to);
      } else {
        cut_off(static_cast<std::size_t>(earlier));
      }
    } while (path_.size() > 1 && size() < wanted);
    states_[at(start)].index[0] = -1;
  }

  void cut_off(std::size_t from) {
    if (from % 2 == 0) nodes_.push_back(path_[from]);
    for (std::size_t k = from + 1; k < path_.size(); ++k) {
      nodes_.push_back(path_[k]);
      states_[at(path_[k])].index[k % 2] = -1;
    }
    if (from % 2 == 1) nodes_.push_back(path_[from]);
    ends_.push_back(nodes_.size());
    path_.resize(from + 1);
  }

  std::array<std::span<const link_pair>, 2> tours_;
  std::vector<state> states_;
  std::vector<int> starts_;
  std::vector<int> touched_;
  std::vector<int> path_;
  std::vector<int> nodes_;
  std::vector<std::size_t> ends_{0};
};

}  // namespace evolute::tsp::detail
