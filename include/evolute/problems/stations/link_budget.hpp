#pragma once

#include <evolute/core/error.hpp>

#include <algorithm>
#include <cmath>
#include <string>
#include <vector>

namespace evolute::stations {

/// The loss of free space at some frequency, below which no path loss can fall. The default is no
/// such limit.
class loss_floor {
 public:
  loss_floor() = default;
  explicit loss_floor(double megahertz) : at_1km_(32.4477832 + 20 * std::log10(megahertz)) {}

  /// Returns the loss in dB.
  [[nodiscard]] double operator()(double km) const { return at_1km_ + 20 * std::log10(km); }
  /// Returns the distance at which the loss is `loss` dB.
  [[nodiscard]] double km_at(double loss) const { return std::pow(10.0, (loss - at_1km_) / 20); }

 private:
  double at_1km_ = -1000;
};

/// A path loss in dB of `at_1km + per_decade log10(km)`, or its floor if that is more. A path-loss
/// policy is any type that converts to one.
struct log_distance {
  double at_1km = 128.1;
  /// Ten times the path-loss exponent.
  double per_decade = 37.6;
  loss_floor floor{};

  [[nodiscard]] double operator()(double km) const {
    return (std::max)(at_1km + per_decade * std::log10(km), floor(km));
  }
};

/// The COST-231 Hata model of path loss. Heights are in metres. It was fitted for 1,500 to 2,000
/// MHz, masts of 30 to 200 m, users at 1 to 10 m and distances of 1 to 20 km. Elsewhere it is
/// extrapolated, and never gives less loss than free space.
struct cost231_hata {
  double megahertz = 1800;
  double station_height = 30;
  double user_height = 1.5;
  /// The clutter loss is 3 dB in a metropolitan centre and 0 in a suburb.
  double clutter = 3;

  operator log_distance() const {
    evolute::detail::require_positive("megahertz", megahertz);
    evolute::detail::require_positive("station_height", station_height);
    evolute::detail::require_positive("user_height", user_height);
    const double frequency = std::log10(megahertz);
    const double height = std::log10(station_height);
    const double user_gain = (1.1 * frequency - 0.7) * user_height - (1.56 * frequency - 0.8);
    return {46.3 + 33.9 * frequency - 13.82 * height - user_gain + clutter, 44.9 - 6.55 * height,
            loss_floor(megahertz)};
  }

  /// Returns a sentence for each setting that is outside the model's range. `reach_km` is that of a
  /// station at full power.
  [[nodiscard]] std::vector<std::string> warnings(double reach_km = 1) const {
    using evolute::detail::to_text;
    std::vector<std::string> found;
    const auto expect = [&](const char* what, double value, int least, int most, const char* unit) {
      if (value >= least && value <= most) return;
      found.push_back(what + (" of " + to_text(std::round(100 * value) / 100)) + unit +
                      " is outside the " + to_text(least) + " to " + to_text(most) + unit +
                      " for which COST-231 Hata holds, so the path loss is extrapolated");
    };
    expect("a frequency", megahertz, 1500, 2000, " MHz");
    expect("a station height", station_height, 30, 200, " m");
    expect("a user height", user_height, 1, 10, " m");
    expect("a reach", reach_km, 1, 20, " km");
    return found;
  }
};

/// The path loss of free space is 32.45 + 20 log10(megahertz) + 20 log10(km), in dB.
struct free_space {
  double megahertz = 1800;

  operator log_distance() const {
    evolute::detail::require_positive("megahertz", megahertz);
    return {loss_floor(megahertz)(1), 20};
  }
};

/// Gains, losses and the threshold are in dB.
struct link_budget {
  log_distance path_loss = cost231_hata{};
  double antenna_gain = 18;
  double amplifier_gain = 2;
  double cable_loss = 2;
  double body_loss = 2;
  double noise_dbm = -102;
  /// The least ratio of signal to noise and interference at which a user connects.
  double threshold = 0;
  /// The share of the other stations' received power that counts as interference.
  double interference = 0;
  double min_watts = 0.1;
  double max_watts = 10;
  /// Shorter distances count as this.
  double min_km = 0.02;

  [[nodiscard]] double received_dbm(double watts, double km) const {
    return 10 * std::log10(1000 * watts) + antenna_gain + amplifier_gain - cable_loss - body_loss -
           path_loss((std::max)(km, min_km));
  }

  /// Returns the distance at which the signal meets the threshold over noise alone.
  [[nodiscard]] double reach_km(double watts) const {
    link_budget plain = *this;
    plain.path_loss.floor = {};
    const double spare = plain.received_dbm(watts, min_km) - noise_dbm - threshold;
    return (std::min)(min_km * std::pow(10.0, spare / path_loss.per_decade),
                      path_loss.floor.km_at(plain.path_loss(min_km) + spare));
  }

  void check() const {
    require(path_loss.per_decade >= 10 && path_loss.per_decade <= 100, "path_loss.per_decade",
            "lie in [10, 100]", path_loss.per_decade);
    require(std::abs(threshold) <= 100, "threshold", "lie in [-100, 100]", threshold);
    require(min_km >= 1e-6 && min_km <= 1e6, "min_km", "lie in [1e-6, 1e6]", min_km);
    evolute::detail::require_probability("interference", interference);
    evolute::detail::require_positive("min_watts", min_watts);
    evolute::detail::require_at_least("max_watts", max_watts, min_watts);
    for (const double watts : {min_watts, max_watts}) {
      require(reach_km(watts) >= 1e-6 && reach_km(watts) <= 1e6,
              "the link budget's reach at " + evolute::detail::to_text(watts) + " W",
              "lie in [1e-6, 1e6] km", reach_km(watts));
    }
  }
};

}  // namespace evolute::stations
