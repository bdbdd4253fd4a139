#include <evolute/evolute.hpp>

#include "bowl.hpp"
#include "support/catch.hpp"

#include <cmath>
#include <vector>

namespace ev = evolute;

TEST_CASE("bound rules place a stray variable as they say") {
  ev::rng random;
  CHECK(ev::halfway_to_bounds{}(12, 6, 0, 10, random) == 8);
  CHECK(ev::reflect_at_bounds{}(-3, 6, 0, 10, random) == 3);
  CHECK(ev::wrap_at_bounds{}(12, 6, 0, 10, random) == 2);
  CHECK(ev::resample_in_bounds{}(12, 6, 0, 10, random) < 10);
}

TEST_CASE("differential crossovers take the expected number of the donor's variables") {
  ev::block_rng random(ev::rng(1));
  ev::columns<double> points(70, 2);
  const auto mean_taken = [&](auto crossover, double rate) {
    double taken = 0;
    for (int trial = 0; trial < 2000; ++trial) {
      points[1].setOnes();
      crossover(std::as_const(points)[0], points[1], 70, rate, random);
      taken += points[1].head(70).sum();
    }
    return taken / 2000;
  };
  CHECK(mean_taken(ev::binomial_crossover{}, 0) == 1);
  CHECK(mean_taken(ev::binomial_crossover{}, 0.3) == Approx(1 + 69 * 0.3).margin(0.3));
  CHECK(mean_taken(ev::exponential_crossover{}, 0.5) == Approx(2).margin(0.1));
}

TEST_CASE("block crossover changes whole blocks, within the parents' box") {
  ev::rng random(2);
  const Eigen::VectorXd first = Eigen::VectorXd::Zero(3001);
  const Eigen::VectorXd second = Eigen::VectorXd::Ones(3001);
  Eigen::VectorXd child = first;
  ev::block_box_crossover{.block = 3, .rate = 0.1}(first, second, child, random);
  int crossed = 0;
  int split = 0;
  for (Eigen::Index i = 0; i < 3000; i += 3) {
    const auto changed = (child.segment(i, 3).array() > 0).count();
    crossed += changed == 3;
    split += changed % 3 != 0;
  }
  CHECK(split == 0);
  CHECK(crossed == Approx(100).margin(30));
  CHECK(child.maxCoeff() < 1);
  ev::blend_crossover{}(first, second, child, random);
  CHECK(child.minCoeff() == Approx(-0.5).margin(0.01));
}

TEST_CASE("Gaussian mutation has its rate and deviation") {
  ev::rng random(4);
  const auto problem = bowl(ev::box(20'000, -50, 50));
  for (const double rate : {0.0, 0.2, 1.0}) {
    Eigen::VectorXd x = Eigen::VectorXd::Zero(20'000);
    ev::gaussian_mutation{.rate = rate, .deviation = 0.02}.bind(problem)(x, random);
    CHECK((x.array() != 0).count() == Approx(20'000 * rate).epsilon(0.05));
    CHECK(x.squaredNorm() == Approx(4 * 20'000 * rate).epsilon(0.08));
  }
}

TEST_CASE("other policies, lambdas among them, also find a minimum") {
  const auto problem = bowl(ev::box(5, -5, 5));
  const auto cost = [&](auto algorithm) {
    return ev::solve(problem, algorithm, ev::max_evaluations(12'000)).cost;
  };
  const auto dither = [](ev::rng& random) {
    return ev::differential_parameters{random.uniform(0.5, 1), 0.9};
  };
  CHECK(cost(ev::differential_evolution({}, ev::best_1{}, ev::exponential_crossover{}, dither,
                                        ev::reflect_at_bounds{})) < 1e-8);
  CHECK(cost(ev::particle_swarm({}, ev::ring_topology{})) < 1e-6);
  CHECK(cost(ev::quantum_swarm({}, ev::personal_attractor{}, ev::constant_contraction{})) < 0.1);
  CHECK(cost(ev::real_genetic_algorithm({.population = 20},
                                        ev::adaptive_hungarian_mating(ev::euclidean_distance{}),
                                        ev::blend_crossover{}, ev::gaussian_mutation{})) < 1e-3);
}
