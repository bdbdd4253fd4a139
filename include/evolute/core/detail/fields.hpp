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

/// A field that is stored and fingerprinted only if `present`, so that what was stored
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

/// Calls `visit` once, with the members that `fields()` lists, or with all those of an aggregate
/// without base classes.
template <class Type, class Visitor>
  requires lists_fields<Type> || plain_aggregate<Type>
void visit_fields([[maybe_unused]] Type& value, const Visitor& visit) {
  if constexpr (lists_fields<Type>) {
    auto&& listed = value.fields();
    std::apply(visit, listed);
  } else {
    constexpr std::size_t count = count_fields<Type>();
#define EVOLUTE_VISIT(number, ...)   \
  if constexpr (count == (number)) { \
    auto& [__VA_ARGS__] = value;     \
    visit(__VA_ARGS__);              \
  }
    EVOLUTE_VISIT(1, a)
    EVOLUTE_VISIT(2, a, b)
    EVOLUTE_VISIT(3, a, b, c)
    EVOLUTE_VISIT(4, a, b, c, d)
    EVOLUTE_VISIT(5, a, b, c, d, e)
    EVOLUTE_VISIT(6, a, b, c, d, e, f)
    EVOLUTE_VISIT(7, a, b, c, d, e, f, g)
    EVOLUTE_VISIT(8, a, b, c, d, e, f, g, h)
    EVOLUTE_VISIT(9, a, b, c, d, e, f, g, h, i)
    EVOLUTE_VISIT(10, a, b, c, d, e, f, g, h, i, j)
    EVOLUTE_VISIT(11, a, b, c, d, e, f, g, h, i, j, k)
    EVOLUTE_VISIT(12, a, b, c, d, e, f, g, h, i, j, k, l)
    EVOLUTE_VISIT(13, a, b, c, d, e, f, g, h, i, j, k, l, m)
    EVOLUTE_VISIT(14, a, b, c, d, e, f, g, h, i, j, k, l, m, n)
    EVOLUTE_VISIT(15, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o)
    EVOLUTE_VISIT(16, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p)
    EVOLUTE_VISIT(17, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q)
    EVOLUTE_VISIT(18, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r)
    EVOLUTE_VISIT(19, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s)
    EVOLUTE_VISIT(20, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t)
    EVOLUTE_VISIT(21, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u)
    EVOLUTE_VISIT(22, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v)
    EVOLUTE_VISIT(23, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w)
    EVOLUTE_VISIT(24, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s, t, u, v, w, x)
#undef EVOLUTE_VISIT
    if constexpr (count == 0) visit();
  }
}

}  // namespace evolute::detail
