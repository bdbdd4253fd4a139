#pragma once

#include <evolute/core/error.hpp>
#include <evolute/core/problem.hpp>
#include <evolute/operators/binary/bit_string.hpp>
#include <evolute/operators/permutation/permutation.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <limits>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

// The sets of solutions that a discrete problem ranges over.
namespace evolute {

/// A discrete space is a set of solutions. `items()` is the length of each, `sample` draws one,
/// `check` throws setting_error for a solution outside the set, and `repair` brings a varied one
/// back.
template <class Space>
concept discrete_space =
    requires(const Space& space, typename Space::solution_type& x, rng& random) {
      { space.items() } -> std::convertible_to<std::size_t>;
      { space.sample(random) } -> std::same_as<typename Space::solution_type>;
      space.check(x);
      space.repair(x, random);
    };

/// Such a problem names its space with `space()`.
template <class Problem>
concept problem_with_space = problem<Problem> && requires(const Problem& instance) {
  requires discrete_space<std::remove_cvref_t<decltype(instance.space())>>;
  { instance.space().sample(std::declval<rng&>()) } -> std::same_as<solution_t<Problem>>;
};

namespace detail {

template <std::integral Count>
std::size_t item_count(Count items) {
  require(items >= 1 && std::cmp_less_equal(items, (std::numeric_limits<int>::max)()),
          "the number of items", "lie in [1, 2147483647]", items);
  return static_cast<std::size_t>(items);
}

inline void require_length(std::size_t length, std::size_t items) {
  if (length != items) throw setting_error("a solution's size", "be " + to_text(items), length);
}

}  // namespace detail

/// The space of all orders of the items 0 to n - 1. `x[i]` is the item at place i.
class permutations {
 public:
  using solution_type = permutation;

  template <std::integral Count>
  explicit permutations(Count items) : items_(detail::item_count(items)) {}

  [[nodiscard]] std::size_t items() const { return items_; }
  permutation sample(rng& random) const { return random_permutation(items_, random); }

  void check(const permutation& x) const {
    detail::require_length(x.size(), items_);
    std::vector<bool> seen(items_);
    for (const int item : x) {
      require(is_new(item, seen), "an item of a permutation",
              "be below the size and occur only once", item);
    }
  }

  /// Items that are missing take the places of repeated ones.
  void repair(permutation& x, rng& random) const {
    thread_local std::vector<bool> seen;
    seen.assign(items_, false);
    x.resize(items_);
    std::vector<std::size_t> vacant;
    for (std::size_t place = 0; place < items_; ++place) {
      if (!is_new(x[place], seen)) vacant.push_back(place);
    }
    evolute::shuffle(vacant, random);
    for (std::size_t item = 0; !vacant.empty(); ++item) {
      if (seen[item]) continue;
      x[vacant.back()] = static_cast<int>(item);
      vacant.pop_back();
    }
  }

  [[nodiscard]] auto fields() const { return std::tie(items_); }

 private:
  bool is_new(int item, std::vector<bool>& seen) const {
    const auto index = static_cast<std::size_t>(item);
    if (index >= items_ || seen[index]) return false;
    seen[index] = true;
    return true;
  }

  std::size_t items_;
};

/// The space of the subsets of n items, of any size or of a fixed one. `x[i]` says whether item i
/// is chosen. Make one with `subsets`.
template <bool FixedSize>
class subset_space {
 public:
  using solution_type = bit_string;

  subset_space(std::size_t items, std::size_t chosen) : items_(items), chosen_(chosen) {}

  [[nodiscard]] std::size_t items() const { return items_; }
  /// Returns the size of every subset, if that is fixed.
  [[nodiscard]] std::size_t chosen() const { return chosen_; }

  bit_string sample(rng& random) const {
    bit_string x = FixedSize ? bit_string(items_) : random_bits(items_, random);
    repair(x, random);
    return x;
  }

  void check(const bit_string& x) const {
    detail::require_length(x.size(), items_);
    if (FixedSize && x.count() != chosen_) {
      throw setting_error("the number of chosen items", "be " + detail::to_text(chosen_),
                          x.count());
    }
  }

  /// Adds or drops random items until the size is right.
  void repair(bit_string& x, rng& random) const {
    detail::require_length(x.size(), items_);
    if constexpr (FixedSize) {
      const std::size_t count = x.count();
      const bool surplus = count > chosen_;
      std::size_t wanted = surplus ? count - chosen_ : chosen_ - count;
      for (std::size_t i = 0, left = surplus ? count : items_ - count; wanted > 0; ++i) {
        if (x[i] == surplus && random.below(left--) < wanted) {
          x.flip(i);
          --wanted;
        }
      }
    }
  }

  [[nodiscard]] auto fields() const { return std::tie(items_, chosen_); }

 private:
  std::size_t items_;
  std::size_t chosen_;
};

/// Returns the space of all subsets of `items` items.
template <std::integral Count>
subset_space<false> subsets(Count items) {
  return {detail::item_count(items), 0};
}

/// Returns the space of the subsets with exactly `chosen` of `items` items.
template <std::integral Count, std::integral Size>
subset_space<true> subsets(Count items, Size chosen) {
  const std::size_t count = detail::item_count(items);
  require(std::cmp_greater_equal(chosen, 0) && std::cmp_less_equal(chosen, count),
          "the size of a subset", "lie in [0, " + detail::to_text(count) + "]", chosen);
  return {count, static_cast<std::size_t>(chosen)};
}

/// The space of all ways to give each item a label. `x[i]` lies in [0, labels(i)).
class labelings {
 public:
  using solution_type = std::vector<int>;

  /// Each item has the same number of labels.
  template <std::integral Count, std::integral Labels>
  labelings(Count items, Labels labels) : labels_(detail::item_count(items), label_count(labels)) {}

  /// Item i has `labels[i]` labels.
  explicit labelings(std::vector<int> labels) : labels_(std::move(labels)) {
    detail::item_count(labels_.size());
    for (const int count : labels_) label_count(count);
  }

  /// Does the same, with the number of items stated as well.
  template <std::integral Count>
  labelings(Count items, std::vector<int> labels) : labelings(std::move(labels)) {
    require(std::cmp_equal(items, labels_.size()), "the number of label counts",
            "be the number of items, " + detail::to_text(items), labels_.size());
  }

  [[nodiscard]] std::size_t items() const { return labels_.size(); }
  [[nodiscard]] const std::vector<int>& labels() const { return labels_; }

  solution_type sample(rng& random) const {
    solution_type x(items(), -1);
    repair(x, random);
    return x;
  }

  void check(const solution_type& x) const {
    detail::require_length(x.size(), items());
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (!allows(i, x[i])) {
        throw setting_error("the label of item " + detail::to_text(i),
                            "lie in [0, " + detail::to_text(labels_[i] - 1) + "]", x[i]);
      }
    }
  }

  /// Draws again each label that its item cannot have.
  void repair(solution_type& x, rng& random) const {
    x.resize(items(), -1);
    for (std::size_t i = 0; i < x.size(); ++i) {
      if (!allows(i, x[i])) x[i] = random.below(labels_[i]);
    }
  }

  [[nodiscard]] auto fields() const { return std::tie(labels_); }

 private:
  template <std::integral Labels>
  static int label_count(Labels labels) {
    require(labels >= 1 && std::in_range<int>(labels), "the number of labels",
            "lie in [1, 2147483647]", labels);
    return static_cast<int>(labels);
  }
  [[nodiscard]] bool allows(std::size_t item, int label) const {
    return label >= 0 && label < labels_[item];
  }

  std::vector<int> labels_;
};

}  // namespace evolute
