#pragma once

#include <evolute/operators/real/crossover.hpp>
#include <evolute/operators/real/in_box.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

namespace evolute::detail {

/// These are the ways in which pareto_search varies a point of a box. They work on its coordinates,
/// so a log scale, steps and categories are respected.
template <box_problem Problem>
class box_variation {
  using solution_type = solution_t<Problem>;

 public:
  /// `crossing` suits independent variables with many local optima, `differential` variables that
  /// interact, and `partial` those in between. `mutating` escapes where the population has
  /// converged.
  enum kind : std::uint8_t { crossing, differential, partial, mutating };
  static constexpr std::size_t kinds = 4;

  box_variation(const Problem& instance, const context& /*run*/)
      : problem_(&instance), coordinates_(instance.bounds().in_coordinates()) {
    for (Eigen::Index i = 0; i < coordinates_.size(); ++i)
      coded_ = coded_ || instance.bounds().style(i).is_coded();
  }

  void create(solution_type& x, rng& random) const { box_initializer::bind (*problem_)(x, random); }

  /// The child is a variation of the first parent.
  void vary(std::size_t way, const std::array<const solution_type*, 3>& parents,
            solution_type& child, rng& random) {
    const solution_type& base = encoded(*parents[0], 0);
    const solution_type& first = encoded(*parents[1], 1);
    const solution_type& second = encoded(*parents[2], 2);
    const Eigen::Index size = base.size();
    child = base;
    if (way == crossing) {
      simulated_binary_crossover{}(base, first, child, random);
    } else if (way != mutating) {
      const double rate =
          way == differential ? 1 : (std::max)(partial_rate, 1.0 / static_cast<double>(size));
      const double factor =
          way == partial && random.chance(0.5) ? 1 : random.uniform(least_factor, most_factor);
      for (Eigen::Index i = 0, sure = random.below(size); i < size; ++i) {
        if (i == sure || random.chance(rate))
          child[i] += static_cast<scalar>(factor) * (first[i] - second[i]);
      }
    }
    if (way == mutating || random.chance(way == crossing ? crossed_mutation : other_mutation) ||
        child == base)
      mutate(child, random);
    coordinates_.repair(child, random);
    for (Eigen::Index i = 0; coded_ && i < size; ++i)
      child[i] = problem_->bounds().decode(i, child[i]);
    repair_in_box(*problem_, child, random);
  }

 private:
  using scalar = scalar_t<Problem>;
  /// This is the share of variables that `partial` changes.
  static constexpr double partial_rate = 0.1;
  /// These are the range of the factor on a difference of parents. `partial` also takes whole
  /// differences, which lead from one local optimum to another.
  static constexpr double least_factor = 0.4;
  static constexpr double most_factor = 1;
  /// These say how often a crossed child, and any other, is mutated as well.
  static constexpr double crossed_mutation = 0.7;
  static constexpr double other_mutation = 0.5;
  /// Steps of a mutation are uniform in their logarithm, between these shares of the range.
  static constexpr double shortest_step = 0.03;
  static constexpr double longest_step = 0.4;

  const solution_type& encoded(const solution_type& x, std::size_t slot) {
    if (!coded_) return x;
    solution_type& copy = scratch_[slot] = x;
    for (Eigen::Index i = 0; i < x.size(); ++i)
      copy[i] = static_cast<scalar>(problem_->bounds().style(i).coordinate(x[i]));
    return copy;
  }

  void mutate(solution_type& x, rng& random) const {
    const Eigen::Index i = random.below(x.size());
    const auto [low, high] = coordinates_.first_coordinates(i);
    double step = (high - low) * longest_step *
                  std::pow(shortest_step / longest_step, random.uniform()) * random.normal();
    if (coordinates_.is_integer(i)) step += std::copysign(1.0, step);
    x[i] += static_cast<scalar>(step);
    if (!problem_->bounds().style(i).categories.empty())
      x[i] = static_cast<scalar>(std::floor(random.uniform(low, high + 1)));
  }

  const Problem* problem_;
  box_t<Problem> coordinates_;
  bool coded_ = false;
  std::array<solution_type, 3> scratch_{};
};

}  // namespace evolute::detail
