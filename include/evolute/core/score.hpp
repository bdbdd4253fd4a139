#pragma once

#include <evolute/core/detail/floating.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <limits>
#include <span>
#include <vector>

namespace evolute {

inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// A score is what an evaluation says of a solution. The default is worse than any real one.
struct score {
  double cost = infinity;
  /// Says how far the constraints are broken; 0 if they all hold.
  double violation = infinity;

  [[nodiscard]] bool is_nan() const { return detail::is_nan(cost) || detail::is_nan(violation); }
  [[nodiscard]] bool feasible() const { return violation <= 0 && !is_nan(); }
  friend bool operator==(const score&, const score&) = default;
};

namespace detail {

/// Returns a violation as a score has it: not below 0, and NaN if it was.
inline double clamped_violation(double violation) {
  return !is_nan(violation) && violation < 0 ? 0 : violation;
}

}  // namespace detail

/// A cost order is a strict weak order, in which `better(a, b)` says that `a` is to be preferred.
template <class Order>
concept cost_order = std::copyable<Order> && std::predicate<const Order&, score, score>;

/// The default order prefers less violation first, and then lower cost. NaN ranks last; where both
/// costs are NaN the violation still decides, which leads a search to where the objective is
/// defined.
struct feasibility_order {
  bool operator()(const score& a, const score& b) const {
    if (a.is_nan() || b.is_nan()) [[unlikely]] {
      if (a.is_nan() != b.is_nan()) return b.is_nan();
      const auto known = [](double violation) {
        return detail::is_nan(violation) ? infinity : violation;
      };
      return known(a.violation) < known(b.violation);
    }
    return a.violation == b.violation ? a.cost < b.cost : a.violation < b.violation;
  }
};

/// Returns the first of the best scores. `scores` is not empty.
template <cost_order Order>
std::size_t best_index(std::span<const score> scores, const Order& better) {
  return static_cast<std::size_t>(std::min_element(scores.begin(), scores.end(), better) -
                                  scores.begin());
}

/// Returns the first of the worst scores. `scores` is not empty.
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
  // A merge sort between the two halves of `ranking`; std::sort takes far longer to compile.
  const std::size_t size = scores.size();
  ranking.resize(2 * size);
  std::size_t* from = ranking.data();
  std::size_t* to = from + size;
  for (std::size_t i = 0; i < size; ++i) from[i] = i;
  for (std::size_t run = 1; run < size; run *= 2, std::swap(from, to)) {
    for (std::size_t k = 0; k < size;) {
      const std::size_t middle = (std::min)(k + run, size);
      const std::size_t end = (std::min)(middle + run, size);
      for (std::size_t a = k, b = middle; k < end; ++k) {
        const bool second = a == middle || (b < end && better(scores[from[b]], scores[from[a]]));
        to[k] = from[second ? b++ : a++];
      }
    }
  }
  for (std::size_t i = 0; i < size; ++i) ranking[i] = from[i];
  ranking.resize(size);
}

}  // namespace evolute
