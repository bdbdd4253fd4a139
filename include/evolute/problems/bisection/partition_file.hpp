#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include <evolute/io/atomic_file.hpp>
#include <evolute/io/csv_writer.hpp>
#include <evolute/io/ids.hpp>
#include <evolute/io/scanner.hpp>
#include <evolute/io/text.hpp>
#include <evolute/operators/binary/bit_string.hpp>
#include <evolute/problems/bisection/instance.hpp>

namespace evolute::bisection {

namespace detail {

inline bit_string parse_partition_table(const io::table& rows, const graph& given) {
  const std::size_t name_column = rows.column({"vertex", "id", "name"});
  const std::size_t side_column = rows.column({"side"});
  const io::id_index vertices("vertex", given.size(), [&](int vertex) { return given.id(vertex); });
  bit_string sides(static_cast<std::size_t>(given.size()));
  std::vector<bool> seen(sides.size());
  for (std::size_t row = 0; row < rows.rows(); ++row) {
    const auto vertex = static_cast<std::size_t>(vertices.at(rows, row, name_column));
    const double side = rows.number(row, side_column);
    if (side != 0 && side != 1)
      rows.fail(row, io::detail::must_be("side", "0 or 1", rows.text(row, side_column)));
    if (seen[vertex])
      rows.fail(row, "vertex " + io::excerpt(rows.text(row, name_column)) + " is listed twice");
    seen[vertex] = true;
    sides.set(vertex, side == 1);
  }
  for (int vertex = 0; vertex < given.size(); ++vertex) {
    if (!seen[static_cast<std::size_t>(vertex)])
      throw io::input_error(rows.name(), 0,
                            "vertex " + io::excerpt(given.id(vertex)) + " has no side");
  }
  return sides;
}

}  // namespace detail

/// Parses a METIS partition file, which has 0 or 1 for each vertex in order, or a table of
/// `vertex,side`.
inline bit_string parse_partition(std::string_view text, const graph& given,
                                  const std::string& name = "input") {
  const io::document from(text, name);
  io::scanner in(from.text(), name, "%#");
  if (in.seek_token() &&
      io::lower_case(in.rest().substr(0, 200)).find("side") != std::string::npos) {
    return detail::parse_partition_table(
        io::table(from, {.known_columns = {"vertex", "id", "name", "side"}}), given);
  }
  bit_string sides(static_cast<std::size_t>(given.size()));
  std::size_t count = 0;
  for (; in.seek_token(); ++count) {
    const bool side = in.integer("a side", 0, 1) == 1;
    if (count < sides.size()) sides.set(count, side);
  }
  if (count != sides.size()) {
    in.fail("the file has " + std::to_string(count) + " sides, but the graph has " +
            std::to_string(sides.size()) + " vertices");
  }
  return sides;
}

/// Reads a file as parse_partition does.
inline bit_string read_partition(const std::filesystem::path& path, const graph& given) {
  return parse_partition(io::read_file(path), given, path.string());
}

/// Returns the text of a METIS partition file.
inline std::string format_partition(const bit_string& sides) {
  std::string text;
  for (std::size_t v = 0; v < sides.size(); ++v) text += sides[v] ? "1\n" : "0\n";
  return text;
}

/// Returns CSV with each vertex's name and side.
inline std::string format_partition_table(const graph& given, const bit_string& sides) {
  require(sides.size() == static_cast<std::size_t>(given.size()), "the number of sides",
          "equal that of the vertices", sides.size());
  io::csv_writer csv;
  csv.row("vertex", "side");
  for (std::size_t v = 0; v < sides.size(); ++v)
    csv.row(given.id(static_cast<int>(v)), sides[v] ? 1 : 0);
  return csv.text();
}

/// Writes a METIS partition file atomically.
inline void write_partition(const std::filesystem::path& path, const bit_string& sides) {
  io::write_atomically(path, format_partition(sides));
}

/// Parses a partition of the instance's graph.
inline bit_string parse_partition(std::string_view text, const instance& problem,
                                  const std::string& name = "input") {
  return parse_partition(text, problem.graph(), name);
}

/// Reads a partition of the instance's graph.
inline bit_string read_partition(const std::filesystem::path& path, const instance& problem) {
  return read_partition(path, problem.graph());
}

/// Returns the text of a METIS partition file. Throws setting_error unless each vertex has a side.
inline std::string format_partition(const instance& problem, const bit_string& sides) {
  problem.check(sides);
  return format_partition(sides);
}

/// Writes that text atomically.
inline void write_partition(const std::filesystem::path& path, const instance& problem,
                            const bit_string& sides) {
  io::write_atomically(path, format_partition(problem, sides));
}

}  // namespace evolute::bisection
