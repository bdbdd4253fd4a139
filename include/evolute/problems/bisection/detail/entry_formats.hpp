#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include <evolute/io/scanner.hpp>
#include <evolute/problems/bisection/detail/graph_builder.hpp>

// The formats with a header and one line an edge: Matrix Market and DIMACS.

namespace evolute::bisection::detail {

/// The number of values behind the indices of an entry, from the banner.
inline int read_matrix_market_banner(std::string_view text, const std::string& name) {
  io::scanner in(text, name);
  in.expect("the banner").token();
  if (io::lower_case(in.token()) != "matrix" || io::lower_case(in.token()) != "coordinate") {
    in.fail("only a 'matrix coordinate' file describes a graph");
  }
  const std::string field = io::lower_case(in.token());
  if (!io::detail::is_one_of(field, {"pattern", "integer", "real", "double", "complex"})) {
    in.fail(io::detail::must_be("the field", "pattern, integer, real or complex", field));
  }
  if (field == "pattern") return 0;
  return field == "complex" ? 2 : 1;
}

/// The weight of an edge is the larger magnitude of its two entries. A zero is no edge.
inline graph read_matrix_market(std::string_view text, const std::string& name) {
  const int values = read_matrix_market_banner(text, name);
  io::scanner in(text, name, "%");
  const int size = in.expect("the size line").count("the number of rows");
  if (in.count("the number of columns") != size) in.fail("the matrix of a graph must be square");
  const auto entries = in.integer("the number of entries", 0, io::max_file_bytes);
  in.require_line_end();
  graph_builder builder(name);
  builder.require_plausible(size, text.size(), in.line_number());
  for (std::int64_t done = 0; done < entries; ++done) {
    if (!in.seek_token()) {
      in.fail("the file ends after " + std::to_string(done) + " of the header's " +
              std::to_string(entries) + " entries");
    }
    const int row = in.index("the row", size);
    const int column = in.index("the column", size);
    double weight = values == 0 ? 1 : 0;
    for (int k = 0; k < values; ++k) {
      weight = std::hypot(weight, in.number("the value", {-1e150, 1e150}));
    }
    in.require_line_end();
    if (weight > 0) {
      builder.add({(std::min)(row, column), (std::max)(row, column), weight}, in.line_number());
    }
  }
  if (in.seek_token()) {
    in.fail("there are more entries than the header's " + std::to_string(entries));
  }
  if (values > 0) {
    std::vector<edge>& edges = builder.edges;
    std::sort(edges.begin(), edges.end(), [](const edge& a, const edge& b) {
      return std::tie(a.from, a.to, b.weight) < std::tie(b.from, b.to, a.weight);
    });
    const auto same_ends = [](const edge& a, const edge& b) {
      return a.from == b.from && a.to == b.to;
    };
    edges.erase(std::unique(edges.begin(), edges.end(), same_ends), edges.end());
  }
  return builder.build(size);
}

/// `p edge n m`, then `e u v [weight]` or `a u v [weight]`, and `n v weight` for a vertex.
inline graph read_dimacs(std::string_view text, const std::string& name) {
  io::scanner in(text, name, "%#");
  graph_builder builder(name);
  int size = 0;
  std::size_t announced = 0;
  std::size_t header_line = 0;
  while (in.seek_token()) {
    const std::string kind = io::lower_case(in.token());
    if (kind.starts_with('c')) {
      in.skip();
    } else if (kind == "p" && size == 0) {
      in.token();
      size = in.count("the number of vertices");
      announced =
          static_cast<std::size_t>(in.integer("the number of edges", 0, io::max_file_bytes));
      header_line = in.line_number();
      builder.require_plausible(size, text.size(), header_line);
    } else if ((kind == "e" || kind == "a") && size > 0) {
      const int from = in.index("a vertex", size);
      const int to = in.index("a vertex", size);
      builder.add({from, to, in.at_line_end() ? 1 : in.number("the weight", io::non_negative)},
                  in.line_number());
    } else if (kind == "n" && size > 0) {
      builder.details.vertex_weights.resize(static_cast<std::size_t>(size), 1);
      const auto vertex = static_cast<std::size_t>(in.index("a vertex", size));
      builder.details.vertex_weights[vertex] = in.number("the weight", io::non_negative);
    } else {
      in.fail("one 'p' line must be followed by 'e', 'a' and 'n' lines, but this one starts with " +
              io::excerpt(kind));
    }
    in.require_line_end();
  }
  if (size == 0) in.fail("the file has no line 'p edge VERTICES EDGES'");
  const std::size_t lines = builder.edges.size();
  graph built = builder.build(size);
  // Published files count lines, edges or both directions.
  if (announced != lines && announced != built.edge_count() && announced != 2 * lines) {
    throw io::input_error(name, header_line,
                          "the header announces " + std::to_string(announced) +
                              " edges, but the file lists " + std::to_string(lines));
  }
  return built;
}

}  // namespace evolute::bisection::detail
