#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include <evolute/core/score.hpp>

namespace evolute::lirp {

/// A customer receives its demand and hands back its returns. The quantities are daily.
struct customer {
  std::string id{};
  std::array<double, 2> position{};
  double demand = 0;
  double good_returns = 0;
  double defect_returns = 0;
};

/// A site is a place where routes may start.
struct site {
  std::string id{};
  std::array<double, 2> position{};
  double fixed_cost = 0;       ///< a year, if the site is open
  double capacity = infinity;  ///< of daily demand
  double order_cost = 0;       ///< an order
  double dispatch_cost = 0;    ///< an order
  double supply_cost = 0;      ///< a unit
  double inspect_cost = 0;     ///< a returned unit
  double repack_cost = 0;      ///< a good returned unit
};

/// Says how distances follow from positions.
enum class distance_rule : std::uint8_t {
  euclidean,
  hundredths_up,  ///< ceil(100 x Euclidean), as in the files of Prins
  great_circle,   ///< km; positions are (longitude, latitude) in degrees
  rounded,        ///< Euclidean, to the nearest whole number, as in CVRPLIB
};

/// The data of an instance, as a reader or a generator gives it. Items without an id get their
/// position from 1.
struct supply_chain {
  std::string name{};
  std::vector<customer> customers{};
  std::vector<site> sites{};
  double vehicle_capacity = 500;
  double route_cost = 0;  ///< a route, in the classic model
  distance_rule distances = distance_rule::euclidean;
  /// If this is not empty, it replaces that rule with the distances `matrix[from * nodes + to]`,
  /// where the nodes are the customers and then the sites. They may differ by direction.
  std::vector<double> matrix{};
  /// Says whether the positions mean anything; beside a matrix they need not.
  bool has_positions = true;

  /// Returns whether any site has the costs that the inventory models need.
  [[nodiscard]] bool has_inventory() const {
    return std::ranges::any_of(sites,
                               [](const site& s) { return s.order_cost + s.dispatch_cost > 0; });
  }
};

/// The name of supply_chain in release 1.0.
using network = supply_chain;

}  // namespace evolute::lirp
