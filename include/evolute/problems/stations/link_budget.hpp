#pragma once

#include <evolute/core/error.hpp>

#include <algorithm>
#include <cmath>

namespace evolute::stations {

/// A path loss in dB of `at_1km + per_decade log10(km)`. A path-loss policy is any type that
/// converts to one.
struct log_distance {
  double at_1km = 128.1;
  /// Ten times the path-loss exponent.
  double per_decade = 37.6;

  [[nodiscard]] double operator()(double km) const { return at_1km + per_decade * std::log10(km); }
};

/// COST-231 Hata. Heights are in metres.
struct cost231_hata {
  double megahertz = 1800;
  double station_height = 30;
  double user_height = 1.5;
  /// 3 dB in a metropolitan centre, 0 in a suburb.
  double clutter = 3;

  operator log_distance() const {
    evolute::detail::require_positive("megahertz", megahertz);
    evolute::detail::require_positive("station_height", station_height);
    evolute::detail::require_positive("user_height", user_height);
    const double frequency = std::log10(megahertz);
    const double height = std::log10(station_height);
    const double user_gain = (1.1 * frequency - 0.7) * user_height - (1.56 * frequency - 0.8);
    return {46.3 + 33.9 * frequency - 13.82 * height - user_gain + clutter, 44.9 - 6.55 * height};
  }
};

struct free_space {
  double megahertz = 1800;

  operator log_distance() const {
    evolute::detail::require_positive("megahertz", megahertz);
    return {32.4477832 + 20 * std::log10(megahertz), 20};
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

  /// The distance at which the signal meets the threshold over noise alone.
  [[nodiscard]] double reach_km(double watts) const {
    const double spare = received_dbm(watts, min_km) - noise_dbm - threshold;
    return min_km * std::pow(10.0, spare / path_loss.per_decade);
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
