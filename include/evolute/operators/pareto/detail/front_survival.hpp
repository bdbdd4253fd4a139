#pragma once

#include <evolute/core/detail/front_keeper.hpp>
#include <evolute/numerics/nondominated_sort.hpp>
#include <evolute/operators/policy.hpp>

#include <algorithm>
#include <cstddef>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

namespace evolute::detail {

/// Gives the members of a first population their points. An interrupted start has fewer candidates
/// than members, and repeats them.
inline void adopt_points(std::size_t members, std::size_t dimensions, std::span<const double> told,
                         std::vector<double>& points) {
  points.resize(members * dimensions);
  for (std::size_t i = 0; i < points.size(); ++i) points[i] = told[i % told.size()];
}

/// Cuts a front by what each point adds to it, and rates all survivors alike.
struct volume_niching {
  front_thinner thin;

  void cut(const point_set& points, std::span<const std::size_t> /*kept*/,
           std::vector<std::size_t>& front, std::size_t size, rng& /*random*/) {
    thin(points, front, size);
  }
  static void rate(const point_set& /*points*/, std::span<const std::size_t> front,
                   std::span<double> crowding) {
    for (const std::size_t i : front) crowding[i] = 0;
  }
};

/// The replacement of the NSGA family. Whole fronts of members and children survive, best first,
/// and after them the least infeasible. `Niching` has two members:
///
///   cut(points, kept, front, size, rng)   shrinks the first front that does not fit to `size`
///   rate(points, front, crowding)         gives each of a front a number in [0, 1); less is better
///
/// A feasible survivor's cost becomes the number of its front plus that crowding.
template <class Niching>
class front_survival {
 public:
  /// A mating does not split the population, since the fronts are those of both genders.
  static constexpr bool follows_parents = true;

  front_survival(std::size_t objectives, Niching niching)
      : objectives_(objectives), niching_(std::move(niching)) {}

  template <class Solution>
  void adopt(std::span<individual<Solution>> members, const context& run) {
    adopt_points(members.size(), objectives_, run.objectives(), points_);
    rng random = run.stream(0);
    select(members, {}, random);
  }

  template <class Solution, cost_order Order>
  void operator()(std::span<individual<Solution>> members, std::span<individual<Solution>> children,
                  const Order& /*better*/, rng& random, const context& run) {
    points_.insert(points_.end(), run.objectives().begin(), run.objectives().end());
    select(members, children, random);
  }

  /// From now on a violation up to this counts as none.
  void tolerate(double violation) { tolerance_ = violation; }

  /// Adds places for more members, which the next children fill. Till then they hold `filler`.
  template <class Solution>
  void grow(std::vector<individual<Solution>>& members, std::size_t size, const Solution& filler) {
    if (size == members.size()) return;
    members.resize(size, {.solution = filler, .score = failed_score});
    points_.resize(size * objectives_, infinity);
  }

  /// Returns the members' objectives, each to be minimised.
  [[nodiscard]] point_set points() const { return {points_, objectives_}; }
  auto fields() { return std::tie(points_); }

 private:
  template <class Solution>
  void select(std::span<individual<Solution>> members, std::span<individual<Solution>> children,
              rng& random) {
    const std::size_t size = members.size();
    const auto at = [&](std::size_t i) -> individual<Solution>& {
      return i < size ? members[i] : children[i - size];
    };
    usable_.clear();
    others_.clear();
    for (std::size_t i = 0; i < size + children.size(); ++i)
      (is_usable(forgiven(at(i).score, tolerance_)) ? usable_ : others_).push_back(i);

    kept_.clear();
    crowding_.resize(size + children.size());
    double rank = 0;
    for (std::vector<std::size_t>& front : sorter_(points(), usable_, true)) {
      if (kept_.size() == size) break;
      if (kept_.size() + front.size() > size)
        niching_.cut(points(), kept_, front, size - kept_.size(), random);
      niching_.rate(points(), front, crowding_);
      for (const std::size_t i : front) at(i).score.cost = rank + crowding_[i];
      kept_.insert(kept_.end(), front.begin(), front.end());
      rank += 1;
    }
    if (kept_.size() < size) {
      // Of equals the child survives, so that the search can cross a plateau.
      std::ranges::sort(others_, [&](std::size_t a, std::size_t b) {
        const feasibility_order better;
        return better(at(a).score, at(b).score) || (!better(at(b).score, at(a).score) && a > b);
      });
      others_.resize(size - kept_.size());
      kept_.insert(kept_.end(), others_.begin(), others_.end());
    }

    stays_.assign(size + children.size(), 0);
    for (const std::size_t i : kept_) stays_[i] = 1;
    for (std::size_t child = size, place = 0; child < stays_.size(); ++child) {
      if (stays_[child] == 0) continue;
      while (stays_[place] != 0) ++place;
      std::swap(members[place], at(child));
      std::copy_n(points()[child], objectives_, &points_[place++ * objectives_]);
    }
    points_.resize(size * objectives_);
  }

  std::size_t objectives_;
  Niching niching_;
  double tolerance_ = 0;
  std::vector<double> points_;
  front_sorter sorter_;
  std::vector<std::size_t> usable_;
  std::vector<std::size_t> others_;
  std::vector<std::size_t> kept_;
  std::vector<double> crowding_;
  std::vector<char> stays_;
};

}  // namespace evolute::detail
