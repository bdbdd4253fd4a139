#pragma once

#include <evolute/operators/discrete/spaces.hpp>
#include <evolute/operators/local/detail/sweep.hpp>
#include <evolute/operators/local/order_moves.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <tuple>
#include <vector>

// Neighbourhoods of a labeling. Each goes through its moves in turn, from a random start.
namespace evolute {

/// `item` gives up the label `from` for another, `to`.
struct relabel_move {
  std::size_t item = 0;
  int from = 0;
  int to = 0;
};

/// The items `first` and `second`, whose labels differ, exchange them; `first < second`.
struct label_swap_move {
  std::size_t first = 0;
  std::size_t second = 0;
};

/// Such a problem has a `space()` that is `labelings`.
template <class Problem>
concept labeling_problem = problem<Problem> && requires(const Problem& instance) {
  { instance.space() } -> std::convertible_to<labelings>;
};

namespace detail {

using label_counts = std::shared_ptr<const std::vector<int>>;

template <labeling_problem Problem>
label_counts label_counts_of(const Problem& instance) {
  return std::make_shared<const std::vector<int>>(instance.space().labels());
}

class relabeler {
 public:
  explicit relabeler(label_counts labels)
      : labels_(std::move(labels)),
        others_(static_cast<std::size_t>((std::ranges::max)(*labels_) - 1)) {}

  /// The items come in turn, and the label at random. A fixed order of labels would make the moves
  /// irreversible, and annealing would not settle.
  std::optional<relabel_move> draw(const std::vector<int>& x, rng& random) {
    const int others = next_item(x);
    return move_to(x, others, random.below(others));
  }
  /// An item with few labels meets each of them more often than once in a sweep.
  std::optional<relabel_move> scan(const std::vector<int>& x) {
    const int others = next_item(x);
    return move_to(x, others, static_cast<int>(sweep_.offset) % (std::max)(others, 1));
  }
  static void apply(std::vector<int>& x, relabel_move move) { x[move.item] = move.to; }
  static void undo(std::vector<int>& x, relabel_move move) { x[move.item] = move.from; }
  [[nodiscard]] double size(const std::vector<int>& x) const {
    return static_cast<double>(x.size()) * static_cast<double>(others_);
  }
  void restart(const std::vector<int>& x, rng& random) {
    sweep_.restart(x.size(), others_, random);
  }
  static std::array<std::size_t, 2> touched(const std::vector<int>& /*x*/, relabel_move move) {
    return {move.item, move.item};
  }
  static std::uint64_t key(const std::vector<int>& /*x*/, relabel_move move) {
    return pair_key(move.item, move.to) + (golden_gamma * static_cast<std::uint64_t>(move.from));
  }
  auto fields() { return std::tie(sweep_); }

 private:
  /// Returns how many other labels the item has.
  int next_item(const std::vector<int>& x) {
    sweep_.advance(x.size(), others_);
    return (*labels_)[sweep_.item] - 1;
  }
  [[nodiscard]] std::optional<relabel_move> move_to(const std::vector<int>& x, int others,
                                                    int other) const {
    if (others == 0) return std::nullopt;
    const int from = x[sweep_.item];
    return relabel_move{.item = sweep_.item, .from = from, .to = other + (other >= from ? 1 : 0)};
  }

  label_counts labels_;
  std::size_t others_;
  sweep sweep_;
};

class label_swapper : public place_pairs<false> {
 public:
  explicit label_swapper(label_counts labels) : labels_(std::move(labels)) {}

  std::optional<label_swap_move> draw(const std::vector<int>& x, rng& /*random*/) {
    const auto move = next<label_swap_move>(x.size());
    const int first = x[move.first];
    const int second = x[move.second];
    if (first == second || first >= (*labels_)[move.second] || second >= (*labels_)[move.first]) {
      return std::nullopt;
    }
    return move;
  }
  static double size(const std::vector<int>& x) {
    const bool alike = std::ranges::adjacent_find(x, std::not_equal_to()) == x.end();
    return alike ? 0 : place_pairs::size(x);
  }
  static void apply(std::vector<int>& x, label_swap_move move) {
    std::swap(x[move.first], x[move.second]);
  }
  static void undo(std::vector<int>& x, label_swap_move move) { apply(x, move); }
  static std::array<std::size_t, 2> touched(const std::vector<int>& /*x*/, label_swap_move move) {
    return {move.first, move.second};
  }
  static std::uint64_t key(const std::vector<int>& x, label_swap_move move) {
    return swaps::key(x, {move.first, move.second});
  }

 private:
  label_counts labels_;
};

}  // namespace detail

/// The neighbourhood of relabel_move.
struct relabels {
  template <labeling_problem Problem>
  static auto bind(const Problem& instance) {
    return detail::relabeler(detail::label_counts_of(instance));
  }
};

/// The neighbourhood of label_swap_move, which keeps the number of items with each label.
struct label_swaps {
  template <labeling_problem Problem>
  static auto bind(const Problem& instance) {
    return detail::label_swapper(detail::label_counts_of(instance));
  }
};

}  // namespace evolute
