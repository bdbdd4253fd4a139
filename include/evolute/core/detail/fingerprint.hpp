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

/// The fingerprints of a value whose type has been erased.
struct erased_fingerprints {
  std::array<std::uint64_t, fingerprint_variants> variants{};

  template <class Type>
  static erased_fingerprints of(const Type& value) {
    erased_fingerprints all;
    for (unsigned v = 0; v < fingerprint_variants; ++v) all.variants[v] = fingerprint(value, v);
    return all;
  }
};

/// Holds the fingerprint of each field of an aggregate, and whether its type has no data.
struct field_marks {
  unsigned variant = 0;
  std::size_t count = 0;
  std::array<std::uint64_t, most_aggregate_fields> hashes{};
  std::array<bool, most_aggregate_fields> empty{};
};

/// Appends the marks of its arguments.
struct field_marker {
  field_marks* marks;

  template <class... Fields>
  void operator()(const Fields&... fields) const {
    (add(fingerprint(fields, marks->variant), std::is_empty_v<Fields>), ...);
  }
  void add(std::uint64_t hash, bool empty) const {
    marks->hashes[marks->count] = hash;
    marks->empty[marks->count++] = empty;
  }
};

/// As a concept it stops at the first test. The second would make clang compile a constructor's
/// default arguments, which need not be valid.
template <class Type>
concept hashed_whole = lists_fields<Type> || !std::default_initializable<Type>;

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
    if constexpr (hashed_whole<Type>) {
      detail::visit_fields(value, emitter<fingerprinter>{this});
    } else {
      Type defaults{};
      field_marks given{variant};
      field_marks usual{variant};
      detail::visit_fields(value, field_marker{&given});
      detail::visit_fields(defaults, field_marker{&usual});
      add_changed_fields(given, usual, preset_fields<Type>);
    }
  }
  template <class Type>
  void opaque(const Type& /*value*/) {}

  /// Fields at their defaults leave no mark, so appending a setting keeps old checkpoints valid.
  void add_changed_fields(const field_marks& given, const field_marks& usual,
                          const std::array<int, 3>& preset) {
    for (std::size_t index = 0; index < given.count; ++index) {
      bool as_default = !given.empty[index] && given.hashes[index] == usual.hashes[index];
      for (unsigned bit = 0; bit < preset.size(); ++bit) {
        if ((variant >> bit & 1U) != 0 && std::cmp_equal(preset[bit], index)) as_default = true;
      }
      if (!as_default) hash = derive_seed(hash + index, given.hashes[index]);
    }
  }
};

template <class Type>
std::uint64_t fingerprint(const Type& value, unsigned variant) {
  fingerprinter sink{variant};
  emit(sink, value);
  return sink.hash;
}

}  // namespace evolute::detail
