#pragma once

#include <evolute/core/random.hpp>
#include <evolute/operators/policy.hpp>

#include <concepts>
#include <cstdint>
#include <optional>
#include <tuple>
#include <type_traits>
#include <utility>

namespace evolute {

namespace detail {

template <class Drawn>
struct drawn_move {
  using type = Drawn;
};
template <class Move>
struct drawn_move<std::optional<Move>> {
  using type = Move;
};

}  // namespace detail

/// The type of the moves that a neighbourhood draws on this type of solution.
template <class Neighborhood, class Solution>
using move_t = typename detail::drawn_move<decltype(std::declval<Neighborhood&>().draw(
    std::declval<const Solution&>(), std::declval<rng&>()))>::type;

/// A neighbourhood holds the moves of a local search, apart from the method that walks them.
///
///   draw(const S& x, rng&)     returns a move, which is any small value; or a std::optional of
///                              one, which is empty if this draw found none
///   apply(S& x, move)          makes the move
///
/// Optional members:
///
///   undo(S& x, move)           takes the move back; without it, a rejected move costs a copy
///   double size(x)             about how many draws it takes to see every move
///   scan(x)                    like `draw`, but sure to give every move once in `size` calls; a
///                              descent uses it
///   restart(x, rng&)           comes before the first draw on a new solution
///   touched(x, move)           a std::array of two item numbers, which tabu search holds still
///   uint64_t key(x, move)      equal for moves that are likely to change the cost alike, so that
///                              annealing can skip one that it has seen to be bad
///   fields()                   std::tie of whatever the draws change, for checkpoints
///
/// Like any policy, one that needs the problem has `bind(problem)`, which returns the
/// neighbourhood.
template <class Neighborhood, class Solution>
concept neighborhood =
    std::copy_constructible<Neighborhood> && std::semiregular<move_t<Neighborhood, Solution>> &&
    requires(Neighborhood& moves, Solution& x, const move_t<Neighborhood, Solution>& move) {
      moves.apply(x, move);
    };

/// A move that is fixed by the random numbers that it draws.
struct seeded_move {
  std::uint64_t seed = 0;
};

namespace detail {

template <class Edit>
struct bound_edits {
  Edit edit;

  template <class Solution>
  static seeded_move draw(const Solution& /*x*/, rng& random) {
    return {random()};
  }
  template <class Solution>
    requires std::invocable<Edit&, Solution&, rng&>
  void apply(Solution& x, seeded_move move) {
    rng random(move.seed);
    edit(x, random);
  }
};

}  // namespace detail

/// The neighbourhood of any function `(S& x, rng&)` that changes a solution at random, such
/// as a mutation.
template <class Edit>
struct edits {
  Edit edit;

  template <problem Problem>
  [[nodiscard]] auto bind(const Problem& instance, const context& run) const {
    return detail::bound_edits<detail::bound_t<Edit, Problem>>{
        detail::bind_policy(edit, instance, run)};
  }
};
template <class Edit>
edits(Edit) -> edits<Edit>;

/// Returns the neighbourhood of large neighbourhood search. `ruin(x, random)` takes a part of the
/// solution out and returns it, and `recreate(x, part, random)` puts it back in another way. If
/// `ruin` returns nothing, the call is `recreate(x, random)`.
template <std::copy_constructible Ruin, std::copy_constructible Recreate>
auto rebuilds(Ruin ruin, Recreate recreate) {
  return edits{[ruin = std::move(ruin), recreate = std::move(recreate)](auto& x, rng& random) {
    if constexpr (std::is_void_v<decltype(ruin(x, random))>) {
      ruin(x, random);
      recreate(x, random);
    } else {
      auto part = ruin(x, random);
      recreate(x, part, random);
    }
  }};
}

}  // namespace evolute
