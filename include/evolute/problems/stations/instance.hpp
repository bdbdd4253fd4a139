#pragma once

#include <evolute/core/box.hpp>
#include <evolute/numerics/kd_tree.hpp>
#include <evolute/problems/stations/detail/reception.hpp>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

namespace evolute::stations {

/// Chooses what makes one network of stations better than another.
enum class objective : std::uint8_t {
  /// Minimises the stations' watts and site costs, with at least `coverage` of the users connected.
  cost,
  /// Maximises connected^2 / (watts stations^2), as Sachan, Choi and Ahn (2016) do.
  efficiency,
};

/// The objective of a placement, the limits on its stations and their radio model.
struct instance_settings {
  stations::objective objective = objective::cost;
  double coverage = 0.95;
  double site_cost = 10;
  /// 0 allows every candidate site. At free positions it allows 100, or for the cost objective as
  /// many more as the users' spread and the capacity call for.
  std::size_t max_stations = 0;
  /// The largest number of users at one station. Those beyond it are left out.
  double capacity = infinity;
  link_budget radio{};
};

/// Holds what a network achieves.
struct assessment {
  /// The total weight of the connected users.
  double connected = 0;
  /// The number of stations that serve someone, and their power.
  std::size_t active = 0;
  double active_watts = 0;
  /// The cost counts all stations, even those that serve nobody.
  double cost = 0;

  [[nodiscard]] double efficiency() const {
    const auto count = static_cast<double>(active);
    return active == 0 ? 0 : connected * connected / (active_watts * count * count);
  }
};

namespace detail {
struct access;
}  // namespace detail

/// Base-station placement, as a problem over a box. A point holds (watts, x, y) for each possible
/// station, or with candidate sites the watts at each site. A station is built if it has at least
/// min_watts and serves someone; `decode` and `encode` translate.
class instance {
 public:
  using solution_type = Eigen::VectorXd;

  explicit instance(region area, const instance_settings& settings = {})
      : region_(std::move(area)),
        settings_(checked(region_, settings)),
        law_(settings.radio),
        blocks_(region_.users),
        bounds_(1, 0, 0) {
    for (const user& one : region_.users) total_weight_ += one.weight;
    require(total_weight_ > 0, "the users' total weight", "be positive", total_weight_);
    std::vector<place> places;
    for (const site& one : region_.sites) places.push_back(one.at);
    site_index_ = kd_tree<2>(places);
    if (settings_.max_stations == 0) settings_.max_stations = usual_max_stations();
    bounds_ = make_bounds();
  }

  [[nodiscard]] const region& area() const { return region_; }
  /// Returns the settings, with `max_stations` filled in.
  [[nodiscard]] const instance_settings& settings() const { return settings_; }
  [[nodiscard]] bool has_sites() const { return !region_.sites.empty(); }
  [[nodiscard]] double total_weight() const { return total_weight_; }
  /// Returns the number of variables that describe one station.
  [[nodiscard]] std::size_t block() const { return has_sites() ? 1 : 3; }
  [[nodiscard]] double site_cost(const station& one) const {
    return one.site < 0 ? settings_.site_cost
                        : region_.sites[static_cast<std::size_t>(one.site)].cost.value_or(
                              settings_.site_cost);
  }
  /// Returns the weight that has to be connected, less a margin for rounding.
  [[nodiscard]] double required_weight() const {
    return maximizes() ? 0 : settings_.coverage * total_weight_ * (1 - 1e-13);
  }

  [[nodiscard]] assessment assess(std::span<const station> stations) const {
    return summarize(stations, loads(stations));
  }

  /// `loads` is the weight of the users for whom each station is the one to connect to.
  [[nodiscard]] assessment summarize(std::span<const station> stations,
                                     std::span<const double> loads) const {
    assessment result;
    for (std::size_t s = 0; s < stations.size(); ++s) {
      if (stations[s].watts > 0) result.cost += stations[s].watts + site_cost(stations[s]);
      if (loads[s] <= 0) continue;
      result.connected += (std::min)(loads[s], settings_.capacity);
      result.active_watts += stations[s].watts;
      ++result.active;
    }
    return result;
  }

  [[nodiscard]] score score_of(const assessment& value) const {
    const std::size_t excess = value.active - (std::min)(value.active, settings_.max_stations);
    return {.cost = maximizes() ? -value.efficiency() : value.cost,
            .violation = (std::max)(0.0, required_weight() - value.connected) / total_weight_ +
                         static_cast<double>(excess)};
  }

  /// Returns the built stations of a point.
  [[nodiscard]] network decode(const Eigen::Ref<const solution_type>& x) const {
    network stations;
    build(x.data(), stations);
    return stations;
  }

  /// Returns the point for a network. Throws setting_error if the network does not fit the
  /// instance.
  [[nodiscard]] solution_type encode(std::span<const station> stations) const {
    solution_type x = bounds_.lower();
    const auto slots = static_cast<std::size_t>(x.size()) / block();
    require(stations.size() <= slots, "the number of stations",
            "be at most " + detail::to_text(slots), stations.size());
    for (std::size_t s = 0; s < stations.size(); ++s) {
      const auto [at, watts, site] = stations[s];
      require(watts >= settings_.radio.min_watts && watts <= settings_.radio.max_watts, "watts",
              "lie between min_watts and max_watts", watts);
      if (has_sites()) {
        require(site >= 0 && site < x.size(), "a station's site", "be a candidate's index", site);
        x[site] = watts;
      } else {
        x.segment<3>(static_cast<Eigen::Index>(3 * s)) << watts, at[0], at[1];
      }
    }
    // Where no power means "off", spare slots repeat the last station, which then counts once.
    for (std::size_t s = stations.size(); always_on() && s > 0 && s < slots; ++s) {
      std::copy_n(x.data() + 3 * (s - 1), 3, x.data() + 3 * s);
    }
    return x;
  }

  [[nodiscard]] score evaluate(const Eigen::Ref<const solution_type>& x) const {
    thread_local network stations;
    return score_of(build(x.data(), stations));
  }
  [[nodiscard]] double cost(const Eigen::Ref<const solution_type>& x) const {
    return evaluate(x).cost;
  }
  [[nodiscard]] bool maximizes() const { return settings_.objective == objective::efficiency; }
  [[nodiscard]] const box<>& bounds() const { return bounds_; }
  /// Returns the budget of Sachan, Choi and Ahn (2016), which is 200 generations of 100.
  static std::uint64_t usual_evaluations() { return 20'000; }
  void check(const solution_type& x) const { bounds_.check(x); }
  auto fields() { return std::tie(region_.users, region_.sites, settings_); }

 private:
  friend detail::access;

  static const instance_settings& checked(const region& area, const instance_settings& settings) {
    settings.radio.check();
    detail::require_probability("coverage", settings.coverage);
    detail::require_non_negative("site_cost", settings.site_cost);
    require(settings.capacity > 0, "capacity", "be positive", settings.capacity);
    require(settings.max_stations <= 1'000'000, "max_stations", "be at most 1000000",
            settings.max_stations);
    detail::require_at_least("the number of users", area.users.size(), 1);
    const auto check_place = [](const place& at) {
      for (const double km : at)
        require(std::abs(km) <= 1e9, "a coordinate", "be within 1e9 km", km);
    };
    for (const user& one : area.users) {
      check_place(one.at);
      detail::require_non_negative("a user's weight", one.weight);
    }
    for (const site& one : area.sites) {
      check_place(one.at);
      detail::require_non_negative("a site's cost", one.cost.value_or(0));
    }
    return settings;
  }

  [[nodiscard]] bool always_on() const { return maximizes() && !has_sites(); }

  /// One station covers a square whose diagonal is twice its reach.
  [[nodiscard]] std::size_t usual_max_stations() const {
    if (has_sites()) return region_.sites.size();
    if (maximizes()) return 100;
    const double side = std::sqrt(2.0) * settings_.radio.reach_km(settings_.radio.max_watts);
    std::vector<place> squares;
    for (const user& one : region_.users) {
      squares.push_back({std::floor(one.at[0] / side), std::floor(one.at[1] / side)});
    }
    std::sort(squares.begin(), squares.end());
    const auto occupied = std::unique(squares.begin(), squares.end()) - squares.begin();
    const double for_capacity = (std::min)(2 * total_weight_ / settings_.capacity,
                                           static_cast<double>(region_.users.size()));
    return static_cast<std::size_t>(
        (std::max)(100.0, static_cast<double>(occupied) + for_capacity));
  }

  /// Half of each power's range switches its station off. Positions reach as far as a user does.
  [[nodiscard]] box<> make_bounds() const {
    const link_budget& radio = settings_.radio;
    if (has_sites()) return {region_.sites.size(), -radio.max_watts, radio.max_watts};
    const double margin = radio.reach_km(radio.max_watts);
    const auto [west, east] = std::minmax_element(blocks_.x.begin(), blocks_.x.end());
    const auto [south, north] = std::minmax_element(blocks_.y.begin(), blocks_.y.end());
    std::vector<double> lower;
    std::vector<double> upper;
    for (std::size_t s = 0; s < settings_.max_stations; ++s) {
      lower.insert(lower.end(), {always_on() ? radio.min_watts : -radio.max_watts, *west - margin,
                                 *south - margin});
      upper.insert(upper.end(), {radio.max_watts, *east + margin, *north + margin});
    }
    return {lower, upper};
  }

  /// Returns each station's load, in storage that this thread reuses at the next call.
  [[nodiscard]] std::span<double> loads(std::span<const station> stations) const {
    thread_local detail::reception signals;
    thread_local std::vector<double> result;
    signals.assign(law_, stations);
    result.assign(stations.size(), 0);
    double* const load = result.data();
    const double* const weight = blocks_.weight.data();
    for (std::size_t b = 0; b < blocks_.count(); ++b) {
      signals.connect_block(law_, blocks_, b,
                            [&](std::size_t i, std::size_t s) { load[s] += weight[i]; });
    }
    return result;
  }

  assessment build(const double* x, network& stations) const {
    stations.clear();
    const auto size = static_cast<std::size_t>(bounds_.size());
    for (std::size_t k = 0; k < size; k += block()) {
      if (!(x[k] >= settings_.radio.min_watts)) continue;
      if (has_sites()) {
        stations.push_back({region_.sites[k].at, x[k], static_cast<int>(k)});
      } else if (k == 0 || !std::equal(x + k - 3, x + k, x + k)) {
        stations.push_back({{x[k + 1], x[k + 2]}, x[k]});
      }
    }
    const std::span<double> load = loads(stations);
    std::size_t kept = 0;
    for (std::size_t s = 0; s < load.size(); ++s) {
      if (load[s] <= 0) continue;
      stations[kept] = stations[s];
      load[kept++] = load[s];
    }
    stations.resize(kept);
    // The idle stations had their share in the interference.
    return kept < load.size() && law_.crosstalk > 0 ? assess(stations) : summarize(stations, load);
  }

  region region_;
  instance_settings settings_;
  detail::radio_law law_;
  detail::user_blocks blocks_;
  kd_tree<2> site_index_;
  box<> bounds_;
  double total_weight_ = 0;
};

/// Gives the moves access to an instance's indexes.
struct detail::access {
  static const radio_law& law(const instance& problem) { return problem.law_; }
  static const user_blocks& blocks(const instance& problem) { return problem.blocks_; }
  static const kd_tree<2>& site_index(const instance& problem) { return problem.site_index_; }
};

}  // namespace evolute::stations
