#pragma once

#include <evolute/numerics/vector_math.hpp>
#include <evolute/problems/stations/detail/user_blocks.hpp>
#include <evolute/problems/stations/link_budget.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

namespace evolute::stations::detail {

/// The link budget without logarithms. A user's remoteness from a station is its squared distance
/// over the station's squared reach. The signal over the threshold is remoteness^-exponent, so the
/// strongest station is the least remote, and noise alone allows a remoteness up to 1.
///
/// Where the floor of the path loss applies, a distance counts as the longer one at which the plain
/// law has that loss.
struct radio_law {
  /// Lets a power that was computed for a distance reach it, whatever the rounding.
  static constexpr double tolerance = 1 + 1e-9;

  double exponent;
  double squared_reach_of_a_watt;
  double least_squared_km;
  /// The factor on the other stations' signals.
  double crosstalk;
  /// A squared distance s counts as at least `stretch` s^(1 / exponent); 0 if that is never more.
  double stretch = 0;

  explicit radio_law(const link_budget& budget)
      : exponent(budget.path_loss.per_decade / 20),
        least_squared_km(budget.min_km * budget.min_km),
        crosstalk(budget.interference * std::pow(10.0, budget.threshold / 10)) {
    link_budget plain = budget;
    plain.path_loss.floor = {};
    squared_reach_of_a_watt = plain.reach_km(1) * plain.reach_km(1);
    const log_distance& loss = budget.path_loss;
    const auto floored = [&](double km) { return loss(km) > plain.path_loss(km); };
    if (floored(budget.min_km) || floored(1e6)) {
      stretch = std::pow(10.0, 2 * (loss.floor(1) - loss.at_1km) / loss.per_decade);
    }
  }

  /// Returns the squared reach, measured as `counted` measures distances.
  [[nodiscard]] double plain_squared_reach(double watts) const {
    return squared_reach_of_a_watt * std::pow(watts, 1 / exponent);
  }
  [[nodiscard]] double squared_reach(double watts) const {
    const double plain = plain_squared_reach(watts);
    return stretch > 0 ? (std::min)(plain, std::pow(plain / stretch, exponent)) : plain;
  }
  [[nodiscard]] double watts_to_reach(double squared_km) const {
    double counted = (std::max)(squared_km, least_squared_km);
    if (stretch > 0) counted = (std::max)(counted, stretch * std::pow(counted, 1 / exponent));
    return std::pow(counted / squared_reach_of_a_watt, exponent);
  }
  /// Returns the squared distances as the link budget counts them.
  [[nodiscard]] real_pack counted(real_pack squared_km) const {
    const real_pack apart = larger(squared_km, broadcast(least_squared_km));
    if (stretch == 0) [[likely]] {
      return apart;
    }
    return larger(apart, stretch * exp_reduced(log_reduced(apart) / exponent));
  }
};

/// Finds which station of a network each user connects to.
class reception {
 public:
  /// Stations without power keep their index, and play no part.
  void assign(const radio_law& law, std::span<const station> stations) {
    count_ = stations.size();
    x_.assign(padded<double>(count_), 1e30);
    y_.assign(x_.size(), 0);
    scale_.assign(x_.size(), 1);
    on_.assign(x_.size(), 0);
    for (std::size_t s = 0; s < count_; ++s) set(law, s, stations[s]);
  }

  void set(const radio_law& law, std::size_t s, const station& one) {
    on_[s] = one.watts > 0 ? 1 : 0;
    x_[s] = one.watts > 0 ? one.at[0] : 1e30;
    y_[s] = one.at[1];
    scale_[s] = one.watts > 0 ? 1 / law.plain_squared_reach(one.watts) : 1;
  }

  /// Calls `connect(user, station)` for the users of block `b` that connect, capacity aside. Of
  /// equally strong stations the first counts.
  template <class Connect>
  void connect_block(const radio_law& law, const user_blocks& users, std::size_t b,
                     const Connect& connect) const {
    constexpr std::size_t packs = user_blocks::block / width;
    const std::size_t first = b * user_blocks::block;
    std::array<real_pack, packs> least;
    std::array<real_pack, packs> server{};
    least.fill(broadcast(radio_law::tolerance));
    const auto offer = [&](std::size_t s) {
      for (std::size_t p = 0; p < packs; ++p) {
        const real_pack remote = remoteness(law, users, first + p * width, s);
        server[p] = remote < least[p] ? broadcast(static_cast<double>(s)) : server[p];
        least[p] = smaller(remote, least[p]);
      }
    };
    for (std::size_t s = 0; s < count_; s += width) {
      const real_pack apart = squared_gap(load(&x_[s]), users.west[b], users.east[b]) +
                              squared_gap(load(&y_[s]), users.south[b], users.north[b]);
      for_each_lane(apart * load(&scale_[s]) < 1 + 1e-6, s, offer);
    }
    for (std::size_t p = 0; p < packs; ++p) {
      const std::size_t begin = first + p * width;
      if (law.crosstalk > 0 && any(least[p] < radio_law::tolerance)) {
        least[p] = drown(law, users, begin, least[p], server[p]);
      }
      const auto servers = unpack<double>(server[p]);
      for_each_lane(least[p] < radio_law::tolerance, begin, [&](std::size_t i) {
        connect(i, static_cast<std::size_t>(static_cast<int>(servers[i - begin])));
      });
    }
  }

 private:
  [[nodiscard]] real_pack remoteness(const radio_law& law, const user_blocks& users,
                                     std::size_t first, std::size_t s) const {
    return law.counted(users.squared_distances(first, {x_[s], y_[s]})) * scale_[s];
  }

  /// Returns an upper bound on remoteness^-exponent, too high by at most 2^(0.0861 (1 + exponent)):
  /// the bits of a double, read as a number, are its logarithm to within 0.0861.
  static real_pack rough_signal(real_pack remote, double exponent) {
    const real_pack log = from_bits((to_bits(remote) >> 12U) | to_bits(broadcast(1.0)));
    return from_bits(to_bits((1 + 1023.0 / 4096) * (1 + exponent) - exponent * log) << 12U);
  }

  /// Returns `least`, raised out of reach for the users whom interference drowns. The bounds settle
  /// most.
  [[nodiscard]] real_pack drown(const radio_law& law, const user_blocks& users, std::size_t first,
                                real_pack least, real_pack server) const {
    real_pack others{};
    for (std::size_t s = 0; s < count_; ++s) {
      if (on_[s] == 0) continue;
      const real_pack signal = rough_signal(remoteness(law, users, first, s), law.exponent);
      others += server == static_cast<double>(s) ? real_pack{} : signal;
    }
    const double low = std::exp2(-0.087 * (1 + law.exponent));
    const real_pack own = rough_signal(least, law.exponent);
    least = own * 1.001 < 1.0 + law.crosstalk * low * others ? broadcast(2.0) : least;
    const auto doubtful =
        (least < radio_law::tolerance) & (own * low < 1.0 + law.crosstalk * others);
    auto result = unpack<double>(least);
    for_each_lane(doubtful, 0, [&](std::size_t lane) {
      const place at{users.x[first + lane], users.y[first + lane]};
      const double noise = 1 + law.crosstalk * interference(law, at, unpack<double>(server)[lane]);
      result[lane] *= std::pow(noise, 1 / law.exponent);
    });
    return load(result.data());
  }

  [[nodiscard]] double interference(const radio_law& law, const place& at, double server) const {
    real_pack total{};
    for (std::size_t s = 0; s < count_; s += width) {
      const real_pack dx = load(&x_[s]) - at[0];
      const real_pack dy = load(&y_[s]) - at[1];
      const real_pack remote = law.counted(dx * dx + dy * dy) * load(&scale_[s]);
      const real_pack signal = exp_reduced(-law.exponent * log_reduced(remote)) * load(&on_[s]);
      total += lane_numbers() + static_cast<double>(s) == server ? real_pack{} : signal;
    }
    return sum(total);
  }

  std::size_t count_ = 0;
  std::vector<double> x_, y_, scale_, on_;
};

}  // namespace evolute::stations::detail
