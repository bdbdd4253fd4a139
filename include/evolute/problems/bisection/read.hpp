#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

#include <evolute/io/scanner.hpp>
#include <evolute/io/text.hpp>
#include <evolute/problems/bisection/detail/adjacency_formats.hpp>
#include <evolute/problems/bisection/detail/edge_list.hpp>
#include <evolute/problems/bisection/detail/entry_formats.hpp>
#include <evolute/problems/bisection/graph.hpp>

namespace evolute::bisection {

enum class graph_format : std::uint8_t { detect, metis, johnson, matrix_market, dimacs, edge_list };

namespace detail {

/// The format that the first line shows. `detect` stands for whole numbers: METIS or an edge list.
inline graph_format format_of_first_line(std::string_view text) {
  if (io::lower_case(io::trim(text).substr(0, 16)).find("%matrixmarket") != std::string::npos) {
    return graph_format::matrix_market;
  }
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

/// Whether a file of whole numbers that fails as METIS is an edge list rather than damaged: nearly
/// all its lines have two, or three, numbers, and its first is no METIS header for the rest.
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
  std::array<std::int64_t, 5> lines_by_width{};
  std::int64_t lines = 0;
  for (in.skip(); in.seek_token(); in.skip(), ++lines) {
    ++lines_by_width[(std::min)(in.tokens_on_line(), lines_by_width.size() - 1)];
  }
  const std::int64_t width = lines_by_width[3] > lines_by_width[2] ? 3 : 2;
  const bool fits_metis = vertices == lines && edges != lines && edges == lines * width / 2;
  return first_width <= 3 && !fits_metis &&
         10 * lines_by_width[static_cast<std::size_t>(width)] >= 9 * lines;
}

}  // namespace detail

/// A graph from the bytes of a file. `name` stands in the message of an io::input_error.
inline graph parse(std::string_view text, const std::string& name = "input",
                   graph_format format = graph_format::detect) {
  const std::string decoded = io::decode(text, name);
  switch (format == graph_format::detect ? detail::format_of_first_line(decoded) : format) {
    case graph_format::metis:
      return detail::read_metis(decoded, name);
    case graph_format::johnson:
      return detail::read_johnson(decoded, name);
    case graph_format::matrix_market:
      return detail::read_matrix_market(decoded, name);
    case graph_format::dimacs:
      return detail::read_dimacs(decoded, name);
    case graph_format::edge_list:
      break;
    case graph_format::detect:
      // METIS checks itself so closely that no edge list passes for it by chance.
      try {
        return detail::read_metis(decoded, name);
      } catch (const io::input_error&) {
        if (!detail::resembles_edge_list(decoded, name)) throw;
      }
  }
  return detail::edge_list_reader(decoded, name).read();
}

inline graph read(const std::filesystem::path& path, graph_format format = graph_format::detect) {
  return parse(io::read_file(path), path.string(), format);
}

}  // namespace evolute::bisection
