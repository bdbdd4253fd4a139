#pragma once

#include <evolute/core/score.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <span>
#include <tuple>

namespace evolute::detail {

/// Keeps the mean of repeated evaluations, by Welford's method. Those that are not finite are left
/// out.
struct repeated_score {
  double count = 0;
  score mean{};
  double squares = 0;

  void add(std::span<const score> values) {
    for (const score& value : values) {
      if (!is_finite(value.cost) || !is_finite(value.violation)) continue;
      if (count++ == 0) mean = value;
      const double step = value.cost - mean.cost;
      mean.cost += step / count;
      mean.violation += (value.violation - mean.violation) / count;
      squares += step * (value.cost - mean.cost);
    }
  }
  [[nodiscard]] double standard_error() const {
    return count > 1 ? std::sqrt(squares / (count - 1) / count) : infinity;
  }
};

/// Decides by sequential sampling whether a challenger replaces a leader. Its lead over the
/// leader's mean is summed over its samples. It loses as soon as the sum is clearly negative, so a
/// bad one costs one evaluation, and wins once the sum reaches `caution` standard deviations of the
/// noise. A challenger that is worse by d then wins with odds of about exp(-2 d caution /
/// deviation): the noise acts as the temperature of an annealing, and caution cools it.
class noisy_duel {
 public:
  enum class verdict : std::uint8_t { open, won, lost };

  /// Returns the size of the next batch of samples of the leader, or 0 if it has enough. It needs
  /// as many as the challenger, and more as close calls add up, since a lucky mean would bar them
  /// all.
  [[nodiscard]] std::size_t leader_samples() const {
    const double wanted = (std::max)({known_ < least_known ? least_known + 1 : 1, challenger_.tries,
                                      samples_for_close_call * close_calls_});
    return static_cast<std::size_t>(std::clamp(wanted - leader_.tries, 0.0, largest_batch));
  }
  /// Batches grow with the duel, which lets threads share them.
  [[nodiscard]] std::size_t challenger_samples() const {
    return static_cast<std::size_t>(
        (std::min)(1 + (batch_growth * challenger_.tries), largest_batch));
  }

  void add_to_leader(const score& value) { add(leader_, value); }
  void add_to_challenger(const score& value) {
    add(challenger_, value);
    if (is_close(challenger_.value(), leader_.value())) close_calls_ += 1;
  }

  /// Returns whether a challenger would lose with this as its first sample.
  template <cost_order Order>
  [[nodiscard]] bool rules_out(const score& value, const Order& better) const {
    return leader_samples() == 0 && !is_close(value, leader_.value()) &&
           better(leader_.value(), value);
  }

  /// Returns whether noise alone would hardly give two samples so far apart.
  [[nodiscard]] bool tells_apart(const score& a, const score& b) const {
    return a != b && !is_close(a, b);
  }

  /// Gives the verdict, and makes ready for the next challenger unless it is `open`. A winner's
  /// samples were lucky, so as the leader it begins without any.
  template <cost_order Order>
  verdict settle(double caution, const Order& better) {
    if (challenger_.tries == 0 || leader_.tries == 0) return verdict::open;
    if (better(leader_.value(), handicapped(-patience))) {
      challenger_ = {};
      return verdict::lost;
    }
    if (leader_samples() > 0 || better(leader_.value(), handicapped(caution))) return verdict::open;
    leader_ = challenger_ = {};
    close_calls_ = 0;
    return verdict::won;
  }

  auto fields() { return std::tie(leader_, challenger_, close_calls_, variance_, known_); }

 private:
  /// Scores are close within this number of deviations.
  static constexpr double close = 4;
  /// A challenger loses once its sum is behind by this number of deviations.
  static constexpr double patience = 0.2;
  static constexpr double samples_for_close_call = 0.15;
  static constexpr double batch_growth = 0.25;
  static constexpr double largest_batch = 32;
  /// The variance rests on at least and at most so many recent repeats.
  static constexpr double least_known = 4;
  static constexpr double most_known = 200;

  struct side {
    repeated_score finite;
    score last;
    double tries = 0;

    [[nodiscard]] score value() const { return finite.count > 0 ? finite.mean : last; }
  };

  void add(side& to, const score& value) {
    const repeated_score before = to.finite;
    to.finite.add({&value, 1});
    to.last = value;
    to.tries += 1;
    if (before.count == 0 || to.finite.count == before.count) return;
    known_ = (std::min)(known_ + 1, most_known);
    for (const auto part : {&score::cost, &score::violation}) {
      const double square =
          (value.*part - before.mean.*part) * (value.*part - to.finite.mean.*part);
      variance_.*part += (square - variance_.*part) / known_;
    }
  }

  /// Returns the part that decides between two scores.
  static auto deciding_part(const score& a, const score& b) {
    return a.violation == b.violation ? &score::cost : &score::violation;
  }

  [[nodiscard]] bool is_close(const score& a, const score& b) const {
    const auto part = deciding_part(a, b);
    return std::abs(a.*part - b.*part) < close * std::sqrt(variance_.*part);
  }

  /// Returns the challenger's mean with so many deviations added to its sum.
  [[nodiscard]] score handicapped(double deviations) const {
    score mean = challenger_.value();
    const auto part = deciding_part(mean, leader_.value());
    mean.*part += deviations * std::sqrt(variance_.*part) / challenger_.tries;
    return mean;
  }

  side leader_;
  side challenger_;
  /// The samples of challengers that were close to this leader.
  double close_calls_ = 0;
  /// The variances of one evaluation, and the number of repeats behind them.
  score variance_{0, 0};
  double known_ = 0;
};

}  // namespace evolute::detail
