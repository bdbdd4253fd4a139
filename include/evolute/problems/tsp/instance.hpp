#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include <evolute/core/detail/index.hpp>
#include <evolute/core/detail/shared_slot.hpp>
#include <evolute/core/error.hpp>
#include <evolute/core/random.hpp>
#include <evolute/io/limits.hpp>
#include <evolute/numerics/geography.hpp>
#include <evolute/problems/tsp/weights.hpp>

namespace evolute::tsp {

namespace detail {
using evolute::detail::at;
}  // namespace detail

/// Holds what an instance has beside its distances.
struct instance_details {
  std::string name{};
  /// Each city has one id. Without them, cities are known by their positions from 1.
  std::vector<std::string> ids{};
  /// Pairs of cities that must be adjacent; in an asymmetric instance, in this order.
  std::vector<std::array<int, 2>> fixed_edges{};
  /// Says where to draw the cities, if not at their coordinates.
  std::vector<std::array<double, 2>> display_points{};
  /// The unit of the distances, where the input states one.
  std::string unit{};
};

/// A travelling salesman problem. A tour lists the cities, numbered from 0, in the order of visit.
class instance {
 public:
  using solution_type = std::vector<int>;

  /// Cities at coordinates, with z = 0 in the plane. Distances are computed on demand.
  explicit instance(std::vector<point> coordinates, weight_kind kind = weight_kind::euclidean,
                    instance_details details = {})
      : size_(static_cast<int>(coordinates.size())),
        kind_(kind),
        coordinates_(std::move(coordinates)),
        details_(std::move(details)) {
    require(kind != weight_kind::matrix, "kind", "be a rule over coordinates", "matrix");
    for (const point& city : coordinates_) {
      check_magnitudes("a coordinate", city);
      if (kind == weight_kind::geo || kind == weight_kind::great_circle) {
        prepared_.push_back(detail::prepare(kind, city));
      }
    }
    check_details();
  }

  /// `matrix[from * size + to]` is a distance. The diagonal is ignored.
  instance(int size, std::vector<double> matrix, instance_details details = {})
      : size_(size), matrix_(std::move(matrix)), details_(std::move(details)) {
    require(matrix_.size() == cell(size, 0), "the matrix", "have size x size entries",
            matrix_.size());
    for (int from = 0; from < size; ++from) {
      matrix_[cell(from, from)] = 0;
      for (int to = 0; to < from && symmetric_; ++to) {
        symmetric_ = matrix_[cell(from, to)] == matrix_[cell(to, from)];
      }
    }
    check_magnitudes("a distance", matrix_);
    check_details();
  }

  [[nodiscard]] int size() const { return size_; }
  [[nodiscard]] weight_kind kind() const { return kind_; }
  [[nodiscard]] bool symmetric() const { return symmetric_; }
  [[nodiscard]] const std::string& name() const { return details_.name; }
  /// Returns the unit of the distances, which is empty if it is not known.
  [[nodiscard]] std::string unit() const { return prepared_.empty() ? details_.unit : "km"; }

  [[nodiscard]] std::span<const std::array<int, 2>> fixed_edges() const {
    return details_.fixed_edges;
  }

  /// Returns the coordinates as they were given. An instance made from a matrix has none.
  [[nodiscard]] std::span<const point> coordinates() const { return coordinates_; }

  [[nodiscard]] bool has_ids() const { return !details_.ids.empty(); }

  [[nodiscard]] std::string id(int city) const {
    return has_ids() ? details_.ids[detail::at(city)] : std::to_string(city + 1);
  }

  /// Returns whether the coordinates are places on the Earth.
  [[nodiscard]] bool geographic() const { return !prepared_.empty(); }

  /// Returns a city's (x, y), or its (longitude, latitude) in degrees. Needs coordinates.
  [[nodiscard]] std::array<double, 2> place(int city) const {
    return place(coordinates_[detail::at(city)]);
  }

  /// Returns a copy with one more city, the last, at no distance from any other. A tour cut open
  /// there is a path. The copy's fixed edges are these and `more`.
  [[nodiscard]] instance with_free_city(std::span<const std::array<int, 2>> more) const {
    instance larger = *this;
    larger.free_city_ = larger.size_++;
    if (!coordinates_.empty()) larger.coordinates_.push_back(coordinates_.back());
    if (!prepared_.empty()) larger.prepared_.push_back(prepared_.back());
    if (has_ids()) larger.details_.ids.emplace_back("(end)");
    larger.details_.display_points.clear();
    larger.matrix_.assign(matrix_.empty() ? 0 : larger.cell(larger.size_, 0), 0);
    for (int from = 0; from < size_ && !matrix_.empty(); ++from) {
      std::copy_n(&matrix_[cell(from, 0)], size_, &larger.matrix_[larger.cell(from, 0)]);
    }
    larger.fix(more);
    return larger;
  }

  /// Returns a copy with more fixed edges.
  [[nodiscard]] instance with_fixed_edges(std::span<const std::array<int, 2>> more) const {
    instance copy = *this;
    copy.fix(more);
    return copy;
  }

  /// Returns the city that with_free_city added, or -1.
  [[nodiscard]] int free_city() const { return free_city_; }

  [[nodiscard]] double distance(int from, int to) const {
    if (from == free_city_ || to == free_city_) return 0;
    if (kind_ == weight_kind::rounded_euclidean) {
      return detail::round_half_up(std::sqrt(
          detail::squared_distance(coordinates_[detail::at(from)], coordinates_[detail::at(to)])));
    }
    if (kind_ == weight_kind::matrix) return matrix_[cell(from, to)];
    const std::vector<point>& points = prepared_.empty() ? coordinates_ : prepared_;
    return from == to ? 0 : detail::weight(kind_, points[detail::at(from)], points[detail::at(to)]);
  }

  /// Returns the length of the closed tour.
  [[nodiscard]] double cost(const solution_type& tour) const {
    double length = 0;
    int previous = tour.empty() ? 0 : tour.back();
    for (const int city : tour) length += distance(std::exchange(previous, city), city);
    return length;
  }

  /// Returns how many fixed edges the tour lacks.
  [[nodiscard]] double violation(const solution_type& tour) const {
    if (details_.fixed_edges.empty()) return 0;
    std::size_t kept = 0;
    int previous = tour.back();
    for (const int city : tour) {
      kept += fixed(std::exchange(previous, city), city) ? 1U : 0U;
    }
    const std::size_t wanted = details_.fixed_edges.size();
    return static_cast<double>(wanted - (std::min)(kept, wanted));
  }

  /// Returns whether a step from one city to the other uses a fixed edge.
  [[nodiscard]] bool fixed(int from, int to) const {
    return !partners_.empty() && (partners_[detail::at(from)][0] == to ||
                                  (symmetric_ && partners_[detail::at(from)][1] == to));
  }

  /// Throws setting_error unless the tour visits every city once.
  void check(const solution_type& tour) const {
    require(tour.size() == detail::at(size_), "the number of cities in the tour",
            "be " + std::to_string(size_), tour.size());
    std::vector<bool> seen(tour.size());
    for (const int city : tour) {
      check_city("a city in the tour", city);
      require(!seen[detail::at(city)], "a city in the tour", "differ from all before it", city);
      seen[detail::at(city)] = true;
    }
  }

  [[nodiscard]] solution_type random_solution(rng& random) const {
    solution_type tour(detail::at(size_));
    std::iota(tour.begin(), tour.end(), 0);
    evolute::shuffle(tour, random);
    return tour;
  }

  /// Returns points whose Euclidean distances order neighbours about as distance() does, for a k-d
  /// tree. Empty if there are none: for a matrix, and for the X-ray kinds.
  [[nodiscard]] std::vector<point> search_points() const {
    if (kind_ == weight_kind::xray1 || kind_ == weight_kind::xray2) return {};
    if (kind_ != weight_kind::geo) return prepared_.empty() ? coordinates_ : prepared_;
    std::vector<point> points;
    for (const point& city : coordinates_) points.push_back(to_unit_sphere(place(city)));
    return points;
  }

  /// Returns where to draw each city, with x to the east and y to the north. Empty if nothing
  /// tells.
  [[nodiscard]] std::vector<std::array<double, 2>> display_points() const {
    if (!details_.display_points.empty()) return details_.display_points;
    std::vector<std::array<double, 2>> points;
    for (const point& city : coordinates_) points.push_back(place(city));
    if (!prepared_.empty()) {
      const local_map map(points);
      for (auto& city : points) city = map.to_km(city);
    }
    return points;
  }

  /// Returns the place where the policies of a run share their neighbour lists.
  [[nodiscard]] const evolute::detail::shared_slot& shared() const { return shared_; }

  [[nodiscard]] auto fields() const {
    return std::tie(size_, kind_, coordinates_, matrix_, details_.fixed_edges);
  }

 private:
  [[nodiscard]] std::size_t cell(int from, int to) const {
    return detail::at(from) * detail::at(size_) + detail::at(to);
  }

  [[nodiscard]] std::array<double, 2> place(const point& city) const {
    if (kind_ != weight_kind::geo) return {city[0], city[1]};
    return {detail::geo_degrees(city[1]), detail::geo_degrees(city[0])};
  }

  static void check_magnitudes(const char* field, std::span<const double> values) {
    for (const double value : values) {
      require(std::abs(value) <= io::max_magnitude, field, "lie in [-1e15, 1e15]", value);
    }
  }

  void check_city(const char* field, int city) const {
    if (city < 0 || city >= size_) {
      throw setting_error(field, "lie in [0, " + std::to_string(size_ - 1) + "]", city);
    }
  }

  void check_details() {
    evolute::detail::require_at_least("the number of cities", size_, 1);
    require(!has_ids() || details_.ids.size() == detail::at(size_), "the number of ids",
            "equal that of the cities", details_.ids.size());
    require(details_.display_points.empty() || details_.display_points.size() == detail::at(size_),
            "the number of display points", "equal that of the cities",
            details_.display_points.size());
    if (!details_.fixed_edges.empty()) link_fixed_edges();
  }

  void fix(std::span<const std::array<int, 2>> more) {
    details_.fixed_edges.insert(details_.fixed_edges.end(), more.begin(), more.end());
    shared_ = {};
    check_details();
  }

  /// Drops repeated edges, and throws unless some tour has them all.
  void link_fixed_edges() {
    partners_.assign(detail::at(size_), {-1, -1});
    std::vector<int> far_end(detail::at(size_));  // of the fixed path that ends at a city
    std::iota(far_end.begin(), far_end.end(), 0);
    for (const auto& [from, to] : std::exchange(details_.fixed_edges, {})) {
      check_city("the end of a fixed edge", from);
      check_city("the end of a fixed edge", to);
      if (fixed(from, to)) continue;
      const std::string edge = id(from) + "-" + id(to);
      int& out =
          partners_[detail::at(from)][symmetric_ && partners_[detail::at(from)][0] >= 0 ? 1 : 0];
      int& in = partners_[detail::at(to)][!symmetric_ || partners_[detail::at(to)][0] >= 0 ? 1 : 0];
      require(from != to, "a fixed edge", "join two cities", edge);
      require(out < 0 && in < 0, "a fixed edge", "leave each city one way in and one way out",
              edge);
      out = to;
      in = from;
      details_.fixed_edges.push_back({from, to});
      const int head = far_end[detail::at(from)];
      const int tail = far_end[detail::at(to)];
      require(head != to || details_.fixed_edges.size() == detail::at(size_), "a fixed edge",
              "not close a cycle that misses a city", edge);
      far_end[detail::at(head)] = tail;
      far_end[detail::at(tail)] = head;
    }
  }

  int size_;
  weight_kind kind_ = weight_kind::matrix;
  bool symmetric_ = true;
  int free_city_ = -1;
  std::vector<point> coordinates_;
  std::vector<point> prepared_;  ///< for the geographic kinds
  std::vector<double> matrix_;
  instance_details details_;
  /// Holds each city's fixed neighbours, or -1. In an asymmetric instance they are its successor
  /// and then its predecessor.
  std::vector<std::array<int, 2>> partners_;
  evolute::detail::shared_slot shared_;
};

}  // namespace evolute::tsp
