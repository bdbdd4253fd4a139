#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include <evolute/io/scanner.hpp>
#include <evolute/problems/bisection/detail/graph_builder.hpp>

// The formats with one line a vertex: METIS and Johnson's.

namespace evolute::bisection::detail {

struct metis_header {
  int vertices = 0;
  std::size_t edges = 0;
  bool vertex_sizes = false;
  bool vertex_weights = false;
  bool edge_weights = false;
};

/// Reads the header `n m [fmt [ncon]]`.
inline metis_header read_metis_header(io::scanner& in) {
  metis_header header;
  header.vertices = in.expect("the header").count("the number of vertices");
  header.edges = static_cast<std::size_t>(in.integer("the number of edges", 0, io::max_file_bytes));
  if (!in.at_line_end()) {
    const std::string_view flags = in.peek();
    if (flags.find_first_not_of("01") != std::string_view::npos) {
      in.fail(io::detail::must_be("the weight flags", "up to three digits 0 or 1", flags));
    }
    const auto digits = in.integer("the weight flags", 0, 111);
    header.edge_weights = digits % 10 == 1;
    header.vertex_weights = digits / 10 % 10 == 1;
    header.vertex_sizes = digits / 100 == 1;
  }
  if (!in.at_line_end()) {
    if (const auto constraints = in.integer("the number of vertex weights", 0, 1000);
        constraints > 1) {
      in.fail("the graph has " + std::to_string(constraints) +
              " weights a vertex, but a bisection can balance only one");
    }
  }
  in.require_line_end();
  return header;
}

inline graph read_metis(std::string_view text, const std::string& name, io::account& record) {
  io::scanner in(text, name, "%#");
  const metis_header header = read_metis_header(in);
  const io::scanner at_header = in;
  graph_builder builder(name);
  builder.require_plausible(header.vertices, text.size(), in.line_number());
  int listed = 0;
  for (; listed < header.vertices && in.next_line(); ++listed) {
    if (header.vertex_sizes) in.number("the vertex size");
    if (header.vertex_weights) {
      builder.details.vertex_weights.push_back(in.number("the vertex weight", io::non_negative));
    }
    while (!in.at_line_end()) {
      const int neighbor = in.index("a neighbour", header.vertices);
      const double weight =
          header.edge_weights ? in.number("the edge weight", io::non_negative) : 1;
      builder.add({listed, neighbor, weight}, in.line_number());
    }
  }
  if (in.seek_token()) {
    in.fail("there are more lines than the header's " + std::to_string(header.vertices) +
            " vertices; an empty line counts as a vertex without neighbours");
  }
  // Editors drop the empty lines of isolated vertices at the end; the edge count tells if that is
  // all.
  const std::size_t arcs = builder.edges.size();
  if (listed < header.vertices && (header.vertex_weights || arcs != 2 * header.edges)) {
    in.fail("the file ends after " + std::to_string(listed) + " of the header's " +
            std::to_string(header.vertices) + " vertices");
  }
  graph built = builder.build_two_way(header.vertices);
  const std::size_t loops = builder.count_loops(record);
  // Writers count a loop as a whole edge, a half or none, and some count both directions.
  const std::size_t edges = built.edge_count();
  if ((header.edges < edges || header.edges > edges + loops) && header.edges != arcs &&
      header.edges != arcs / 2) {
    at_header.fail("the header announces " + std::to_string(header.edges) +
                   " edges, but the lists hold " + std::to_string(edges));
  }
  return built;
}

/// Reads lines of `id (x,y) degree neighbour...`.
inline graph read_johnson(std::string_view text, const std::string& name) {
  int size = 0;
  for (io::scanner lines(text, name, "%#"); lines.seek_token(); lines.skip()) ++size;
  io::scanner in(text, name, "%#");
  graph_builder builder(name);
  for (int vertex = 0; in.seek_token(); ++vertex) {
    const std::string_view line = in.rest();
    const std::size_t open = line.find('(');
    const std::size_t comma = line.find(',', open);
    const std::size_t close = line.find(')', comma);
    if (close == std::string_view::npos) in.fail("the line must start like '7 (0.25,0.5)'");
    const auto part = [&](std::size_t first, std::size_t last, std::string_view what) {
      const std::string_view field = io::trim(line.substr(first, last - first));
      const auto value = io::parse_number(field);
      if (!value || !io::range{}.contains(*value)) {
        in.fail(io::detail::number_fault(what, field, value, {}));
      }
      return *value;
    };
    if (part(0, open, "the vertex") != vertex + 1) {
      in.fail("the line of vertex " + std::to_string(vertex + 1) + " should stand here");
    }
    builder.details.coordinates.push_back(
        {part(open + 1, comma, "x"), part(comma + 1, close, "y")});
    in.skip(close + 1);
    for (auto degree = in.integer("the degree", 0, size); degree > 0; --degree) {
      builder.add({vertex, in.index("a neighbour", size)}, in.line_number());
    }
    in.require_line_end();
  }
  return builder.build_two_way(size);
}

}  // namespace evolute::bisection::detail
