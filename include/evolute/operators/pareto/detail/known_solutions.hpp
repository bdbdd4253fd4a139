#pragma once

#include <evolute/core/algorithm.hpp>

#include <algorithm>
#include <span>
#include <tuple>
#include <vector>

namespace evolute::detail {

/// Holds the warm starts of a search for a front until they can join a generation.
template <class Solution>
class known_solutions {
 public:
  void add(const Solution& solution, const score& value, std::span<const double> objectives) {
    waiting_.push_back({.solution = solution, .score = value});
    points_.insert(points_.end(), objectives.begin(), objectives.end());
    unreceived_.push_back(value);
  }

  /// Appends those that wait to scored children and to their objectives.
  void join(std::vector<individual<Solution>>& children, std::vector<double>& points) {
    children.insert(children.end(), waiting_.begin(), waiting_.end());
    points.insert(points.end(), points_.begin(), points_.end());
    waiting_.clear();
    points_.clear();
  }

  /// The driver also passes each warm start to `receive`. Returns whether this call is that one.
  bool expected(const score& value) {
    const auto found = std::ranges::find_if(unreceived_, [&](const score& own) {
      return own == value || (own.is_nan() && value.is_nan());
    });
    if (found == unreceived_.end()) return false;
    unreceived_.erase(found);
    return true;
  }

  auto fields() { return std::tie(waiting_, points_, unreceived_); }

 private:
  std::vector<individual<Solution>> waiting_;
  std::vector<double> points_;
  std::vector<score> unreceived_;
};

}  // namespace evolute::detail
