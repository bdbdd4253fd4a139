#pragma once

#include <evolute/problems/forecast/detail/horizon_regression.hpp>
#include <evolute/problems/forecast/model.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <limits>
#include <span>
#include <utility>
#include <vector>

namespace evolute::forecast::detail {

/// Returns the quantiles of some errors at error_levels. A new error is as likely to fall in any of
/// the n + 1 spaces that n errors leave, so the k-th stands for the level k / (n + 1). Beyond them
/// the tails are taken as exponential.
inline std::vector<double> error_quantiles(std::vector<double> errors) {
  if (errors.size() < 2) {
    const double only = errors.empty() ? 0 : std::abs(errors[0]);
    errors = {-only, only};
  }
  std::ranges::sort(errors);
  const auto spaces = static_cast<double>(errors.size() + 1);
  const double middle = errors[errors.size() / 2] / 2 + errors[(errors.size() - 1) / 2] / 2;
  std::vector<double> quantiles;
  for (const double level : error_levels) {
    const double place = std::clamp(level * spaces - 1, 0.0, spaces - 2);
    const auto below = (std::min)(static_cast<std::size_t>(place), errors.size() - 2);
    const double within =
        std::lerp(errors[below], errors[below + 1], place - static_cast<double>(below));
    const double stretch = std::log(2 * (std::min)(level, 1 - level)) / std::log(2 / spaces);
    quantiles.push_back(middle + (within - middle) * (std::max)(stretch, 1.0));
  }
  return quantiles;
}

/// Learns an outlook from the training values: the seasons and the scale, a regression at each
/// anchor, its blend with the one-step model, and the errors of the result.
class outlook_trainer {
 public:
  outlook_trainer(const model& one_step, const series& data, std::size_t count, std::size_t horizon)
      : one_step_(one_step),
        values_(std::span(data.values).first(count)),
        line_(data, count),
        reach_(std::clamp<std::size_t>(line_.slots.size() / 3, 1, horizon)) {
    result_.horizon = horizon;
    result_.keeps_sign = !has_negative(values_);
    for (const double value : line_.slots) {
      if (!std::isnan(value)) size_.add(std::abs(value));
    }
  }

  /// Without `direct`, the one-step model keeps its forecasts, and only its errors are learned.
  outlook train(bool direct) && {
    const std::vector<season_pair> seasons =
        result_.horizon > 1 ? candidate_seasons(line_) : std::vector<season_pair>(1);
    list_origins(seasons);
    const design best = result_.horizon > 1 ? choose_design(seasons, direct) : design{};
    result_.seasons = best.seasons;
    direct = direct && best.ridge > 0;
    feed_model();
    result_.scale = direct ? best.scale : steadier_scale();
    const seasonal_view view(line_.slots, result_.seasons, result_.scale);
    moments unrest;
    for (const std::size_t origin : origins_) unrest.add(view.unrest(origin));
    result_.usual_unrest = unrest.mean();
    for (const std::size_t ahead : anchor_steps(direct)) {
      horizon_anchor anchor{.ahead = ahead};
      std::vector<double> forecasts = fed_at(ahead);
      if (direct) {
        const horizon_regression regression(line_, view, best.scale, origins_, ahead, reach_);
        if (!regression.is_possible() && !result_.anchors.empty()) break;
        if (regression.is_possible()) {
          anchor.factors = regression.factors(best.ridge);
          anchor.recursive = blend(regression.held_out(best.ridge), forecasts, ahead);
        } else {
          direct = false;
        }
      }
      std::vector<double> errors = errors_of(forecasts, ahead, result_.scale, &view);
      // Earlier errors come from profiles of fewer seasons, and from a past that is less like
      // today.
      const std::size_t kept =
          (std::max)(errors.size() * 2 / 5, (std::min)(errors.size(), enough_errors));
      errors.erase(errors.begin(), errors.end() - static_cast<std::ptrdiff_t>(kept));
      if (errors.size() < 2 && !result_.anchors.empty()) break;
      anchor.quantiles = error_quantiles(errors);
      result_.anchors.push_back(std::move(anchor));
    }
    return std::move(result_);
  }

 private:
  /// More origins steady the fits and the quantiles, at a cost in time that grows with them.
  static constexpr std::size_t most_origins = 2500;
  /// The one-step model is run from fewer origins, for at most this number of steps in all.
  static constexpr std::size_t most_fed_steps = 100'000;
  static constexpr std::size_t most_fed_origins = 500;
  static constexpr std::size_t enough_errors = 150;
  /// Training reaches back `seasons_trained` times the longest season, or `slots_trained` slots if
  /// that is more.
  static constexpr std::size_t seasons_trained = 12;
  static constexpr std::size_t slots_trained = 20'000;
  /// The knee of the logarithmic scale lies at this share of the mean value.
  static constexpr double knee_share = 0.05;
  /// A more complex design must lower the error to this share, so that noise does not choose it.
  static constexpr double clear_gain = 0.99;
  static constexpr double none = std::numeric_limits<double>::quiet_NaN();

  struct design {
    season_pair seasons{};
    value_scale scale{};
    /// It is 0 where the values are too few for any regression.
    double ridge = 0;
  };

  [[nodiscard]] double actual(std::size_t k, std::size_t ahead) const {
    const std::size_t target = origins_[k] + ahead - 1;
    return target < line_.slots.size() ? line_.slots[target] : none;
  }

  [[nodiscard]] std::vector<value_scale> scales() const {
    if (!result_.keeps_sign || !(size_.mean() > 1e-100)) return {{}};
    return {{}, {knee_share * size_.mean()}};
  }

  /// The golden ratio spreads the origins over every phase of every season.
  void list_origins(const std::vector<season_pair>& seasons) {
    const std::size_t size = line_.slots.size();
    const std::size_t longest = (std::ranges::max)(seasons, {}, &season_pair::longest).longest();
    const std::size_t first =
        (std::max)(size - (std::min)(size, (std::max)(slots_trained, seasons_trained * longest)),
                   (std::min<std::size_t>)(size / 10, 24));
    std::vector<std::size_t> possible;
    for (std::size_t slot = first; slot < size; ++slot) {
      if (line_.is_origin(slot)) possible.push_back(slot);
    }
    const double share =
        static_cast<double>(most_origins) / static_cast<double>(possible.size() + 1);
    for (std::size_t k = 0; k < possible.size(); ++k) {
      if (std::fmod(0.6180339887498949 * static_cast<double>(k), 1.0) < share)
        origins_.push_back(possible[k]);
    }
  }

  /// The steps grow by half, with one at the horizon and at the end of each season. Without
  /// regressions an anchor costs little, and each of the first steps has one.
  [[nodiscard]] std::vector<std::size_t> anchor_steps(bool direct) const {
    const std::size_t single_steps = direct ? 1 : 500;
    std::vector<std::size_t> steps;
    for (std::size_t ahead = 1; ahead < reach_; ahead += ahead < single_steps ? 1 : (ahead + 1) / 2)
      steps.push_back(ahead);
    for (const std::size_t ahead : {reach_, result_.seasons.brief, result_.seasons.extended}) {
      if (ahead >= 1 && ahead <= reach_ && std::ranges::count(steps, ahead) == 0)
        steps.push_back(ahead);
    }
    std::ranges::sort(steps);
    return steps;
  }

  /// Chooses the design with the least cross-validated error a third of the way and at the horizon,
  /// on the origins that every design can use.
  [[nodiscard]] design choose_design(const std::vector<season_pair>& seasons, bool direct) const {
    std::size_t common = 0;
    for (const season_pair& pair : seasons)
      common = (std::max)(common, pair.longest() + pair.brief / 2);
    design best;
    double least = infinity;
    for (const season_pair& pair : seasons) {
      for (const value_scale scale : scales()) {
        const seasonal_view view(line_.slots, pair, scale);
        const std::array steps{(reach_ + 2) / 3, reach_};
        const std::array regressions{
            horizon_regression(line_, view, scale, origins_, steps[0], reach_),
            horizon_regression(line_, view, scale, origins_, steps[1], reach_)};
        if (!regressions[0].is_possible() || !regressions[1].is_possible()) continue;
        // Where only the seasons are wanted, one ridge will do.
        for (const double ridge : direct ? std::vector{0.3, 0.03, 0.001} : std::vector{0.03}) {
          moments error;
          for (std::size_t which = 0; which < 2; ++which) {
            const std::vector<double> forecasts = regressions[which].held_out(ridge);
            for (std::size_t k = 0; k < origins_.size(); ++k) {
              if (origins_[k] >= common && !std::isnan(forecasts[k]))
                error.add(recency_weight(k, origins_.size()) *
                          std::abs(actual(k, steps[which]) - forecasts[k]));
            }
          }
          if (error.mean() < clear_gain * least) {
            least = error.mean();
            best = {pair, scale, ridge};
          }
        }
      }
    }
    return best;
  }

  /// Runs the one-step model on its own forecasts from some of the origins.
  void feed_model() {
    fed_.resize(origins_.size());
    if (reach_ == 1 && !origins_.empty()) {
      const std::size_t first = line_.before[origins_[0]];
      const std::vector<double> forecasts = one_step_.one_step(values_, first);
      for (std::size_t k = 0; k < origins_.size(); ++k) {
        if (const std::size_t at = line_.before[origins_[k]] - first; at < forecasts.size())
          fed_[k] = {forecasts[at]};
      }
      return;
    }
    const std::size_t wanted =
        std::clamp<std::size_t>(most_fed_steps / reach_, 40, most_fed_origins);
    for (std::size_t k = 0; k < origins_.size(); k += 1 + origins_.size() / wanted) {
      const std::size_t steps = (std::min)(reach_, line_.slots.size() - origins_[k]);
      fed_[k] = model_access::feed(one_step_, values_.first(line_.before[origins_[k]]), steps);
    }
  }

  [[nodiscard]] std::vector<double> fed_at(std::size_t ahead) const {
    std::vector<double> forecasts;
    for (const auto& path : fed_)
      forecasts.push_back(ahead <= path.size() ? path[ahead - 1] : none);
    return forecasts;
  }

  /// With a view, each error is divided by the widening at its origin.
  [[nodiscard]] std::vector<double> errors_of(const std::vector<double>& forecasts,
                                              std::size_t ahead, value_scale scale,
                                              const seasonal_view* view = nullptr) const {
    std::vector<double> errors;
    for (std::size_t k = 0; k < forecasts.size(); ++k) {
      if (const double error = scale.to(actual(k, ahead)) - scale.to(forecasts[k]);
          std::abs(error) < 1e150)
        errors.push_back(view != nullptr ? error / result_.widening(view->unrest(origins_[k]))
                                         : error);
    }
    return errors;
  }

  /// Returns the scale on which the one-step model's errors are likelier as draws of one Laplace
  /// distribution.
  [[nodiscard]] value_scale steadier_scale() const {
    const std::vector<double> forecasts = fed_at(reach_);
    const auto loss = [&](value_scale scale) {
      moments error;
      moments stretch;
      for (const double each : errors_of(forecasts, reach_, scale)) error.add(std::abs(each));
      for (std::size_t k = 0; k < forecasts.size(); ++k) {
        if (!std::isnan(forecasts[k] + actual(k, reach_)))
          stretch.add(std::log(scale.slope(actual(k, reach_))));
      }
      return std::log(error.mean() + 1e-300) + stretch.mean();
    };
    return (std::ranges::min)(scales(), {}, loss);
  }

  /// Returns the best weight of the one-step model. It turns that model's forecasts `fed` into
  /// those whose errors stand for the blend: the regression's, which are more, unless it has no
  /// part.
  double blend(const std::vector<double>& direct, std::vector<double>& fed,
               std::size_t ahead) const {
    // The one-step model has seen these values and the regression has not, so it must win by more.
    constexpr double handicap = 0.04;
    const auto loss = [&](double weight) {
      double sum = 0;
      for (std::size_t k = 0; k < fed.size(); ++k) {
        if (!std::isnan(direct[k] + fed[k]))
          sum += std::abs(actual(k, ahead) - std::lerp(direct[k], fed[k], weight));
      }
      return sum * (1 + (ahead > 1 ? handicap : 0) * weight);
    };
    const double weight = (std::ranges::min)({0.0, 0.25, 0.5, 0.75, 1.0}, {}, loss);
    if (weight < 1) fed = direct;
    return weight;
  }

  const model& one_step_;
  std::span<const double> values_;
  timeline line_;
  /// The farthest step that the training values can test.
  std::size_t reach_;
  moments size_;
  std::vector<std::size_t> origins_;
  /// For each origin, the forecasts of the one-step model, if it was run there.
  std::vector<std::vector<double>> fed_;
  outlook result_;
};

}  // namespace evolute::forecast::detail
