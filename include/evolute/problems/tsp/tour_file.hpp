#pragma once

#include <algorithm>
#include <cstddef>
#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include <evolute/core/error.hpp>
#include <evolute/io/atomic_file.hpp>
#include <evolute/io/scanner.hpp>
#include <evolute/io/text.hpp>
#include <evolute/problems/tsp/detail/tsplib.hpp>
#include <evolute/problems/tsp/instance.hpp>

namespace evolute::tsp {

/// Parses the first tour of a TSPLIB .tour file, or a bare list. Cities are positions in the
/// instance, from 1; a list with a 0 counts from 0. The first city may be repeated at the end.
inline std::vector<int> parse_tour(std::string_view text, const instance& cities,
                                   const std::string& name = "input") {
  const std::string decoded = io::decode(text, name);
  io::scanner in(decoded, name, "#");
  for (bool header = detail::is_tsplib(decoded); header;) {
    const std::string keyword = detail::read_keyword(in.expect("TOUR_SECTION"));
    if (keyword == "dimension" && in.count("DIMENSION") != cities.size()) {
      in.fail("the tour's DIMENSION is not the instance's " + std::to_string(cities.size()));
    }
    header = keyword != "tour_section";
    if (header) in.skip();
  }
  const auto size = static_cast<std::size_t>(cities.size());
  std::vector<int> tour;
  std::vector<bool> seen(size + 1);
  while (detail::more_numbers(in) && in.peek() != "-1") {
    const auto city = static_cast<int>(in.integer("a city", 0, cities.size()));
    if (tour.size() == size && city == tour.front()) continue;
    if (seen[static_cast<std::size_t>(city)]) {
      in.fail("the tour visits city " + std::to_string(city) + " twice");
    }
    seen[static_cast<std::size_t>(city)] = true;
    tour.push_back(city);
  }
  if (seen.front() && seen.back()) {
    in.fail("the tour has both city 0 and city " + std::to_string(size));
  }
  if (tour.size() != size) {
    in.fail("the tour has " + std::to_string(tour.size()) + " cities, but the instance has " +
            std::to_string(size));
  }
  for (int& city : tour) city -= seen.front() ? 0 : 1;
  return tour;
}

/// Reads a file as parse_tour does.
inline std::vector<int> read_tour(const std::filesystem::path& path, const instance& cities) {
  return parse_tour(io::read_file(path), cities, path.string());
}

namespace detail {

[[gnu::cold]] inline std::string tour_text(const instance& cities, const std::vector<int>& tour,
                                           const std::string& comment) {
  std::string name = cities.name();
  std::replace_if(name.begin(), name.end(), io::detail::is_blank, ' ');
  std::string text = "NAME : " + name + ".tour\nCOMMENT : " + comment +
                     "\nTYPE : TOUR\nDIMENSION : " + std::to_string(tour.size()) +
                     "\nTOUR_SECTION\n";
  for (const int city : tour) text += std::to_string(city + 1) + '\n';
  return text + "-1\nEOF\n";
}

}  // namespace detail

/// Returns the text of a TSPLIB .tour file.
inline std::string format_tour(const instance& cities, const std::vector<int>& tour) {
  cities.check(tour);
  return detail::tour_text(cities, tour, "Length " + evolute::detail::to_text(cities.cost(tour)));
}

/// Writes a TSPLIB .tour file atomically.
inline void write_tour(const std::filesystem::path& path, const instance& cities,
                       const std::vector<int>& tour) {
  io::write_atomically(path, format_tour(cities, tour));
}

}  // namespace evolute::tsp
