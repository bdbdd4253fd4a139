#include <evolute/core/random.hpp>
#include <evolute/core/score.hpp>
#include <evolute/numerics/linear_assignment.hpp>

#include "support/catch.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>
#include <vector>

namespace {

double least_total_by_enumeration(Eigen::MatrixXd costs) {
  if (costs.rows() > costs.cols()) costs.transposeInPlace();
  std::vector<int> columns(static_cast<std::size_t>(costs.cols()));
  std::iota(columns.begin(), columns.end(), 0);
  double least = evolute::infinity;
  do {
    double total = 0;
    for (int row = 0; row < costs.rows(); ++row) total += costs(row, columns[row]);
    least = std::min(least, total);
  } while (std::ranges::next_permutation(columns).found);
  return least;
}

}  // namespace

TEST_CASE("the assignment equals brute force, in any shape, with ties and forbidden pairs") {
  evolute::rng random(2);
  evolute::assignment_solver solver;
  for (int trial = 0; trial < 600; ++trial) {
    const double sign = trial % 2 == 0 ? 1 : -1;
    const Eigen::MatrixXd costs =
        Eigen::MatrixXd::NullaryExpr(random.between(1, 6), random.between(1, 6), [&]() -> double {
          if (trial % 5 == 0 && random.chance(0.4)) return evolute::infinity;
          return trial % 3 == 0 ? random.below(3) : random.uniform(-50, 50);
        });
    const Eigen::MatrixXd weights = sign * costs;
    const auto goal =
        sign > 0 ? evolute::assignment_goal::minimum : evolute::assignment_goal::maximum;
    const double least = least_total_by_enumeration(costs);
    if (least == evolute::infinity) {
      CHECK_THROWS_AS(solver(weights, goal), std::domain_error);
      continue;
    }
    const evolute::assignment& best = solver(weights, goal);
    std::set<Eigen::Index> used;
    double total = 0;
    for (Eigen::Index row = 0; const Eigen::Index column : best.column_of_row) {
      if (column != evolute::assignment::unassigned && used.insert(column).second)
        total += costs(row, column);
      ++row;
    }
    CHECK(std::ssize(used) == std::min(costs.rows(), costs.cols()));
    CHECK(total == Approx(least).margin(1e-9));
    CHECK(best.total == Approx(sign * least).margin(1e-9));
  }
}

TEST_CASE("a large assignment of products pairs the small with the large") {
  constexpr int size = 77;
  const Eigen::MatrixXd products =
      Eigen::VectorXd::LinSpaced(size, 1, size) * Eigen::RowVectorXd::LinSpaced(size, 1, size);
  CHECK(evolute::linear_assignment(products).total == Approx(size * (size + 1) * (size + 2) / 6.0));
  CHECK(evolute::assignment_solver<float>()(products).total ==
        products.rowwise().reverse().trace());
}

TEST_CASE("an assignment refuses NaN, and may be empty") {
  CHECK_THROWS_AS(evolute::linear_assignment(Eigen::MatrixXd::Constant(2, 2, std::nan("")).eval()),
                  evolute::setting_error);
  CHECK(evolute::linear_assignment(Eigen::MatrixXd(0, 3)).column_of_row.empty());
}
