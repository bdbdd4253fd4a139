#include <evolute/algorithms/noise_tolerant.hpp>
#include <evolute/core/any_algorithm.hpp>
#include <evolute/numerics/detail/least_distance.hpp>

#include "problems.hpp"
#include "support/contract.hpp"

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace costly {

TEST_CASE("the model-based searches keep the contract", "[threads]") {
  using problem_type = contract::watched<decltype(plain(ev::box(1, 0, 1), bowl))>;
  const auto mixed = ev::box({-3, 2, -4.5, 1e-3, 0, 0}, {3, 2, 7, 9, 2, 1})
                         .with_integers({2})
                         .with_log_scale({3})
                         .with_step(4, 0.3)
                         .with_categories(5, {7, -1, 2});
  for (const ev::any_algorithm<problem_type>& algorithm :
       std::vector<ev::any_algorithm<problem_type>>{
           ev::trust_region(), ev::sqp(), ev::surrogate_cma_es(), ev::portfolio{},
           ev::portfolio{.least_batch = 9}, ev::noise_tolerant(), ev::lshade({.population = 9})}) {
    for (const auto& bounds : {mixed, ev::box(1, 0.0, 1.0), ev::box(2, 3.0, 3.0),
                               ev::box(3, 0, 7).with_integers({0, 1, 2})}) {
      contract::check(plain(bounds, bowl), algorithm, 157);
    }
  }
}

TEST_CASE("the searches that see constraints keep the contract", "[threads]") {
  using problem_type = contract::watched<decltype(hock_schittkowski())>;
  contract::check(hock_schittkowski(), ev::any_algorithm<problem_type>(ev::sqp()), 157);
  contract::check(hock_schittkowski(), ev::any_algorithm<problem_type>(ev::portfolio{3}), 457);
}

TEST_CASE("each model solves a skew quadratic in a few evaluations for each coefficient") {
  const auto skew = [](const point& x) {
    double sum = 0;
    double partial = 0;
    for (Eigen::Index k = 0; k < x.size(); ++k) {
      partial += x[k] - 1;
      sum += std::pow(10, k) * partial * partial;
    }
    return sum;
  };
  const auto problem = plain(ev::box(5, -5.0, 5.0), skew);  // 21 coefficients
  const auto stop = ev::max_evaluations(10 * 21);
  CHECK(ev::solve(problem, ev::trust_region(), stop).cost < 1e-8);
  CHECK(ev::solve(problem, ev::sqp(), stop).cost < 1e-8);
  CHECK(ev::solve(problem, ev::surrogate_cma_es(), stop).cost < 1e-8);
  CHECK(ev::solve(problem, ev::cma_es(), stop).cost > 1e-2);
  const auto once =
      ev::solve(problem, ev::trust_region({.restarts = false}), ev::max_evaluations(9999));
  CHECK(once.stopped_by == ev::stop_reason::finished);
}

TEST_CASE("SQP copes with few digits, and with a cost that is undefined on one side") {
  const auto once = ev::sqp({.restarts = false});
  const auto rounded = [](const point& x) { return std::round(1e4 * bowl(x)) / 1e4; };
  CHECK(ev::solve(plain(ev::box(3, -5.0, 5.0), rounded), once).cost < 1e-3);
  const auto halved = [](const point& x) { return x[0] > 0 ? std::nan("") : bowl(-x); };
  CHECK(ev::solve(plain(ev::box(3, -5.0, 5.0), halved), once, ev::max_evaluations(20)).cost < 1e-9);
  const auto result = ev::solve(hock_schittkowski(), once, ev::max_evaluations(70));
  CHECK(result.cost == Approx(17.0140173).epsilon(1e-7));
}

TEST_CASE("the least-distance point satisfies the conditions of Karush, Kuhn and Tucker") {
  using ev::detail::small_matrix;
  for (std::uint64_t seed = 1; seed <= 200; ++seed) {
    ev::rng random(seed);
    const std::size_t size = 1 + random.below(std::size_t{5});
    const std::size_t rows = 1 + random.below(std::size_t{12});
    small_matrix normals(size, rows);
    small_matrix limits(rows, 3);
    small_matrix points(size, 3);  // a feasible one, the target, the answer
    for (std::size_t k = 0; k < size; ++k) {
      points[0][k] = random.normal();
      points[1][k] = points[2][k] = 5 * random.normal();
    }
    for (std::size_t j = 0; j < rows; ++j) {
      for (std::size_t k = 0; k < size; ++k) normals[j][k] = random.normal();
      normals.set(normals[j], 1 / std::sqrt(normals.dot(normals[j], normals[j])), normals[j]);
      limits[0][j] = normals.dot(normals[j], points[0]) - random.uniform();
      limits[1][j] = random.chance(0.5) ? ev::infinity : limits[0][j] + 1;
    }
    REQUIRE(
        ev::detail::least_distance<>(normals, limits[0], limits[1]).solve(points[2], limits[2]));
    for (std::size_t j = 0; j < rows; ++j) {
      const double value = normals.dot(normals[j], points[2]);
      const double multiplier = limits[2][j];
      REQUIRE((value > limits[0][j] - 1e-9 && value < limits[1][j] + 1e-9));
      if (multiplier != 0) REQUIRE(value == Approx(limits[multiplier > 0 ? 0 : 1][j]).margin(1e-9));
      normals.add(points[1], multiplier, normals[j]);
    }
    for (std::size_t k = 0; k < size; ++k)
      REQUIRE(points[1][k] == Approx(points[2][k]).margin(1e-8));
  }
}

TEST_CASE("a noisy objective gets an estimate that is right within its standard error") {
  double squared_scores = 0;
  double lucky = 0;
  constexpr int runs = 30;
  for (std::uint64_t seed = 1; seed <= runs; ++seed) {
    ev::rng noise(seed);
    const auto problem =
        plain(ev::box(3, -5.0, 5.0), [&](const point& x) { return bowl(x) + noise.normal(); });
    const auto result =
        ev::solve(problem, ev::noise_tolerant(), ev::max_evaluations(1500), {.seed = seed});
    CHECK(bowl(result.best) < 0.5);
    CHECK(result.standard_error < 0.2);
    squared_scores += std::pow((result.cost - bowl(result.best)) / result.standard_error, 2) / runs;
    lucky +=
        ev::solve(problem, ev::cma_es(), ev::max_evaluations(1500), {.seed = seed}).cost / runs;
  }
  CHECK((squared_scores > 0.4 && squared_scores < 2));
  CHECK(lucky < -2);
}

TEST_CASE("under noise the portfolio does not remember the scores of a small grid") {
  const auto problem = plain(ev::box(2, 0, 3).with_integers({0, 1}), bowl);
  const ev::context run = ev::context().with_noise();
  auto state = ev::portfolio{}.start(problem, run);
  for (std::size_t evaluations = 0; evaluations < 100 && !state.finished();) {
    const std::vector<ev::score> scores(state.ask(run), {1, 0});
    state.tell(scores, run);
    evaluations += scores.size();
  }
  CHECK_FALSE(state.finished());
}

}  // namespace costly
