// expect: evolute: this problem has no default algorithm
#include <evolute/core/solve.hpp>

struct guess {
  using solution_type = int;
  static double cost(int x) { return x; }
};

int main() { evolute::solve(guess{}, evolute::max_evaluations(10), {.seed = 7}); }
