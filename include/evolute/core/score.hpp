#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <limits>
#include <numeric>
#include <span>
#include <vector>

namespace evolute {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// What an evaluation says of a solution. The default is worse than any real one.
struct score {
  double cost = infinity;
  /// How far the constraints are broken; 0 if they all hold.
  double violation = infinity;

  [[nodiscard]] bool is_nan() const { return std::isunordered(cost, violation); }
  [[nodiscard]] bool feasible() const { return violation <= 0 && !is_nan(); }
  friend bool operator==(const score&, const score&) = default;
};

/// A strict weak order: `better(a, b)` says that `a` is to be preferred.
template <class Order>
concept cost_order = std::copyable<Order> && std::predicate<const Order&, score, score>;

/// The default order: less violation first, then lower cost; NaN ranks last.
struct feasibility_order {
  bool operator()(const score& a, const score& b) const {
    if (a.is_nan() || b.is_nan()) [[unlikely]] {
      return !a.is_nan();
    }
    return a.violation == b.violation ? a.cost < b.cost : a.violation < b.violation;
  }
};

/// The first of the best scores. `scores` is not empty.
template <cost_order Order>
std::size_t best_index(std::span<const score> scores, const Order& better) {
  return static_cast<std::size_t>(std::min_element(scores.begin(), scores.end(), better) -
                                  scores.begin());
}

/// The first of the worst scores. `scores` is not empty.
template <cost_order Order>
std::size_t worst_index(std::span<const score> scores, const Order& better) {
  return static_cast<std::size_t>(std::max_element(scores.begin(), scores.end(), better) -
                                  scores.begin());
}

/// Fills `ranking` with the indices of `scores`, best first. Ties keep their order, so every
/// standard library gives the same ranking.
template <cost_order Order>
void rank_scores(std::span<const score> scores, const Order& better,
                 std::vector<std::size_t>& ranking) {
  ranking.resize(scores.size());
  std::iota(ranking.begin(), ranking.end(), std::size_t{0});
  std::sort(ranking.begin(), ranking.end(), [&](std::size_t a, std::size_t b) {
    return a < b ? !better(scores[b], scores[a]) : better(scores[a], scores[b]);
  });
}

}  // namespace evolute
