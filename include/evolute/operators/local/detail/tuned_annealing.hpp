#pragma once

#include <evolute/operators/local/annealing.hpp>
#include <evolute/operators/local/detail/calibration.hpp>
#include <evolute/operators/local/detail/move_memory.hpp>
#include <evolute/operators/local/detail/neighborhood_walk.hpp>
#include <evolute/operators/local/settings.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <tuple>

namespace evolute::detail {

/// This simulated annealing finds its own temperatures and its own penalty. A descent measures the
/// problem's scale, which sets the schedule. The walk is then reviewed at intervals, and the
/// schedule is lowered where the walk is too hot for its position in it.
template <class Walk>
class tuned_annealing {
 public:
  explicit tuned_annealing(const annealing_settings& settings) : settings_(settings) {
    if (settings.penalty > 0) penalty_.price = fair_price_ = settings.penalty;
  }

  /// Turns on a move_memory, which pays in a long search by full evaluations.
  void remember_moves() { remembers_ = !Walk::has_changes; }

  /// Starts a descent, whose findings are averaged with those of earlier ones.
  void calibrate() {
    calibration_ = {};
    calibrating_ = true;
  }
  [[nodiscard]] bool calibrating() const { return calibrating_; }

  void begin(Walk& /*path*/, rng& /*random*/) {
    infeasible_steps_ = draws_ = climbs_ = 0;
    chill_ = 1;
    melting_ = false;
    penalty_.price = (std::min)(penalty_.price, most_inherited_price * fair_price_);
  }

  void pace(Walk& path, const stretch& part) {
    part_ = part;
    path.measure();
    size_ = path.size();
    if (!calibrating()) set_schedule(path);
  }

  bool propose(Walk& path, rng& random) {
    if constexpr (!Walk::has_changes) {
      screened_ = false;
      if (!calibrating() && !memory_.empty()) return propose_likely(path, random);
    }
    return path.propose(random);
  }

  void judge(Walk& path, const score& next, rng& random) {
    if (calibrating()) [[unlikely]] {
      descend(path, next);
      return;
    }
    const double loss = loss_of(path.value(), next);
    const bool screened = !Walk::has_changes && screened_;
    bool accepted = screened ? memory_.accepts(loss / unit_) : passes(loss, random);
    if (screened) memory_.record(loss / unit_, accepted);
    if constexpr (Walk::constrained) {
      accepted = accepted ||
                 (next.violation < path.value().violation && path.better(next, path.best_value()));
    }
    if (accepted) {
      path.accept(next, reward(loss, unit_));
      climbs_ += loss > 0 ? 1 : 0;
    } else if (!is_finite(loss)) [[unlikely]] {
      judge_by_order(path, next);
    } else {
      path.reject();
    }
    if constexpr (Walk::constrained) {
      penalty_.update(path.value());
      infeasible_steps_ = path.value().violation > 0 ? infeasible_steps_ + 1 : 0;
    }
    if (--steps_to_review_ == 0) [[unlikely]]
      review(path);
  }

  auto fields() {
    return std::tie(calibrating_, calibration_, calibrations_, hottest_, coldest_, unit_, melting_,
                    bottom_, chill_, draws_, climbs_, part_, size_, steps_to_review_, temperature_,
                    penalty_, fair_price_, violation_step_, infeasible_steps_, memory_, screened_);
  }

 private:
  /// The descent ends after this share of the neighbourhood without a gain, or of the schedule.
  static constexpr double idle_share = 0.1;
  static constexpr double descent_share = 0.025;
  /// It may take this much of the schedule while its gains are still shrinking.
  static constexpr double longest_descent = 0.15;
  static constexpr double least_descent = 20;
  /// These are the first and last temperatures, relative to the descent's coarse and fine scales.
  /// Where those differ, barriers come in many sizes, and the first is higher by their ratio, up to
  /// a limit.
  static constexpr double hot_factor = 0.9;
  static constexpr double most_spread = 3;
  /// With cost changes a search has far more steps, and so still moves at a lower temperature.
  static constexpr double cold_factor = Walk::has_changes ? 0.095 : 0.14;
  /// In this last share of the schedule the temperature falls by a further factor, so that the
  /// walk ends in a local optimum even if the fine scale was too coarse.
  static constexpr double quench_share = 0.03;
  static constexpr double quench_factor = 0.2;
  /// These are the reviews in a schedule, and the factor by which one lowers the temperature of a
  /// hot walk.
  static constexpr double reviews = 200;
  static constexpr double hastening = 0.86;
  /// In this first share of a schedule, a walk is too hot if it has given up this share of what the
  /// descent gained, unless the first temperature is down to this multiple of the last.
  static constexpr double melting_share = 0.25;
  static constexpr double melted_share = 0.2;
  static constexpr double least_range = 3;
  /// A rise of this number of temperatures more is no melting. In a small problem it is all there
  /// is.
  static constexpr double fluctuation = 2;
  /// In that same share, a walk that has accepted too few losses to judge in this number of sweeps
  /// is too cold, because its descent met small gains only. The first temperature then rises by
  /// this factor.
  static constexpr double frozen_sweeps = 4;
  static constexpr double thawing = 1.5;
  /// A walk is also too hot if more than this share of its draws are accepted losses, at the start
  /// and at the end of its schedule. It takes this number of losses to judge that.
  static constexpr double liquid_rate = 0.3;
  static constexpr double frozen_rate = 0.004;
  static constexpr double enough_climbs = 12;
  /// The price aims at this share of feasible steps. A low price leaves the landscape smooth, and a
  /// few visits to the feasible side are enough.
  static constexpr double feasible_share = 0.01;
  /// While the walk is infeasible the price grows by a factor e in this number of sweeps, or in
  /// this share of the schedule if that is shorter.
  static constexpr double rise_sweeps = 60;
  static constexpr double rise_share = 0.06;
  static constexpr double fastest_rise = 0.02;
  /// Once the walk has been infeasible for this share of the schedule, each review adds this
  /// factor.
  static constexpr double overdue_share = 0.2;
  static constexpr double overdue_rise = 1.2;
  /// These are the range of the price, and the most that a new search starts with, relative to the
  /// fair price.
  static constexpr double least_price = 1e-4;
  static constexpr double most_price = 1e12;
  static constexpr double most_inherited_price = 4;
  /// A walk that has been infeasible for this number of sweeps is kept at least this warm, in units
  /// of the least priced change of violation.
  static constexpr double stuck_sweeps = 4;
  static constexpr double stuck_temperature = 0.12;
  /// A loss of this number of temperatures would be accepted once in ten million trials.
  static constexpr double hopeless = 16;
  /// One large move must not outweigh many usual ones in the choice of neighbourhoods.
  static constexpr double largest_reward = 10;
  /// Sums in another order differ by about this share, which says nothing about the scale.
  static constexpr double rounding = 1e-14;

  [[nodiscard]] double loss_of(const score& now, const score& next) const {
    if constexpr (Walk::constrained) {
      return penalty_.loss(now, next);
    } else {
      return next.cost - now.cost;
    }
  }

  /// A neighbourhood pays by how far its accepted moves carry the walk, uphill or down.
  static double reward(double loss, double unit) {
    return loss == 0 ? 0 : (std::min)(largest_reward, std::abs(loss) / unit);
  }

  /// A walk that stays infeasible raises its price until the cost hardly counts. It then anneals
  /// the violation, which needs a temperature in proportion to the price.
  [[nodiscard]] double temperature() const {
    if constexpr (Walk::constrained) {
      if (infeasible_steps_ > stuck_sweeps * size_ && settings_.penalty == 0) [[unlikely]] {
        return (std::max)(temperature_, stuck_temperature * penalty_.price * violation_step_);
      }
    }
    return temperature_;
  }

  /// Applies the Metropolis rule, without a random number where the outcome is all but certain.
  bool passes(double loss, rng& random) const {
    const metropolis rule{temperature()};
    return loss < hopeless * rule.temperature && (loss <= 0 || rule.accepts(loss, random));
  }

  bool propose_likely(Walk& path, rng& random) {
    memory_.set_temperature(temperature() / unit_);
    while (path.propose(random)) {
      const auto key = path.key();
      if (!key) return true;
      const auto hashed = static_cast<std::size_t>(*key);
      screened_ = memory_.worth_trying(path.arm(), *key,
                                       path.touched().value_or(std::array{hashed, hashed}), random);
      if (screened_) return true;
      draws_ += 1;
    }
    return false;
  }

  /// Scores that are infinite or NaN have no difference, and form one plateau.
  static void judge_by_order(Walk& path, const score& next) {
    if (path.better(path.value(), next)) {
      path.reject();
    } else {
      path.accept(next);
    }
  }

  void descend(Walk& path, const score& next) {
    part_.advance(1);
    const score now = path.value();
    if (!is_finite(now) || !is_finite(next)) {
      judge_by_order(path, next);
      return;
    }
    if constexpr (Walk::constrained) {
      calibration_.note_change(next.cost - now.cost, next.violation - now.violation);
      if (settings_.penalty == 0 && calibration_.fair_price() > 0) {
        penalty_.price = fair_price_ = calibration_.fair_price();
      }
    }
    double loss = loss_of(now, next);
    if (std::abs(loss) < rounding * std::abs(now.cost)) loss = 0;
    calibration_.note_loss(loss);
    if (loss <= 0 || path.better(next, path.best_value())) {
      path.accept(next, reward(loss, calibration_.coarse()));
    } else {
      path.reject();
    }
    const bool all_given = settings_.first_temperature > 0 && settings_.last_temperature > 0 &&
                           (!Walk::constrained || settings_.penalty > 0);
    const bool converged = calibration_.idle() > (idle_share * size_) + least_descent;
    const bool long_enough = calibration_.trials() > least_descent &&
                             part_.from > (calibration_.steady() ? descent_share : longest_descent);
    if (all_given || (calibration_.has_scale() && (converged || long_enough))) end_descent(path);
  }

  void end_descent(Walk& path) {
    calibrations_ += 1;
    const double spread = std::clamp(calibration_.coarse() / calibration_.fine(), 1.0, most_spread);
    const auto settle = [&](double given, double before, double found) {
      if (given > 0) return given;
      return calibrations_ == 1 ? found : before * std::pow(found / before, 1 / calibrations_);
    };
    hottest_ =
        settle(settings_.first_temperature, hottest_, hot_factor * spread * calibration_.coarse());
    coldest_ = settle(settings_.last_temperature, coldest_, cold_factor * calibration_.fine());
    if (settings_.first_temperature == 0) hottest_ = (std::max)(hottest_, coldest_);
    coldest_ = (std::min)(coldest_, hottest_);
    if (calibrations_ == 1) unit_ = hottest_;
    penalty_.least = least_price * fair_price_;
    penalty_.most = most_price * fair_price_;
    if (calibration_.violation_step() > 0) violation_step_ = calibration_.violation_step();
    calibrating_ = false;
    melting_ = settings_.first_temperature == 0;
    bottom_ = path.value();
    pace(path, part_);
  }

  [[nodiscard]] double review_interval() const {
    return std::ceil((std::min)(part_.whole_steps() / reviews, 1e15));
  }

  void review(Walk& path) {
    const double interval = review_interval();
    part_.advance(interval);
    draws_ += interval;
    melting_ = melting_ && part_.from < melting_share && hottest_ > least_range * coldest_;
    const double ceiling =
        (melted_share * calibration_.total_gain()) + (fluctuation * temperature_);
    if (melting_ && loss_of(bottom_, path.value()) > ceiling) {
      hottest_ *= hastening;
    }
    if (settings_.first_temperature == 0 && part_.from < melting_share && climbs_ < enough_climbs &&
        draws_ > frozen_sweeps * size_) {
      hottest_ *= thawing;
      melting_ = false;
      climbs_ = draws_ = 0;
    }
    if (climbs_ >= enough_climbs && settings_.last_temperature == 0) {
      const double usual = liquid_rate * std::pow(frozen_rate / liquid_rate, part_.from);
      if (climbs_ > draws_ * usual && temperature() == temperature_)
        (melting_ ? hottest_ : chill_) *= hastening;
      climbs_ = draws_ = 0;
    }
    if (settings_.penalty == 0 && infeasible_steps_ > overdue_share * part_.whole_steps())
      penalty_.scale(overdue_rise);
    steps_to_review_ = static_cast<std::uint64_t>(interval);
    temperature_ = temperature_at(part_.from);
  }

  /// Given temperatures are joined geometrically. Between its own, the schedule is linear in the
  /// root of the temperature, which wastes less if the last is colder than it need be.
  [[nodiscard]] double temperature_at(double position) const {
    if (settings_.last_temperature > 0) return hottest_ * std::pow(coldest_ / hottest_, position);
    const double root = std::lerp(1.0, std::sqrt(coldest_ / hottest_), position);
    const double quenched = (std::max)(0.0, 1 - ((1 - position) / quench_share));
    return hottest_ * root * root * chill_ * std::pow(quench_factor, quenched);
  }

  void set_schedule(const Walk& path) {
    temperature_ = temperature_at(part_.from);
    const auto interval = static_cast<std::uint64_t>(review_interval());
    if (steps_to_review_ == 0 || steps_to_review_ > interval) steps_to_review_ = interval;
    const double steps = (std::min)(rise_sweeps * (size_ + 1), rise_share * part_.whole_steps());
    const double rate = settings_.penalty > 0 ? 0 : (std::min)(fastest_rise, 1 / steps);
    penalty_.rise = std::exp(rate);
    penalty_.fall = std::exp(-rate * (1 - feasible_share) / feasible_share);
    if (remembers_) memory_.resize((std::ranges::max)(path.sizes()), path.length());
  }

  annealing_settings settings_;
  bool remembers_ = false;
  bool calibrating_ = true;
  calibration calibration_;
  double calibrations_ = 0;
  double hottest_ = 0;
  double coldest_ = 0;
  /// This is the first descent's scale, in which rewards and remembered losses are kept.
  double unit_ = 1;
  /// These say whether the first temperature may still be lowered, and where the descent ended.
  bool melting_ = false;
  score bottom_;
  /// These are the factor on this search's temperatures, and the draws and accepted losses since
  /// its review.
  double chill_ = 1;
  double draws_ = 0;
  double climbs_ = 0;
  stretch part_;
  /// This is the number of steps in a sweep of the neighbourhoods.
  double size_ = 0;
  std::uint64_t steps_to_review_ = 0;
  double temperature_ = 0;
  adaptive_penalty penalty_;
  double fair_price_ = 1;
  double violation_step_ = 0;
  double infeasible_steps_ = 0;
  move_memory<Walk::arms> memory_;
  /// Says whether the move on trial has passed the memory, which then holds its threshold.
  bool screened_ = false;
};

}  // namespace evolute::detail
