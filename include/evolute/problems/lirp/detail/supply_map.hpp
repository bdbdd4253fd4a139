#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <initializer_list>
#include <span>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include <evolute/core/detail/fields.hpp>
#include <evolute/core/detail/index.hpp>
#include <evolute/core/error.hpp>
#include <evolute/numerics/distance_layout.hpp>
#include <evolute/numerics/geography.hpp>
#include <evolute/problems/lirp/supply_chain.hpp>

namespace evolute::lirp::detail {

/// Loads may pass a capacity by this much, so that the order of a sum does not matter.
inline constexpr double load_tolerance = 1e-9;

using evolute::detail::at;

inline void check_amounts(const std::string& owner,
                          std::initializer_list<std::pair<const char*, double>> amounts) {
  for (const auto& [field, value] : amounts) {
    if (!(value >= 0 && std::isfinite(value))) {
      evolute::detail::require_non_negative("the " + (field + (" of " + owner)), value);
    }
  }
}

/// The part of an instance that checks the supply chain and measures its distances. Its nodes are
/// the customers, from 0, and then the sites.
class supply_map {
 public:
  /// Throws setting_error for a negative amount, a customer too large for a vehicle or for every
  /// site, and too little site capacity in all.
  explicit supply_map(supply_chain data) : data_(std::move(data)) {
    check_items();
    check_capacities();
    for (const customer& each : data_.customers) points_.push_back(each.position);
    for (const site& each : data_.sites) points_.push_back(each.position);
    for (const auto& point : points_) {
      require(std::isfinite(point[0] + point[1]), "a position", "be finite", point[0] + point[1]);
    }
    if (data_.distances == distance_rule::great_circle) {
      const local_map map(points_);
      for (auto& point : points_) {
        sphere_.push_back(to_unit_sphere(point));
        point = map.to_km(point);
      }
    }

    if (has_matrix()) {
      take_matrix();
      return;
    }
    for (int from = 0; nodes() <= most_tabled_nodes && from < nodes(); ++from) {
      for (int to = 0; to < nodes(); ++to) table_.push_back(measure(from, to));
    }
  }

  [[nodiscard]] const supply_chain& data() const { return data_; }
  [[nodiscard]] int customer_count() const { return static_cast<int>(data_.customers.size()); }
  [[nodiscard]] int site_count() const { return static_cast<int>(data_.sites.size()); }
  [[nodiscard]] int nodes() const { return static_cast<int>(points_.size()); }
  [[nodiscard]] int node_of_site(int index) const { return customer_count() + index; }
  [[nodiscard]] const customer& customer_at(int index) const { return data_.customers[at(index)]; }
  [[nodiscard]] const site& site_at(int index) const { return data_.sites[at(index)]; }
  [[nodiscard]] double total_demand() const { return total_demand_; }

  /// Returns each node in the plane: as given, in km on a local map, or placed by its distances.
  [[nodiscard]] std::span<const std::array<double, 2>> points() const { return points_; }

  /// Returns whether the distances come from a matrix, so that the points say nothing about them.
  [[nodiscard]] bool has_matrix() const { return !data_.matrix.empty(); }
  /// Returns whether every distance is the same in both directions.
  [[nodiscard]] bool symmetric() const { return symmetric_; }

  /// Returns the distance from one node to another.
  [[nodiscard, gnu::always_inline]] double distance(int from, int to) const {
    return table_.empty() ? measure(from, to) : table_[at(from) * points_.size() + at(to)];
  }

  [[nodiscard]] auto fields() const {
    return std::tuple_cat(
        std::tie(data_.customers, data_.sites, data_.vehicle_capacity, data_.route_cost,
                 data_.distances),
        std::tuple(evolute::detail::field_if<const std::vector<double>>{has_matrix(), &table_}));
  }

 private:
  /// Beyond this size a table of distances no longer fits the caches, and computing is faster.
  static constexpr int most_tabled_nodes = 1200;

  [[nodiscard, gnu::noinline]] double measure(int from, int to) const {
    if (data_.distances == distance_rule::great_circle) {
      const auto& a = sphere_[at(from)];
      const auto& b = sphere_[at(to)];
      return chord_to_km(std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]));
    }
    const double dx = points_[at(from)][0] - points_[at(to)][0];
    const double dy = points_[at(from)][1] - points_[at(to)][1];
    const double length = std::sqrt(dx * dx + dy * dy);
    if (data_.distances == distance_rule::rounded) return std::floor(length + 0.5);
    return data_.distances == distance_rule::euclidean ? length : std::ceil(100 * length);
  }

  void take_matrix() {
    const std::size_t size = points_.size();
    require(data_.matrix.size() == size * size, "the matrix",
            "have an entry for each pair of nodes", data_.matrix.size());
    table_ = data_.matrix;
    for (std::size_t cell = 0; cell < table_.size(); ++cell) {
      if (cell / size == cell % size) table_[cell] = 0;
      evolute::detail::require_non_negative("a distance", table_[cell]);
      symmetric_ = symmetric_ && (cell / size == cell % size ||
                                  table_[cell] == table_[cell % size * size + cell / size]);
    }

    if (!data_.has_positions)
      points_ = matrix_layout(nodes(), [&](int from, int to) { return distance(from, to); });
  }

  void check_items() {
    evolute::detail::require_at_least("the number of customers", customer_count(), 1);
    evolute::detail::require_at_least("the number of sites", site_count(), 1);
    require(data_.vehicle_capacity > 0, "vehicle_capacity", "be positive", data_.vehicle_capacity);
    evolute::detail::require_non_negative("route_cost", data_.route_cost);
    for (std::size_t k = 0; k < data_.customers.size(); ++k) {
      customer& each = data_.customers[k];
      if (each.id.empty()) each.id = std::to_string(k + 1);
      check_amounts("customer " + each.id, {{"demand", each.demand},
                                            {"good_returns", each.good_returns},
                                            {"defect_returns", each.defect_returns}});
      total_demand_ += each.demand;
    }
    for (std::size_t k = 0; k < data_.sites.size(); ++k) {
      site& each = data_.sites[k];
      if (each.id.empty()) each.id = std::to_string(k + 1);
      require(each.capacity >= 0, "the capacity of site " + each.id, "not be negative",
              each.capacity);
      check_amounts("site " + each.id, {{"fixed_cost", each.fixed_cost},
                                        {"order_cost", each.order_cost},
                                        {"dispatch_cost", each.dispatch_cost},
                                        {"supply_cost", each.supply_cost},
                                        {"inspect_cost", each.inspect_cost},
                                        {"repack_cost", each.repack_cost}});
    }
  }

  void check_capacities() const {
    using evolute::detail::to_text;
    const customer& largest = *std::ranges::max_element(data_.customers, {}, &customer::demand);
    const double roomiest = std::ranges::max_element(data_.sites, {}, &site::capacity)->capacity;
    const std::string field = "the demand of customer " + largest.id;
    require(largest.demand <= data_.vehicle_capacity, field,
            "fit the vehicle capacity of " + to_text(data_.vehicle_capacity), largest.demand);
    require(largest.demand <= roomiest, field,
            "fit the largest site capacity of " + to_text(roomiest), largest.demand);
    double room = 0;
    for (const site& each : data_.sites) room += each.capacity;
    require(total_demand_ <= room + load_tolerance, "the total site capacity",
            "cover the total demand of " + to_text(total_demand_), room);
  }

  supply_chain data_;
  double total_demand_ = 0;
  bool symmetric_ = true;
  std::vector<std::array<double, 2>> points_;
  std::vector<std::array<double, 3>> sphere_;
  std::vector<double> table_;
};

}  // namespace evolute::lirp::detail
