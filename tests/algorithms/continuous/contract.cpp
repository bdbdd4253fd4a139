#include <evolute/evolute.hpp>

#include "bowl.hpp"
#include "support/contract.hpp"

#include <span>

namespace {

namespace ev = evolute;

/// Keeps the contract on awkward boxes, and finds the minimum of a bowl to within `precision`.
template <class Algorithm>
void check_on_boxes(const Algorithm& algorithm, double precision, std::uint64_t evaluations = 457) {
  const auto mixed = ev::box({-3, 2, -4.5, 1.5, 0}, {3, 2, 7, 9, 1e-9}).with_integers({2});
  contract::check(bowl(mixed), algorithm, evaluations);
  contract::check(bowl(ev::box(1, 0.0, 1.0)), algorithm, 257);
  contract::check(bowl(ev::box(2, 3.0, 3.0)), algorithm, 257);

  const contract::watched problem(bowl(mixed));
  const auto result = ev::solve(problem, algorithm, ev::max_evaluations(8000));
  const Eigen::VectorXd optimum{{1.25, 2, 1, 1.5, 1e-9}};
  CHECK(result.cost - problem.cost(optimum) < precision);
  CHECK(problem.malformed == 0);
}

}  // namespace

TEST_CASE("differential evolution keeps the contract", "[threads]") {
  check_on_boxes(ev::differential_evolution(), 1e-8);
  check_on_boxes(ev::lshade({.population = 30}), 1e-8);
}

TEST_CASE("the swarms keep the contract", "[threads]") {
  check_on_boxes(ev::particle_swarm(), 1e-8);
  check_on_boxes(ev::quantum_swarm({.particles = 20}), 1e-8);
  check_on_boxes(ev::bee_colony({.sources = 8, .patience = 30}), 1e-4);
}

TEST_CASE("CMA-ES and the portfolio keep the contract", "[threads]") {
  check_on_boxes(ev::cma_es(), 1e-8);
  check_on_boxes(ev::cma_es({.full_covariance_limit = 0}), 1e-8);
  check_on_boxes(ev::portfolio{}, 1e-8, 7001);
}

TEST_CASE("a batch objective keeps the contract", "[threads]") {
  const auto norms = [](const auto& points, std::span<double> costs) {
    for (Eigen::Index i = 0; i < points.cols(); ++i) costs[i] = points.col(i).squaredNorm();
  };
  const auto bounds = ev::box(3, 0.5, 4.0).with_integers({1}).with_log_scale({2});
  contract::check(ev::continuous_problem(bounds, ev::batch_objective{norms}),
                  ev::lshade({.population = 9}));
}

TEST_CASE("the real-coded genetic algorithms keep the contract", "[threads]") {
  check_on_boxes(ev::real_genetic_algorithm({.population = 30}), 1e-4);
  check_on_boxes(ev::block_genetic_algorithm({.block = 2, .population = 30}), 1e-3);
}
