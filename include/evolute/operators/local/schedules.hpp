#pragma once

#include <evolute/core/error.hpp>
#include <evolute/core/score.hpp>
#include <evolute/operators/local/annealing_round.hpp>

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstddef>
#include <span>

namespace evolute {

/// The plan for the next round of an annealing.
struct cooling_step {
  double temperature = 0;
  /// If positive, the round is a gauge: it draws this many moves, and reports their critical
  /// temperatures. Any other round is short.
  double gauge_draws = 0;
};

/// A schedule plans each round from the summary of the one before. At an infinite price, losses and
/// temperatures are in the unit of the violation. It has no state, and may have `check()`.
template <class Schedule>
concept annealing_schedule = std::copy_constructible<Schedule> &&
                             requires(const Schedule& schedule, const annealing_round& round) {
                               { schedule.next(round) } -> std::same_as<cooling_step>;
                             };

/// A schedule that needs no unit. It first gauges the temperature at which a given share of the
/// moves are accepted losses, and then cools almost linearly to a fraction of the usual loss. The
/// first is a quantile and the second a median, so a huge loss counts no more than an infinite one.
struct quantile_schedule {
  /// The share of accepted losses to start at, where a neighbourhood has one move for each item.
  /// With m moves for each item, it is divided by m to the power `dilution`.
  double first_share = 0.1;
  double dilution = 0.55;
  /// The factor on that share under constraints, whose swinging price stirs the walk as well.
  double priced_factor = 0.25;
  /// An annealing of fewer sweeps starts at a lower share in proportion, since it could not make
  /// good what it melts.
  double melting_sweeps = 25;
  /// The part of the annealing that gauges.
  double gauge_share = 0.05;
  /// The last temperature, as a fraction of the usual accepted loss.
  double last_fraction = 0.13;
  /// The temperature's height above the last falls as the rest of the annealing, to this power.
  double curvature = 1.3;
  /// The gauge takes losses beyond a gap of this factor as impossible.
  double widest_gap = 30;
  /// An annealing that can afford it gauges for `sorting_part` of its length, at a share that falls
  /// from `sorting_share` to the first one. Decisions that outweigh the rest are settled then.
  double sorting_part = 0.2;
  double sorting_share = 0.4;

  void check() const {
    require(first_share > 0 && first_share <= 1, "first_share", "lie in (0, 1]", first_share);
    detail::require_probability("dilution", dilution);
    detail::require_positive("priced_factor", priced_factor);
    detail::require_positive("melting_sweeps", melting_sweeps);
    require(gauge_share > 0 && gauge_share <= 1, "gauge_share", "lie in (0, 1]", gauge_share);
    detail::require_positive("last_fraction", last_fraction);
    detail::require_positive("curvature", curvature);
    require(widest_gap > 1, "widest_gap", "be above 1", widest_gap);
    require(sorting_part > 0 && sorting_part <= 1, "sorting_part", "lie in (0, 1]", sorting_part);
    detail::require_probability("sorting_share", sorting_share);
  }

  [[nodiscard]] cooling_step next(const annealing_round& round) const {
    return gauges(round) ? gauge(round) : cool(round);
  }

  [[nodiscard]] bool gauges(const annealing_round& round) const {
    return round.temperature == 0 || round.position <= (sorts(round) ? sorting_part : gauge_share);
  }

  /// Returns the share of drawn moves that should be accepted losses at the start.
  [[nodiscard]] double wanted_share(const annealing_round& round) const {
    const double paid = (std::min)(1.0, round.steps / (round.moves * melting_sweeps));
    const double stirred = round.price > 0 && round.price < infinity ? priced_factor : 1;
    return (std::min)(round.heat * paid * stirred * first_share, 0.5) /
           std::pow((std::max)(round.moves / round.items, 1.0), dilution);
  }

  /// Moves the temperature to the one at which the last round would have had the wanted share.
  [[nodiscard]] cooling_step gauge(const annealing_round& round) const {
    const double excess = sorting_excess(round);
    const double share = excess * wanted_share(round);
    const double draws = (std::min)(gauged_losses / share, gauge_share * round.steps / 2);
    // A round of the sorting is short, and may have drawn nothing but impossible moves.
    const auto known = round.critical;
    const double seen = known.empty() || excess > 1 ? 0 : known[known.size() > 1 ? 1 : 0];
    // The lowest may come from a tie-breaker, and so does not set the reach.
    const double reach = widest_gap * (std::max)(round.temperature, seen);
    if (known.empty() || known.front() > reach) return {round.temperature, draws};
    const double found =
        quantile(known, share * round.draws, reach) / std::pow(excess, even_growth);
    const double memory = averaged_part * (std::min)(round.position, gauge_share);
    if (round.temperature == 0 || round.share >= memory) return {found, draws};
    return {round.temperature * std::pow(found / round.temperature, round.share / memory), draws};
  }

  /// Lowers the temperature. With losses of any size, the usual one shrinks with it.
  [[nodiscard]] cooling_step cool(const annealing_round& round) const {
    const double last = last_fraction * round.usual_loss;
    if (last == 0 || last >= round.temperature) return {round.temperature};
    return {std::lerp(round.temperature, last, (std::min)(1.0, curvature * round.share_of_rest()))};
  }

 private:
  /// A gauge expects this many accepted losses, so that its quantile is among those reported.
  static constexpr double gauged_losses = 0.75 * annealing_round::most_critical;
  /// The temperature is an average over about this last part of the gauges so far.
  static constexpr double averaged_part = 0.3;
  /// Where losses are of one scale, the temperature grows as about this power of the share. The
  /// sorting takes that growth out, so that only losses of many scales make it hot.
  static constexpr double even_growth = 0.4;

  [[nodiscard]] bool sorts(const annealing_round& round) const {
    return sorting_share > wanted_share(round) && round.heat >= 1 && round.price == 0 &&
           round.steps >= round.moves * melting_sweeps;
  }

  /// Returns the factor by which the share still lies above the wanted one.
  [[nodiscard]] double sorting_excess(const annealing_round& round) const {
    if (!sorts(round) || round.temperature == 0 || round.position >= sorting_part) return 1;
    return std::pow(sorting_share / wanted_share(round), 1 - (round.position / sorting_part));
  }

  /// Returns the temperature at which `count` losses of the last round would have been accepted.
  static double quantile(std::span<const double> known, double count, double reach) {
    std::size_t taken = 1;
    while (taken < known.size() && static_cast<double>(taken) + 0.5 < count &&
           known[taken] <= reach) {
      ++taken;
    }
    return known[taken - 1] * std::sqrt((std::min)(count, 1.0));
  }
};

/// Cools geometrically between two temperatures, in the unit of the cost. One that is 0 is found as
/// quantile_schedule finds it, and so are both while the violation alone is annealed.
struct geometric_schedule {
  double first_temperature = 0;
  double last_temperature = 0;

  void check() const {
    detail::require_non_negative("first_temperature", first_temperature);
    detail::require_non_negative("last_temperature", last_temperature);
    require(first_temperature == 0 || last_temperature <= first_temperature, "last_temperature",
            "be at most first_temperature", last_temperature);
  }

  [[nodiscard]] cooling_step next(const annealing_round& round) const {
    const quantile_schedule measured;
    if (round.price == infinity) return measured.next(round);
    if (round.temperature == 0 && first_temperature > 0) return {first_temperature};
    if (first_temperature == 0 && measured.gauges(round)) return measured.gauge(round);
    if (last_temperature == 0) return measured.cool(round);
    const double fall = std::pow(last_temperature / round.temperature, round.share_of_rest());
    return {(std::max)(round.temperature * fall, last_temperature)};
  }
};

}  // namespace evolute
