#pragma once

#include <evolute/operators/binary/bit_string.hpp>
#include <evolute/operators/local/detail/sweep.hpp>

#include <array>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <tuple>

// Neighbourhoods of a subset. Each goes through its moves in turn, from a random start.
namespace evolute {

/// `item` enters the subset, or leaves it.
struct flip_move {
  std::size_t item = 0;
};

/// The item `leaving` leaves the subset, and `entering` enters it.
struct exchange_move {
  std::size_t leaving = 0;
  std::size_t entering = 0;
};

/// The neighbourhood of flip_move.
class flips {
 public:
  flip_move draw(const bit_string& x, rng& /*random*/) {
    item_ = item_ + 1 < x.size() ? item_ + 1 : 0;
    return {item_};
  }
  static void apply(bit_string& x, flip_move move) { x.flip(move.item); }
  static void undo(bit_string& x, flip_move move) { x.flip(move.item); }
  static double size(const bit_string& x) { return static_cast<double>(x.size()); }
  void restart(const bit_string& x, rng& random) { item_ = random.below(x.size()); }
  static std::array<std::size_t, 2> touched(const bit_string& /*x*/, flip_move move) {
    return {move.item, move.item};
  }
  static std::uint64_t key(const bit_string& x, flip_move move) {
    return detail::pair_key(move.item, x[move.item]);
  }
  auto fields() { return std::tie(item_); }

 private:
  std::size_t item_ = 0;
};

/// The neighbourhood of exchange_move, which keeps the subset's size. A draw is as quick
/// with few items chosen as with half of them.
class exchanges {
 public:
  /// Each pass goes through the items of the larger side, and pairs them with every second one of
  /// the smaller side in rotation, so that the pairs lie at all distances. The rotation starts one
  /// item later in the next pass.
  std::optional<exchange_move> draw(const bit_string& x, rng& /*random*/) {
    common_ = find(x, common_ + 1, common_value_);
    if (common_ == x.size()) {
      common_value_ = 2 * x.count() > x.size();
      common_ = find(x, 0, common_value_);
      rare_ = first_rare_ = following(x, first_rare_, !common_value_);
    }
    rare_ = following(x, following(x, rare_, !common_value_), !common_value_);
    if (rare_ == x.size()) return std::nullopt;
    return common_value_ ? exchange_move{common_, rare_} : exchange_move{rare_, common_};
  }
  static void apply(bit_string& x, exchange_move move) {
    x.flip(move.leaving);
    x.flip(move.entering);
  }
  static void undo(bit_string& x, exchange_move move) { apply(x, move); }

  /// Counts every pair, and one pass more, since the pass under way may have begun on another
  /// subset.
  static double size(const bit_string& x) {
    const std::size_t chosen = x.count();
    if (chosen == 0 || chosen == x.size()) return 0;
    return static_cast<double>((chosen * (x.size() - chosen)) + x.size());
  }
  void restart(const bit_string& x, rng& random) {
    common_value_ = 2 * x.count() > x.size();
    common_ = random.below(x.size());
    rare_ = first_rare_ = random.below(x.size());
  }
  static std::array<std::size_t, 2> touched(const bit_string& /*x*/, exchange_move move) {
    return {move.leaving, move.entering};
  }
  static std::uint64_t key(const bit_string& /*x*/, exchange_move move) {
    return detail::pair_key(move.leaving, move.entering);
  }
  auto fields() { return std::tie(common_value_, common_, rare_, first_rare_); }

 private:
  /// Returns the first item from `from` on that has `value`, or the size if there is none.
  static std::size_t find(const bit_string& x, std::size_t from, bool value) {
    constexpr std::size_t width = bit_string::word_bits;
    for (; from < x.size(); from += width - (from % width)) {
      const bit_string::word_type word = x.words()[from / width];
      if (const auto rest = (value ? word : ~word) >> (from % width); rest != 0) {
        return (std::min)(x.size(), from + static_cast<std::size_t>(std::countr_zero(rest)));
      }
    }
    return x.size();
  }
  static std::size_t following(const bit_string& x, std::size_t item, bool value) {
    const std::size_t next = find(x, item + 1, value);
    return next < x.size() ? next : find(x, 0, value);
  }

  bool common_value_ = false;
  std::size_t common_ = 0;
  std::size_t rare_ = 0;
  std::size_t first_rare_ = 0;
};

}  // namespace evolute
