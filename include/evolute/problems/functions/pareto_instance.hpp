#pragma once

#include <evolute/core/box.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <numeric>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

namespace evolute::functions {

/// The names of the real-valued problems of Zitzler, Deb and Thiele (2000), and those of Deb,
/// Thiele, Laumanns and Zitzler (2005).
inline constexpr std::array<std::string_view, 12> pareto_names{"zdt1",  "zdt2",  "zdt3",  "zdt4",
                                                               "zdt6",  "dtlz1", "dtlz2", "dtlz3",
                                                               "dtlz4", "dtlz5", "dtlz6", "dtlz7"};

/// The size of a pareto_instance. A 0 takes the authors' usual number.
struct pareto_settings {
  std::size_t dimensions = 0;
  /// ZDT has two, and DTLZ three unless set.
  std::size_t objectives = 0;
};

/// A test function with several objectives, over its usual box.
class pareto_instance {
 public:
  using solution_type = Eigen::VectorXd;

  explicit pareto_instance(std::string_view name, const pareto_settings& settings = {})
      : name_(name),
        zdt_(name.starts_with("zdt")),
        number_(name.empty() ? 0 : name.back() - '0'),
        settings_(checked(settings)),
        bounds_(make_bounds()) {}

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const box<>& bounds() const { return bounds_; }
  [[nodiscard]] std::size_t objective_count() const { return settings_.objectives; }

  void objectives(const solution_type& point, std::span<double> values) const {
    const std::span<const double> x(point.data(), settings_.dimensions);
    zdt_ ? zdt(x, values) : dtlz(x.first(values.size() - 1), x.subspan(values.size() - 1), values);
  }

  void check(const solution_type& x) const { bounds_.check(x); }
  auto fields() { return std::tie(name_, settings_); }

 private:
  static constexpr double pi = std::numbers::pi;

  [[nodiscard]] pareto_settings checked(pareto_settings given) const {
    require(std::ranges::count(pareto_names, name_) == 1, "function",
            "be zdt1 to zdt4, zdt6, or dtlz1 to dtlz7", name_);
    if (given.objectives == 0) given.objectives = zdt_ ? 2 : 3;
    require(given.objectives >= 2 && given.objectives <= (zdt_ ? 2 : 100), "objectives",
            zdt_ ? "be 2 for ZDT" : "lie in [2, 100]", given.objectives);
    const std::size_t distance_variables = zdt_           ? (number_ <= 3 ? 29 : 9)
                                           : number_ == 1 ? 5
                                           : number_ == 7 ? 20
                                                          : 10;
    if (given.dimensions == 0) given.dimensions = given.objectives - 1 + distance_variables;
    require(given.dimensions >= given.objectives && given.dimensions <= 1'000'000, "dimensions",
            "lie between the number of objectives and 1000000", given.dimensions);
    return given;
  }

  [[nodiscard]] box<> make_bounds() const {
    const bool wide = zdt_ && number_ == 4;
    std::vector<double> lower(settings_.dimensions, wide ? -5 : 0);
    std::vector<double> upper(settings_.dimensions, wide ? 5 : 1);
    lower.front() = 0;
    upper.front() = 1;
    return {lower, upper};
  }

  template <class Term>
  static double sum(std::span<const double> x, Term term) {
    return std::transform_reduce(x.begin(), x.end(), 0.0, std::plus<>(), term);
  }
  static double mean(std::span<const double> x) {
    return sum(x, std::identity()) / static_cast<double>(x.size());
  }

  /// `g` is 1 on the front, and more away from it.
  void zdt(std::span<const double> x, std::span<double> f) const {
    const std::span<const double> rest = x.subspan(1);
    const double g =
        number_ == 4
            ? 1 + sum(rest, [](double v) { return 10 + (v * v) - (10 * std::cos(4 * pi * v)); })
        : number_ == 6 ? 1 + (9 * std::pow(mean(rest), 0.25))
                       : 1 + (9 * mean(rest));
    f[0] = number_ == 6 ? 1 - (std::exp(-4 * x[0]) * std::pow(std::sin(6 * pi * x[0]), 6)) : x[0];
    const double ratio = f[0] / g;
    const double bend = number_ == 2 || number_ == 6 ? ratio * ratio : std::sqrt(ratio);
    f[1] = g * (1 - bend - (number_ == 3 ? ratio * std::sin(10 * pi * f[0]) : 0));
  }

  /// `place` sets the position along the front, and `rest` the distance `g` from it.
  void dtlz(std::span<const double> place, std::span<const double> rest,
            std::span<double> f) const {
    if (number_ == 7) {
      const double g = 2 + (9 * mean(rest));
      std::ranges::copy(place, f.begin());
      f.back() = (g * static_cast<double>(f.size())) -
                 sum(place, [](double v) { return v * (1 + std::sin(3 * pi * v)); });
      return;
    }
    const double g = sum(rest, [this](double v) {
      if (number_ == 6) return std::pow(v, 0.1);
      const double square = (v - 0.5) * (v - 0.5);
      return number_ == 1 || number_ == 3 ? 100 * (1 + square - std::cos(20 * pi * (v - 0.5)))
                                          : square;
    });
    double left = (number_ == 1 ? 0.5 : 1) * (1 + g);
    for (std::size_t i = 0; i < place.size(); ++i) {
      double v = number_ == 4 ? std::pow(place[i], 100) : place[i];
      if (number_ >= 5 && i > 0) v = (1 + (2 * g * v)) / (2 * (1 + g));
      f[place.size() - i] = left * (number_ == 1 ? 1 - v : std::sin(v * pi / 2));
      left *= number_ == 1 ? v : std::cos(v * pi / 2);
    }
    f.front() = left;
  }

  std::string name_;
  bool zdt_;
  int number_;
  pareto_settings settings_;
  box<> bounds_;
};

}  // namespace evolute::functions
