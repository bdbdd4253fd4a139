// Times the training objective of the fuzzy wavelet network beside a scalar loop, and shows how it
// grows with the samples.
#include <evolute/problems/fitting/fuzzy_network.hpp>
#include <evolute/problems/fitting/regression.hpp>
#include <evolute/problems/forecast/generate.hpp>

#include "support/plain_fuzzy.hpp"
#include "support/timing.hpp"

#include <fmt/core.h>

#include <cmath>
#include <vector>

namespace fitting = evolute::fitting;
namespace forecast = evolute::forecast;

int main() {
  fmt::print("| Samples | us | Scalar loop, us | Ratio | Growth |\n|--:|--:|--:|--:|--:|\n");
  double before = 0;
  for (const Eigen::Index size : {1000, 10'000, 100'000}) {
    const std::vector<double> values =
        forecast::generate({.points = static_cast<std::size_t>(size) + 3}).values;
    const Eigen::Map<const Eigen::VectorXd> all(values.data(), size + 3);
    Eigen::MatrixXd inputs(size, 3);
    inputs << all.segment(2, size), all.segment(1, size), all.segment(0, size);
    const Eigen::VectorXd targets = all.tail(size);
    const fitting::regression problem(fitting::fuzzy_network{}, {inputs, targets});
    evolute::rng random(1);
    const Eigen::VectorXd x = problem.random_solution(random);
    if (!(std::abs(problem.cost(x) / plain_fuzzy_error(x, inputs, targets) - 1) < 1e-9)) return 1;
    const double ours = least_seconds(100, [&] { return problem.cost(x); });
    const double theirs = least_seconds(20, [&] { return plain_fuzzy_error(x, inputs, targets); });
    fmt::print("| {} | {:.1f} | {:.0f} | {:.1f}x | {} |\n", size, ours * 1e6, theirs * 1e6,
               theirs / ours, before > 0 ? fmt::format("{:.1f}x", ours / before) : "-");
    before = ours;
  }
}
