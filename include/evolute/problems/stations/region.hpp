#pragma once

#include <evolute/numerics/geography.hpp>

#include <array>
#include <optional>
#include <string>
#include <vector>

namespace evolute::stations {

/// A place gives the distances east and north, in km.
using place = std::array<double, 2>;

/// A user is a place that asks for service, on behalf of one person or of several.
struct user {
  place at{};
  /// Says how many users this one stands for.
  double weight = 1;
};

/// A site is a place where a station may be built.
struct site {
  std::string id{};
  place at{};
  /// A site without its own cost has the instance's site_cost.
  std::optional<double> cost{};
};

/// A region holds the users to serve and the candidate sites for stations.
struct region {
  std::vector<user> users{};
  /// Without any, stations may stand anywhere.
  std::vector<site> sites{};
  /// The projection, where the input was in degrees.
  std::optional<local_map> map{};
};

/// A station transmits from a place with a power of `watts`.
struct station {
  place at{};
  double watts = 0;
  /// The index of its site, or -1 at a free position.
  int site = -1;
};

/// A network lists the stations that are built.
using network = std::vector<station>;

/// Returns the square of the Euclidean distance between two places, in square kilometres.
inline double squared_distance(const place& a, const place& b) {
  return (a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1]);
}

}  // namespace evolute::stations
