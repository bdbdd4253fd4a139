#pragma once

#include <evolute/core/error.hpp>
#include <evolute/numerics/block_rng.hpp>
#include <evolute/operators/real/columns.hpp>

#include <algorithm>
#include <array>
#include <concepts>
#include <cstddef>
#include <span>

// The mutations and crossovers of differential evolution.
namespace evolute {

/// Holds the population and the archive that a mutation draws its points from.
template <std::floating_point Scalar>
struct differential_parents {
  const columns<Scalar>& members;
  /// The members are the first `size` columns, at least 4.
  std::size_t size;
  std::size_t best;
  /// The members' places, best first. The ranking is empty unless the mutation has
  /// `static constexpr bool ranks = true`.
  std::span<const std::size_t> ranking;
  /// The first `archived` columns are members that were replaced. They are kept for a mutation that
  /// has `double archive`, a multiple of the population.
  const columns<Scalar>& archive;
  std::size_t archived;
};

/// `mutation(parents, target, weight, donor, random)` writes the donor for the member `target`.
template <class Policy, class Scalar>
concept differential_mutation = std::invocable<const Policy&, const differential_parents<Scalar>&,
                                               std::size_t, Scalar, column<Scalar>, block_rng&>;

/// `crossover(target, donor, dimension, rate, random)` turns the donor into the trial.
template <class Policy, class Scalar>
concept differential_crossover = std::invocable<const Policy&, const_column<Scalar>, column<Scalar>,
                                                Eigen::Index, Scalar, block_rng&>;

namespace detail {

/// Draws `Count` different places below `size`, none of them `taken`.
template <std::size_t Count>
inline std::array<std::size_t, Count> distinct_places(std::size_t taken, std::size_t size,
                                                      rng& random) {
  std::array<std::size_t, Count> places{};
  for (bool repeats = true; repeats;) {
    repeats = false;
    for (std::size_t i = 0; i < Count; ++i) {
      places[i] = random.other_than(taken, size);
      for (std::size_t k = 0; k < i; ++k) repeats |= places[k] == places[i];
    }
  }
  return places;
}

/// Sets donor = base + weight * (plus - minus). `donor` may be `base`.
template <class Scalar>
inline void add_difference(column<Scalar>& donor, const Scalar* base, Scalar weight,
                           const Scalar* plus, const Scalar* minus) {
  Scalar* const target = donor.data();
  for (Eigen::Index k = 0, end = donor.size(); k < end; k += lanes<Scalar>) {
    store(target + k, load(base + k) + weight * (load(plus + k) - load(minus + k)));
  }
}

}  // namespace detail

/// In rand/1 the donor is a random member plus the weighted difference of two others.
struct rand_1 {
  template <class Scalar>
  void operator()(const differential_parents<Scalar>& parents, std::size_t target, Scalar weight,
                  column<Scalar> donor, rng& random) const {
    const auto [a, b, c] = detail::distinct_places<3>(target, parents.size, random);
    const columns<Scalar>& x = parents.members;
    detail::add_difference(donor, x.data(a), weight, x.data(b), x.data(c));
  }
};

/// In best/1 the donor is the best member plus the weighted difference of two random ones.
struct best_1 {
  template <class Scalar>
  void operator()(const differential_parents<Scalar>& parents, std::size_t target, Scalar weight,
                  column<Scalar> donor, rng& random) const {
    const auto [a, b] = detail::distinct_places<2>(target, parents.size, random);
    const columns<Scalar>& x = parents.members;
    detail::add_difference(donor, x.data(parents.best), weight, x.data(a), x.data(b));
  }
};

/// In current-to-pbest/1, the mutation of JADE, the target moves towards one of the best members,
/// and along the difference of a member and a member or archived point.
struct current_to_pbest_1 {
  static constexpr bool ranks = true;
  /// The share of the population that counts as the best.
  double share = 0.11;
  double archive = 2.6;

  void check() const {
    detail::require_probability("share", share);
    require(archive >= 0 && archive <= 100, "archive", "lie in [0, 100]", archive);
  }

  template <class Scalar>
  void operator()(const differential_parents<Scalar>& parents, std::size_t target, Scalar weight,
                  column<Scalar> donor, rng& random) const {
    const columns<Scalar>& x = parents.members;
    const auto leaders = static_cast<std::size_t>(share * static_cast<double>(parents.size));
    const std::size_t leader = parents.ranking[random.below((std::max<std::size_t>)(leaders, 2))];
    const std::size_t a = random.other_than(target, parents.size);
    std::size_t b = a;
    while (b == a) b = random.other_than(target, parents.size + parents.archived);
    detail::add_difference(donor, x.data(target), weight, x.data(leader), x.data(target));
    detail::add_difference(donor, donor.data(), weight, x.data(a),
                           b < parents.size ? x.data(b) : parents.archive.data(b - parents.size));
  }
};

/// Keeps each of the donor's variables with probability `rate`, and one for certain.
struct binomial_crossover {
  template <class Scalar>
  void operator()(const_column<Scalar> target, column<Scalar> donor, Eigen::Index dimension,
                  Scalar rate, block_rng& random) const {
    constexpr Eigen::Index chunk = 64;
    alignas(64) std::array<Scalar, chunk> draws;
    const Eigen::Index certain = random.below(dimension);
    const Scalar kept = donor[certain];
    for (Eigen::Index first = 0; first < donor.size(); first += chunk) {
      const auto count = static_cast<std::size_t>((std::min)(chunk, donor.size() - first));
      random.fill_uniform(std::span(draws.data(), count));
      const Scalar* old = target.data() + first;
      Scalar* mixed = donor.data() + first;
      for (std::size_t k = 0; k < count; k += detail::lanes<Scalar>) {
        const auto from_donor = detail::load(mixed + k);
        const auto from_target = detail::load(old + k);
        detail::store(mixed + k, detail::load(&draws[k]) < rate ? from_donor : from_target);
      }
    }
    donor[certain] = kept;
  }
};

/// Keeps one cyclic run of the donor's variables, which goes on with probability `rate`.
struct exponential_crossover {
  template <class Scalar>
  void operator()(const_column<Scalar> target, column<Scalar> donor, Eigen::Index dimension,
                  Scalar rate, rng& random) const {
    const Eigen::Index first = random.below(dimension);
    Eigen::Index length = 1;
    while (length < dimension && random.chance(rate)) ++length;
    for (Eigen::Index k = first + length; k < first + dimension; ++k) {
      const Eigen::Index i = k < dimension ? k : k - dimension;
      donor[i] = target[i];
    }
  }
};

}  // namespace evolute
