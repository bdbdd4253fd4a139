#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>

#include <evolute/numerics/geography.hpp>

namespace evolute::tsp {

/// A city has three coordinates, of which the third is 0 in the plane.
using point = std::array<double, 3>;

/// Says how distances follow from coordinates. The capitals are TSPLIB's EDGE_WEIGHT_TYPE.
enum class weight_kind : std::uint8_t {
  euclidean,          ///< not rounded
  great_circle,       ///< km, not rounded; coordinates are (longitude, latitude) in degrees
  rounded_euclidean,  ///< EUC_2D, EUC_3D
  ceiled_euclidean,   ///< CEIL_2D
  pseudo_euclidean,   ///< ATT
  manhattan,          ///< MAN_2D, MAN_3D
  maximum,            ///< MAX_2D, MAX_3D
  geo,                ///< GEO; coordinates are (latitude, longitude), written DDD.MM
  xray1,              ///< XRAY1; coordinates are a diffractometer's three angles
  xray2,              ///< XRAY2
  matrix,             ///< EXPLICIT
};

namespace detail {

/// Returns TSPLIB's nint, for a value that is not negative.
inline double round_half_up(double value) {
  // NOLINTNEXTLINE(bugprone-incorrect-roundings): this very expression defines the distances
  return static_cast<double>(static_cast<std::int64_t>(value + 0.5));
}

inline double squared_distance(const point& a, const point& b) {
  return (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]) +
         (a[2] - b[2]) * (a[2] - b[2]);
}

/// Converts DDD.MM to degrees. The whole part is cut toward zero, and minutes may pass 59.
inline double geo_degrees(double value) {
  const double whole = std::trunc(value);
  return whole + 5 * (value - whole) / 3;
}

/// Returns the form in which weight() takes a geographic city.
inline point prepare(weight_kind kind, const point& city) {
  if (kind == weight_kind::great_circle) return to_unit_sphere({city[0], city[1]});
  constexpr double tsplib_pi = 3.141592;  // NOLINT: the published optima depend on these digits
  return {tsplib_pi * geo_degrees(city[0]) / 180, tsplib_pi * geo_degrees(city[1]) / 180, 0};
}

inline double geo_weight(const point& a, const point& b) {
  const double q1 = std::cos(a[1] - b[1]);
  const double q2 = std::cos(a[0] - b[0]);
  const double q3 = std::cos(a[0] + b[0]);
  const double cosine = std::clamp(0.5 * ((1 + q1) * q2 - (1 - q1) * q3), -1.0, 1.0);
  return std::floor(6378.388 * std::acos(cosine) + 1);
}

/// Returns the time that the slowest of three motors takes; the first turns either way round.
inline double xray_weight(const point& apart, const point& speeds) {
  const double turn = (std::min)(apart[0], std::abs(apart[0] - 360));
  return round_half_up(100 *
                       (std::max)({turn / speeds[0], apart[1] / speeds[1], apart[2] / speeds[2]}));
}

inline double weight(weight_kind kind, const point& a, const point& b) {
  const point apart{std::abs(a[0] - b[0]), std::abs(a[1] - b[1]), std::abs(a[2] - b[2])};
  switch (kind) {
    case weight_kind::great_circle:
      return chord_to_km(std::sqrt(squared_distance(a, b)));
    case weight_kind::rounded_euclidean:
      return round_half_up(std::sqrt(squared_distance(a, b)));
    case weight_kind::ceiled_euclidean:
      return std::ceil(std::sqrt(squared_distance(a, b)));
    case weight_kind::pseudo_euclidean:
      return std::ceil(std::sqrt(squared_distance(a, b) / 10));
    case weight_kind::manhattan:
      return round_half_up(apart[0] + apart[1] + apart[2]);
    case weight_kind::maximum:
      return round_half_up((std::max)({apart[0], apart[1], apart[2]}));
    case weight_kind::geo:
      return geo_weight(a, b);
    case weight_kind::xray1:
      return xray_weight(apart, {1, 1, 1});
    case weight_kind::xray2:
      return xray_weight(apart, {1.25, 1.5, 1.15});
    default:
      return std::sqrt(squared_distance(a, b));
  }
}

}  // namespace detail

}  // namespace evolute::tsp
