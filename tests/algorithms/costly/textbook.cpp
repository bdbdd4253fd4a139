// The parts of the model-based searches, against Eigen and against closed forms.
#include <evolute/algorithms/detail/constrained_step.hpp>
#include <evolute/algorithms/detail/finite_differences.hpp>
#include <evolute/algorithms/detail/limited_memory.hpp>
#include <evolute/algorithms/detail/quadratic_model.hpp>

#include "support/catch.hpp"

#include <Eigen/Cholesky>

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

namespace textbook {

namespace ev = evolute;
using Eigen::MatrixXd;
using Eigen::VectorXd;
using ev::detail::local_box;
using ev::detail::small_matrix;

small_matrix padded(const MatrixXd& given) {
  small_matrix copy(static_cast<std::size_t>(given.rows()), static_cast<std::size_t>(given.cols()));
  for (Eigen::Index j = 0; j < given.cols(); ++j)
    std::copy_n(&given(0, j), given.rows(), copy[static_cast<std::size_t>(j)]);
  return copy;
}

VectorXd column(const small_matrix& matrix, std::size_t j = 0) {
  VectorXd copy(matrix.rows());
  std::copy_n(matrix[j], matrix.rows(), copy.data());
  return copy;
}

double gap(const VectorXd& a, const VectorXd& b) { return (a - b).norm(); }
VectorXd times(const MatrixXd& a, const VectorXd& v) { return a.lazyProduct(v); }
VectorXd solved(const MatrixXd& a, const VectorXd& v) { return a.ldlt().solve(v); }
MatrixXd outer(const VectorXd& v) { return v.lazyProduct(v.transpose()); }

VectorXd drawn(Eigen::Index size, ev::rng& random) {
  VectorXd v(size);
  for (double& each : v) each = random.normal();
  return v;
}

MatrixXd positive_definite(Eigen::Index size, ev::rng& random) {
  MatrixXd a = MatrixXd::Identity(size, size);
  for (Eigen::Index k = 0; k < size; ++k) a += outer(drawn(size, random));
  return a;
}

local_box cube(std::size_t size, double reach) {
  local_box axes;
  for (std::size_t k = 0; k < size; ++k) axes.push_back({k, -reach, reach, 1});
  return axes;
}

TEST_CASE("the Cholesky factor and its substitutions agree with Eigen") {
  ev::rng random(1);
  for (const Eigen::Index size : {1, 2, 5, 8, 9, 37}) {
    MatrixXd a = positive_definite(size, random);
    const VectorXd v = drawn(size, random);
    small_matrix factor = padded(a);
    REQUIRE(factor.factor());
    MatrixXd product = MatrixXd::Zero(size, size);
    for (std::size_t j = 0; j < factor.columns(); ++j) product += outer(column(factor, j));
    CHECK((product - a).norm() < 1e-11);
    small_matrix x = padded(v);
    factor.solve_lower(x[0]);
    CHECK(x.dot(x[0], x[0]) == Approx(v.dot(solved(a, v))));
    small_matrix back(x.rows());
    ev::detail::multiply_lower(factor[0], x.rows(), x.stride(), x[0], back[0]);
    CHECK(gap(column(back), v) < 1e-12);
    factor.solve_upper(x[0]);
    CHECK(gap(column(x), solved(a, v)) < 1e-12);
    CHECK(padded(a).form(padded(v)[0]) == Approx(v.dot(times(a, v))));
    a(size - 1, size - 1) = -1;
    CHECK_FALSE(padded(a).factor());
  }
}

/// Returns the model of g's + s'Hs / 2, from points close to 0.
ev::detail::quadratic_model fitted(const VectorXd& g, const MatrixXd& h, double reach) {
  ev::rng random(2);
  ev::detail::quadratic_model model(cube(static_cast<std::size_t>(g.size()), reach));
  for (int i = 0; i < 40; ++i) {
    const VectorXd s = 0.2 * drawn(g.size(), random);
    model.add(padded(s)[0], 7 + g.dot(s) + s.dot(times(h, s)) / 2, 40, 0);
  }
  REQUIRE(model.fit(small_matrix(model.axes().size())[0], 7, 1, 0, {}));
  return model;
}

TEST_CASE("the quadratic model recovers a quadratic, its minimum and its shape") {
  ev::rng random(3);
  const MatrixXd h = positive_definite(4, random);
  const VectorXd g = drawn(4, random);
  auto model = fitted(g, h, 100);
  const VectorXd s = drawn(4, random);
  CHECK(model.at(padded(s)[0]) == Approx(7 + g.dot(s) + s.dot(times(h, s)) / 2).epsilon(1e-4));
  small_matrix step(4);
  model.minimize(100, step[0], {});
  CHECK(gap(column(step), -solved(h, g)) < 1e-4);

  // The metric becomes a multiple of the Hessian.
  for (int turn = 0; turn < 200; ++turn) model.adapt_metric(0.5, {});
  const auto ratio = [&](const VectorXd& v) {
    return std::pow(model.length(padded(v)[0]), 2) / v.dot(times(h, v));
  };
  CHECK(ratio(s) == Approx(std::pow(h.ldlt().vectorD().prod(), -0.25)).epsilon(1e-3));
  CHECK(ratio(g) == Approx(ratio(s)).epsilon(1e-3));
}

TEST_CASE("the model's step beats a grid within its own length and the bounds") {
  const VectorXd g{{1.0, -2.0}};
  for (const double curvature : {3.0, -3.0}) {
    for (const double reach : {100.0, 0.3}) {
      const auto model = fitted(g, MatrixXd{{2, 0.5}, {0.5, curvature}}, reach);
      small_matrix step(2);
      model.minimize(0.4, step[0], {});
      const double length = column(step).norm();
      CHECK((length > 0.36 && length <= 0.4));
      CHECK(column(step).cwiseAbs().maxCoeff() <= reach);
      double least = 0;
      small_matrix other(2);
      for (other[0][0] = -0.4; other[0][0] <= 0.4; other[0][0] += 0.01) {
        for (other[0][1] = -0.4; other[0][1] <= 0.4; other[0][1] += 0.01) {
          if (other.norm(other[0]) <= length && column(other).cwiseAbs().maxCoeff() <= reach)
            least = std::min(least, model.change(other[0]));
        }
      }
      CHECK(model.change(step[0]) <= least + 1e-9);
    }
  }
}

TEST_CASE("L-BFGS takes the step of the dense BFGS update") {
  ev::rng random(4);
  const MatrixXd h = positive_definite(6, random);
  const local_box axes = cube(6, 100);
  const small_matrix origin(6);
  ev::detail::limited_memory rule(6, 0.5);
  small_matrix step(6);
  VectorXd g = drawn(6, random);
  rule.aim(axes, origin[0], nullptr, padded(g), step[0], {});
  CHECK(gap(column(step), -0.5 * g.normalized()) < 1e-14);

  std::vector<VectorXd> moves;
  double flattest = ev::infinity;
  for (int turn = 0; turn < 4; ++turn) {
    const VectorXd s = moves.emplace_back(drawn(6, random));
    g += times(h, s);
    flattest = std::min(flattest, s.dot(times(h, s)) / s.dot(s));
    MatrixXd b = flattest * MatrixXd::Identity(6, 6);
    for (const VectorXd& each : moves) {
      const VectorXd y = times(h, each);
      const VectorXd pushed = times(b, each);
      b += outer(y) / y.dot(each) - outer(pushed) / pushed.dot(each);
    }
    rule.learn(padded(s)[0], padded(g));
    const double slope = rule.aim(axes, origin[0], nullptr, padded(g), step[0], {});
    CHECK(gap(column(step), -solved(b, g)) < 1e-10);
    CHECK(slope == Approx(g.dot(column(step))));
  }

  small_matrix held(6);
  held[0][2] = g[2] > 0 ? -100 : 100;
  CHECK(rule.aim(axes, held[0], nullptr, padded(g), step[0], {}) < 0);
  CHECK(step[0][2] == 0);
}

TEST_CASE("the constrained step solves its quadratic program") {
  // The cost's slopes are (3, 4), so with a radius of 5 the first Hessian is the identity.
  const small_matrix slopes = padded(MatrixXd{{3, 1}, {4, 1}});
  const small_matrix origin(2);
  small_matrix step(2);
  ev::detail::constrained_step<> rule;
  const auto step_for = [&](double cost, double lower, double upper, double reach) {
    rule = {2, 5};
    rule.set_limits(std::vector<ev::constraint_value>{{0, lower, upper}});
    CHECK(rule.aim(cube(2, reach), origin[0], std::vector{cost, 0.0}.data(), slopes, step[0], {}) <
          0);
    return column(step);
  };
  CHECK(gap(step_for(0, -9, 9, 100), VectorXd{{-3.0, -4.0}}) < 1e-9);
  CHECK(gap(step_for(0, -1, 9, 100), VectorXd{{0.0, -1.0}}) < 1e-9);
  CHECK(gap(step_for(0, -1, 9, 0.75), VectorXd{{-0.25, -0.75}}) < 1e-9);
  // Without a cost it is the shortest way to the constraint, or as near as the bounds allow.
  CHECK(gap(step_for(std::nan(""), 1, 1, 100), VectorXd{{0.5, 0.5}}) < 1e-9);
  CHECK(gap(step_for(0, 5, 9, 1), VectorXd{{1.0, 1.0}}) < 1e-9);

  CHECK(gap(step_for(0, 1, 1, 100), VectorXd{{1.0, 0.0}}) < 1e-9);
  // The multiplier is 4, and a miss must cost more than that.
  CHECK(rule.merit(std::vector{0.0, 0.0}.data()) > 4);
  // The constraint has come out 0.5 too high, so the correction aims as much lower.
  REQUIRE(rule.correct(cube(2, 100), origin[0], std::vector{3.0, 1.5}.data(), step[0], {}));
  CHECK(gap(column(step), VectorXd{{0.75, -0.25}}) < 1e-9);
}

TEST_CASE("finite differences match known slopes, at a bound and beside an undefined side") {
  const local_box axes{{0, -5, 5, 10}, {1, 0, 2, 2}};
  int calls = 0;
  const auto error = [&](double y, double relative, bool central, double edge) {
    const auto function = [&](const std::vector<double>& x) {
      CHECK(x[1] <= 2);
      return x[0] > edge ? std::nan("") : std::exp(x[0]) * x[1] * x[1];
    };
    const std::vector<double> point{1, y};
    const double here = function(point);
    ev::detail::finite_differences differences(axes, point.data(), 1, relative, central, 0);
    for (calls = 0; differences.waiting() > 0; ++calls) {
      std::vector<double> probe = point;
      differences.place(0, probe.data());
      const double there = function(probe);
      differences.take(axes, point.data(), &there, &here);
    }
    const VectorXd exact{{10 * here, 2 * 2 * here / y}};  // for each unit
    return gap(column(differences.slopes()), exact) / exact.norm();
  };
  CHECK(error(1, 1e-4, false, 9) == Approx(5e-5).epsilon(0.01));  // half the step
  CHECK(calls == 2);
  CHECK(error(1, 1e-4, true, 9) < 1e-8);
  CHECK(calls == 4);
  CHECK(error(2, 1e-8, false, 9) < 1e-7);
  CHECK(error(1, 1e-8, false, 1) < 1e-7);
  CHECK(calls == 3);
}

}  // namespace textbook
