#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include <evolute/io/number.hpp>
#include <evolute/io/strings.hpp>

// Coordinates as maps and phones write them.

namespace evolute::io::detail {

/// Reads "-1.55", "1.55 W" or degrees, minutes and seconds with their signs. `sides` are the
/// letters of the positive and the negative hemisphere, such as "ns".
[[gnu::cold]] inline std::optional<double> parse_degrees(std::string_view cell,
                                                         std::string_view sides) {
  std::string text = lower_case(plain_spelling(cell));
  if (const auto plain = parse_number(text); plain || text.empty()) return plain;
  const bool marked = contains(sides, text.front()) || contains(sides, text.back());
  const bool negative = text.front() == '-' || text.front() == sides[1] || text.back() == sides[1];
  if (!marked && text.find("\xC2\xB0") == std::string::npos) return std::nullopt;
  if (text.front() == '-' || contains(sides, text.front())) text.erase(0, 1);
  if (!text.empty() && contains(sides, text.back())) text.pop_back();
  for (char& c : text) c = c == ',' ? '.' : !is_ascii(c) || contains("'\":", c) ? ' ' : c;
  double degrees = 0;
  double part = 1;
  for (std::string_view rest = trim(text); !rest.empty(); part /= 60) {
    const std::string_view word = rest.substr(0, rest.find(' '));
    const auto value = parse_number(word);
    if (!value || *value < 0 || (part < 1 && *value > 60) || part < 1e-4) return std::nullopt;
    degrees += part * *value;
    rest = trim(rest.substr(word.size()));
  }
  return part == 1 ? std::nullopt : std::optional(negative ? -degrees : degrees);
}

/// Returns the two numbers of "53.8, -1.55", "(53.8 -1.55)", "53.8 N; 1.55 W" or "POINT (-1.55
/// 53.8)".
inline std::optional<std::array<double, 2>> parse_pair(std::string_view cell) {
  if (lower_case(cell.substr(0, 5)) == "point") cell = trim(cell.substr(5));
  if (cell.size() > 2 && contains("([", cell.front()) && contains(")]", cell.back())) {
    cell = trim(cell.substr(1, cell.size() - 2));
  }
  for (const std::string_view between : {";", ", ", ",", " "}) {
    const std::size_t cut = cell.find(between);
    if (cut == std::string_view::npos) continue;
    const auto half = [](std::string_view text, std::string_view sides) {
      const auto value = parse_localized(trim(text), contains(text, '.') ? '.' : ',');
      return value ? value : parse_degrees(trim(text), sides);
    };
    const auto first = half(cell.substr(0, cut), "ns");
    const auto second = half(cell.substr(cut + between.size()), "ew");
    if (first && second) return std::array{*first, *second};
  }
  return std::nullopt;
}

}  // namespace evolute::io::detail
