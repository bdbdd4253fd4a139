#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <map>
#include <numeric>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include <evolute/core/error.hpp>
#include <evolute/io/account.hpp>
#include <evolute/io/input_error.hpp>
#include <evolute/problems/bisection/graph.hpp>
#include <evolute/problems/bisection/repeated_edges.hpp>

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

  /// Builds the graph from a list of edges. Enters in `record` what was merged or dropped.
  graph build(int size, repeated_edges repeats, io::account& record) {
    const std::size_t listed = edges.size() - count_loops(record);
    std::string merged = "count once; --repeats sum adds them up";
    std::optional<graph> built;
    try {
      if (repeats != repeated_edges::sum)
        built.emplace(size, edges, weighted() ? graph_details(details) : std::move(details));
    } catch (const setting_error&) {
      // An edge has two weights, which merge() settles or refuses.
    }
    if (!built) {
      merged = merge(repeats);
      built = build(size);
    }
    record.items = built->edge_count();
    if (listed > record.items) {
      record.notes.push_back(std::to_string(listed - record.items) +
                             " edges are listed again, in either direction, and " + merged);
    }
    return std::move(*built);
  }

  /// Enters the loops, which no cut has, as skipped, and returns their number.
  std::size_t count_loops(io::account& record) const {
    std::size_t loops = 0;
    for (std::size_t k = 0; k < edges.size(); ++k) {
      if (edges[k].from != edges[k].to) continue;
      record.skip(lines_[k], "edges from a vertex to itself");
      ++loops;
    }
    return loops;
  }

  graph build(int size) {
    try {
      return {size, edges, std::move(details)};
    } catch (const setting_error& error) {
      throw io::input_error(file_, line_of_second_weight(), error.what());
    }
  }

  /// Builds the graph from adjacency lists, which were added in the order of their vertices. It
  /// throws unless each edge stands at both of its ends.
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
  [[nodiscard]] bool weighted() const {
    return std::ranges::any_of(edges,
                               [&](const edge& link) { return link.weight != edges[0].weight; });
  }

  /// Leaves one edge for each pair of vertices, and says how.
  std::string merge(repeated_edges repeats) {
    std::vector<std::tuple<int, int, int, std::size_t>> order;
    for (std::size_t k = 0; k < edges.size(); ++k) {
      const auto [from, to, weight] = edges[k];
      if (from != to) order.emplace_back((std::min)(from, to), (std::max)(from, to), from, k);
    }
    std::sort(order.begin(), order.end());
    std::vector<edge> merged;
    for (std::size_t k = 0; k < order.size(); ++k) {
      const auto [low, high, from, index] = order[k];
      const double weight = edges[index].weight;
      if (merged.empty() || merged.back().from != low || merged.back().to != high) {
        merged.push_back({low, high, weight});
      } else if (repeats == repeated_edges::largest) {
        merged.back().weight = (std::max)(merged.back().weight, weight);
      } else if (repeats == repeated_edges::sum || std::get<2>(order[k - 1]) != from) {
        merged.back().weight += weight;
      } else if (const std::size_t before = std::get<3>(order[k - 1]);
                 edges[before].weight != weight) {
        throw io::input_error(file_, lines_[index],
                              "this edge has another weight in line " +
                                  std::to_string(lines_[before]) +
                                  "; choose with --repeats sum or --repeats largest");
      }
    }
    edges = std::move(merged);
    return repeats == repeated_edges::largest ? "the largest weight counts"
           : repeats == repeated_edges::sum
               ? "their weights are summed"
               : "as the two directions differ in weight, they are summed";
  }

  [[noreturn]] void one_way(int from, int to) const {
    const auto listed = std::ranges::find(edges, from, &edge::from) - edges.begin();
    throw io::input_error(file_, lines_[static_cast<std::size_t>(listed)],
                          "vertex " + std::to_string(from + 1) + " lists " +
                              std::to_string(to + 1) + ", which does not list it in return");
  }

  /// Returns the line that gives a second weight to the lowest edge that has two, which is the edge
  /// that `graph` names.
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
