#pragma once

#include <evolute/operators/local/detail/neighborhood_walk.hpp>
#include <evolute/operators/local/label_moves.hpp>
#include <evolute/operators/local/order_moves.hpp>
#include <evolute/operators/local/subset_moves.hpp>

#include <tuple>
#include <type_traits>
#include <utility>

namespace evolute::detail {

inline std::tuple<swaps, insertions, reversals> neighborhoods_of(const permutations&) { return {}; }
inline std::tuple<flips, exchanges> neighborhoods_of(const subset_space<false>&) { return {}; }
inline std::tuple<exchanges> neighborhoods_of(const subset_space<true>&) { return {}; }
inline std::tuple<relabels, label_swaps> neighborhoods_of(const labelings&) { return {}; }

template <>
inline constexpr bool stays_in<swaps, permutations> = true;
template <>
inline constexpr bool stays_in<insertions, permutations> = true;
template <>
inline constexpr bool stays_in<reversals, permutations> = true;
template <>
inline constexpr bool stays_in<flips, subset_space<false>> = true;
template <bool FixedSize>
inline constexpr bool stays_in<exchanges, subset_space<FixedSize>> = true;
template <>
inline constexpr bool stays_in<relabeler, labelings> = true;
template <>
inline constexpr bool stays_in<label_swapper, labelings> = true;

template <class Problem>
concept has_neighborhoods = requires(const Problem& instance) { instance.neighborhoods(); };

/// Returns the neighbourhoods for which the problem has a cost change, or all if it has no changes.
template <class Problem, class... Neighborhoods>
auto with_known_changes(const std::tuple<Neighborhoods...>& /*all*/) {
  using solution_type = solution_t<Problem>;
  using kept = decltype(std::tuple_cat(
      std::conditional_t<!has_changes<Problem> ||
                             knows_change<changes_t<Problem>, solution_type,
                                          move_t<bound_t<Neighborhoods, Problem>, solution_type>>,
                         std::tuple<Neighborhoods>, std::tuple<>>()...));
  static_assert(std::tuple_size_v<kept> > 0,
                "evolute: the problem's changes have no `change(const solution_type&, move)` for "
                "any move of its space");
  return kept();
}

/// Returns what a local search walks when it is given no neighbourhood.
template <class Problem>
auto usual_neighborhoods(const Problem& instance) {
  static_assert(has_neighborhoods<Problem> || problem_with_space<Problem>,
                "evolute: a local search needs a neighbourhood: give it one, or give the problem "
                "`space() const` or `neighborhoods() const`");
  if constexpr (!has_neighborhoods<Problem>) {
    return with_known_changes<Problem>(neighborhoods_of(instance.space()));
  } else if constexpr (tuple_like<std::remove_cvref_t<decltype(instance.neighborhoods())>>) {
    return instance.neighborhoods();
  } else {
    return std::tuple(instance.neighborhoods());
  }
}

template <class Problem, class... Neighborhoods>
auto make_walk(const Problem& instance, const std::tuple<Neighborhoods...>& given,
               const context& run) {
  EVOLUTE_DETAIL_CHECK_CONST(Problem, changes, "auto changes() const");
  EVOLUTE_DETAIL_CHECK_CONST(Problem, space, "auto space() const");
  EVOLUTE_DETAIL_CHECK_CONST(Problem, neighborhoods, "auto neighborhoods() const");
  if constexpr (sizeof...(Neighborhoods) == 0) {
    return make_walk(instance, usual_neighborhoods(instance), run);
  } else {
    return std::apply(
        [&](const Neighborhoods&... each) {
          return neighborhood_walk<Problem, bound_t<Neighborhoods, Problem>...>(
              instance, bind_policy(each, instance, run)...);
        },
        given);
  }
}

template <class Problem, class... Neighborhoods>
using walk_t = decltype(make_walk(std::declval<const Problem&>(),
                                  std::declval<const std::tuple<Neighborhoods...>&>(),
                                  std::declval<const context&>()));

}  // namespace evolute::detail
