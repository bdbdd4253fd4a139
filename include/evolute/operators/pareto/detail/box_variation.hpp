#pragma once

#include <evolute/operators/real/crossover.hpp>
#include <evolute/operators/real/detail/searched_range.hpp>
#include <evolute/operators/real/in_box.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

namespace evolute::detail {

/// The ways in which pareto_search varies a point of a box. They work on its coordinates, so a log
/// scale, steps and categories are respected.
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
    scratch_.fill(coordinates_.lower());
  }

  /// A variable without bounds begins near its origin. The first of a population has the starts.
  void create(solution_type& x, double share, rng& random) const {
    const box_t<Problem>& given = problem_->bounds();
    x = given.sample(random);
    for (Eigen::Index i = 0; i < x.size(); ++i) {
      if (share == 0 && given.style(i).started) {
        x[i] = static_cast<scalar>(given.style(i).start);
      } else if (const double reach = first_reach(i, share);
                 reach > 0 && given.style(i).scale <= 0) {
        const auto [low, high] = coordinates_.coordinates(i);
        const double origin = origin_of(coordinates_, i);
        x[i] = given.decode(
            i, random.uniform((std::max)(low, origin - reach), (std::min)(high, origin + reach)));
      }
    }
    given.repair(x, random);
    repair(x, random);
  }

  void repair(solution_type& x, rng& random) const { repair_in_box(*problem_, x, random); }

  void shake(solution_type& x, rng& random) {
    x = encoded(x, 0);
    mutate(x, random.below(x.size()), 1, random);
    finish(x, random);
  }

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
        child == base) {
      const Eigen::Index i = random.below(size);
      mutate(child, i,
             shrinkage(i, base[i], std::abs(first[i] - base[i]) + std::abs(second[i] - base[i]),
                       random),
             random);
    }
    finish(child, random);
  }

 private:
  using scalar = scalar_t<Problem>;
  /// The share of variables that `partial` changes.
  static constexpr double partial_rate = 0.1;
  /// The range of the factor on a difference of parents. `partial` also takes whole differences,
  /// which lead from one local optimum to another.
  static constexpr double least_factor = 0.4;
  static constexpr double most_factor = 1;
  /// How often a crossed child, and any other, is mutated as well.
  static constexpr double crossed_mutation = 0.7;
  static constexpr double other_mutation = 0.5;
  /// Steps of a mutation are uniform in their logarithm, between these shares of the range.
  static constexpr double shortest_step = 0.03;
  static constexpr double longest_step = 0.4;
  /// Parents agree if they are within this share of the range. So many mutations are then
  /// shortened, by at most so much.
  static constexpr double agreement = 1e-5;
  static constexpr double shortened_rate = 0.3;
  static constexpr double least_shrinkage = 1e-10;
  /// A range is wide from this multiple of the size of its origin. This share of a first population
  /// is still drawn from all of it.
  static constexpr double wide_ratio = 1e5;
  static constexpr double usual_share = 0.5;

  /// Returns how far from its origin a variable begins, or 0 for anywhere. Wide bounds may be meant
  /// or may stand for "none", so reaches spread evenly in their logarithm over part of a
  /// population.
  [[nodiscard]] double first_reach(Eigen::Index i, double share) const {
    const double scale = scale_of(coordinates_, i);
    const double size = (std::max)(1.0, std::abs(origin_of(coordinates_, i)));
    const double ratio = coordinates_.width(i) / size;
    if (scale > 0 || ratio < wide_ratio || share < usual_share) return 2 * scale;
    return 2 * size * std::pow(ratio, (share - usual_share) / (1 - usual_share));
  }

  /// Turns varied coordinates into a solution.
  void finish(solution_type& x, rng& random) const {
    coordinates_.repair(x, random);
    for (Eigen::Index i = 0; coded_ && i < x.size(); ++i) x[i] = problem_->bounds().decode(i, x[i]);
    repair(x, random);
  }

  const solution_type& encoded(const solution_type& x, std::size_t slot) {
    if (!coded_) return x;
    solution_type& copy = scratch_[slot] = x;
    for (Eigen::Index i = 0; i < x.size(); ++i)
      copy[i] = static_cast<scalar>(problem_->bounds().style(i).coordinate(x[i]));
    return copy;
  }

  /// Where the parents all but agree, their differences cannot refine a variable and the usual
  /// steps are far too long. Some mutations are then shortened by the factor that this returns.
  double shrinkage(Eigen::Index i, double position, double spread, rng& random) const {
    const double share = spread / searched_range(coordinates_, i, position);
    if (!(share < agreement) || !random.chance(shortened_rate)) return 1;
    return std::pow((std::max)(share, least_shrinkage), random.uniform());
  }

  void mutate(solution_type& x, Eigen::Index i, double factor, rng& random) const {
    const auto [low, high] = coordinates_.coordinates(i);
    double step = factor * searched_range(coordinates_, i, x[i]) * longest_step *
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
