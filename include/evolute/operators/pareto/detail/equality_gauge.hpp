#pragma once

#include <evolute/core/context.hpp>
#include <evolute/core/itemized_problem.hpp>
#include <evolute/numerics/detail/tangent_planes.hpp>
#include <evolute/operators/real/detail/box_enumeration.hpp>
#include <evolute/operators/real/detail/searched_range.hpp>
#include <evolute/operators/real/in_box.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <optional>
#include <vector>

namespace evolute::detail {

/// Measures the equalities of an itemized problem, which are its constraints with two finite
/// limits. Each measurement is spent as an evaluation, although no objective is called.
template <itemized_problem Problem>
class equality_gauge {
  using solution_type = solution_t<Problem>;
  using scalar = scalar_t<Problem>;

 public:
  explicit equality_gauge(const Problem& instance) : problem_(&instance) {}

  /// Returns false if the evaluation has failed, or a value is not finite.
  bool measure(const solution_type& x, std::vector<constraint_value>& found,
               const context& task) const {
    found.clear();
    const typename box_t<Problem>::view_type view(x.data(), x.size());
    const score value = unless_failed(
        *problem_, [&] { return score{0, static_cast<double>(problem_->violation(view, found))}; });
    task.spend(1, value.is_nan() ? 1 : 0);
    std::erase_if(found, [](const constraint_value& each) {
      return !is_finite(each.lower) || !is_finite(each.upper);
    });
    return !value.is_nan() &&
           std::ranges::all_of(found, [](const auto& each) { return is_finite(each.value); });
  }

  /// Returns the planes at `x`, where `found` was measured, by forward differences. A slope that
  /// cannot be measured is 0. There are none if the run is interrupted.
  [[nodiscard]] std::optional<tangent_planes> planes_at(const solution_type& x,
                                                        const std::vector<constraint_value>& found,
                                                        const context& run) const {
    const auto size = static_cast<std::size_t>(x.size());
    tangent_planes model{{x.data(), x.data() + size}, {}, std::vector<double>(found.size() * size)};
    for (const constraint_value& each : found) model.values.push_back(each.value);
    run.for_each(size, [&](std::size_t k, const context& task) {
      const auto at = static_cast<Eigen::Index>(k);
      solution_type probe = x;
      probe[at] = beside(at, x[at]);
      const double step = probe[at] - x[at];
      if (step == 0 || task.interrupted()) return;
      rng random = task.stream(k);
      repair_in_box(*problem_, probe, random);
      std::vector<constraint_value> there;
      if (!measure(probe, there, task) || there.size() != found.size()) return;
      for (std::size_t j = 0; j < found.size(); ++j)
        model.row(j)[k] = (there[j].value - found[j].value) / step;
    });
    if (run.interrupted()) return std::nullopt;
    return model;
  }

  /// Only a continuous variable has a unit. It is the range that is searched, or on a log scale the
  /// value itself.
  [[nodiscard]] free_range range_at(Eigen::Index k, double value) const {
    const auto& bounds = problem_->bounds();
    const double unit = level_count(bounds, k) > 0    ? 0
                        : bounds.style(k).logarithmic ? (std::min<double>)(value, bounds.width(k))
                                                      : searched_range(bounds, k, value);
    return {bounds.lower()[k], bounds.upper()[k], unit};
  }

 private:
  /// Returns the value at which to take a difference. The step is long, so that rounding does not
  /// spoil the slopes of a linear function.
  [[nodiscard]] scalar beside(Eigen::Index k, double value) const {
    const auto& bounds = problem_->bounds();
    if (const double levels = level_count(bounds, k); levels > 0) {
      const double level = level_of(bounds, k, value);
      return value_of_level(bounds, k, level + 1 < levels ? level + 1 : (std::max)(level - 1, 0.0));
    }
    const double step =
        std::sqrt(std::sqrt(std::numeric_limits<scalar>::epsilon())) * range_at(k, value).unit;
    return bounds.clamp(
        k, static_cast<scalar>(value + step <= bounds.upper()[k] ? value + step : value - step));
  }

  const Problem* problem_;
};

}  // namespace evolute::detail
