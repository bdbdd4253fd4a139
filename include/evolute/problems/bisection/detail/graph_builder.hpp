#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include <evolute/core/error.hpp>
#include <evolute/io/input_error.hpp>
#include <evolute/problems/bisection/graph.hpp>

namespace evolute::bisection::detail {

/// Collects what a reader finds, with the line of each edge for messages.
class graph_builder {
 public:
  explicit graph_builder(std::string file) : file_(std::move(file)) {
    details.name = std::filesystem::path(file_).filename().string();
  }

  void add(edge link, std::size_t line) {
    edges.push_back(link);
    lines_.push_back(static_cast<std::uint32_t>(line));
  }

  /// Isolated vertices take no room in a list of edges, so its length does not bound the count in
  /// its header. Past a million, there must be a byte a vertex.
  void require_plausible(int size, std::size_t file_bytes, std::size_t line) const {
    if (size > 1'000'000 && static_cast<std::size_t>(size) > file_bytes) {
      throw io::input_error(file_, line,
                            "the header claims " + std::to_string(size) +
                                " vertices, but the file has only " + std::to_string(file_bytes) +
                                " bytes");
    }
  }

  graph build(int size) {
    try {
      return {size, edges, std::move(details)};
    } catch (const setting_error& error) {
      throw io::input_error(file_, line_of_second_weight(), error.what());
    }
  }

  /// For adjacency lists, added in the order of their vertices: throws unless each edge stands at
  /// both of its ends.
  graph build_two_way(int size) {
    graph built = build(size);
    std::vector<int> listed_by(static_cast<std::size_t>(size), -1);
    std::size_t next = 0;
    for (int vertex = 0; vertex < size; ++vertex) {
      for (; next < edges.size() && edges[next].from == vertex; ++next) {
        listed_by[static_cast<std::size_t>(edges[next].to)] = vertex;
      }
      for (const int neighbor : built.neighbors(vertex)) {
        if (listed_by[static_cast<std::size_t>(neighbor)] != vertex) one_way(neighbor, vertex);
      }
    }
    return built;
  }

  std::vector<edge> edges;
  graph_details details;

 private:
  [[noreturn]] void one_way(int from, int to) const {
    const auto listed = std::ranges::find(edges, from, &edge::from) - edges.begin();
    throw io::input_error(file_, lines_[static_cast<std::size_t>(listed)],
                          "vertex " + std::to_string(from + 1) + " lists " +
                              std::to_string(to + 1) + ", which does not list it in return");
  }

  /// Of the lowest edge that has two weights, which is the one that graph names.
  [[nodiscard]] std::size_t line_of_second_weight() const {
    std::map<std::pair<int, int>, double> weights;
    std::map<std::pair<int, int>, std::size_t> conflicts;
    for (std::size_t k = 0; k < edges.size(); ++k) {
      const auto& [from, to, weight] = edges[k];
      const auto [first, is_new] = weights.emplace(std::minmax(from, to), weight);
      if (from != to && first->second != weight) conflicts.emplace(first->first, lines_[k]);
    }
    return conflicts.empty() ? 0 : conflicts.begin()->second;
  }

  std::string file_;
  std::vector<std::uint32_t> lines_;
};

}  // namespace evolute::bisection::detail
