#pragma once

#include <evolute/core/box.hpp>
#include <evolute/numerics/detail/dense.hpp>
#include <evolute/operators/real/columns.hpp>
#include <evolute/problems/functions/formulas.hpp>

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <vector>

namespace evolute::functions {

/// An entry of the catalogue names a test function and gives its usual box.
struct definition {
  std::string_view name;
  double (*formula)(std::span<const double>);
  /// The usual bounds, and the place of the minimum, for every variable.
  double lower;
  double upper;
  double optimum;
};

inline constexpr std::array<definition, 7> catalogue{{
    {"sphere", sphere, -100, 100, 0},
    {"ellipsoid", ellipsoid, -100, 100, 0},
    {"rosenbrock", rosenbrock, -5, 10, 1},
    {"rastrigin", rastrigin, -5.12, 5.12, 0},
    {"ackley", ackley, -32.768, 32.768, 0},
    {"griewank", griewank, -600, 600, 0},
    {"schwefel", schwefel, -500, 500, schwefel_optimum},
}};

/// Throws setting_error, listing the names, if there is no such function.
inline const definition& find(std::string_view name) {
  std::string names;
  for (const definition& entry : catalogue) {
    if (entry.name == name) return entry;
    names.append(names.empty() ? "be one of " : ", ").append(entry.name);
  }
  throw setting_error("function", names, name);
}

/// A test function's number of variables, and whether it is shifted or rotated by draws from
/// `seed`.
struct instance_settings {
  std::size_t dimensions = 30;
  /// Moves the minimum to a random point in the middle four fifths of the box.
  bool shifted = false;
  /// Turns the function at random about its minimum, so that the variables interact.
  bool rotated = false;
  std::uint64_t seed = 1;
};

/// A function of the catalogue over its usual box. The least cost is 0.
class instance {
 public:
  using solution_type = Eigen::VectorXd;

  explicit instance(std::string_view name, const instance_settings& settings = {})
      : definition_(&find(name)),
        name_(name),
        settings_(checked(settings)),
        bounds_(settings.dimensions, definition_->lower, definition_->upper),
        optimum_(solution_type::Constant(bounds_.size(), definition_->optimum)) {
    rng random(detail::derive_seed(settings.seed, settings.dimensions));
    for (Eigen::Index k = 0; settings.shifted && k < bounds_.size(); ++k) {
      optimum_[k] = bounds_.value_at(k, random.uniform(0.1, 0.9));
    }
    if (settings.rotated) draw_rotation(random);
  }

  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const box<>& bounds() const { return bounds_; }
  [[nodiscard]] const solution_type& optimum() const { return optimum_; }

  [[nodiscard]] double cost(const solution_type& x) const { return cost_at(x.data()); }
  [[nodiscard]] double cost(const box<>::view_type& x) const { return cost_at(x.data()); }

  [[nodiscard]] solution_type random_solution(rng& random) const { return bounds_.sample(random); }
  void repair(solution_type& x, rng& random) const { bounds_.repair(x, random); }
  /// Tells the algorithms that this repair does no more than they do themselves.
  using domain_repair_type = void (instance::*)(solution_type&, rng&) const;
  void check(const solution_type& x) const { bounds_.check(x); }
  auto fields() { return std::tie(name_, settings_); }

 private:
  static const instance_settings& checked(const instance_settings& settings) {
    require(settings.dimensions >= 1 && settings.dimensions <= 1'000'000, "dimensions",
            "lie in [1, 1000000]", settings.dimensions);
    require(!settings.rotated || settings.dimensions <= 2000, "dimensions",
            "be at most 2000 for a rotation", settings.dimensions);
    return settings;
  }

  /// Applies Gram-Schmidt to normal vectors, which is uniform over the orthogonal matrices.
  void draw_rotation(rng& random) {
    const std::size_t size = settings_.dimensions;
    rotation_ = {bounds_.size(), size};
    for (std::size_t j = 0; j < size; ++j) {
      double* axis = rotation_.data(j);
      std::generate_n(axis, size, [&] { return random.normal(); });
      for (std::size_t k = 0; k < j; ++k) {
        const double* earlier = rotation_.data(k);
        detail::add_scaled(axis, -detail::dot(axis, earlier, size), earlier, 0, rotation_.stride());
      }
      detail::scale(axis, 1 / std::sqrt(detail::dot(axis, axis, size)), rotation_.stride());
    }
  }

  [[nodiscard]] double cost_at(const double* x) const {
    const std::size_t size = settings_.dimensions;
    if (!settings_.shifted && !settings_.rotated) return definition_->formula({x, size});
    thread_local std::vector<double> moved;
    moved.assign(detail::padded<double>(size), definition_->optimum);
    for (std::size_t j = 0; j < size; ++j) {
      const double offset = x[j] - optimum_.data()[j];
      if (settings_.rotated) {
        detail::add_scaled(moved.data(), offset, rotation_.data(j), 0, rotation_.stride());
      } else {
        moved[j] += offset;
      }
    }
    return definition_->formula({moved.data(), size});
  }

  const definition* definition_;
  std::string name_;
  instance_settings settings_;
  box<> bounds_;
  solution_type optimum_;
  columns<double> rotation_;
};

}  // namespace evolute::functions
