#pragma once

#include <evolute/operators/permutation/permutation.hpp>
#include <evolute/operators/policy.hpp>

#include <cstddef>
#include <vector>

namespace evolute {

namespace detail {

template <class Crossover, class Order>
void cross_at_random(Crossover& crossover, const Order& donor, Order& child, rng& random) {
  require_equal_lengths(child, donor);
  if (child.empty()) return;
  const auto [begin, end] = random_stretch(child.size(), random);
  crossover.cross(donor, child, begin, end);
}

}  // namespace detail

/// In partially matched crossover (PMX, of Goldberg and Lingle), the child has a stretch of the
/// second parent, and the first parent's items elsewhere, except that those the stretch displaced
/// go where its items were.
class partially_matched_crossover {
 public:
  static constexpr policy_role role = policy_role::crossover;

  template <permutation_like Order>
  void operator()(const Order& first, const Order& second, Order& child, rng& random) {
    detail::cross_at_random(*this, second, child = first, random);
  }

  /// Gives `child` the places [begin, end) of `donor`.
  template <permutation_like Order>
  void cross(const Order& donor, Order& child, std::size_t begin, std::size_t end) {
    detail::require_equal_lengths(child, donor);
    place_.resize(child.size());
    for (std::size_t i = 0; i < child.size(); ++i) {
      place_[static_cast<std::size_t>(child[i])] = i;
    }
    for (std::size_t i = begin; i < end; ++i) {
      const std::size_t from = place_[static_cast<std::size_t>(donor[i])];
      place_[static_cast<std::size_t>(child[i])] = from;
      std::swap(child[i], child[from]);
    }
  }

 private:
  std::vector<std::size_t> place_;
};

/// In order crossover (OX, of Davis), the child keeps a stretch of the first parent, and after it,
/// wrapping round, has the other items in the order that the second parent has them from there on.
class order_crossover {
 public:
  static constexpr policy_role role = policy_role::crossover;

  template <permutation_like Order>
  void operator()(const Order& first, const Order& second, Order& child, rng& random) {
    detail::cross_at_random(*this, second, child = first, random);
  }

  /// Keeps the places [begin, end) of `child`, and fills the rest from `donor`.
  template <permutation_like Order>
  void cross(const Order& donor, Order& child, std::size_t begin, std::size_t end) {
    detail::require_equal_lengths(child, donor);
    const std::size_t size = child.size();
    const auto wrapped = [size](std::size_t place) { return place < size ? place : place - size; };
    kept_.assign(size, 0);
    for (std::size_t i = begin; i < end; ++i) {
      kept_[static_cast<std::size_t>(child[i])] = 1;
    }
    for (std::size_t from = end, to = end; from < end + size; ++from) {
      if (const auto item = donor[wrapped(from)]; kept_[static_cast<std::size_t>(item)] == 0) {
        child[wrapped(to++)] = item;
      }
    }
  }

 private:
  std::vector<char> kept_;
};

}  // namespace evolute
