#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>

#include <evolute/io/strings.hpp>

namespace evolute::io {

/// Says what a unit measures. Units convert only within one dimension.
enum class dimension : std::uint8_t {
  count,
  share,
  angle,
  length,
  duration,
  data,
  data_rate,
  rate,
  power,
  energy
};

/// A unit as a multiple of its dimension's base: the metre, second, bit, watt or watt-hour.
struct unit {
  dimension measures = dimension::count;
  double size = 1;
};

namespace detail {

/// Returns whether `word` is among `words`, which single spaces part.
inline bool has_word(std::string_view words, std::string_view word) {
  if (word.empty()) return false;
  for (auto at = words.find(word); at != std::string_view::npos; at = words.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || words[at - 1] == ' ') && (end == words.size() || words[end] == ' ')) {
      return !contains(word, ' ');
    }
  }
  return false;
}

/// Returns a unit that may have a prefix such as k, M or Gi. Here b is a bit and B a byte.
inline std::optional<unit> prefixable_unit(std::string_view name) {
  using enum dimension;
  const std::string lower = lower_case(name);
  if (has_word("B Byte", name) || has_word("byte bytes octets", lower)) return unit{data, 8};
  if (has_word("b bit bits", lower)) return unit{data, 1};
  if (has_word("B/s Bps B/sec", name) || has_word("byte/s bytes/s bytes/sec", lower))
    return unit{data_rate, 8};
  if (has_word("b/s bps b/sec bit/s bits/s bit/sec bits/sec", lower)) return unit{data_rate, 1};
  if (has_word("pps p/s ops ops/s req/s reqps rps iops io/s hz", lower)) return unit{rate, 1};
  if (name == "W") return unit{power, 1};
  if (name == "Wh") return unit{energy, 1};
  return std::nullopt;
}

/// Returns a cell's figure and the unit behind it, or the currency sign before it: "1.5 Mb/s",
/// "$28".
inline std::pair<std::string_view, std::string_view> split_quantity(std::string_view cell) {
  for (const std::string_view sign : {"$", "\xE2\x82\xAC", "\xC2\xA3"}) {
    if (cell.starts_with(sign)) return {trim(cell.substr(sign.size())), sign};
  }
  const std::size_t last = cell.find_last_of("0123456789");
  if (last == std::string_view::npos) return {{}, cell};
  return {cell.substr(0, last + 1), trim(cell.substr(last + 1))};
}

}  // namespace detail

/// Returns the unit of that name, such as "km", "minutes", "%" or "Mb/s", or nothing.
inline std::optional<unit> find_unit(std::string_view name) {
  using enum dimension;
  struct spelling {
    std::string_view words;
    unit value;
  };
  static constexpr std::array<spelling, 20> plain{{
      {"m metre metres meter meters", {length, 1}},
      {"km kilometre kilometres kilometer kilometers", {length, 1e3}},
      {"cm", {length, 1e-2}},
      {"mm", {length, 1e-3}},
      {"mi mile miles", {length, 1609.344}},
      {"ft foot feet", {length, 0.3048}},
      {"yd yards", {length, 0.9144}},
      {"ns", {duration, 1e-9}},
      {"us \xC2\xB5s \xCE\xBCs", {duration, 1e-6}},
      {"ms", {duration, 1e-3}},
      {"s sec secs second seconds", {duration, 1}},
      {"min mins minute minutes", {duration, 60}},
      {"h hr hrs hour hours", {duration, 3600}},
      {"d day days", {duration, 86'400}},
      {"wk week weeks", {duration, 604'800}},
      {"deg degree degrees \xC2\xB0 wgs84", {angle, 1}},
      {"% percent", {share, 1}},
      {"k", {count, 1e3}},
      {"mil", {count, 1e6}},
      {"bil", {count, 1e9}},
  }};
  const std::string lower = lower_case(name);
  for (const spelling& each : plain) {
    if (detail::has_word(each.words, lower)) return each.value;
  }
  if (const auto bare = detail::prefixable_unit(name); bare || name.size() < 2) return bare;
  const std::size_t steps = std::string_view("kmgtp").find(lower[0]);
  const bool binary = name[1] == 'i';
  auto prefixed = detail::prefixable_unit(name.substr(binary ? 2 : 1));
  if (steps == std::string_view::npos || !prefixed) return std::nullopt;
  if (name[0] == 'm' && prefixed->measures >= power) return unit{prefixed->measures, 1e-3};
  for (std::size_t k = 0; k <= steps; ++k) prefixed->size *= binary ? 1024 : 1000;
  return prefixed;
}

/// Returns the size of the unit `name` in its dimension's base, if it measures `what`.
inline std::optional<double> unit_size(std::string_view name, dimension what) {
  if (what == dimension::duration && name == "m") return 60;
  const auto found = find_unit(name);
  return found && found->measures == what ? std::optional(found->size) : std::nullopt;
}

}  // namespace evolute::io
