#include <evolute/algorithms/portfolio.hpp>
#include <evolute/problems/functions.hpp>

#include "support/catch.hpp"

#include <cmath>
#include <numbers>
#include <vector>

namespace ev = evolute;

TEST_CASE("the test functions equal their textbook formulas at every length") {
  ev::rng random(9);
  for (std::size_t size = 2; size < 20; ++size) {
    std::vector<double> x(size);
    for (double& value : x) value = random.uniform(-5, 5);
    const auto n = static_cast<double>(size);
    double squares = 0, cosines = 0, product = 1, valley = 0, weighted = 0, sines = 0;
    for (std::size_t i = 0; i < size; ++i) {
      squares += x[i] * x[i];
      cosines += std::cos(2 * std::numbers::pi * x[i]);
      product *= std::cos(x[i] / std::sqrt(i + 1));
      weighted += std::pow(1e6, static_cast<double>(i) / (n - 1)) * x[i] * x[i];
      sines += x[i] * std::sin(std::sqrt(std::abs(x[i])));
      if (i > 0)
        valley += 100 * std::pow(x[i] - x[i - 1] * x[i - 1], 2) + std::pow(x[i - 1] - 1, 2);
    }
    const auto close = [](double value) { return Approx(value).epsilon(1e-12); };
    CHECK(ev::functions::sphere(x) == close(squares));
    CHECK(ev::functions::ellipsoid(x) == close(weighted));
    CHECK(ev::functions::rosenbrock(x) == close(valley));
    CHECK(ev::functions::rastrigin(x) == close(10 * n + squares - 10 * cosines));
    CHECK(ev::functions::griewank(x) == close(1 + squares / 4000 - product));
    CHECK(ev::functions::schwefel(x) == close(418.9828872724338 * n - sines));
    CHECK(ev::functions::ackley(x) == close(20 + std::numbers::e - std::exp(cosines / n) -
                                            20 * std::exp(-0.2 * std::sqrt(squares / n))));
  }
}

TEST_CASE("a shift and a rotation keep the minimum and the distances") {
  const ev::functions::instance_settings moved{.dimensions = 11, .shifted = true, .rotated = true};
  for (const auto& entry : ev::functions::catalogue) {
    const ev::functions::instance problem(entry.name, moved);
    CHECK(problem.cost(problem.optimum()) == Approx(0).margin(1e-10));
  }
  ev::rng random;
  const ev::functions::instance sphere("sphere", moved);
  const Eigen::VectorXd x = sphere.random_solution(random);
  CHECK(sphere.cost(x) == Approx((x - sphere.optimum()).squaredNorm()));
  CHECK_THROWS_WITH(ev::functions::instance("cube"), mentions("one of sphere"));
}

TEST_CASE("the default solves a rotated valley and separable traps") {
  const auto solved = [](const char* name, bool rotated) {
    const ev::functions::instance problem(name,
                                          {.dimensions = 10, .shifted = true, .rotated = rotated});
    return ev::solve(problem, ev::max_evaluations(100'000) || ev::target(1e-8)).cost <= 1e-8;
  };
  CHECK(solved("rosenbrock", true));
  CHECK(solved("ellipsoid", true));
  CHECK(solved("rastrigin", false));
  CHECK(solved("schwefel", false));
}
