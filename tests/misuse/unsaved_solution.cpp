// expect: this type needs `auto fields()
#include <evolute/algorithms/genetic_algorithm.hpp>
#include <evolute/core/solve.hpp>
#include <evolute/io/checkpoint.hpp>

namespace ev = evolute;

class plan {
  int secret_ = 0;
};

struct planning {
  using solution_type = plan;
  static double cost(const plan& /*solution*/) { return 0; }
  static plan random_solution(ev::rng& /*random*/) { return {}; }
};

int main() {
  ev::solve(planning{}, ev::genetic_algorithm(), ev::stall(9), {}, ev::checkpoint("run"));
}
