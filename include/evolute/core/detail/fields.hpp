#pragma once

#include <cstddef>
#include <tuple>
#include <type_traits>
#include <utility>

namespace evolute::detail {

inline constexpr std::size_t most_aggregate_fields = 24;

template <std::size_t>
struct any_field {
  template <class Type>
  operator Type() const;
};

template <class Aggregate, std::size_t... Index>
constexpr bool takes_fields(std::index_sequence<Index...> /*fields*/) {
  return requires { Aggregate{any_field<Index>{}...}; };
}

template <class Aggregate, std::size_t Most = most_aggregate_fields>
constexpr std::size_t count_fields() {
  if constexpr (Most == 0 || takes_fields<Aggregate>(std::make_index_sequence<Most>{})) {
    return Most;
  } else {
    return count_fields<Aggregate, Most - 1>();
  }
}

/// This is a field that is stored and fingerprinted only if `present`, so that what was stored
/// before it existed still fits. Whoever reads it must know `present` beforehand.
template <class Type>
struct field_if {
  bool present;
  Type* field;
};

template <class Type>
inline constexpr bool is_field_if = false;
template <class Type>
inline constexpr bool is_field_if<field_if<Type>> = true;

/// Some classes write `fields(auto&... none)`. As a template it is compiled only in a program that
/// saves them, and a std::tie of many types takes long to compile.
template <class Type>
concept lists_fields = requires(Type& value) { value.fields(); };

template <class Type>
concept plain_aggregate = std::is_class_v<Type> && std::is_aggregate_v<Type>;

/// Returns a tuple of references to the members that `fields()` lists, or to all those of an
/// aggregate without base classes.
template <class Type>
  requires lists_fields<Type> || plain_aggregate<Type>
auto fields_of([[maybe_unused]] Type& value) {
  if constexpr (lists_fields<Type>) {
    return value.fields();
  } else {
    constexpr std::size_t count = count_fields<Type>();
#define EVOLUTE_TIE(number, ...)     \
  if constexpr (count == (number)) { \
    auto& [__VA_ARGS__] = value;     \
    return std::tie(__VA_ARGS__);    \
  }
    EVOLUTE_TIE(1, a)
    EVOLUTE_TIE(2, a, b)
    EVOLUTE_TIE(3, a, b, c)
    EVOLUTE_TIE(4, a, b, c, d)
    EVOLUTE_TIE(5, a, b, c, d, e)
    EVOLUTE_TIE(6, a, b, c, d, e, f)
    EVOLUTE_TIE(7, a, b, c, d, e, f, g)
    EVOLUTE_TIE(8, a, b, c, d, e, f, g, h)
    EVOLUTE_TIE(9, a, b, c, d, e, f, g, h, i)
    EVOLUTE_TIE(10, a, b, c, d, e, f, g, h, i, j)
    EVOLUTE_TIE(11, a, b, c, d, e, f, g, h, i, j, k)
    EVOLUTE_TIE(12, a, b, c, d, e, f, g, h, i, j, k, l)
    EVOLUTE_TIE(13, a, b, c, d, e, f, g, h, i, j, k, l, m)
    EVOLUTE_TIE(14, a, b, c, d, e, f, g, h, i, j, k, l, m, n)
    EVOLUTE_TIE(15, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o)
    EVOLUTE_TIE(16, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p)
    EVOLUTE_TIE(17, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q)
    EVOLUTE_TIE(18, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r)
    EVOLUTE_TIE(19, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s)
    EVOLUTE_TIE(20, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t)
    EVOLUTE_TIE(21, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u)
    EVOLUTE_TIE(22, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v)
    EVOLUTE_TIE(23, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w)
    EVOLUTE_TIE(24, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x)
#undef EVOLUTE_TIE
    if constexpr (count == 0) {
      return std::tuple<>();
    }
  }
}

}  // namespace evolute::detail
