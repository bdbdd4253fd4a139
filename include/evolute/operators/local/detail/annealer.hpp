#pragma once

#include <evolute/core/random.hpp>
#include <evolute/operators/local/annealing.hpp>
#include <evolute/operators/local/detail/climb.hpp>
#include <evolute/operators/local/detail/order_statistics.hpp>
#include <evolute/operators/local/detail/walk_traits.hpp>
#include <evolute/operators/local/penalties.hpp>
#include <evolute/operators/local/schedules.hpp>
#include <evolute/operators/local/screening.hpp>
#include <evolute/operators/local/settings.hpp>

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>
#include <numbers>
#include <tuple>
#include <utility>

namespace evolute::detail {

/// Draws from the exponential distribution with mean 1, to within 0.006, by reading the logarithm
/// from the bits of a float. The result is positive.
inline double rough_exponential(rng& random) {
  const auto bits = static_cast<std::int32_t>(random() >> 33U) | 1;
  const double stairs = (std::bit_cast<std::int32_t>(static_cast<float>(bits)) * 0x1p-23) - 127;
  const double fraction = stairs - static_cast<int>(stairs);
  constexpr double bulge = 0.3466;
  return 1e-9 + (std::numbers::ln2 * (31 - stairs - (bulge * fraction * (1 - fraction))));
}

/// The walk method that climbs until it stalls, anneals with what is left of its steps, and settles
/// by climbing again. Between rounds its policies choose the price and the temperature.
template <class Walk, annealing_schedule Schedule, penalty_control Penalty,
          screening_rule Screening>
class annealer {
 public:
  /// Without `climbs` it anneals from the first step to the last.
  annealer(Schedule schedule, Penalty penalty, const Screening& screening, bool climbs = true)
      : schedule_(std::move(schedule)),
        penalty_(std::move(penalty)),
        climbs_(climbs),
        screen_(screening.start(Walk::arms)) {}

  /// Sets how hot the following searches start, relative to the usual one.
  void set_heat(double heat) { heat_ = heat; }
  /// Returns whether the walk has long seen nothing but its own score.
  [[nodiscard]] bool is_lost() const { return level_steps_ > least_level + moves_; }

  void begin(Walk& /*path*/, rng& /*random*/) {
    phase_ = phase::climbing;
    climb_ = {};
    level_steps_ = 0;
    temperature_ = price_ = 0;
    round_ = {};
  }

  void pace(Walk& path, const stretch& part) {
    part_ = part;
    taken_ = -round_.steps;
    moves_ = path.sweep_length() + 1;
  }

  bool propose(Walk& path, rng& random) {
    if (round_.draws >= round_.length) [[unlikely]] {
      next_round(path);
    }
    round_.draws += 1;
    if constexpr (screens) tolerance_ = 0;
    if (phase_ != phase::annealing) [[unlikely]] {
      return climb::propose(path, random);
    }
    return screens && temperature_ > 0 ? propose_screened(path, random) : path.propose(random);
  }

  /// With cost changes a step takes a few nanoseconds, of which calls would take a fifth.
  [[gnu::always_inline]] void judge(Walk& path, const score& next, rng& random) {
    const score now = path.value();
    if constexpr (Walk::constrained) note_price(now, next);
    const double loss = loss_of(now, next);
    // Scores that are infinite or NaN have no difference, but they have an order.
    if (phase_ != phase::annealing || !is_finite(loss) || next.cost == wall_) [[unlikely]] {
      record(infinity, false);
      level_steps_ = climb_.judge(path, next) ? 0 : level_steps_ + 1;
    } else if (loss <= 0 || passes(loss, now, random) ||
               (Walk::constrained && path.better(next, path.best_value()))) {
      record(loss, true);
      level_steps_ = loss != 0 ? 0 : level_steps_ + 1;
      path.accept(next, reward(loss));
    } else {
      record(loss, false);
      level_steps_ = 0;
      path.reject();
    }
    round_.steps += 1;
    if constexpr (Walk::constrained) round_.feasible_steps += path.value().violation <= 0 ? 1 : 0;
  }

  auto fields() {
    return std::tie(screen_, phase_, climb_, level_steps_, wall_, heat_, part_, taken_, moves_,
                    start_, temperature_, losses_, price_, fair_price_, prices_, round_,
                    tolerance_);
  }

 private:
  enum class phase : std::uint8_t { climbing, annealing, settling };

  struct round_record {
    /// The draws that the round is to have.
    double length = 0;
    double draws = 0;
    double steps = 0;
    double feasible_steps = 0;
    bool gauges = false;
    lowest_values<annealing_round::most_critical> critical;

    auto fields() { return std::tie(length, draws, steps, feasible_steps, gauges, critical); }
  };

  /// A cost change is cheaper than a look into the screening's records.
  static constexpr bool screens = !Walk::has_changes;
  /// The lengths of a round: while climbing, at least, and as a share of the annealing.
  static constexpr double climbing_round = 8;
  static constexpr double shortest_round = 24;
  static constexpr double round_share = 0.0005;
  /// A climb has stalled after `least_idle` steps and `patient_sweeps / sweeps` of a sweep without
  /// a gain, up to a limit. While it is infeasible it waits for some sweeps, or a share of the
  /// search.
  static constexpr double least_idle = 8;
  static constexpr double patient_sweeps = 3;
  static constexpr double most_patience = 0.4;
  static constexpr double mending_sweeps = 2;
  static constexpr double mending_share = 0.25;
  /// A walk is lost after a sweep and this many steps on one level.
  static constexpr double least_level = 32;
  /// The settling takes this many sweeps, and at most this share of the search.
  static constexpr double settling_sweeps = 2;
  static constexpr double settling_share = 0.15;
  /// After this many skipped moves beyond a round's end, one is evaluated in any case.
  static constexpr double most_skipped = 200;
  /// A loss of this many temperatures would be accepted once in ten million trials.
  static constexpr double hopeless = 16;
  /// One large move must not outweigh many usual ones in the choice of neighbourhoods.
  static constexpr double largest_reward = 10;
  /// Sums in another order differ by about this share, which is no loss.
  static constexpr double rounding = 1e-14;

  bool propose_screened(Walk& path, rng& random) {
    for (; path.propose(random); round_.draws += 1) {
      const auto key = path.key();
      if (!key || round_.draws > round_.length + most_skipped) return true;
      tolerance_ = rough_exponential(random);
      if (screen_.admits({path.arm(), *key, tolerance_}, random)) return true;
      tolerance_ = 0;
    }
    return false;
  }

  void record(double loss, bool accepted) {
    if (screens && tolerance_ > 0) screen_.record(loss, accepted);
  }

  [[nodiscard]] double loss_of(const score& now, const score& next) const {
    if constexpr (Walk::constrained) {
      const double excess = next.violation - now.violation;
      if (price_ == infinity) return excess;
      return next.cost - now.cost + (price_ * excess);
    } else {
      return next.cost - now.cost;
    }
  }

  /// A neighbourhood pays by how far its accepted moves carry the walk, uphill or down.
  [[nodiscard]] double reward(double loss) const {
    if (Walk::arms == 1 || loss == 0) return 0;
    return (std::min)(largest_reward, std::abs(loss) / temperature_);
  }

  /// The fair price comes from the end of the climb, or else from the first moves that show one.
  void note_price(const score& now, const score& next) {
    if (phase_ != phase::climbing && prices_.full()) [[likely]] {
      return;
    }
    const double price = std::abs((next.cost - now.cost) / (next.violation - now.violation));
    if (!is_finite(price) || price == 0) return;
    prices_.add(price);
    if (phase_ == phase::climbing) return;
    const double before = std::exchange(fair_price_, prices_.median(1));
    price_ *= fair_price_ / before;
  }

  /// Applies the Metropolis rule to a positive loss.
  [[gnu::always_inline]] bool passes(double loss, const score& now, rng& random) {
    if (round_.gauges) [[unlikely]] {
      gauge(loss, now, random);
    }
    if (loss > hopeless * temperature_) return false;
    const bool screened = screens && tolerance_ > 0;
    if (screened ? loss > tolerance_ * temperature_
                 : !metropolis{temperature_}.accepts(loss, random)) {
      return false;
    }
    if (!is_rounding(loss, now)) losses_.add(loss);
    return true;
  }

  /// Notes the temperature from which a loss would be accepted.
  void gauge(double loss, const score& now, rng& random) {
    if (loss > hopeless * round_.critical.limit() || is_rounding(loss, now)) return;
    round_.critical.add(loss / (tolerance_ > 0 ? tolerance_ : rough_exponential(random)));
  }

  [[nodiscard]] bool is_rounding(double loss, const score& now) const {
    return price_ != infinity && loss < rounding * std::abs(now.cost);
  }

  [[gnu::noinline]] void next_round(Walk& path) {
    taken_ += round_.steps;
    const double whole = part_.whole_steps();
    const double position = (std::min)(part_.from + (taken_ / whole), part_.to);
    const double sweeps = whole / moves_;
    const double end = climbs_ ? 1 - (std::min)(settling_share, settling_sweeps / sweeps) : 1;
    if (is_lost() && path.better(path.best_value(), path.value())) leave_plateau(path, position);
    // The budget has grown, as when a run that had ended is resumed.
    if (phase_ == phase::settling && position < end - settling_share) phase_ = phase::climbing;
    if (phase_ == phase::climbing && (!climbs_ || has_stalled(path, sweeps))) {
      phase_ = phase::annealing;
      fair_price_ = prices_.median(1);
      start_cooling(position);
    }
    if (phase_ == phase::annealing && (position < end || !climbs_)) {
      return plan_round(path, position, end);
    }
    if (phase_ != phase::climbing) settle(path);
    round_ = {};
    round_.length = climbing_round;
  }

  /// A level that has nothing to lead the walk back is most likely a fixed cost for invalid
  /// solutions. The temperature that led there was too high.
  void leave_plateau(Walk& path, double position) {
    if (path.value().cost > path.best_value().cost) wall_ = path.value().cost;
    path.jump(path.best(), path.best_value());
    level_steps_ = 0;
    start_cooling(position);
  }

  /// The last climb starts where the annealing has ended, if that is feasible. Once it has stalled
  /// it goes on from the best solution.
  void settle(Walk& path) {
    const bool begins = std::exchange(phase_, phase::settling) == phase::annealing;
    if (!begins && climb_.idle() <= moves_) return;
    if (!begins || !path.value().feasible()) path.jump(path.best(), path.best_value());
    climb_.restart();
  }

  /// Returns whether annealing would pay better than climbing by now. The longer the search, the
  /// sooner that is.
  [[nodiscard]] bool has_stalled(const Walk& path, double sweeps) const {
    double patience = (std::min)(most_patience, patient_sweeps / sweeps);
    if (path.value().violation > 0) {
      // Annealing the violation alone would forget a start that one move can mend.
      patience = (std::min)(mending_sweeps, mending_share * sweeps);
    } else if (Walk::constrained && prices_.full()) {
      patience = 0;  // At the border a climb stalls long before a priced walk does.
    }
    return climb_.idle() > least_idle + (patience * moves_);
  }

  void start_cooling(double position) {
    start_ = position;
    temperature_ = 0;
    losses_ = {};
    round_ = {};
  }

  void plan_round(const Walk& path, double position, double end) {
    if constexpr (Walk::constrained) {
      const double before = std::exchange(price_, penalty_.next(summary(path, position, end)));
      // The losses have another unit.
      if ((price_ == infinity) != (before == infinity)) start_cooling(position);
    }
    const annealing_round round = summary(path, position, end);
    const cooling_step step = schedule_.next(round);
    temperature_ = step.temperature;
    if (screens && temperature_ > 0) screen_.prepare(round, temperature_);
    round_ = {};
    round_.gauges = step.gauge_draws > 0;
    round_.length =
        (std::max)(round_.gauges ? step.gauge_draws : round_share * round.steps, shortest_round);
  }

  [[nodiscard]] annealing_round summary(const Walk& path, double position, double end) const {
    const double steps = (std::max)(part_.whole_steps() * (end - start_), 1.0);
    return {.position = std::clamp((position - start_) * part_.whole_steps() / steps, 0.0, 1.0),
            .share = round_.steps / steps,
            .steps = steps,
            .moves = moves_,
            .items = Walk::sized ? (std::max)(path.length(), 1.0) : moves_,
            .heat = heat_,
            .temperature = temperature_,
            .draws = round_.draws,
            .usual_loss = losses_.median(0),
            .critical = round_.critical.values(),
            .price = price_,
            .fair_price = fair_price_,
            .feasible_share = round_.feasible_steps / (std::max)(round_.steps, 1.0),
            .found_feasible = path.best_value().violation <= 0};
  }

  Schedule schedule_;
  Penalty penalty_;
  bool climbs_;
  decltype(std::declval<const Screening&>().start(0)) screen_;

  phase phase_ = phase::climbing;
  climb climb_;
  /// The steps in a row that have not changed the score.
  double level_steps_ = 0;
  /// A cost that marks invalid solutions, and so is taken as infinite.
  double wall_ = infinity;
  double heat_ = 1;

  /// The stretch under way, and the steps of its finished rounds.
  stretch part_;
  double taken_ = 0;
  double moves_ = 1;
  /// The position at which the cooling began.
  double start_ = 0;

  double temperature_ = 0;
  recent_median<15> losses_;
  double price_ = 0;
  double fair_price_ = 1;
  recent_median<31> prices_;

  round_record round_;
  /// The tolerance of the move on trial if it has been screened, and otherwise 0.
  double tolerance_ = 0;
};

/// The penalty of annealing_settings.
struct stated_penalty {
  double price = 0;
  [[nodiscard]] double next(const annealing_round& round) const {
    return price > 0 ? price : border_penalty{}.next(round);
  }
};

/// The annealer of annealing_settings. It climbs only to find what is not given.
template <class Walk>
struct stated_annealer : annealer<Walk, geometric_schedule, stated_penalty, learned_screening> {
  explicit stated_annealer(const annealing_settings& settings)
      : stated_annealer::annealer(
            {settings.first_temperature, settings.last_temperature}, {settings.penalty}, {},
            settings.first_temperature == 0 || settings.last_temperature == 0 ||
                (Walk::constrained && settings.penalty == 0)) {}
};

}  // namespace evolute::detail
