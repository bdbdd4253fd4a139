#include <evolute/problems/fitting.hpp>
#include <evolute/problems/forecast.hpp>

#include "support/catch.hpp"
#include "support/plain_fuzzy.hpp"

#include <cmath>
#include <concepts>
#include <vector>

namespace ev = evolute;
namespace fitting = evolute::fitting;
namespace forecast = evolute::forecast;

static_assert(std::same_as<forecast::regression<forecast::perceptron>,
                           fitting::regression<fitting::perceptron>>);
static_assert(forecast::network<fitting::radial_network> && !forecast::network<int>);

namespace {

Eigen::MatrixXd random_matrix(Eigen::Index rows, Eigen::Index columns, ev::rng& random) {
  Eigen::MatrixXd matrix(rows, columns);
  std::generate_n(matrix.data(), matrix.size(), [&] { return random.uniform(-1, 1); });
  return matrix;
}

template <class Network>
double worst_gradient_error(const Network& shape) {
  ev::rng random(4);
  const fitting::regression problem(shape,
                                    {random_matrix(45, 3, random), random_matrix(45, 1, random)});
  double worst = 0;
  for (int trial = 0; trial < 6; ++trial) {
    const Eigen::VectorXd x = problem.random_solution(random);
    Eigen::VectorXd slopes;
    problem.gradient(x, slopes);
    for (Eigen::Index k = 0; k < x.size(); ++k) {
      const auto at = [&](double step) {
        Eigen::VectorXd moved = x;
        moved[k] += step;
        return problem.cost(moved);
      };
      worst = std::max(worst, std::abs((at(1e-7) - at(-1e-7)) / 2e-7 - slopes[k]) / slopes.norm());
    }
  }
  return worst;
}

}  // namespace

TEST_CASE("the fuzzy wavelet network equals its formulas") {
  ev::rng random(1);
  for (const Eigen::Index rows : {1, 31, 32, 77}) {
    const Eigen::MatrixXd inputs = random_matrix(rows, 3, random);
    const Eigen::VectorXd targets = random_matrix(rows, 1, random);
    const fitting::regression problem(fitting::fuzzy_network{}, {inputs, targets});
    REQUIRE(problem.bounds().size() == 45);
    for (int trial = 0; trial < 10; ++trial) {
      const Eigen::VectorXd x = problem.random_solution(random);
      CHECK(problem.cost(x) == Approx(plain_fuzzy_error(x, inputs, targets)).epsilon(1e-10));
    }
  }
}

TEST_CASE("networks give the values worked out by hand") {
  const Eigen::MatrixXd x{{1.0, 2.0}};
  // Rule 1 has offsets (1, 0) and concludes 1 + 2 + 6; rule 2 has (0, 2) and concludes 4.
  const Eigen::VectorXd rules{{1, 1, 1, 1, 0, 2, 1, 0, 1, 2, 3, 4, 0, 0}};
  const auto sugeno = forecast::detail::make_fuzzy_network(2, 2, {true, true, true});
  CHECK(fitting::predict(sugeno, rules, x)[0] ==
        Approx((9 * std::exp(-0.5) + 4 * std::exp(-2)) / (std::exp(-0.5) + std::exp(-2))));
  CHECK(fitting::predict(fitting::perceptron{2, 1}, Eigen::VectorXd{{0.5, 1, -1, 2, 3}}, x)[0] ==
        Approx(3 + 2 * std::tanh(-0.5)));
  CHECK(fitting::predict(fitting::radial_network{2, 1}, Eigen::VectorXd{{1, 0.5, 7, 4}}, x)[0] ==
        Approx(9));
  CHECK_THROWS_WITH(fitting::predict(fitting::perceptron{2, 1}, rules, x), mentions("must be 5"));
}

TEST_CASE("zero dilations and rules that do not fire give the mean conclusion") {
  const fitting::fuzzy_network<> shape{.inputs = 1, .rules = 2};
  const Eigen::VectorXd output =
      fitting::predict(shape, Eigen::VectorXd{{0, 0, 1, 2, 10, 30}}, Eigen::MatrixXd{{1.0}, {5.0}});
  CHECK(output[0] == Approx(10));
  CHECK(output[1] == Approx(20));
}

TEST_CASE("gradients equal finite differences") {
  for (int policies = 0; policies < 8; ++policies) {
    const forecast::fuzzy_settings options{(policies & 1) != 0, (policies & 2) != 0,
                                           (policies & 4) != 0};
    CHECK(worst_gradient_error(forecast::detail::make_fuzzy_network(3, 4, options)) < 1e-5);
  }
  CHECK(worst_gradient_error(fitting::perceptron{}) < 1e-6);
}

TEST_CASE("solved weights recover a linear function, and have the stated cost") {
  ev::rng random(2);
  const Eigen::MatrixXd inputs = random_matrix(600, 2, random);
  const Eigen::VectorXd targets = 3 * inputs.col(0) - inputs.col(1);
  const auto shape = forecast::detail::make_fuzzy_network(2, 3, {.linear_consequent = true});
  for (const double ridge : {1e-9, 5.0}) {
    const fitting::separable_regression problem(shape, {inputs, targets}, ridge);
    const Eigen::VectorXd x = problem.random_solution(random);
    const Eigen::VectorXd all = problem.parameters(x);
    const double errors = (fitting::predict(shape, all, inputs) - targets).squaredNorm();
    CHECK(problem.cost(x) ==
          Approx((errors + ridge * all.tail(9).squaredNorm()) / 600).margin(1e-10));
    CHECK((errors < 1e-6) == (ridge < 1));
  }
}

TEST_CASE("the automatic preset finds the centre of a radial unit") {
  ev::rng random(3);
  const Eigen::MatrixXd inputs = random_matrix(60, 2, random);
  const fitting::radial_network shape{.inputs = 2, .units = 1, .spread = 0.5};
  const Eigen::VectorXd truth{{0.3, -0.4, 1, 2}};
  const fitting::separable_regression problem(
      shape, {inputs, fitting::predict(shape, truth, inputs)}, 1e-9);
  const auto found = ev::solve(problem, fitting::automatic(problem), ev::max_evaluations(600));
  CHECK((problem.parameters(found.best) - truth).norm() < 1e-3);
}

TEST_CASE("the metrics give the values worked out by hand") {
  const auto all =
      forecast::measure(std::vector{1.0, 2.0, std::nan(""), 6.0}, std::vector{2.0, 2.0, 0.0, 5.0});
  CHECK(all.points == 3);
  CHECK(all.mse.value_or(0) == Approx(2.0 / 3));
  CHECK(all.nmse.value_or(0) == Approx(1.0 / 7));
  CHECK(all.mape.value_or(0) == Approx(100 * (1 + 1.0 / 6) / 3));
  CHECK(all.r.value_or(0) == Approx(9 / std::sqrt(14.0 * 6)));
  CHECK(all.ce.value_or(0) == Approx(6.0 / 7));
  const auto zeros = forecast::measure(std::vector{0.0, 0.0}, std::vector{1.0, 2.0});
  CHECK((zeros.mse == 2.5 && zeros.zeros == 2 && !zeros.mape && !zeros.nmse && !zeros.r &&
         !zeros.ce));
}
