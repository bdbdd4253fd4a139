#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>
#include <utility>

#include <evolute/io/columns.hpp>
#include <evolute/io/document.hpp>
#include <evolute/io/scanner.hpp>
#include <evolute/problems/bisection/detail/adjacency_formats.hpp>
#include <evolute/problems/bisection/detail/edge_list.hpp>
#include <evolute/problems/bisection/detail/entry_formats.hpp>
#include <evolute/problems/bisection/graph.hpp>

namespace evolute::bisection {

/// The formats of graphs; docs/file-formats.md describes them.
enum class graph_format : std::uint8_t { detect, metis, johnson, matrix_market, dimacs, edge_list };

/// How to read a graph. The roles of an edge list are `source`, `target` and `weight`.
struct read_settings {
  graph_format format = graph_format::detect;
  repeated_edges repeats = repeated_edges::detect;
  io::read_settings table{};
};

namespace detail {

/// Returns the format that the first line shows. `detect` stands for whole numbers: METIS or an
/// edge list.
inline graph_format format_of_first_line(std::string_view text, const std::string& name) {
  if (read_matrix_market_head(text, name).values) return graph_format::matrix_market;
  if (!konect_kind(text).empty()) return graph_format::edge_list;
  io::scanner in(text, {}, "%#");
  in.seek_token();
  const std::string first = io::lower_case(in.peek());
  if (first == "c" || first == "p") {
    for (io::scanner lines = in; lines.seek_token(); lines.skip()) {
      if (io::lower_case(lines.peek()) == "p" && lines.tokens_on_line() == 4) {
        return graph_format::dimacs;
      }
    }
  }
  const std::size_t open = in.rest().find('(');
  if (open != std::string_view::npos && io::parse_integer(io::trim(in.rest().substr(0, open)))) {
    return graph_format::johnson;
  }
  while (!in.at_line_end()) {
    if (!io::parse_integer(in.token())) return graph_format::edge_list;
  }
  return graph_format::detect;
}

/// Returns whether a file of whole numbers that fails as METIS is an edge list rather than damaged:
/// nearly all its lines have two, or three, numbers, and its first is no METIS header for the rest.
inline bool resembles_edge_list(std::string_view text, const std::string& name) {
  if (io::detail::is_one_of(io::lower_case(std::filesystem::path(name).extension().string()),
                            {".graph", ".metis", ".chaco"})) {
    return false;
  }
  io::scanner in(text, {}, "%#");
  in.seek_token();
  const std::size_t first_width = in.tokens_on_line();
  const auto vertices = io::parse_integer(in.token());
  const auto edges = io::parse_integer(in.token());
  in.token();
  const bool timed = io::parse_integer(in.token()) > 100'000'000;
  std::array<std::int64_t, 6> lines_by_width{};
  std::int64_t lines = 0;
  for (in.skip(); in.seek_token(); in.skip(), ++lines) {
    ++lines_by_width[(std::min)(in.tokens_on_line(), lines_by_width.size() - 1)];
  }
  // Four numbers in every line, the first too, are an edge with a weight and a time.
  if (first_width == 4 && lines_by_width[4] == lines && timed) return true;
  const std::int64_t width = lines_by_width[3] > lines_by_width[2] ? 3 : 2;
  const bool fits_metis = vertices == lines && edges != lines && edges == lines * width / 2;
  return first_width <= 3 && !fits_metis &&
         10 * lines_by_width[static_cast<std::size_t>(width)] >= 9 * lines;
}

}  // namespace detail

/// Reads a graph in any of the formats, and gives an account of it. Throws io::input_error.
inline io::loaded<graph> load(const io::document& from, const read_settings& settings = {}) {
  const std::string_view text = from.text();
  const std::string& name = from.name();
  graph_format format = settings.format;
  if (format == graph_format::detect) format = detail::format_of_first_line(text, name);
  if (format == graph_format::detect && (!settings.table.map.empty() || settings.table.header))
    format = graph_format::edge_list;
  io::account record = io::fixed_format_account(from, {}, 0, settings.table);
  const auto done = [&](const char* format_name, graph built) {
    record.format = format_name;
    record.items = built.edge_count();
    return io::loaded<graph>{std::move(built), {std::move(record)}};
  };
  if (format == graph_format::detect || format == graph_format::metis) {
    // METIS checks itself so closely that no edge list passes for it by chance.
    try {
      return done("METIS", detail::read_metis(text, name, record));
    } catch (const io::input_error&) {
      record.skipped.clear();
      if (format == graph_format::metis) throw;
      format = detail::is_bare_matrix_market(text) ? graph_format::matrix_market
                                                   : graph_format::edge_list;
      if (format == graph_format::edge_list && !detail::resembles_edge_list(text, name)) throw;
    }
  }
  if (format == graph_format::johnson) return done("Johnson", detail::read_johnson(text, name));
  if (format == graph_format::matrix_market) {
    return done("Matrix Market", detail::read_matrix_market(text, name, settings.repeats, record));
  }
  if (format == graph_format::dimacs)
    return done("DIMACS", detail::read_dimacs(text, name, settings.repeats, record));
  return detail::read_edge_list(from, settings.table, settings.repeats);
}

/// Parses a graph from the bytes of a file. `name` stands in the message of an io::input_error.
inline graph parse(std::string_view text, const std::string& name = "input",
                   graph_format format = graph_format::detect) {
  return load({text, name}, {.format = format}).value;
}

/// Reads a graph from a file.
inline graph read(const std::filesystem::path& path, graph_format format = graph_format::detect) {
  return load(path, {.format = format}).value;
}

}  // namespace evolute::bisection
