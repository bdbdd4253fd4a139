#pragma once

#include <evolute/core/algorithm.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

namespace evolute::detail {

/// Holds the solutions that come to a search for a front from outside. A warm start brings its
/// objectives and joins a scored generation. A migrant brings only the first, and so must be
/// evaluated as a candidate.
template <class Solution>
class front_arrivals {
 public:
  void admit(const Solution& solution, const score& value, std::span<const double> objectives) {
    scored_.push_back({.solution = solution, .score = value});
    points_.insert(points_.end(), objectives.begin(), objectives.end());
    unreceived_.push_back(value);
  }

  /// The driver passes each warm start here too, after `admit`, and it is known by its score.
  void receive(const Solution& solution, const score& value) {
    const auto found = std::ranges::find_if(unreceived_, [&](const score& own) {
      return own == value || (own.is_nan() && value.is_nan());
    });
    if (found != unreceived_.end()) {
      unreceived_.erase(found);
    } else {
      unscored_.push_back(solution);
    }
  }

  /// Puts migrants in the places of the first children.
  void displace(std::span<individual<Solution>> children) {
    for (std::size_t k = 0; k < children.size() && !unscored_.empty(); ++k) {
      children[k].solution = std::move(unscored_.back());
      unscored_.pop_back();
    }
  }

  /// Appends the warm starts to scored children and to their objectives.
  void join(std::vector<individual<Solution>>& children, std::vector<double>& points) {
    children.insert(children.end(), scored_.begin(), scored_.end());
    points.insert(points.end(), points_.begin(), points_.end());
    scored_.clear();
    points_.clear();
  }

  auto fields() { return std::tie(layout_, unscored_, scored_, points_, unreceived_); }

  /// Reads `fields()`, or what release 1.1 saved, which is the unscored solutions alone.
  template <class Reader>
  void read_any_layout(Reader& reader) {
    if (Reader(reader).template take<std::uint64_t>() != second_layout)
      return reader.read(unscored_);
    auto all = fields();
    reader.read(all);
  }

 private:
  static constexpr std::uint64_t second_layout = ~std::uint64_t{1};

  std::uint64_t layout_ = second_layout;
  std::vector<Solution> unscored_;
  std::vector<individual<Solution>> scored_;
  std::vector<double> points_;
  std::vector<score> unreceived_;
};

}  // namespace evolute::detail
