// Solves a problem with each default. Its exit status is 0 if all find the known answer.
#include <evolute/continuous.hpp>
#include <evolute/discrete.hpp>
#include <evolute/pareto.hpp>

namespace ev = evolute;

int main() {
  const auto stop = ev::max_evaluations(2000);
  const auto bowl = [](const auto& x) { return (x.array() - 1).square().sum(); };
  const auto point = ev::solve(ev::continuous_problem(ev::box(3, -5.0, 5.0), bowl), stop,
                               {.warm_starts = {Eigen::VectorXd::Zero(3)}});

  const auto count = [](const ev::bit_string& x) { return x.count(); };
  const auto subset = ev::solve(ev::discrete_problem(ev::subsets(8), count).maximized(), stop);

  const auto both = ev::objectives(count, ev::maximized(count));
  const auto sizes = ev::solve(ev::discrete_problem(ev::subsets(4), both), stop);

  return (point.best.array() - 1).abs().maxCoeff() < 1e-4 && subset.objective == 8 &&
                 sizes.front.size() == 5
             ? 0
             : 1;
}
