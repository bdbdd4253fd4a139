#pragma once

#include <evolute/core/rounding.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>
#include <span>

// Places on a spherical Earth, as (longitude, latitude) in degrees.

namespace evolute {

/// The mean radius of the Earth.
inline constexpr double earth_radius_km = 6371.0088;

/// Returns the point of the unit sphere for (longitude, latitude) in degrees. The x axis meets the
/// equator at longitude 0, and the z axis points north.
inline std::array<double, 3> to_unit_sphere(const std::array<double, 2>& place) {
  const double longitude = place[0] * std::numbers::pi / 180;
  const double latitude = place[1] * std::numbers::pi / 180;
  return {std::cos(latitude) * std::cos(longitude), std::cos(latitude) * std::sin(longitude),
          std::sin(latitude)};
}

/// Returns the great-circle distance between two points of the unit sphere that are `chord` apart.
inline double chord_to_km(double chord) {
  return 2 * earth_radius_km * std::asin((std::min)(1.0, chord / 2));
}

/// Returns the distance in km along a spherical Earth between two places, each given as (longitude,
/// latitude) in degrees.
inline double great_circle_km(const std::array<double, 2>& from, const std::array<double, 2>& to) {
  const auto a = to_unit_sphere(from);
  const auto b = to_unit_sphere(to);
  return chord_to_km(std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]));
}

/// An equirectangular map in km around the centre of some places, which may lie across the date
/// line.
class local_map {
 public:
  explicit local_map(std::span<const std::array<double, 2>> places,
                     rounding_rule rounding = rounding_rule::as_compiled) {
    std::array<double, 3> sum{};
    for (const auto& place : places) {
      if (rounding == rounding_rule::as_compiled) {
        const auto point = to_unit_sphere(place);
        sum = {sum[0] + point[0], sum[1] + point[1], sum[2] + point[2]};
        continue;
      }
      const auto meridian = to_unit_sphere({0, place[1]});
      const auto equator = to_unit_sphere({place[0], 0});
      sum = {detail::multiply_add(meridian[0], equator[0], sum[0], rounding),
             detail::multiply_add(meridian[0], equator[1], sum[1], rounding), sum[2] + meridian[2]};
    }
    const double latitude = std::atan2(sum[2], std::hypot(sum[0], sum[1]));
    centre_ = {std::atan2(sum[1], sum[0]) * 180 / std::numbers::pi,
               latitude * 180 / std::numbers::pi};
    east_km_ = north_km * std::cos(latitude);
  }

  [[nodiscard]] std::array<double, 2> to_km(const std::array<double, 2>& place) const {
    return {std::remainder(place[0] - centre_[0], 360.0) * east_km_,
            (place[1] - centre_[1]) * north_km};
  }

  [[nodiscard]] std::array<double, 2> to_degrees(const std::array<double, 2>& km) const {
    return {std::remainder(centre_[0] + km[0] / east_km_, 360.0), centre_[1] + km[1] / north_km};
  }

 private:
  static constexpr double north_km = earth_radius_km * std::numbers::pi / 180;
  std::array<double, 2> centre_{};
  double east_km_ = 0;
};

}  // namespace evolute
