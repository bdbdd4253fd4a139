#pragma once

#include <evolute/algorithms/detail/box_candidates.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <tuple>
#include <utility>

namespace evolute::detail {

/// Improves one point a variable at a time: an even grid over the variable's whole range, then a
/// finer one around the best value. It solves separable functions, however many minima they have.
template <box_problem Problem>
class axis_scan : public box_candidates<Problem> {
  using base = box_candidates<Problem>;
  using base::bounds;
  using base::candidates_;

 public:
  static constexpr std::size_t coarse_points = 64;
  static constexpr std::size_t fine_points = 16;

  explicit axis_scan(const Problem& instance)
      : base(instance, coarse_points), point_(instance.bounds().lower()) {}

  void restart(const solution_t<Problem>& point, const score& value) {
    this->encode(point.data(), point_.data());
    score_ = value;
    variable_ = 0;
    refining_ = jumped_ = false;
  }

  /// Begins another round, from the point that the last has reached if that is as good.
  void resume(const solution_t<Problem>& point, const score& value) {
    if (value == score{} || value != score_) return restart(point, value);
    variable_ = 0;
    refining_ = jumped_ = false;
  }

  [[nodiscard]] bool converged() const { return variable_ == bounds().size(); }
  /// Returns whether a variable has moved further than a local search would have taken it.
  [[nodiscard]] bool jumped() const { return jumped_; }

  std::size_t ask(const context& run) {
    const double offset = run.stream(0).uniform();
    const auto [first, width] = range();
    const bool whole = bounds().is_integer(variable_);
    std::size_t count = refining_ ? fine_points : coarse_points;
    if (width == 0 || (whole && width < coarse_points)) {
      count = refining_ ? 1 : static_cast<std::size_t>(width) + 1;
    }
    for (std::size_t i = 0; i < count; ++i) {
      double share = (static_cast<double>(i) + offset) / static_cast<double>(count);
      if (refining_ && width > 0) {
        share = (point_[variable_] - first) / width + (2 * share - 1) / coarse_points;
      }
      offer(i, first + (whole ? std::floor(share * (width + 1)) : share * width));
    }
    return this->present(count, run);
  }

  /// Passes over the variables that have no neighbours.
  void skip_to_integer() {
    while (!converged() && (!bounds().is_integer(variable_) || bounds().width(variable_) == 0))
      ++variable_;
  }

  /// Replaces `ask` on a small budget. It tries only an integer's two neighbours, or each of the
  /// other categories. A climb draws their distance, on a log scale up to half of the range, and
  /// raises it to the share `least` of the range.
  [[gnu::cold]] std::size_t ask_neighbours(const context& run, bool climbs, double least) {
    const double here = point_[variable_];
    const int reach = this->given().style(variable_).categories.empty() ? 1 : coarse_points / 2;
    double stride = 1;
    if (climbs && reach == 1) {
      const double drawn = std::pow((range()[1] + 3) / 2, run.stream(0).uniform());
      stride = std::floor((std::max)(drawn, least * range()[1]));
    }
    std::size_t count = 0;
    for (int step = -reach; step <= reach; ++step) {
      const auto value = static_cast<typename base::scalar_type>(here + step);
      if (step != 0 && bounds().clamp(variable_, value) == value)
        offer(count++, here + step * stride);
    }
    refining_ = true;
    return this->present(count, run);
  }

  /// A climb also moves to a point that is only as good.
  void tell(std::span<const score> values, const context& /*run*/, bool climbs = false) {
    const std::size_t best = best_index(values, this->order());
    if (this->order()(values[best], score_) || (climbs && values[best] == score_)) {
      const auto value = candidates_.data(best)[variable_];
      jumped_ = jumped_ || std::abs(value - point_[variable_]) > 2 * range()[1] / coarse_points;
      std::copy_n(candidates_.data(best), point_.size(), point_.data());
      score_ = values[best];
    }
    variable_ += refining_ ? 1 : 0;
    refining_ = !refining_;
  }

  auto fields(auto&... none) {
    return std::tuple_cat(this->candidate_fields(),
                          std::tie(point_, score_, variable_, refining_, jumped_, none...));
  }

 private:
  /// Returns the first coordinate and the width of the scan, which covers the variable's range
  /// unless that is vast.
  [[nodiscard]] std::array<double, 2> range() const {
    if (!this->is_vast(variable_)) return {bounds().lower()[variable_], bounds().width(variable_)};
    const double unit = this->unit_at(variable_, point_[variable_]);
    const double reach = bounds().is_integer(variable_) ? std::ceil(unit) : unit;
    return {point_[variable_] - reach, 2 * reach};
  }

  [[gnu::noinline]] void offer(std::size_t i, double value) {
    std::copy_n(point_.data(), point_.size(), candidates_.data(i));
    candidates_.data(i)[variable_] =
        bounds().clamp(variable_, static_cast<typename base::scalar_type>(value));
  }

  solution_t<Problem> point_;
  score score_;
  Eigen::Index variable_ = 0;
  bool refining_ = false;
  bool jumped_ = false;
};

}  // namespace evolute::detail
