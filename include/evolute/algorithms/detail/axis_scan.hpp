#pragma once

#include <evolute/algorithms/detail/box_candidates.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <tuple>

namespace evolute::detail {

/// What an axis_scan tries in place of its grids, on a small budget.
struct scan_mode {
  /// It tries only each integer's two neighbours, or the other categories.
  bool stepwise = false;
  /// It draws their distance, on a log scale up to half of the range, and moves across plateaus.
  bool climbs = false;
  /// The least such distance, as a share of the range.
  double least_stride = 0;
};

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

  /// The mode is not saved.
  void set_mode(const scan_mode& mode) { mode_ = mode; }

  /// Begins a round. A climb goes on from the point that it has reached, if that is as good.
  [[gnu::cold]] void restart(const solution_t<Problem>& point, const score& value) {
    if (!mode_.climbs || value == score{} || value != score_)
      this->encode(point.data(), point_.data());
    score_ = value;
    variable_ = 0;
    refining_ = jumped_ = false;
    skip_to_integer();
  }

  [[nodiscard]] bool converged() const { return variable_ == bounds().size(); }
  /// Returns whether a variable has moved further than a local search would have taken it.
  [[nodiscard]] bool jumped() const { return jumped_; }

  [[gnu::cold]] std::size_t ask(const context& run) {
    if (mode_.stepwise) return ask_neighbours(run);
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

  [[gnu::cold]] void tell(std::span<const score> values, const context& /*run*/) {
    const std::size_t best = best_index(values, this->order());
    if (this->order()(values[best], score_) || (mode_.climbs && values[best] == score_)) {
      const auto value = candidates_.data(best)[variable_];
      jumped_ = jumped_ || std::abs(value - point_[variable_]) > 2 * range()[1] / coarse_points;
      std::copy_n(candidates_.data(best), point_.size(), point_.data());
      score_ = values[best];
    }
    variable_ += refining_ ? 1 : 0;
    refining_ = !refining_;
    skip_to_integer();
  }

  auto fields() {
    return std::tuple_cat(this->candidate_fields(),
                          std::tie(point_, score_, variable_, refining_, jumped_));
  }

 private:
  /// Passes over the variables that a stepwise scan cannot move.
  void skip_to_integer() {
    while (mode_.stepwise && !converged() &&
           (!bounds().is_integer(variable_) || bounds().width(variable_) == 0))
      ++variable_;
  }

  [[gnu::cold]] std::size_t ask_neighbours(const context& run) {
    const double here = point_[variable_];
    const int reach = this->given().style(variable_).categories.empty() ? 1 : coarse_points / 2;
    double stride = 1;
    if (mode_.climbs && reach == 1) {
      const double drawn = std::pow((range()[1] + 3) / 2, run.stream(0).uniform());
      stride = std::floor((std::max)(drawn, mode_.least_stride * range()[1]));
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

  /// Returns the first coordinate and the width of the scan, which covers the variable's range
  /// unless that is vast.
  [[nodiscard]] std::array<double, 2> range() const {
    if (!this->is_vast(variable_)) return {bounds().lower()[variable_], bounds().width(variable_)};
    const double unit = this->unit_at(variable_, point_[variable_]);
    const double reach = bounds().is_integer(variable_) ? std::ceil(unit) : unit;
    return {point_[variable_] - reach, 2 * reach};
  }

  void offer(std::size_t i, double value) {
    std::copy_n(point_.data(), point_.size(), candidates_.data(i));
    candidates_.data(i)[variable_] =
        bounds().clamp(variable_, static_cast<typename base::scalar_type>(value));
  }

  scan_mode mode_;
  solution_t<Problem> point_;
  score score_;
  Eigen::Index variable_ = 0;
  bool refining_ = false;
  bool jumped_ = false;
};

}  // namespace evolute::detail
