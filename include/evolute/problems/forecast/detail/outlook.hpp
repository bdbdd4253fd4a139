#pragma once

#include <evolute/problems/forecast/detail/seasonal_view.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numeric>
#include <span>
#include <vector>

namespace evolute::forecast::detail {

/// The quantiles of past errors are kept at these levels.
inline constexpr std::array<double, 17> error_levels{0.0005, 0.005, 0.01, 0.025, 0.05,  0.1,
                                                     0.15,   0.25,  0.5,  0.75,  0.85,  0.9,
                                                     0.95,   0.975, 0.99, 0.995, 0.9995};

/// An anchor says how the value `ahead` steps on is forecast, and how wrong that has been.
struct horizon_anchor {
  std::size_t ahead = 1;
  /// The weight of the one-step model's recursive forecast; the regression has the rest.
  double recursive = 1;
  /// The factors on the inputs of seasonal_view. There are none without a regression.
  std::vector<double> factors{};
  /// The quantiles, at error_levels, of the actual value less the forecast, on the outlook's scale
  /// and divided by its widening.
  std::vector<double> quantiles{};

  [[nodiscard]] double error_at(double level) const {
    const auto above = static_cast<std::size_t>(
        std::lower_bound(error_levels.begin() + 1, error_levels.end() - 1, level) -
        error_levels.begin());
    const double share =
        (level - error_levels[above - 1]) / (error_levels[above] - error_levels[above - 1]);
    return std::lerp(quantiles[above - 1], quantiles[above], share);
  }
};

/// An outlook is what a model knows of horizons. Steps between two anchors blend them, and later
/// steps use the last.
struct outlook {
  /// It was trained for this horizon, which is 0 if it was not trained.
  std::size_t horizon = 0;
  season_pair seasons{};
  value_scale scale{};
  /// If no training value was negative, no forecast is negative until a value has been.
  bool keeps_sign = false;
  /// The mean unrest, or volatility, at the training origins.
  double usual_unrest = 0;
  std::vector<horizon_anchor> anchors{};

  /// Returns how much larger than usual the errors are expected to be at this unrest.
  [[nodiscard]] double widening(double unrest) const {
    // The remaining share is constant, which keeps an interval open after a calm period.
    constexpr double share_of_unrest = 0.8;
    return usual_unrest > 0 ? std::lerp(1.0, unrest / usual_unrest, share_of_unrest) : 1;
  }

  [[nodiscard]] bool is_direct() const { return !anchors.empty() && !anchors[0].factors.empty(); }

  /// Interpolates `of(anchor)` for a step between two anchors.
  template <class Of>
  [[nodiscard]] double blend(std::size_t ahead, const Of& of) const {
    const auto above = std::ranges::lower_bound(anchors, ahead, {}, &horizon_anchor::ahead);
    if (above == anchors.end()) return of(anchors.back());
    if (above == anchors.begin() || above->ahead == ahead) return of(*above);
    const horizon_anchor& below = *(above - 1);
    return std::lerp(
        of(below), of(*above),
        static_cast<double>(ahead - below.ahead) / static_cast<double>(above->ahead - below.ahead));
  }

  /// Returns how many of the first `steps` need the one-step model.
  [[nodiscard]] std::size_t recursive_steps(std::size_t steps) const {
    std::size_t needed = steps;
    for (std::size_t k = anchors.size(); k-- > 0 && anchors[k].recursive == 0;)
      needed = (std::min)(steps, anchors[k].ahead - 1);
    return needed;
  }

  /// Returns the forecasts of `steps` values from `origin` on. `fed` are those of the one-step
  /// model.
  [[nodiscard]] std::vector<double> forecast(const seasonal_view& view, std::size_t origin,
                                             std::span<const double> fed, std::size_t steps,
                                             bool floored) const {
    std::vector<double> values;
    seasonal_view::inputs row;
    for (std::size_t ahead = 1; ahead <= steps; ++ahead) {
      const double base = view.at(origin, ahead, row);
      const double direct = scale.from(blend(ahead, [&](const horizon_anchor& anchor) {
        return std::inner_product(row.begin(), row.end(), anchor.factors.begin(), base);
      }));
      const double weight =
          blend(ahead, [](const horizon_anchor& anchor) { return anchor.recursive; });
      const double value = weight > 0 ? std::lerp(direct, fed[ahead - 1], weight) : direct;
      values.push_back(floored ? (std::max)(value, 0.0) : value);
    }
    return values;
  }

  /// Returns the value that a share `level` of the actual values stays below. Past the last anchor
  /// the errors are taken to grow as those of a random walk.
  [[nodiscard]] double bound(double value, std::size_t ahead, double level, double unrest) const {
    const double growth = std::sqrt(
        (std::max)(1.0, static_cast<double>(ahead) / static_cast<double>(anchors.back().ahead)));
    const double error =
        blend(ahead, [&](const horizon_anchor& anchor) { return anchor.error_at(level); });
    return scale.from(scale.to(value) + growth * widening(unrest) * error);
  }
};

inline bool has_negative(std::span<const double> values) {
  return std::ranges::any_of(values, [](double value) { return value < 0; });
}

}  // namespace evolute::forecast::detail
