#pragma once

#include <evolute/core/error.hpp>
#include <evolute/operators/policy.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

namespace evolute {

namespace detail {

/// Draws each of `chosen` in proportion to its weight, or evenly if no weight is positive.
/// `weights` is left cumulative.
inline void spin_wheel(std::span<double> weights, std::span<std::size_t> chosen, rng& random) {
  std::partial_sum(weights.begin(), weights.end(), weights.begin());
  const double total = weights.back();
  for (std::size_t& choice : chosen) {
    if (total > 0 && detail::is_finite(total)) {
      const auto slot =
          std::upper_bound(weights.begin(), weights.end() - 1, total * random.uniform());
      choice = static_cast<std::size_t>(slot - weights.begin());
    } else {
      choice = random.below(weights.size());
    }
  }
}

}  // namespace detail

/// Everyone is a parent equally often, in random order: all pressure comes from the replacement.
class uniform_selection {
 public:
  static constexpr policy_role role = policy_role::selection;

  template <cost_order Order>
  void operator()(std::span<const score> scores, std::span<std::size_t> chosen,
                  const Order& /*better*/, rng& random) {
    order_.resize(scores.size());
    std::iota(order_.begin(), order_.end(), std::size_t{0});
    for (std::size_t i = 0; i < chosen.size(); ++i) {
      if (i % order_.size() == 0) {
        evolute::shuffle(order_, random);
      }
      chosen[i] = order_[i % order_.size()];
    }
  }

 private:
  std::vector<std::size_t> order_;
};

/// Picks the best of `size` members drawn with replacement.
struct tournament_selection {
  static constexpr policy_role role = policy_role::selection;
  std::size_t size = 2;

  void check() const { detail::require_at_least("tournament_selection.size", size, 1); }

  template <cost_order Order>
  void operator()(std::span<const score> scores, std::span<std::size_t> chosen, const Order& better,
                  rng& random) const {
    for (std::size_t& winner : chosen) {
      winner = random.below(scores.size());
      for (std::size_t round = 1; round < size; ++round) {
        const std::size_t rival = random.below(scores.size());
        winner = better(scores[rival], scores[winner]) ? rival : winner;
      }
    }
  }
};

/// Picks in proportion to `(1 + headroom) worst - cost`. Where no cost is positive, as when a
/// positive fitness is maximised, in proportion to that fitness. An infeasible member counts as the
/// worst feasible cost plus its violation, and one without a finite score is never drawn.
struct roulette_selection {
  static constexpr policy_role role = policy_role::selection;
  double headroom = 0.1;

  template <problem Problem>
  [[nodiscard]] auto bind(const Problem& /*instance*/) const {
    detail::require_non_negative("roulette_selection.headroom", headroom);
    return [room = headroom, weights = std::vector<double>()](
               std::span<const score> scores, std::span<std::size_t> chosen,
               const cost_order auto& /*better*/, rng& random) mutable {
      double worst_feasible = -infinity;
      for (const score& member : scores) {
        if (member.feasible() && member.cost < infinity) {
          worst_feasible = (std::max)(worst_feasible, member.cost);
        }
      }
      const double base = worst_feasible > -infinity ? worst_feasible : 0;
      double worst = 0;
      weights.clear();
      for (const score& member : scores) {
        const bool penalised = member.violation > 0 && !member.is_nan();
        weights.push_back(penalised ? base + member.violation : member.cost + member.violation);
        worst = detail::is_finite(weights.back()) ? (std::max)(worst, weights.back()) : worst;
      }
      for (double& weight : weights) {
        weight = detail::is_finite(weight) ? ((1 + room) * worst) - weight : 0;
      }
      detail::spin_wheel(weights, chosen, random);
    };
  }
};

/// Picks with a probability that is linear in the rank: the best is drawn `pressure` times as often
/// as the average, from 1 to 2.
struct rank_selection {
  static constexpr policy_role role = policy_role::selection;
  double pressure = 1.8;

  template <problem Problem>
  [[nodiscard]] auto bind(const Problem& /*instance*/) const {
    require(pressure >= 1 && pressure <= 2, "rank_selection.pressure", "lie in [1, 2]", pressure);
    return [top = pressure, weights = std::vector<double>(), ranking = std::vector<std::size_t>()](
               std::span<const score> scores, std::span<std::size_t> chosen,
               const cost_order auto& better, rng& random) mutable {
      rank_scores(scores, better, ranking);
      weights.resize(scores.size());
      const double step = 2 * (top - 1) / (std::max)(1.0, static_cast<double>(scores.size()) - 1);
      for (std::size_t rank = 0; rank < ranking.size(); ++rank) {
        weights[ranking[rank]] = top - (step * static_cast<double>(rank));
      }
      detail::spin_wheel(weights, chosen, random);
    };
  }
};

}  // namespace evolute
