// A user's functions may return any type of number. Whichever they do, no conversion in Evolute's
// headers may draw a warning. .ci/consumers and .ci/tidy compile this file, and nothing runs it.
#include <evolute/evolute.hpp>

#include <array>
#include <cstddef>

namespace {

namespace ev = evolute;

template <class Number>
struct counter {
  using solution_type = std::array<Number, 2>;
  [[nodiscard]] Number cost(const solution_type& x) const { return x[0]; }
  [[nodiscard]] Number violation(const solution_type& x) const { return x[1]; }
  [[nodiscard]] Number cost_bound() const { return 0; }
  [[nodiscard]] Number cost_step() const { return 1; }
  [[nodiscard]] solution_type random_solution(ev::rng& /*random*/) const { return {}; }
};

template <class Number, class Scalar>
void solve_with() {
  const auto number = [](const auto& x) { return static_cast<Number>(x[0]); };
  const auto pair = [](const auto& x) { return std::array{static_cast<Number>(x[0]), Number{1}}; };
  const auto keep = [](std::array<Number, 2>& /*x*/, ev::rng& /*random*/) {};
  const ev::box<Scalar> bounds(2, Scalar{0}, Scalar{1});
  const auto stop = ev::max_evaluations(10);

  ev::solve(counter<Number>{}, ev::genetic_algorithm(keep), stop);
  ev::solve(ev::continuous_problem(bounds, number, ev::at_most(number, 5)).maximized(), stop);
  ev::solve(ev::continuous_problem(bounds, ev::objectives(number, number)), stop);
  ev::solve(ev::continuous_problem(bounds, ev::objectives(2, pair)), stop);
  ev::solve(ev::discrete_problem(ev::subsets(4), number, ev::at_most(number, 5)).maximized(), stop);
}

}  // namespace

void solve_with_each_type() {
  solve_with<std::size_t, float>();
  solve_with<long double, double>();
}
