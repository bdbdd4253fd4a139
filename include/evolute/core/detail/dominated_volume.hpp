#pragma once

#include <evolute/core/detail/point_set.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <iterator>
#include <vector>

namespace evolute::detail {

/// Tracks the area that a growing set of points dominates in the plane.
class staircase {
 public:
  explicit staircase(const double* reference) : reference_{reference[0], reference[1]} {}

  void add(double x, double y) {
    const auto first =
        std::ranges::lower_bound(steps_, x, {}, [](const step& at) { return at[0]; });
    double ceiling = first == steps_.begin() ? reference_[1] : (*std::prev(first))[1];
    if (ceiling <= y || (first != steps_.end() && (*first)[0] == x && (*first)[1] <= y)) return;
    double left = x;
    auto last = first;
    for (; last != steps_.end() && (*last)[1] >= y; ++last) {
      area_ += ((*last)[0] - left) * (ceiling - y);
      left = (*last)[0];
      ceiling = (*last)[1];
    }
    area_ += ((last == steps_.end() ? reference_[0] : (*last)[0]) - left) * (ceiling - y);
    steps_.insert(steps_.erase(first, last), {x, y});
  }
  [[nodiscard]] double area() const { return area_; }

 private:
  using step = std::array<double, 2>;
  step reference_;
  /// The points that no other dominates, by rising x and falling y.
  std::vector<step> steps_;
  double area_ = 0;
};

inline double dominated_volume(std::vector<const double*> points, const double* reference,
                               std::size_t dimensions);

/// Returns the volume that `point` dominates and none of `others` does. Each of the others is first
/// limited to the point's own box, where most of them then dominate each other.
inline double exclusive_volume(const double* point, std::span<const double* const> others,
                               const double* reference, std::size_t dimensions) {
  std::vector<double> limited(others.size() * dimensions);
  std::vector<const double*> kept;
  for (std::size_t i = 0; i < others.size(); ++i) {
    double* const corner = &limited[i * dimensions];
    for (std::size_t k = 0; k < dimensions; ++k) corner[k] = (std::max)(point[k], others[i][k]);
    if (std::ranges::any_of(kept,
                            [&](const double* old) { return covers(old, corner, dimensions); }))
      continue;
    std::erase_if(kept, [&](const double* old) { return covers(corner, old, dimensions); });
    kept.push_back(corner);
  }
  double box = 1;
  for (std::size_t k = 0; k < dimensions; ++k) box *= reference[k] - point[k];
  return box - dominated_volume(std::move(kept), reference, dimensions);
}

/// Returns the exact hypervolume of points that all lie below `reference`. The points are taken in
/// the order of their last objective. Each adds, from there to the reference, what it gains in the
/// other objectives over the points before it (While, Bradstreet and Barone, 2012).
inline double dominated_volume(std::vector<const double*> points, const double* reference,
                               std::size_t dimensions) {
  if (points.empty()) return 0;
  const std::size_t last = dimensions - 1;
  std::ranges::sort(points, {}, [last](const double* point) { return point[last]; });
  if (dimensions == 1) return reference[0] - points.front()[0];
  double volume = 0;
  double left = reference[0];
  staircase slice(reference);
  for (std::size_t i = 0; i < points.size(); ++i) {
    const double* const point = points[i];
    double gained = 0;
    if (dimensions == 2) {
      gained = (std::max)(0.0, left - point[0]);
      left = (std::min)(left, point[0]);
    } else if (dimensions == 3) {
      gained = -slice.area();
      slice.add(point[0], point[1]);
      gained += slice.area();
    } else {
      gained = exclusive_volume(point, std::span(points).first(i), reference, last);
    }
    volume += gained * (reference[last] - point[last]);
  }
  return volume;
}

}  // namespace evolute::detail
