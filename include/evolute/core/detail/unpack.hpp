#pragma once

#include <cstddef>
#include <tuple>
#include <type_traits>
#include <utility>

namespace evolute::detail {

template <class Function, class Tuple, std::size_t... Index>
constexpr decltype(auto) unpack_at(Function& function, [[maybe_unused]] Tuple& items,
                                   std::index_sequence<Index...> /*indices*/) {
  return function(std::get<Index>(items)...);
}

/// Calls `function` with the elements of a tuple, as lvalues. It compiles much sooner than
/// std::apply, which matters where there is one call for each type that is saved or each policy.
template <class Function, class Tuple>
constexpr decltype(auto) unpack(Function&& function, Tuple&& items) {
  return detail::unpack_at(
      function, items, std::make_index_sequence<std::tuple_size_v<std::remove_cvref_t<Tuple>>>{});
}

}  // namespace evolute::detail
