#pragma once

#include <evolute/numerics/vector_math.hpp>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numbers>
#include <span>
#include <utility>

// The usual test functions. Each has the minimum 0: at the origin, unless stated.
namespace evolute::functions {

/// Returns the sum of x_i^2, which is 0 at the origin.
inline double sphere(std::span<const double> x) {
  return detail::sum_terms(x.size(), [](detail::real_pack v) { return v * v; }, x.data());
}

/// Returns the sum of 10^(6 i / (D - 1)) x_i^2.
inline double ellipsoid(std::span<const double> x) {
  const double ratio = x.size() > 1 ? std::pow(1e6, 1 / static_cast<double>(x.size() - 1)) : 1;
  constexpr std::size_t width = detail::lanes<double>;
  std::array<double, width> first{};
  double stride = 1;
  for (double& weight : first) weight = std::exchange(stride, stride * ratio);
  detail::real_pack weights = detail::load(first.data());
  detail::real_pack total{};
  for (std::size_t i = 0; i < x.size(); i += width, weights *= stride) {
    const auto v =
        i + width <= x.size() ? detail::load(&x[i]) : detail::load_some(&x[i], x.size() - i);
    total += weights * v * v;
  }
  return detail::sum(total);
}

/// The minimum is at (1, ..., 1).
inline double rosenbrock(std::span<const double> x) {
  if (x.size() < 2) return x.empty() ? 0 : (x[0] - 1) * (x[0] - 1);
  const auto term = [](detail::real_pack v, detail::real_pack next) {
    return 100.0 * (next - v * v) * (next - v * v) + (v - 1.0) * (v - 1.0);
  };
  return detail::sum_terms(x.size() - 1, term, x.data(), x.data() + 1);
}

/// Returns the sum of x_i^2 + 10 (1 - cos(2 pi x_i)), which is 0 at the origin.
inline double rastrigin(std::span<const double> x) {
  const auto term = [](detail::real_pack v) { return v * v + 10.0 * (1.0 - detail::cos_turns(v)); };
  return detail::sum_terms(x.size(), term, x.data());
}

/// Returns 20 + e - 20 exp(-0.2 sqrt(mean of x_i^2)) - exp(mean of cos(2 pi x_i)), which is 0 at
/// the origin.
inline double ackley(std::span<const double> x) {
  const auto size = static_cast<double>(x.size());
  const auto ripple = [](detail::real_pack v) { return detail::cos_turns(v) - 1.0; };
  return -20 * std::expm1(-0.2 * std::sqrt(sphere(x) / size)) -
         std::numbers::e * std::expm1(detail::sum_terms(x.size(), ripple, x.data()) / size);
}

/// Returns 1 + (sum of x_i^2) / 4000 - (product of cos(x_i / sqrt(i))), with i from 1. It is 0 at
/// the origin.
inline double griewank(std::span<const double> x) {
  constexpr std::size_t width = detail::lanes<double>;
  detail::real_pack products = detail::broadcast(1.0);
  for (std::size_t i = 0; i < x.size(); i += width) {
    const auto v =
        i + width <= x.size() ? detail::load(&x[i]) : detail::load_some(&x[i], x.size() - i);
    products *= detail::pack_cos(
        v / detail::pack_sqrt(detail::lane_numbers() + static_cast<double>(i + 1)));
  }
  double product = 1;
  for (const double factor : detail::unpack<double>(products)) product *= factor;
  return sphere(x) / 4000 + (1 - product);
}

inline constexpr double schwefel_optimum = 420.9687463599821;

/// The minimum is at schwefel_optimum in every variable. Outside [-500, 500], where the formula
/// would fall further, a variable counts as at the bound, plus a quadratic penalty.
inline double schwefel(std::span<const double> x) {
  const auto term = [](detail::real_pack v) {
    const auto inside =
        detail::larger(detail::smaller(v, detail::broadcast(500.0)), detail::broadcast(-500.0));
    const auto sine =
        detail::cos_reduced(detail::pack_sqrt(detail::magnitude(inside)) - std::numbers::pi / 2);
    return 418.9828872724338 - inside * sine + (v - inside) * (v - inside) / 1e4;
  };
  return detail::sum_terms(x.size(), term, x.data());
}

}  // namespace evolute::functions
