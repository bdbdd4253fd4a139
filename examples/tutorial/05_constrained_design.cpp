// The cheapest pressure vessel: a cylinder with hemispherical heads, from plates that come in
// sixteenths of an inch. The proved optimum is 6059.714335.
#include <evolute/evolute.hpp>

#include <array>
#include <cmath>
#include <iostream>
#include <numbers>

namespace ev = evolute;

struct vessel {
  double shell, head, radius, length;

  explicit vessel(const Eigen::VectorXd& x)
      : shell(x[0] / 16), head(x[1] / 16), radius(x[2]), length(x[3]) {}
};

double price(const Eigen::VectorXd& x) {
  const auto [shell, head, radius, length] = vessel(x);
  return 0.6224 * shell * radius * length + 1.7781 * head * radius * radius +
         3.1661 * shell * shell * length + 19.84 * shell * shell * radius;
}

std::array<double, 2> spare_thickness(const Eigen::VectorXd& x) {
  const vessel v(x);
  return {v.shell - 0.0193 * v.radius, v.head - 0.00954 * v.radius};
}

double volume(const Eigen::VectorXd& x) {
  const vessel v(x);
  return std::numbers::pi * v.radius * v.radius * (v.length + 4 * v.radius / 3);
}

int main() {
  const auto bounds = ev::box({1, 1, 10, 10}, {99, 99, 200, 200}).with_integers({0, 1});
  const auto problem = ev::continuous_problem(bounds, price, ev::at_least(spare_thickness, 0),
                                              ev::at_least(volume, 1'296'000));
  const auto result = ev::solve(problem, ev::max_evaluations(200'000));

  const vessel best(result.best);
  std::cout << "price " << result.cost << ": shell " << best.shell << ", head " << best.head
            << ", radius " << best.radius << ", length " << best.length << '\n';
  return result.feasible && std::abs(result.cost - 6059.714335) < 0.01 ? 0 : 1;
}
