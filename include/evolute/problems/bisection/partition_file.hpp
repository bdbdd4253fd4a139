#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>

#include <evolute/io/atomic_file.hpp>
#include <evolute/io/scanner.hpp>
#include <evolute/io/text.hpp>
#include <evolute/operators/binary/bit_string.hpp>
#include <evolute/problems/bisection/graph.hpp>

namespace evolute::bisection {

/// A METIS partition file: 0 or 1 for each vertex, in order.
inline bit_string parse_partition(std::string_view text, const graph& network,
                                  const std::string& name = "input") {
  const std::string decoded = io::decode(text, name);
  io::scanner in(decoded, name, "%#");
  bit_string sides(static_cast<std::size_t>(network.size()));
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

inline bit_string read_partition(const std::filesystem::path& path, const graph& network) {
  return parse_partition(io::read_file(path), network, path.string());
}

inline std::string format_partition(const bit_string& sides) {
  std::string text;
  for (std::size_t v = 0; v < sides.size(); ++v) text += sides[v] ? "1\n" : "0\n";
  return text;
}

inline void write_partition(const std::filesystem::path& path, const bit_string& sides) {
  io::write_atomically(path, format_partition(sides));
}

}  // namespace evolute::bisection
