#pragma once

#include <evolute/core/detail/archive.hpp>
#include <evolute/core/random.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <cstring>
#include <source_location>
#include <string_view>
#include <tuple>
#include <utility>

namespace evolute {
struct ant_colony_settings;
struct genetic_settings;
}  // namespace evolute

namespace evolute::detail {

/// Returns a 64-bit checksum: it finds damage, and is no defence against forgery.
inline std::uint64_t checksum(std::string_view bytes, std::uint64_t hash = 0) {
  hash = derive_seed(hash, bytes.size());
  while (!bytes.empty()) {
    std::uint64_t word = 0;
    const std::size_t size = (std::min)(bytes.size(), sizeof word);
    std::memcpy(&word, bytes.data(), size);
    hash = mix_bits(hash ^ word) + golden_gamma;
    bytes.remove_prefix(size);
  }
  return hash;
}

/// Returns the name of a class without its scope and template arguments, which compilers spell
/// differently.
template <class Named>
std::string_view bare_name() {
  std::string_view name = std::source_location::current().function_name();
  const std::size_t argument = name.find("Named = ");
  if (argument == std::string_view::npos) {
    return {};
  }
  name.remove_prefix(argument + 8);
  std::size_t begin = 0;
  std::size_t end = 0;
  for (std::size_t i = 0, depth = 0; i < name.size(); ++i) {
    if (name[i] == '<' || name[i] == '(' || name[i] == '{') {
      ++depth;
    } else if (name[i] == '>' || name[i] == ')' || name[i] == '}') {
      --depth;
    } else if (depth == 0 && (name[i] == ';' || name[i] == ']')) {
      break;
    } else if (depth == 0) {
      begin = name[i] == ':' ? i + 1 : begin;
      end = i + 1;
    }
  }
  return name.substr(begin, end - begin);
}

/// In release 1.0, setting one field of a preset reset its others to the general defaults. The same
/// call now gives other settings, yet must resume what it saved then. These are the positions of
/// the fields concerned. Variant `v` of a fingerprint takes those named by its bits as default.
template <class Settings>
inline constexpr std::array<int, 3> preset_fields{-1, -1, -1};
template <>
inline constexpr std::array<int, 3> preset_fields<ant_colony_settings>{0, 1, 2};
template <>
inline constexpr std::array<int, 3> preset_fields<genetic_settings>{4, -1, -1};
inline constexpr unsigned fingerprint_variants = 8;

template <class Type>
std::uint64_t fingerprint(const Type& value, unsigned variant = 0);

/// These are the fingerprints of a value whose type has been erased.
struct erased_fingerprints {
  std::array<std::uint64_t, fingerprint_variants> variants{};

  template <class Type>
  static erased_fingerprints of(const Type& value) {
    erased_fingerprints all;
    for (unsigned v = 0; v < fingerprint_variants; ++v) all.variants[v] = fingerprint(value, v);
    return all;
  }
};

/// Hashes what can be seen of a problem or of settings: class names and field values. Lambdas and
/// other opaque members are passed over.
struct fingerprinter {
  unsigned variant = 0;
  std::uint64_t hash = 0;

  void bytes(const void* data, std::size_t size) {
    hash = checksum({static_cast<const char*>(data), size}, hash);
  }
  void record(erased_fingerprints& all) { emit(*this, all.variants[variant]); }
  template <class Type>
  void record(Type& value) {
    static const std::uint64_t name = checksum(bare_name<Type>());
    hash = derive_seed(hash, name);
    if constexpr (lists_fields<Type> || !std::default_initializable<Type>) {
      emit(*this, fields_of(value));
    } else {
      Type defaults{};
      const auto fields = fields_of(value);
      changed_fields(fields, fields_of(defaults), preset_fields<Type>,
                     std::make_index_sequence<std::tuple_size_v<decltype(fields)>>{});
    }
  }
  template <class Type>
  void opaque(const Type& /*value*/) {}

  /// Fields at their defaults leave no mark, so appending a setting keeps old checkpoints valid.
  template <class Fields, std::size_t... Index>
  void changed_fields(const Fields& fields, const Fields& defaults,
                      const std::array<int, 3>& preset, std::index_sequence<Index...> /*indices*/) {
    [[maybe_unused]] const auto add = [&](std::size_t index, const auto& field, const auto& usual) {
      for (unsigned bit = 0; bit < preset.size(); ++bit) {
        if ((variant >> bit & 1U) != 0 && std::cmp_equal(preset[bit], index)) return;
      }
      const std::uint64_t given = fingerprint(field, variant);
      if (std::is_empty_v<std::remove_cvref_t<decltype(field)>> ||
          given != fingerprint(usual, variant)) {
        hash = derive_seed(hash + index, given);
      }
    };
    (add(Index, std::get<Index>(fields), std::get<Index>(defaults)), ...);
  }
};

template <class Type>
std::uint64_t fingerprint(const Type& value, unsigned variant) {
  fingerprinter sink{variant};
  emit(sink, value);
  return sink.hash;
}

}  // namespace evolute::detail
