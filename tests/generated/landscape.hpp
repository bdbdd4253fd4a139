#pragma once

#include "generated/domain.hpp"

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <ostream>
#include <vector>

// The objectives and the constraint of a generated problem, as pure functions of a point.
namespace generated {

enum class cost_shape : std::uint8_t { smooth, linear, rugged, terraced, flat, needle };
enum class rule_kind : std::uint8_t { none, loose, tight, equality, impossible, objective };
/// What the objectives give in a part of the space.
enum class region_kind : std::uint8_t { none, nan, infinite, huge, tolerated_throw, fatal_throw };

inline constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

class landscape {
 public:
  static constexpr std::size_t most_objectives = 3;

  landscape(const domain& space, std::size_t objectives, bool constrained, ev::rng& random)
      : space_(&space), count_(objectives) {
    for (std::size_t k = 0; k < objectives; ++k) {
      goal& own = goals_[k];
      own.shape = static_cast<cost_shape>(random.below(6));
      own.sign = random.chance(0.25) ? -1 : 1;
      own.scale = one_of(random, {1.0, 1.0, 1.0, 1e-9, 1e9, 1e-100, 1e100});
      own.offset = own.scale * one_of(random, {0.0, 0.0, 0.0, -10.0, 1e6});
      own.hard = one_of(random, {0.0, 0.0, 0.0, 1e3, 1e9});
      own.target = space.sample(random);
      for (std::size_t i = 0; i < space.size(); ++i) {
        own.target[i] = space.variables[i].share_of(own.target[i]);
        own.weights.push_back(random.between(1, 9));
      }
    }
    for (std::size_t i = 0; i < space.size(); ++i) loads_.push_back(random.between(1, 20));
    if (random.chance(0.4)) region_ = static_cast<region_kind>(random.between(1, 5));
    if (region_ == region_kind::fatal_throw && random.chance(0.7)) region_ = region_kind::huge;
    region_share_ = one_of(random, {0.1, 0.5, 0.5, 0.9, 0.9, 1.0});
    region_stripes_ = one_of(random, {1.0, 37.0});
    if (constrained) draw_rule(random);
  }

  [[nodiscard]] std::size_t objectives() const { return count_; }
  [[nodiscard]] bool maximizes(std::size_t k) const { return goals_[k].sign < 0; }
  /// The size of a small change of the first objective.
  [[nodiscard]] double unit() const { return goals_[0].scale; }
  [[nodiscard]] region_kind region() const { return region_; }
  [[nodiscard]] rule_kind rule() const { return rule_; }
  [[nodiscard]] double lower_limit() const { return lower_; }
  [[nodiscard]] double upper_limit() const { return upper_; }

  /// Says whether the objectives throw at a point, where `cost` gives NaN.
  [[nodiscard]] bool throws_at(const point& x) const {
    return region_ >= region_kind::tolerated_throw && in_region(x);
  }

  /// Objective `k` as one to minimise.
  [[nodiscard]] double cost(std::size_t k, const point& x) const {
    if (region_ != region_kind::none && in_region(x)) {
      if (region_ == region_kind::huge) return 1e9;
      return region_ == region_kind::infinite ? infinity : not_a_number;
    }
    const goal& own = goals_[k];
    double soft = 0;
    double broken = 0;
    double before = 0;
    for (std::size_t i = 0; i < x.size(); ++i) {
      const double share = space_->variables[i].share_of(x[i]);
      const double gap = share - own.target[i];
      soft += own.weights[i] * term(own.shape, share, gap, before);
      broken += i % 2 == 0 && share > 0.6 ? 1 : 0;
      before = share;
    }
    if (own.shape == cost_shape::terraced) soft = std::floor(soft / 3);
    if (own.shape == cost_shape::needle) soft = std::min(soft, 1.0);
    return own.offset + own.scale * (own.hard * broken + soft);
  }
  /// Objective `k` as the problem states it.
  [[nodiscard]] double stated(std::size_t k, const point& x) const {
    return goals_[k].sign * cost(k, x);
  }

  /// The value that the constraint holds within the limits.
  [[nodiscard]] double constrained(const point& x) const {
    return rule_ == rule_kind::objective ? cost(0, x) : load(x);
  }
  [[nodiscard]] double violation(const point& x) const {
    if (rule_ == rule_kind::none) return 0;
    const double value = constrained(x);
    if (std::isnan(value)) return value;
    return value < lower_ ? lower_ - value : value > upper_ ? value - upper_ : 0;
  }

  friend std::ostream& operator<<(std::ostream& out, const landscape& land) {
    constexpr const char* shapes[]{"smooth", "linear", "rugged", "terraced", "flat", "needle"};
    constexpr const char* rules[]{"no", "loose", "tight", "equality", "impossible", "objective as"};
    constexpr const char* regions[]{"", "NaN", "infinity", "1e9", "tolerated throws", "throws"};
    for (std::size_t k = 0; k < land.count_; ++k) {
      const goal& own = land.goals_[k];
      out << (own.sign < 0 ? "maximise " : "minimise ") << shapes[static_cast<int>(own.shape)]
          << " (scale " << own.scale << ", offset " << own.offset << ", M " << own.hard << "), ";
    }
    out << rules[static_cast<int>(land.rule_)] << " constraint";
    if (land.region_ == region_kind::none) return out;
    return out << ", " << regions[static_cast<int>(land.region_)] << " in a share of "
               << land.region_share_ << " in " << land.region_stripes_ << " stripes";
  }

 private:
  /// An objective is offset + scale * (hard * broken rules + the shape's value).
  struct goal {
    cost_shape shape = cost_shape::smooth;
    double sign = 1;
    double scale = 1;
    double offset = 0;
    double hard = 0;
    point target{};
    std::vector<double> weights{};
  };

  static double fraction(double value) { return value - std::floor(value); }

  static double term(cost_shape shape, double share, double gap, double before) {
    switch (shape) {
      case cost_shape::linear:
        return std::abs(1 - share);
      case cost_shape::rugged:
        return gap * gap + 2 * std::abs(fraction(7.3 * gap + 3.1 * before) - 0.5);
      case cost_shape::flat:
        return 0;
      case cost_shape::needle:
        return std::abs(gap) < 0.01 ? 0 : 1;
      default:
        return gap * gap;
    }
  }

  [[nodiscard]] double load(const point& x) const {
    double sum = 0;
    for (std::size_t i = 0; i < x.size(); ++i) {
      sum += loads_[i] * std::abs(space_->variables[i].share_of(x[i]));
    }
    return sum;
  }

  [[nodiscard]] bool in_region(const point& x) const {
    const double half_load = 5 * static_cast<double>(x.size());
    return fraction(0.3 + region_stripes_ * load(x) / (2 * half_load)) < region_share_;
  }

  /// The limits come from random solutions, so that only an impossible rule has none that fits.
  void draw_rule(ev::rng& random) {
    if (random.chance(0.25)) return;
    rule_ = static_cast<rule_kind>(random.between(1, 5));
    const double first = constrained(space_->sample(random));
    upper_ = std::isfinite(first) ? first : 0;
    const bool extreme = rule_ == rule_kind::loose || rule_ == rule_kind::tight;
    for (int draw = 0; extreme && draw < 8; ++draw) {
      const double next = load(space_->sample(random));
      upper_ = rule_ == rule_kind::loose ? std::max(upper_, next) : std::min(upper_, next);
    }
    if (rule_ == rule_kind::impossible) upper_ = -1;
    if (rule_ != rule_kind::equality) return;
    const double tolerance = one_of(random, {0.0, 1e-6});
    lower_ = upper_ - tolerance;
    upper_ += tolerance;
  }

  const domain* space_;
  std::size_t count_;
  std::array<goal, most_objectives> goals_{};
  std::vector<double> loads_;
  region_kind region_ = region_kind::none;
  double region_share_ = 0;
  double region_stripes_ = 1;
  rule_kind rule_ = rule_kind::none;
  double lower_ = -infinity;
  double upper_ = infinity;
};

}  // namespace generated
