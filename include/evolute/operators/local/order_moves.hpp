#pragma once

#include <evolute/operators/local/detail/sweep.hpp>
#include <evolute/operators/permutation/permutation.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <tuple>
#include <utility>

// Neighbourhoods of a permutation. Each goes through its moves in turn, from a random start.
namespace evolute {

/// The items at the places `first` and `second` change places; `first < second`.
struct swap_move {
  std::size_t first = 0;
  std::size_t second = 0;
};

/// The item at the place `from` ends at the place `to`, and those between move up by one.
struct insertion_move {
  std::size_t from = 0;
  std::size_t to = 0;
};

/// The items at the places `first` to `last`, both included, are reversed; `first < last`.
struct reversal_move {
  std::size_t first = 0;
  std::size_t last = 0;
};

namespace detail {

/// Enumerates the pairs of places in a sequence: ordered pairs if `Ordered`, else each pair with
/// the lower place first.
template <bool Ordered>
class place_pairs {
 public:
  template <permutation_like Order>
  static double size(const Order& x) {
    return static_cast<double>(std::size(x)) * static_cast<double>(offsets(std::size(x)));
  }
  template <permutation_like Order>
  void restart(const Order& x, rng& random) {
    sweep_.restart(std::size(x), offsets(std::size(x)), random);
  }
  auto fields() { return std::tie(sweep_); }

 protected:
  template <class Move>
  Move next(std::size_t places) {
    sweep_.advance(places, offsets(places));
    const std::size_t a = sweep_.item;
    const std::size_t b = sweep_.partner(places);
    return Ordered || a < b ? Move{a, b} : Move{b, a};
  }

  template <class Order>
  static std::array<std::size_t, 2> items_at(const Order& x, std::size_t a, std::size_t b) {
    return {static_cast<std::size_t>(x[a]), static_cast<std::size_t>(x[b])};
  }
  /// Returns the item at `place`, or a mark for the places beyond either end.
  template <class Order>
  static std::size_t item_or_end(const Order& x, std::size_t place) {
    return place < std::size(x) ? static_cast<std::size_t>(x[place]) : std::size(x);
  }

 private:
  static std::size_t offsets(std::size_t places) {
    return Ordered && places > 0 ? places - 1 : places / 2;
  }

  sweep sweep_;
};

}  // namespace detail

/// The neighbourhood of swap_move, which suits costs that depend on each item's place.
struct swaps : detail::place_pairs<false> {
  template <permutation_like Order>
  swap_move draw(const Order& x, rng& /*random*/) {
    return next<swap_move>(std::size(x));
  }
  template <permutation_like Order>
  static void apply(Order& x, swap_move move) {
    std::swap(x[move.first], x[move.second]);
  }
  template <permutation_like Order>
  static void undo(Order& x, swap_move move) {
    apply(x, move);
  }
  template <permutation_like Order>
  static std::array<std::size_t, 2> touched(const Order& x, swap_move move) {
    return items_at(x, move.first, move.second);
  }
  template <permutation_like Order>
  static std::uint64_t key(const Order& x, swap_move move) {
    return detail::pair_key(move.first, x[move.first]) +
           detail::pair_key(move.second, x[move.second]);
  }
};

/// The neighbourhood of insertion_move, which suits costs that depend on what comes before
/// what.
struct insertions : detail::place_pairs<true> {
  /// A move and its inverse are equally likely, as annealing needs.
  template <permutation_like Order>
  insertion_move draw(const Order& x, rng& random) {
    const insertion_move move = scan(x);
    return random() % 2 == 0 ? move : insertion_move{.from = move.to, .to = move.from};
  }
  template <permutation_like Order>
  insertion_move scan(const Order& x) {
    return next<insertion_move>(std::size(x));
  }
  template <permutation_like Order>
  static void apply(Order& x, insertion_move move) {
    auto* const from = std::data(x) + move.from;
    auto* const to = std::data(x) + move.to;
    const auto item = *from;
    if (from < to) {
      std::copy(from + 1, to + 1, from);
    } else {
      std::copy_backward(to, from, from + 1);
    }
    *to = item;
  }
  template <permutation_like Order>
  static void undo(Order& x, insertion_move move) {
    apply(x, {.from = move.to, .to = move.from});
  }
  template <permutation_like Order>
  static std::array<std::size_t, 2> touched(const Order& x, insertion_move move) {
    return items_at(x, move.from, move.from);
  }
  /// Returns a key of the item and the one that it will follow.
  template <permutation_like Order>
  static std::uint64_t key(const Order& x, insertion_move move) {
    return detail::pair_key(x[move.from],
                            item_or_end(x, move.from < move.to ? move.to : move.to - 1));
  }
};

/// The neighbourhood of reversal_move, or 2-opt, which suits costs that depend on adjacent
/// items.
struct reversals : detail::place_pairs<false> {
  template <permutation_like Order>
  reversal_move draw(const Order& x, rng& /*random*/) {
    return next<reversal_move>(std::size(x));
  }
  template <permutation_like Order>
  static void apply(Order& x, reversal_move move) {
    std::reverse(std::data(x) + move.first, std::data(x) + move.last + 1);
  }
  template <permutation_like Order>
  static void undo(Order& x, reversal_move move) {
    apply(x, move);
  }
  template <permutation_like Order>
  static std::array<std::size_t, 2> touched(const Order& x, reversal_move move) {
    return items_at(x, move.first, move.last);
  }
  /// Returns a key of the two links that the move cuts.
  template <permutation_like Order>
  static std::uint64_t key(const Order& x, reversal_move move) {
    const auto link = [&](std::size_t place) {
      const std::size_t a = item_or_end(x, place - 1);
      const std::size_t b = item_or_end(x, place);
      return detail::pair_key((std::min)(a, b), (std::max)(a, b));
    };
    return link(move.first) + link(move.last + 1);
  }
};

}  // namespace evolute
