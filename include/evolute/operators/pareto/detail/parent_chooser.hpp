#pragma once

#include <evolute/core/algorithm.hpp>
#include <evolute/operators/pareto/detail/directions.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <span>
#include <utility>
#include <vector>

namespace evolute::detail {

/// Chooses a parent by a tournament of two, and two mates for it, from a population of at least
/// two.
class parent_chooser {
 public:
  /// One worker's scratch space.
  using neighbor_list = std::vector<std::pair<double, std::size_t>>;

  /// Takes a generation's members and their objectives. A violation within the tolerance is none.
  template <class Solution>
  void prepare(std::span<const individual<Solution>> members, const point_set& points,
               double tolerance) {
    scores_.clear();
    usable_.clear();
    for (const individual<Solution>& member : members) {
      scores_.push_back(forgiven(member.score, tolerance));
      if (is_usable(scores_.back())) usable_.push_back(scores_.size() - 1);
    }
    objectives_ = points.dimensions;
    normalize(points, usable_, scaled_);
  }

  /// With `nearby` the mates lie close to the parent on the front, if it has enough members.
  std::array<std::size_t, 3> operator()(bool nearby, neighbor_list& nearest, rng& random) const {
    const std::size_t size = scores_.size();
    std::size_t parent = random.below(size);
    const std::size_t rival = random.below(size);
    if (feasibility_order{}(scores_[rival], scores_[parent])) parent = rival;
    const auto place =
        static_cast<std::size_t>(std::ranges::find(usable_, parent) - usable_.begin());
    if (!nearby || place == usable_.size() || usable_.size() <= least_nearby) {
      const std::size_t mate = random.other_than(parent, size);
      return {parent, mate, random.other_than(mate, size)};
    }
    const auto wanted = static_cast<std::size_t>(nearby_share * static_cast<double>(size));
    nearest_points({scaled_, objectives_}, place, 1 + (std::max)(least_nearby, wanted), nearest);
    const std::size_t mate = 1 + random.below(nearest.size() - 1);
    return {parent, usable_[nearest[mate].second],
            usable_[nearest[random.other_than(mate, nearest.size())].second]};
  }

 private:
  /// Nearby mates are drawn from this share of the population.
  static constexpr double nearby_share = 0.15;
  static constexpr std::size_t least_nearby = 4;

  std::vector<score> scores_;
  /// The members that can be on a front, and their objectives scaled to [0, 1].
  std::vector<std::size_t> usable_;
  std::vector<double> scaled_;
  std::size_t objectives_ = 0;
};

}  // namespace evolute::detail
