#pragma once

#include <evolute/core/detail/dominated_volume.hpp>

#include <algorithm>
#include <cstddef>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace evolute::detail {

/// Shrinks a front by dropping, again and again, the point that adds least to it. The
/// objectives' units have no effect.
///
/// With two objectives a point adds the area that it alone dominates, and the two ends go last.
/// With more, it adds its
/// distance from the nearest point, counting only the objectives in which that one is worse (Li,
/// Yang and Liu, 2014); a point that lags behind the front is then close to all.
class front_thinner {
 public:
  /// Leaves `size` of the `chosen` points, in their order. With `by_volume`, three objectives are
  /// thinned by the exact hypervolume too, which is better and slower.
  void operator()(const point_set& points, std::vector<std::size_t>& chosen, std::size_t size,
                  bool by_volume = false) {
    if (chosen.size() <= size) return;
    normalize(points, chosen, values_);
    scaled_ = {values_, points.dimensions};
    dropped_.assign(chosen.size(), 0);
    if (points.dimensions == 2) {
      thin_curve(size);
    } else if (points.dimensions == 3 && by_volume) {
      drop_least(size, [&](std::size_t i) { return own_volume(i); }, [](std::size_t) {});
    } else {
      drop_least(size, [&](std::size_t i) { return shifted_distance(i); }, [](std::size_t) {});
    }
    std::size_t kept = 0;
    for (std::size_t i = 0; i < chosen.size(); ++i) {
      if (dropped_[i] == 0) chosen[kept++] = chosen[i];
    }
    chosen.resize(kept);
  }

 private:
  /// The reference point of the volumes, where the front spans [0, 1].
  static constexpr double reference = 1.1;
  /// What the end of a curve adds beyond its area: more than any other point can.
  static constexpr double end_bonus = 2;

  /// What a point adds can only grow as others go, so a stale value is a lower bound, and only the
  /// point with the least needs to be measured again.
  template <class Measure, class Unlink>
  void drop_least(std::size_t size, const Measure& measure, const Unlink& unlink) {
    const std::size_t count = scaled_.size();
    const auto adds_more = [](const auto& a, const auto& b) {
      return a.first != b.first ? a.first > b.first : a.second > b.second;
    };
    heap_.clear();
    for (std::size_t i = 0; i < count; ++i) heap_.emplace_back(measure(i), i);
    std::ranges::make_heap(heap_, adds_more);
    while (heap_.size() > size) {
      std::ranges::pop_heap(heap_, adds_more);
      auto& [added, i] = heap_.back();
      if (const double now = measure(i); now > added && heap_.size() > 1) {
        added = now;
        std::ranges::push_heap(heap_, adds_more);
      } else {
        dropped_[i] = 1;
        unlink(i);
        heap_.pop_back();
      }
    }
  }

  void thin_curve(std::size_t size) {
    const std::size_t none = scaled_.size();
    order_.resize(none);
    std::iota(order_.begin(), order_.end(), std::size_t{0});
    const auto along = [&](std::size_t i) { return std::pair(scaled_[i][0], i); };
    if (!std::ranges::is_sorted(order_, {}, along)) std::ranges::sort(order_, {}, along);
    sides_.resize(none + 1);
    for (std::size_t j = 0; j < none; ++j) {
      sides_[order_[j]] = {j > 0 ? order_[j - 1] : none, j + 1 < none ? order_[j + 1] : none};
    }
    const auto edge = [&](std::size_t i, std::size_t k) {
      return i == none ? reference : scaled_[i][k];
    };
    drop_least(
        size,
        [&](std::size_t i) {
          const auto [before, after] = sides_[i];
          return ((edge(after, 0) - scaled_[i][0]) * (edge(before, 1) - scaled_[i][1])) +
                 (before == none || after == none ? end_bonus : 0);
        },
        [&](std::size_t i) {
          const auto [before, after] = sides_[i];
          sides_[before].second = after;
          sides_[after].first = before;
        });
  }

  /// Returns the square of the distance.
  [[nodiscard]] double shifted_distance(std::size_t i) const {
    double least = infinity;
    for (std::size_t j = 0; j < dropped_.size(); ++j) {
      if (j == i || dropped_[j] != 0) continue;
      least = (std::min)(least, squared_lag(scaled_[j], scaled_[i], scaled_.dimensions));
    }
    return least;
  }

  double own_volume(std::size_t i) {
    others_.clear();
    for (std::size_t j = 0; j < dropped_.size(); ++j) {
      if (j != i && dropped_[j] == 0) others_.push_back(scaled_[j]);
    }
    constexpr double corner[]{reference, reference, reference};
    return exclusive_volume(scaled_[i], others_, corner, 3);
  }

  std::vector<double> values_;
  point_set scaled_{{}, 1};
  std::vector<char> dropped_;
  std::vector<std::pair<double, std::size_t>> heap_;
  std::vector<std::size_t> order_;
  /// The neighbours of each point along a curve.
  std::vector<std::pair<std::size_t, std::size_t>> sides_;
  std::vector<const double*> others_;
};

}  // namespace evolute::detail
