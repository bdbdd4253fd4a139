#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <tuple>
#include <utility>
#include <vector>

#include <evolute/core/error.hpp>
#include <evolute/operators/binary/mutation.hpp>
#include <evolute/problems/bisection/detail/even_split.hpp>
#include <evolute/problems/bisection/graph.hpp>

namespace evolute::bisection {

struct balance_settings {
  /// How much heavier than under exact balance a side may be: 0.03 for 3%.
  double imbalance = 0;
};

/// Two balanced sides of a graph, with the least weight of edges between them. Bit v of a solution
/// is the side of vertex v.
class instance {
 public:
  using solution_type = bit_string;

  explicit instance(graph network, balance_settings settings = {})
      : graph_(std::move(network)), even_(detail::find_even_split(graph_)) {
    require(settings.imbalance >= 0 && settings.imbalance < 1, "imbalance", "lie in [0, 1)",
            settings.imbalance);
    limit_ = even_.limit * (1 + settings.imbalance);
    if (!graph_.has_vertex_weights()) limit_ = std::floor(limit_ + 1e-9);
    pack_rows();
  }

  [[nodiscard]] const graph& network() const { return graph_; }
  [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(graph_.size()); }
  [[nodiscard]] double total_weight() const { return even_.total; }
  /// The most that a side may weigh.
  [[nodiscard]] double side_limit() const { return limit_; }

  /// The weight of side 1.
  [[nodiscard]] double weight(const bit_string& sides) const {
    if (!graph_.has_vertex_weights()) return static_cast<double>(sides.count());
    double sum = 0;
    sides.for_each_one([&](std::size_t v) { sum += weight_of(v); });
    return sum;
  }

  /// The weight of the cut edges.
  [[nodiscard]] double cost(const bit_string& sides) const {
    if (!rows_.empty()) return packed_cut(sides);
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

  /// How far the heavier side is over the limit.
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

  /// Always balanced.
  [[nodiscard]] bit_string random_solution(rng& random) const {
    bit_string sides = random_bits(size(), random);
    repair(sides, random);
    return violation(sides) > 0 ? even_.sides : sides;
  }

  [[nodiscard]] auto fields() const { return std::tie(graph_, limit_); }

 private:
  static constexpr std::size_t block_words = 8;
  struct alignas(64) block {
    std::array<std::uint64_t, block_words> words{};
  };

  [[nodiscard]] double weight_of(std::size_t v) const {
    return graph_.vertex_weight(static_cast<int>(v));
  }
  [[nodiscard]] double excess(double ones) const {
    return (std::max)(0.0, (std::max)(ones, total_weight() - ones) - limit_);
  }

  /// Keeps the adjacency matrix as bits where a row has no more words than a vertex has edges, or
  /// a few times that where the processor counts the bits of a whole block at once.
  void pack_rows() {
#ifdef __AVX512VPOPCNTDQ__
    constexpr std::size_t words_an_edge = 8;
#else
    constexpr std::size_t words_an_edge = 1;
#endif
    const std::size_t blocks = (size() + 511) / 512;
    if (graph_.has_edge_weights() || size() > 16384 ||
        blocks * block_words * size() > words_an_edge * 2 * graph_.edge_count()) {
      return;
    }
    rows_.resize(blocks * size());
    for (std::size_t v = 0; v < size(); ++v) {
      for (const int neighbor : graph_.neighbors(static_cast<int>(v))) {
        const auto u = static_cast<std::size_t>(neighbor);
        rows_[u / 512 * size() + v].words[u / 64 % block_words] |= std::uint64_t{1} << (u % 64);
      }
    }
  }

  [[nodiscard]] double packed_cut(const bit_string& sides) const {
    std::array<std::uint64_t, block_words> cut{};
    for (std::size_t first = 0; first < sides.words().size(); first += block_words) {
      block zeros;
      for (std::size_t w = first; w < (std::min)(first + block_words, sides.words().size()); ++w) {
        zeros.words[w - first] = ~sides.words()[w];
      }
      const block* const rows = rows_.data() + first / block_words * size();
      sides.for_each_one([&](std::size_t v) {
        for (std::size_t w = 0; w < block_words; ++w) {
          cut[w] += static_cast<std::uint64_t>(std::popcount(rows[v].words[w] & zeros.words[w]));
        }
      });
    }
    return static_cast<double>(std::accumulate(cut.begin(), cut.end(), std::uint64_t{0}));
  }

  graph graph_;
  detail::even_split even_;
  double limit_ = 0;
  /// By block of 512 columns, then by vertex.
  std::vector<block> rows_;
};

}  // namespace evolute::bisection
