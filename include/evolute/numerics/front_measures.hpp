#pragma once

#include <evolute/core/detail/dominated_volume.hpp>
#include <evolute/core/front.hpp>
#include <evolute/numerics/nondominated_sort.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

// Measures of a front's quality, and ways to choose among its points. Plain points are minimised in
// every objective. With a pareto_front, all values are as the user states them.
namespace evolute {

namespace detail {

inline std::vector<double> minimized(std::vector<double> point,
                                     const std::vector<bool>& maximized) {
  for (std::size_t k = 0; k < (std::min)(point.size(), maximized.size()); ++k)
    point[k] *= maximized[k] ? -1 : 1;
  return point;
}

template <class Solution>
std::vector<std::vector<double>> points_of(const pareto_front<Solution>& front) {
  std::vector<std::vector<double>> points;
  for (const auto& point : front) points.push_back(minimized(point.objectives, front.maximized));
  return points;
}

/// Returns the point for which `loss` is least, where each objective runs from 0 at its best on the
/// front to 1 at its worst.
template <class Solution, class Loss>
const front_point<Solution>& least_loss(const pareto_front<Solution>& front, const Loss& loss) {
  require(!front.empty(), "the front", "have a point", "empty");
  const std::size_t dimensions = front.front().objectives.size();
  const std::vector<double> values = flattened(points_of(front), dimensions);
  std::vector<std::size_t> all(front.size());
  std::iota(all.begin(), all.end(), std::size_t{0});
  std::vector<double> scaled;
  normalize({values, dimensions}, all, scaled);
  return front[(std::ranges::min)(all, {}, [&](std::size_t i) {
    return loss(std::span<const double>(scaled).subspan(i * dimensions, dimensions));
  })];
}

}  // namespace detail

/// Returns the exact volume that the points dominate, up to `reference`. Points beyond it add
/// nothing. The time grows quickly with more than five objectives.
inline double hypervolume(std::span<const std::vector<double>> points,
                          const std::vector<double>& reference) {
  const std::size_t dimensions = detail::flattened({&reference, 1}, reference.size()).size();
  const std::vector<double> values = detail::flattened(points, dimensions);
  std::vector<const double*> inside;
  for (std::size_t i = 0; i < values.size(); i += dimensions) {
    if (detail::covers(&values[i], reference.data(), dimensions)) inside.push_back(&values[i]);
  }
  return detail::dominated_volume(std::move(inside), reference.data(), dimensions);
}

/// Returns the hypervolume of a front. `reference` is the worst value of interest in each
/// objective.
template <class Solution>
double hypervolume(const pareto_front<Solution>& front, const std::vector<double>& reference) {
  return hypervolume(detail::points_of(front), detail::minimized(reference, front.maximized));
}

/// Returns IGD+ (Ishibuchi, Masuda, Tanigaki and Nojima, 2015): the mean distance from each target
/// to the nearest point, counting only the objectives in which the point is worse. It is infinite
/// if there are no points.
inline double igd_plus(std::span<const std::vector<double>> points,
                       std::span<const std::vector<double>> targets) {
  detail::require_at_least("the number of targets", targets.size(), 1);
  const std::size_t dimensions = targets.front().size();
  const std::vector<double> found = detail::flattened(points, dimensions);
  const std::vector<double> wanted = detail::flattened(targets, dimensions);
  double total = 0;
  for (std::size_t t = 0; t < wanted.size(); t += dimensions) {
    double least = infinity;
    for (std::size_t i = 0; i < found.size(); i += dimensions) {
      least = (std::min)(least, detail::squared_lag(&found[i], &wanted[t], dimensions));
    }
    total += std::sqrt(least);
  }
  return total / static_cast<double>(targets.size());
}

/// Returns the IGD+ of a front.
template <class Solution>
double igd_plus(const pareto_front<Solution>& front, std::vector<std::vector<double>> targets) {
  for (std::vector<double>& target : targets) target = detail::minimized(target, front.maximized);
  return igd_plus(detail::points_of(front), targets);
}

/// Returns the point whose greatest weighted distance from an objective's best value is least.
/// Distances are shares of the front's extent, so a weight says how much an objective matters,
/// whatever its unit. Unlike a weighted sum, this can choose any point, even on a concave front.
template <class Solution>
front_point<Solution> choose_by_weights(const pareto_front<Solution>& front,
                                        const std::vector<double>& weights) {
  for (const double weight : weights) detail::require_non_negative("a weight", weight);
  return detail::least_loss(front, [&](std::span<const double> point) {
    require(weights.size() == point.size(), "the number of weights", "be that of the objectives",
            weights.size());
    double worst = 0;
    for (std::size_t k = 0; k < point.size(); ++k) worst = (std::max)(worst, weights[k] * point[k]);
    return std::pair(worst, std::accumulate(point.begin(), point.end(), 0.0));
  });
}

/// Returns the knee: the point that bulges furthest towards the ideal, where giving up a little of
/// one objective no longer buys much of another. A concave front has none, and gives one of its
/// ends.
template <class Solution>
front_point<Solution> choose_knee(const pareto_front<Solution>& front) {
  return detail::least_loss(front, [](std::span<const double> point) {
    return std::accumulate(point.begin(), point.end(), 0.0);
  });
}

}  // namespace evolute
