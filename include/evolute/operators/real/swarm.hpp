#pragma once

#include <evolute/core/error.hpp>
#include <evolute/core/score.hpp>
#include <evolute/numerics/block_rng.hpp>
#include <evolute/operators/real/columns.hpp>

#include <algorithm>
#include <concepts>
#include <cstddef>
#include <span>

// The policies of particle_swarm and quantum_swarm.
namespace evolute {

/// `topology(scores, better, guides)` sets, for each particle, the particle whose best point guides
/// it.
template <class Policy, class Order>
concept swarm_topology =
    std::invocable<const Policy&, std::span<const score>, const Order&, std::span<std::size_t>>;

/// The best of all guides every particle.
struct global_topology {
  template <cost_order Order>
  void operator()(std::span<const score> scores, const Order& better,
                  std::span<std::size_t> guides) const {
    std::fill(guides.begin(), guides.end(), best_index(scores, better));
  }
};

/// A particle is guided by the best within `radius` places on a ring. News spreads slowly, so the
/// swarm explores longer.
struct ring_topology {
  std::size_t radius = 1;

  void check() const { detail::require_at_least("radius", radius, 1); }

  template <cost_order Order>
  void operator()(std::span<const score> scores, const Order& better,
                  std::span<std::size_t> guides) const {
    const std::size_t size = scores.size();
    for (std::size_t i = 0; i < size; ++i) {
      guides[i] = i;
      for (std::size_t step = 1; step <= (std::min)(radius, size / 2); ++step) {
        for (const std::size_t unwrapped : {i + step, i + size - step}) {
          const std::size_t other = unwrapped < size ? unwrapped : unwrapped - size;
          if (better(scores[other], scores[guides[i]])) guides[i] = other;
        }
      }
    }
  }
};

/// `attractor(own_best, swarm_best, point, random)` sets the point around which a quantum particle
/// is drawn.
template <class Policy, class Scalar>
concept swarm_attractor = std::invocable<const Policy&, const_column<Scalar>, const_column<Scalar>,
                                         column<Scalar>, block_rng&>;

/// The attractor of Sun, Feng and Xu (2004) is, for each variable, a random blend of the particle's
/// best and the swarm's.
struct blended_attractor {
  template <class Scalar>
  void operator()(const_column<Scalar> own_best, const_column<Scalar> swarm_best,
                  column<Scalar> point, block_rng& random) const {
    random.fill_uniform(std::span(point.data(), static_cast<std::size_t>(point.size())));
    point = swarm_best + point * (own_best - swarm_best);
  }
};

/// The attractor is the particle's own best, as printed by Zhang, Hu, Gan and Fang (2016).
struct personal_attractor {
  template <class Scalar>
  void operator()(const_column<Scalar> own_best, const_column<Scalar> /*swarm_best*/,
                  column<Scalar> point, block_rng& /*random*/) const {
    point = own_best;
  }
};

/// A contraction gives a quantum swarm's step factor for the share of the budget that is spent.
struct linear_contraction {
  double first = 1.0;
  double last = 0.5;

  void check() const {
    detail::require_positive("contraction.first", first);
    detail::require_positive("contraction.last", last);
  }
  double operator()(double budget_used) const { return first + (last - first) * budget_used; }
};

/// The step factor is constant, which suits a run that has no budget to pace a schedule by.
struct constant_contraction {
  double factor = 0.75;

  void check() const { detail::require_positive("contraction.factor", factor); }
  double operator()(double /*budget_used*/) const { return factor; }
};

}  // namespace evolute
