#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include <evolute/io/scanner.hpp>
#include <evolute/problems/bisection/detail/graph_builder.hpp>

// The formats with a header and one line an edge: Matrix Market and DIMACS.

namespace evolute::bisection::detail {

/// Holds what the comments above a Matrix Market file's numbers say.
struct matrix_market_head {
  /// The number of values behind the indices of an entry, if there is a banner.
  std::optional<std::size_t> values;
  /// The last comment that is three whole numbers.
  std::optional<io::scanner> sizes;
};

/// Returns whether the line is three whole numbers, of which it returns a copy.
inline std::optional<std::array<std::int64_t, 3>> three_counts(io::scanner in) {
  std::array<std::int64_t, 3> counts{};
  for (std::int64_t& count : counts) count = io::parse_integer(in.token()).value_or(-1);
  return in.at_line_end() && (std::ranges::min)(counts) >= 0 ? std::optional(counts) : std::nullopt;
}

inline matrix_market_head read_matrix_market_head(std::string_view text, const std::string& name) {
  matrix_market_head head;
  for (io::scanner in(text, name); in.seek_token(); in.skip()) {
    const std::size_t marks = in.rest().find_first_not_of("%# \t");
    in.skip(marks);
    if (io::lower_case(in.peek()) != "matrixmarket") {
      if (marks == 0) break;
      if (three_counts(in)) head.sizes = in;
      continue;
    }
    in.token();
    if (io::lower_case(in.token()) != "matrix" || io::lower_case(in.token()) != "coordinate") {
      in.fail("only a 'matrix coordinate' file describes a graph");
    }
    const std::string field = io::lower_case(in.token());
    if (!io::detail::is_one_of(field, {"pattern", "integer", "real", "double", "complex"})) {
      in.fail(io::detail::must_be("the field", "pattern, integer, real or complex", field));
    }
    head.values = field == "pattern" ? 0 : field == "complex" ? 2 : 1;
  }
  return head;
}

/// Returns whether the scanner's line gives the matrix's size. With one value an entry, an entry is
/// three numbers too, but the entries below do not lie within it.
inline bool is_size_line(io::scanner in, std::size_t values) {
  constexpr int sample = 1000;
  const auto counts = three_counts(in);
  if (!counts || values != 1) return counts.has_value();
  const auto [rows, columns, entries] = *counts;
  std::int64_t below = 0;
  for (in.skip(); (below < sample || rows != columns) && in.seek_token(); in.skip(), ++below) {
    if (io::parse_integer(in.token()) > rows || io::parse_integer(in.token()) > columns)
      return false;
  }
  return rows == columns || below == entries;
}

/// Returns whether numbers without a banner are `n n entries` and then that many entries.
inline bool is_bare_matrix_market(std::string_view text) {
  io::scanner in(text, {}, "%#");
  in.seek_token();
  const auto counts = three_counts(in);
  if (!counts || (*counts)[0] != (*counts)[1] || !is_size_line(in, 1)) return false;
  std::int64_t below = 0;
  bool pairs = true;
  for (in.skip(); in.seek_token(); in.skip(), ++below) {
    if (io::parse_integer(in.peek()) < 1) return false;
    pairs = pairs && in.tokens_on_line() == 2;
  }
  return below == (*counts)[2] || (pairs && below > 0);
}

/// The weight of an edge is by default the larger magnitude of its two entries. A zero is no edge.
inline graph read_matrix_market(std::string_view text, const std::string& name,
                                repeated_edges repeats, io::account& record) {
  const matrix_market_head head = read_matrix_market_head(text, name);
  io::scanner in(text, name, "%#");
  in.expect("the size line");
  io::scanner second = in;
  second.skip();
  const std::size_t values = head.values.value_or(
      std::clamp<std::size_t>(second.seek_token() ? second.tokens_on_line() : 2, 2, 4) - 2);
  if (!head.values)
    record.notes.emplace_back(
        "the banner is missing, and the first line is taken for the matrix's size");
  const bool sized = is_size_line(in, values);
  std::optional<std::int64_t> entries;
  graph_builder builder(name);
  int size = 0;
  if (sized || head.sizes) {
    io::scanner line = sized ? in : *head.sizes;
    size = line.count("the number of rows");
    if (line.count("the number of columns") != size)
      line.fail("the matrix of a graph must be square");
    entries = line.integer("the number of entries", 0, io::max_file_bytes);
    builder.require_plausible(size, text.size(), line.line_number());
  }
  if (sized) {
    in.skip();
  } else {
    record.notes.emplace_back(
        head.sizes ? "the size is taken from a comment"
                   : "the size line is missing, so the largest index is taken for the size");
  }
  const int most = entries ? size : static_cast<int>(io::max_items);
  std::int64_t done = 0;
  for (; in.seek_token(); ++done) {
    if (done == entries)
      in.fail("there are more entries than the header's " + std::to_string(done));
    const int row = in.index("the row", most);
    const int column = in.index("the column", most);
    size = (std::max)({size, row + 1, column + 1});
    double weight = values == 0 ? 1 : 0;
    for (std::size_t k = 0; k < values; ++k) {
      weight = std::hypot(weight, in.number("the value", {-1e150, 1e150}));
    }
    in.require_line_end();
    if (weight > 0) {
      builder.add({row, column, weight}, in.line_number());
    } else {
      record.skip(in.line_number(), "entries that are 0");
    }
  }
  if (entries && done < *entries) {
    in.fail("the file ends after " + std::to_string(done) + " of the header's " +
            std::to_string(*entries) + " entries");
  }
  builder.require_plausible(size, text.size(), in.line_number());
  return builder.build(size, repeats == repeated_edges::detect ? repeated_edges::largest : repeats,
                       record);
}

/// Reads `p edge n m`, then `e u v [weight]` or `a u v [weight]`, and `n v weight` for a vertex.
inline graph read_dimacs(std::string_view text, const std::string& name, repeated_edges repeats,
                         io::account& record) {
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
  graph built = builder.build(size, repeats, record);
  // Published files count lines, edges or both directions.
  if (announced != lines && announced != built.edge_count() && announced != 2 * lines) {
    throw io::input_error(name, header_line,
                          "the header announces " + std::to_string(announced) +
                              " edges, but the file lists " + std::to_string(lines));
  }
  return built;
}

}  // namespace evolute::bisection::detail
