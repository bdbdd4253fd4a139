// Problems over a box, with one objective.
#include <evolute/algorithms/bee_colony.hpp>
#include <evolute/algorithms/gradient_descent.hpp>
#include <evolute/algorithms/particle_swarm.hpp>
#include <evolute/algorithms/quantum_swarm.hpp>
#include <evolute/algorithms/real_genetic.hpp>
#include <evolute/continuous.hpp>

#include "generated/spaces.hpp"

#include <cstddef>
#include <span>
#include <type_traits>

namespace generated::boxes {

/// The portfolio, and the algorithms that it is made of.
const auto portfolio_parts = []<class Problem>(std::type_identity<Problem>) -> methods<Problem> {
  using ev::rng;
  return {
      named<Problem>("portfolio",
                     [](rng& r) { return ev::portfolio{.least_batch = one_of(r, {1U, 1U, 5U})}; }),
      named<Problem>("trust_region",
                     [](rng& r) { return ev::trust_region({.restarts = r.chance(0.7)}); }),
      named<Problem>("sqp", [](rng& r) { return ev::sqp({.restarts = r.chance(0.7)}); }),
      named<Problem>("surrogate_cma_es", [](rng&) { return ev::surrogate_cma_es(); }),
      named<Problem>("lshade",
                     [](rng& r) { return ev::lshade({.population = some_population(r, 4)}); }),
  };
};

const auto all = []<class Problem>(std::type_identity<Problem> type) {
  using ev::rng;
  methods<Problem> list = portfolio_parts(type);
  list.insert(
      list.end(),
      {
          named<Problem>(
              "cma_es", [](rng& r) { return ev::cma_es({.full_covariance_limit = r.below(20U)}); }),
          named<Problem>("differential_evolution",
                         [](rng& r) {
                           return ev::differential_evolution({.population = some_population(r, 4)});
                         }),
          named<Problem>(
              "particle_swarm",
              [](rng& r) { return ev::particle_swarm({.particles = some_population(r, 2)}); }),
          named<Problem>(
              "quantum_swarm",
              [](rng& r) { return ev::quantum_swarm({.particles = some_population(r, 2)}); }),
          named<Problem>("bee_colony",
                         [](rng& r) { return ev::bee_colony({.sources = some_population(r, 2)}); }),
          named<Problem>("real_genetic_algorithm",
                         [](rng& r) {
                           return ev::real_genetic_algorithm({.population = some_population(r, 2)});
                         }),
          named<Problem>("block_genetic_algorithm",
                         [](rng& r) {
                           return ev::block_genetic_algorithm(
                               {.population = some_population(r, 2)});
                         }),
      });
  if constexpr (ev::differentiable_problem<Problem>) {
    list.push_back(named<Problem>("gradient_descent", [](rng&) { return ev::gradient_descent(); }));
  }
  return list;
};

auto stated(witness& seen) {
  const trial& given = seen.subject();
  return with_options(
      ev::continuous_problem(box_of(given.space), one_objective{&seen}, constraint_of(seen)),
      given);
}

/// It hides its constraint's own value, as a type that a user writes does, and has rough slopes.
struct own_type : repaired<decltype(stated(std::declval<witness&>()))> {
  using repaired::repaired;

  [[nodiscard]] double violation(const Eigen::VectorXd& x) const { return repaired::violation(x); }

  void gradient(const Eigen::VectorXd& x, Eigen::VectorXd& slopes) const {
    const double cost = seen->subject().land.cost(0, to_point(x));
    for (Eigen::Index i = 0; i < x.size(); ++i) slopes[i] = i % 2 == 0 ? cost : -cost;
  }
};

struct each_column {
  witness* seen;
  void operator()(const ev::box<>::batch_type& points, std::span<double> costs) const {
    seen->note_call();
    for (Eigen::Index i = 0; i < points.cols(); ++i) {
      const double* first = points.data() + i * points.outerStride();
      costs[static_cast<std::size_t>(i)] = seen->objective(point(first, first + points.rows()));
    }
  }
};

auto batched(witness& seen) {
  const trial& given = seen.subject();
  return with_options(
      ev::continuous_problem(box_of(given.space), ev::batch_objective{each_column{&seen}}), given);
}

const bool enrolled = [] {
  enrol<problem_traits{.constrained = true, .wrapped = true}>(family::boxes, stated, [](auto type) {
    using problem = typename decltype(type)::type;
    methods<problem> list = all(type);
    list.push_back(named<problem>("noise_tolerant", [](ev::rng&) { return ev::noise_tolerant(); }));
    return list;
  });
  enrol<problem_traits{.constrained = true, .repaired = true}>(
      family::boxes, [](witness& seen) { return own_type(stated(seen), seen); }, all);
  enrol<problem_traits{.batched = true}>(family::boxes, batched, portfolio_parts);
  return true;
}();

}  // namespace generated::boxes
