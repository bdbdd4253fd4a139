#pragma once

#include <evolute/operators/local/changes.hpp>
#include <evolute/operators/local/neighborhood.hpp>

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <tuple>
#include <utility>

namespace evolute::detail {

/// Holds one neighbourhood of a walk with its latest move. It supplies what the optional members
/// lack.
template <class Neighborhood, class Solution>
struct move_arm {
  static_assert(
      neighborhood<Neighborhood, Solution>,
      "evolute: a neighbourhood needs `draw(const solution_type&, rng&)`, which returns a "
      "move, and `apply(solution_type&, move)`. If it is the library's, see which "
      "solution types it takes");
  using move_type = move_t<Neighborhood, Solution>;

  /// The size of a neighbourhood that does not state one.
  static constexpr double usual_size = 200;

  static constexpr bool undoes =
      requires(Neighborhood& given, Solution& x, const move_type& made) { given.undo(x, made); };
  static constexpr bool has_keys = requires(Neighborhood& given, const Solution& x,
                                            const move_type& made) { given.key(x, made); };
  static constexpr bool touches = requires(Neighborhood& given, const Solution& x,
                                           const move_type& made) { given.touched(x, made); };
  static constexpr bool sized = requires(Neighborhood& given, const Solution& x) { given.size(x); };
  static constexpr bool scans = requires(Neighborhood& given, const Solution& x) { given.scan(x); };
  static constexpr bool restarts =
      requires(Neighborhood& given, const Solution& x, rng& random) { given.restart(x, random); };

  EVOLUTE_DETAIL_CHECK_MEMBER(Neighborhood, undo, undoes, "void undo(solution_type&, move)",
                              lvalue<Solution>(), lvalue<move_type>());
  EVOLUTE_DETAIL_CHECK_MEMBER(Neighborhood, key, has_keys,
                              "std::uint64_t key(const solution_type&, move)", lvalue<Solution>(),
                              lvalue<move_type>());
  EVOLUTE_DETAIL_CHECK_MEMBER(Neighborhood, touched, touches,
                              "std::array<std::size_t, 2> touched(const solution_type&, move)",
                              lvalue<Solution>(), lvalue<move_type>());
  EVOLUTE_DETAIL_CHECK_MEMBER(Neighborhood, size, sized, "double size(const solution_type&)",
                              lvalue<Solution>());
  EVOLUTE_DETAIL_CHECK_MEMBER(Neighborhood, scan, scans, "move scan(const solution_type&)",
                              lvalue<Solution>());
  EVOLUTE_DETAIL_CHECK_MEMBER(Neighborhood, restart, restarts,
                              "void restart(const solution_type&, rng&)", lvalue<Solution>(),
                              lvalue<rng>());

  Neighborhood moves;
  move_type move{};
  /// A move that a method has put aside to make later.
  move_type held{};

  bool draw(const Solution& x, rng& random) { return take(moves.draw(x, random)); }
  bool scan(const Solution& x, [[maybe_unused]] rng& random) {
    if constexpr (scans) {
      return take(moves.scan(x));
    } else {
      return draw(x, random);
    }
  }
  bool take(move_type drawn) {
    move = std::move(drawn);
    return true;
  }
  bool take(std::optional<move_type> drawn) { return drawn && take(std::move(*drawn)); }

  double size([[maybe_unused]] const Solution& x) {
    if constexpr (sized) {
      return static_cast<double>(moves.size(x));
    } else {
      return usual_size;
    }
  }

  void restart([[maybe_unused]] const Solution& x, [[maybe_unused]] rng& random) {
    if constexpr (restarts) moves.restart(x, random);
  }

  std::optional<std::uint64_t> key([[maybe_unused]] const Solution& x) {
    if constexpr (has_keys) {
      return moves.key(x, std::as_const(move));
    } else {
      return std::nullopt;
    }
  }

  std::optional<std::array<std::size_t, 2>> touched([[maybe_unused]] const Solution& x) {
    if constexpr (touches) {
      return moves.touched(x, std::as_const(move));
    } else {
      return std::nullopt;
    }
  }

  auto fields() {
    if constexpr (lists_fields<Neighborhood>) {
      return std::tie(moves, move, held);
    } else {
      return std::tie(move, held);
    }
  }
};

}  // namespace evolute::detail
